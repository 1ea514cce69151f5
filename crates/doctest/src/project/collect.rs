//! Turns the paths on the command line into a list of pages.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::Shard;
use crate::diagnostic::Diagnostic;
use crate::files;

#[derive(Default)]
pub(crate) struct Collection {
    /// In the order of the arguments, and by name within a folder. No page stands twice.
    pub entries: Vec<Entry>,
    /// The folders that were searched.
    pub folders: Vec<PathBuf>,
    pub errors: Vec<Diagnostic>,
    /// Each page's index, by its real path.
    seen: HashMap<PathBuf, usize>,
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub path: PathBuf,
    /// The path as reports show it.
    pub name: String,
    /// The path below the searched folder, which is the same in every checkout.
    pub key: String,
    /// The folder in which the page was found, unless it was named.
    pub root: Option<PathBuf>,
    /// The lines that were named. Empty for the whole page.
    pub lines: BTreeSet<usize>,
}

pub(crate) fn collect(arguments: &[PathBuf]) -> Collection {
    let mut collection = Collection::default();
    for argument in arguments {
        let (path, line) = split_line(argument);
        if !path.is_dir() {
            collection.add(path, None, line);
        } else if line.is_none() {
            collection.search(path);
        } else {
            let error = Diagnostic::error("a line can follow a file, but not a folder");
            collection.errors.push(error.in_file(&files::name(argument)));
        }
    }
    collection
}

pub(crate) fn is_markdown(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["md", "markdown"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

pub(crate) fn no_pages() -> Diagnostic {
    Diagnostic::error("there is no page here, so no example ran")
        .help("a folder is searched for `.md` and `.markdown` files")
}

impl Collection {
    pub(crate) fn keep_shard(&mut self, shard: Option<Shard>) {
        self.entries.retain(|entry| shard.is_none_or(|shard| shard.holds(&entry.key)));
    }

    fn search(&mut self, root: &Path) {
        self.folders.push(root.into());
        // Links may lead into a folder many times over, and in circles.
        let mut visited = HashSet::new();
        let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        for found in walk.filter_entry(|entry| {
            let is_new = |visited: &mut HashSet<_>| visited.insert(real_path(entry.path()));
            !is_ignored(entry) && (!entry.file_type().is_dir() || is_new(&mut visited))
        }) {
            match found {
                Ok(entry) if entry.file_type().is_file() && is_markdown(entry.path()) => {
                    self.add(entry.path(), Some(root), None);
                }
                Ok(_) => {}
                Err(error) => {
                    // A circle, or a dead link that is no page, hides nothing.
                    let path = error.path().unwrap_or(root);
                    if let Some(cause) = error.io_error()
                        && (path.is_dir() || is_markdown(path))
                    {
                        let error = Diagnostic::error(format!("cannot read: {cause}"));
                        self.errors.push(error.in_file(&files::name(path)));
                    }
                }
            }
        }
    }

    fn add(&mut self, path: &Path, root: Option<&Path>, line: Option<usize>) {
        let index = *self.seen.entry(real_path(path)).or_insert(self.entries.len());
        match (self.entries.get_mut(index), line) {
            (Some(entry), None) => entry.lines.clear(),
            (Some(entry), Some(_)) if entry.lines.is_empty() => {}
            (Some(entry), Some(line)) => _ = entry.lines.insert(line),
            (None, _) => {
                let below = path.strip_prefix(root.unwrap_or(files::folder_of(path)));
                self.entries.push(Entry {
                    path: path.into(),
                    name: files::name(path),
                    key: files::name(below.unwrap_or(path)),
                    root: root.map(Path::to_owned),
                    lines: line.into_iter().collect(),
                });
            }
        }
    }
}

fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

/// Hidden files, and the folders of package managers and build tools.
fn is_ignored(entry: &DirEntry) -> bool {
    let name = entry.file_name();
    let is_cache = || entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists();
    entry.depth() > 0
        && (name.as_encoded_bytes().starts_with(b".") || name == "node_modules" || is_cache())
}

/// Splits `PATH:LINE`, unless a file has that very name.
fn split_line(argument: &Path) -> (&Path, Option<usize>) {
    let parts = argument.to_str().and_then(|text| text.rsplit_once(':'));
    match parts.map(|(path, line)| (path, line.parse())) {
        Some((path, Ok(line))) if !argument.exists() => (Path::new(path), Some(line)),
        _ => (argument, None),
    }
}
