//! Tells whether two pages would start the same interpreter, so that forks of one can serve both.

use std::fs;
use std::path::{Path, PathBuf};

use crate::launch::Launch;

/// All that decides which interpreter a command starts, unless it is a wrapper that we do not know.
#[derive(PartialEq, Eq)]
pub(crate) struct Recipe {
    /// What Unix runs for the command.
    pub file: PathBuf,
    arguments: Vec<String>,
    /// If that is a shim of pyenv, which takes longer to start than most pages to run.
    pub pyenv: Option<Pyenv>,
}

/// The rest of its choice comes from our environment, which is the same for all pages.
#[derive(PartialEq, Eq)]
pub(crate) struct Pyenv {
    /// The nearest `.python-version`, and what it holds.
    version: Option<(PathBuf, Vec<u8>)>,
}

impl Recipe {
    /// Gives nothing if an argument may name a further program, as in `uv run python`.
    pub(crate) fn of(launch: &Launch) -> Option<Self> {
        if !launch.arguments.iter().all(|word| word.starts_with('-')) {
            return None;
        }
        let (command, directory) = (launch.command(), launch.directory());
        let own = command.get_envs().find(|(name, _)| *name == "PATH").and_then(|(_, path)| path);
        let path = own.map(Into::into).or_else(|| std::env::var_os("PATH"))?;
        let within = |folder| directory.join(folder).join(command.get_program());
        let file = std::env::split_paths(&path).map(within).find(|file| file.is_file())?;
        let pyenv = match is_shim_of_pyenv(&file) {
            true => Some(Pyenv { version: version_file(&directory.canonicalize().ok()?) }),
            false => None,
        };
        Some(Self { file, arguments: launch.arguments.clone(), pyenv })
    }
}

fn is_shim_of_pyenv(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    file.parent().is_some_and(|folder| folder.ends_with("shims"))
        && (name.starts_with("python") || name.starts_with("pypy"))
        && fs::read_to_string(file).is_ok_and(|script| script.contains("export PYENV_ROOT="))
}

fn version_file(directory: &Path) -> Option<(PathBuf, Vec<u8>)> {
    let mut files = directory.ancestors().map(|folder| folder.join(".python-version"));
    files.find_map(|file| fs::read(&file).ok().map(|version| (file, version)))
}
