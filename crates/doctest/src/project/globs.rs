//! The patterns of `include`, `exclude` and `watch`.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

/// Patterns of paths, as a `.gitignore` file writes them.
#[derive(Clone, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub(crate) struct Globs {
    pub patterns: Vec<String>,
    matcher: Gitignore,
}

impl Globs {
    /// `path` is relative to the folder at which the patterns start.
    pub(crate) fn matches(&self, path: &Path, is_folder: bool) -> bool {
        self.matcher.matched(path, is_folder).is_ignore()
    }

    /// The same, or for a folder above the file `path`.
    pub(crate) fn covers(&self, path: &Path) -> bool {
        path.is_relative() && self.matcher.matched_path_or_any_parents(path, false).is_ignore()
    }
}

impl Default for Globs {
    fn default() -> Self {
        Self { patterns: Vec::new(), matcher: Gitignore::empty() }
    }
}

impl TryFrom<Vec<String>> for Globs {
    type Error = ignore::Error;

    fn try_from(patterns: Vec<String>) -> Result<Self, Self::Error> {
        let mut builder = GitignoreBuilder::new("");
        for pattern in &patterns {
            let anchored = pattern.strip_prefix("./").map(|rest| format!("/{rest}"));
            builder.add_line(None, anchored.as_ref().unwrap_or(pattern))?;
        }
        Ok(Self { matcher: builder.build()?, patterns })
    }
}
