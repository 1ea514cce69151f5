//! Turns the paths on the command line into a list of pages.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::globs::Globs;
use super::sieve::Sieve;
use crate::diagnostic::Diagnostic;
use crate::files;
use crate::shard::Shard;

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

/// A page that is named is left out only if it is among those `excluded` on the same command line.
pub(crate) fn collect(arguments: &[PathBuf], excluded: &Globs) -> Collection {
    let mut collection = Collection::default();
    for argument in arguments {
        let (path, line) = split_line(argument);
        if !path.is_dir() {
            if !excluded.covers(&files::nearby(path)) {
                collection.add(path, files::real(path), None, line);
            }
        } else if line.is_none() {
            collection.search(path, Sieve::new(path, excluded));
        } else {
            let error = Diagnostic::error("a line can follow a file, but not a folder");
            collection.errors.push(error.in_file(&files::name(argument)));
        }
    }
    collection
}

pub(crate) fn no_pages() -> Diagnostic {
    Diagnostic::error("there is no page here, so no example ran")
        .help("a folder is searched for `.md`, `.markdown` and `.mdx` files; `refcheck init` finds others")
}

/// Every file under `root` that may be a page, be it Markdown or not.
pub(crate) fn collect_texts(root: &Path) -> Collection {
    let mut collection = Collection::default();
    collection.search(root, Sieve::for_survey(root, &Globs::default()));
    collection
}

impl Entry {
    /// The whole page at `path`.
    pub(crate) fn named(path: &Path) -> Self {
        let name = files::name(path);
        Self { path: path.into(), key: name.clone(), name, root: None, lines: BTreeSet::new() }
    }
}

impl Collection {
    pub(crate) fn keep_shard(&mut self, shard: Option<Shard>) {
        self.entries.retain(|entry| shard.is_none_or(|shard| shard.holds(&entry.key)));
    }

    fn search(&mut self, root: &Path, sieve: Sieve) {
        self.folders.push(root.into());
        // Links may lead into a folder many times over, and in circles.
        let mut visited = HashSet::new();
        let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        // The real paths of the folders that the walk is in. Resolving one takes many system calls.
        let mut above: Vec<PathBuf> = Vec::new();
        for found in walk.filter_entry(|entry| {
            let is_folder = entry.file_type().is_dir();
            (entry.depth() == 0 || sieve.passes(entry.path(), is_folder))
                && (!is_folder || visited.insert(files::real(entry.path())))
        }) {
            match found {
                Ok(entry) => {
                    above.truncate(entry.depth());
                    let real = match above.last().filter(|_| !entry.path_is_symlink()) {
                        Some(folder) => folder.join(entry.file_name()),
                        None => files::real(entry.path()),
                    };
                    if entry.file_type().is_file() {
                        self.add(entry.path(), real, Some(root), None);
                    } else {
                        above.push(real);
                    }
                }
                Err(error) => {
                    // A circle, or a dead link that is no page, hides nothing.
                    let path = error.path().unwrap_or(root);
                    if let Some(cause) = error.io_error()
                        && sieve.passes(path, path.is_dir())
                    {
                        let error = Diagnostic::error(format!("cannot read: {cause}"));
                        self.errors.push(error.in_file(&files::name(path)));
                    }
                }
            }
        }
    }

    fn add(&mut self, path: &Path, real: PathBuf, root: Option<&Path>, line: Option<usize>) {
        let index = *self.seen.entry(real).or_insert(self.entries.len());
        match (self.entries.get_mut(index), line) {
            (Some(entry), None) => entry.lines.clear(),
            (Some(entry), Some(_)) if entry.lines.is_empty() => {}
            (Some(entry), Some(line)) => _ = entry.lines.insert(line),
            (None, _) => {
                let below = path.strip_prefix(root.unwrap_or(files::folder_of(path)));
                let (key, root) = (files::name(below.unwrap_or(path)), root.map(Path::to_owned));
                let lines = line.into_iter().collect();
                self.entries.push(Entry { key, root, lines, ..Entry::named(path) });
            }
        }
    }
}

/// Splits `PATH:LINE`, unless a file has that very name.
fn split_line(argument: &Path) -> (&Path, Option<usize>) {
    let parts = argument.to_str().and_then(|text| text.rsplit_once(':'));
    match parts.map(|(path, line)| (path, line.parse())) {
        Some((path, Ok(line))) if !argument.exists() => (Path::new(path), Some(line)),
        _ => (argument, None),
    }
}
