//! The options and limits under which an engine works.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Map, Value};

/// What one example may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Wall-clock time.
    pub timeout: Duration,
    /// Memory, in bytes.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(10), memory: 2048 << 20 }
    }
}

/// An engine's options, from `refcheck.toml` and `--set`, and its limits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setup {
    /// The options by name.
    pub options: Map<String, Value>,
    /// The limits that each example will get.
    pub limits: Limits,
    /// The page whose examples will run, for an engine that
    /// [runs outside a sandbox](super::Registration::unconfined).
    pub page: Option<PathBuf>,
    /// For such an engine, whether each job has several pages to run, so that it pays to prepare
    /// for [leaving one](super::Engine::leave_page).
    pub is_one_of_many: bool,
    /// For each option from a file, that file's folder.
    pub(crate) origins: BTreeMap<String, PathBuf>,
}

impl Setup {
    /// The option `name` as a path. One from `refcheck.toml` is relative to that file.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        Some(self.origin(name).join(self.options.get(name)?.as_str()?))
    }

    /// The folder at which a path in the option `name` starts.
    pub fn origin(&self, name: &str) -> &Path {
        self.origins.get(name).map_or(Path::new(""), PathBuf::as_path)
    }
}
