//! `refcheck.toml`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::globs::Globs;
use crate::diagnostic::{Diagnostic, Rule};
use crate::source::Source;
use crate::{example, files, format};

pub(crate) const FILE_NAME: &str = "refcheck.toml";
const VERSION: u64 = 1;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    #[serde(rename = "version", deserialize_with = "check_version")]
    _version: (),
    #[serde(deserialize_with = "read_engines")]
    pub engine: Vec<String>,
    #[serde(deserialize_with = "read_format")]
    pub format: Option<String>,
    pub options: Map<String, Value>,
    pub engines: BTreeMap<String, EngineConfig>,
    #[serde(deserialize_with = "read_timeout")]
    pub timeout: Option<Duration>,
    #[serde(deserialize_with = "read_memory_limit")]
    pub memory_limit: Option<usize>,
    pub wildcard: bool,
    pub trailing_spaces: TrailingSpaces,
    pub include: Globs,
    pub exclude: Globs,
    pub gitignore: bool,
    pub watch: Globs,
    pub unread_note: Option<bool>,
    pub lint: LintConfig,
    /// The file's folder. Empty where there is no file.
    #[serde(skip)]
    pub folder: PathBuf,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct EngineConfig {
    #[serde(deserialize_with = "read_command")]
    pub command: Option<Vec<String>>,
    /// The built-in engine of which this is another copy.
    pub base: Option<String>,
    pub language: Option<String>,
    pub fences: Vec<String>,
    #[serde(deserialize_with = "read_format")]
    pub format: Option<String>,
    pub prompt: Option<String>,
    pub continuation: Option<String>,
    pub options: Map<String, Value>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TrailingSpaces {
    #[default]
    Compare,
    Ignore,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct LintConfig {
    pub off: Vec<Rule>,
}

type Found = Result<Arc<Config>, Box<Diagnostic>>;

/// Finds the nearest file for each page, and reads it once.
#[derive(Default)]
pub(crate) struct Configs(Mutex<HashMap<PathBuf, Found>>);

impl Configs {
    pub(crate) fn for_page(&self, page: &Path) -> Found {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let read = || Config::nearest(page).map_or(Ok(Arc::default()), |path| Config::read(&path));
        known.entry(files::folder_of(page).into()).or_insert_with(read).clone()
    }
}

impl Config {
    /// The file that applies to `page`.
    pub(crate) fn nearest(page: &Path) -> Option<PathBuf> {
        let folder = files::absolute(files::folder_of(page));
        folder.ancestors().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
    }

    /// The file's path as a message shows it.
    pub(crate) fn name(&self) -> Option<String> {
        self.folder.parent().map(|_| files::name(&files::nearby(&self.folder.join(FILE_NAME))))
    }

    pub(super) fn read(path: &Path) -> Found {
        let shown = files::nearby(path);
        let file = refcheck_text::read(&shown).map_err(Diagnostic::from)?;
        let config = toml::from_str(file.text()).map_err(|error: toml::de::Error| {
            let source = Source::new(file.text());
            let line = source.number_at(error.span().map_or(0, |span| span.start));
            let error = source.place(line, Diagnostic::error(error.message()));
            let mut characters = error.source.iter().flat_map(|line| line.chars());
            let help = characters.find_map(refcheck_text::explain_confusable);
            Diagnostic { help, ..error }.in_file(&files::name(&shown))
        })?;
        Ok(Arc::new(Self { folder: files::folder_of(path).into(), ..config }))
    }
}

pub(crate) fn megabytes(count: usize) -> Result<usize, &'static str> {
    let bytes = (count > 0).then(|| count.saturating_mul(1 << 20));
    bytes.ok_or("a memory limit must be a positive number of megabytes")
}

fn check_version<'de, D: Deserializer<'de>>(input: D) -> Result<(), D::Error> {
    match u64::deserialize(input)? {
        VERSION => Ok(()),
        other => {
            Err(D::Error::custom(format!("this refcheck reads version {VERSION}, not {other}")))
        }
    }
}

fn read_timeout<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Duration>, D::Error> {
    example::seconds(f64::deserialize(input)?).map(Some).map_err(D::Error::custom)
}

fn read_memory_limit<'de, D: Deserializer<'de>>(input: D) -> Result<Option<usize>, D::Error> {
    megabytes(usize::deserialize(input)?).map(Some).map_err(D::Error::custom)
}

fn read_command<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<String>>, D::Error> {
    match Vec::deserialize(input)? {
        command if command.is_empty() => Err(D::Error::custom("a command needs a program")),
        command => Ok(Some(command)),
    }
}

fn read_engines<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    let value = Value::deserialize(input)?;
    let names = value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice);
    let names: Option<Vec<_>> = names.iter().map(|name| name.as_str().map(str::to_owned)).collect();
    let names = names.filter(|names| !names.is_empty());
    names.ok_or_else(|| D::Error::custom("write an engine's name, or a list of names"))
}

fn read_format<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    let text = String::deserialize(input)?;
    format::named(&text).map_err(D::Error::custom)?;
    Ok(Some(text))
}
