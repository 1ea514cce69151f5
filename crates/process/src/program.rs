//! From the words of a configuration to a command.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The command that runs `program`. A relative path to it starts at `origin`, wherever it runs.
pub fn command(program: &str, origin: &Path) -> Command {
    let mut path = PathBuf::from(program);
    if path.components().count() > 1 {
        path = origin.join(path);
        path = std::path::absolute(&path).unwrap_or(path);
    }
    // Windows tries `.exe` by itself, but not the `.cmd` of `npx` and its like.
    if cfg!(windows) {
        path = which::which(&path).unwrap_or(path);
    }
    Command::new(path)
}

/// Where the search path has `program`.
pub fn find(program: impl AsRef<std::ffi::OsStr>) -> Option<PathBuf> {
    which::which(program).ok()
}
