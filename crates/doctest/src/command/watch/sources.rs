//! The files on which each page's verdicts depend.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use notify::RecursiveMode;
use walkdir::WalkDir;

use crate::files;
use crate::project::{self, Collection, Config, Entry, Globs, Project};

#[derive(Default)]
pub(super) struct Sources(HashMap<PathBuf, Page>);

struct Page {
    /// The page, its configuration, what it includes and its applets.
    files: Vec<PathBuf>,
    /// A hash of those when they were found.
    stamp: u64,
    /// Each pattern of the key `watch`, after the folder at which it starts.
    patterns: Vec<(PathBuf, String)>,
}

impl Sources {
    /// Reads the pages that are new or have changed.
    pub(super) fn update(&mut self, project: &Project, pages: &Collection) {
        let mut before = std::mem::take(&mut self.0);
        for entry in &pages.entries {
            let config = Config::nearest(&entry.path);
            let is_current = |page: &Page| {
                page.stamp == stamp(&page.files)
                    && config.iter().all(|file| page.files.contains(file))
            };
            let page = before.remove(&entry.path).filter(is_current);
            self.0.insert(
                entry.path.clone(),
                page.unwrap_or_else(|| Page::read(project, entry, config)),
            );
        }
    }

    /// For each page, a hash of all that it depends on.
    pub(super) fn stamps(&self) -> HashMap<PathBuf, (u64, Vec<u64>)> {
        let mut known = HashMap::new();
        let mut of_pattern =
            |pattern| *known.entry(pattern).or_insert_with(|| stamp(&matches(pattern)));
        let pages = self.0.iter();
        pages
            .map(|(path, page)| {
                (path.clone(), (page.stamp, page.patterns.iter().map(&mut of_pattern).collect()))
            })
            .collect()
    }

    /// Folders and not files, since an editor may replace a file with another.
    pub(super) fn folders(&self, pages: &Collection) -> BTreeMap<PathBuf, RecursiveMode> {
        let starts = self.0.values().flat_map(|page| &page.patterns).map(|(start, _)| start);
        let roots: Vec<_> =
            pages.folders.iter().chain(starts).map(|root| files::real(root)).collect();
        let files = self.0.values().flat_map(|page| &page.files);
        let files = files.flat_map(|file| [file.clone(), files::real(file)]);
        // A searched folder that is gone counts as a missing page.
        let missing = pages.entries.iter().map(|entry| &entry.path).filter(|path| !path.exists());
        let others = files.map(|file| files::real(files::folder_of(&file)));
        let others = others.chain(missing.map(|path| files::real(path)));
        let others = others.filter(|folder| !roots.iter().any(|root| folder.starts_with(root)));
        let others = others.map(|folder| (folder, RecursiveMode::NonRecursive));
        others.chain(roots.iter().map(|root| (root.clone(), RecursiveMode::Recursive))).collect()
    }
}

impl Page {
    fn read(project: &Project, entry: &Entry, config: Option<PathBuf>) -> Self {
        let mut files: Vec<_> = std::iter::once(entry.path.clone()).chain(config).collect();
        let mut patterns = Vec::new();
        if let Ok(loaded) = project.load(entry) {
            files.extend(loaded.source.files[1..].iter().map(|file| file.path.clone()));
            let applets = loaded.readings[0].page.examples.iter().flat_map(|e| &e.pragmas.applet);
            files.extend(applets.filter_map(|applet| loaded.surroundings.locate(&applet.text)));
            for pattern in &loaded.config.watch.patterns {
                // A manual's configuration often lies beside the library, and not above it.
                let rest = pattern.trim_start_matches("../");
                let start = loaded.config.folder.join(&pattern[..pattern.len() - rest.len()]);
                patterns.push((files::absolute(&start), rest.into()));
            }
        }
        Self { stamp: stamp(&files), files, patterns }
    }
}

fn matches((start, pattern): &(PathBuf, String)) -> Vec<PathBuf> {
    let globs = Globs::try_from(vec![pattern.clone()]).unwrap_or_default();
    let is_own = |path: &Path, is_folder| {
        path == start || !project::is_for_tools(path, is_folder) && !path.ends_with("__pycache__")
    };
    let walk = WalkDir::new(start).sort_by_file_name().into_iter();
    let found =
        walk.filter_entry(|entry| is_own(entry.path(), entry.file_type().is_dir())).flatten();
    let files = found.map(walkdir::DirEntry::into_path).filter(|path| path.is_file());
    files.filter(|path| path.strip_prefix(start).is_ok_and(|below| globs.covers(below))).collect()
}

fn stamp(files: &[PathBuf]) -> u64 {
    let mut hasher = DefaultHasher::new();
    files.iter().for_each(|path| (path, fs::read(path).ok()).hash(&mut hasher));
    hasher.finish()
}
