//! The programs in a folder.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use walkdir::{DirEntry, WalkDir};

/// The path itself, or for a folder the files below it that have one of the extensions.
pub(super) fn files(path: &Path, extensions: &[&str]) -> Vec<anyhow::Result<PathBuf>> {
    if extensions.is_empty() || !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let is_own = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules")
    };
    let is_program = |path: &PathBuf| {
        let extension = path.extension().unwrap_or_default();
        extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)) && path.is_file()
    };
    let entries = WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_own);
    let paths = entries.map(|entry| anyhow::Ok(entry?.into_path()));
    let mut found: Vec<_> = paths.filter(|path| path.as_ref().map_or(true, is_program)).collect();
    if found.is_empty() {
        found.push(Err(anyhow!("{} has no .{} file", path.display(), extensions.join(" or ."))));
    }
    found
}
