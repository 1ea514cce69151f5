//! `--watch`.
//!
//! Events only say when to look. What has changed is told by the files' contents, so it does not
//! matter how an editor saves.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use notify::{RecursiveMode, Watcher};

use super::args::CheckArgs;
use super::{App, Result, Status, check};
use crate::diagnostic::Diagnostic;
use crate::files;
use crate::project::{Collection, Config, Entry};
use crate::show::{self, DIM};

/// A burst of events is over after this much silence.
const CALM: Duration = Duration::from_millis(150);

/// Something that never stops writing nearby must not hold us up for ever.
const LONGEST_BURST: Duration = Duration::from_secs(2);

impl App<'_> {
    pub(super) fn watch(&mut self, args: &CheckArgs) -> Result {
        let cannot_watch =
            |error: notify::Error| Diagnostic::error(format!("cannot watch: {error}"));
        let (sender, events) = mpsc::channel();
        let mut watcher =
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                // Our own reading is no news.
                if !event.is_ok_and(|event| event.kind.is_access()) {
                    let _ = sender.send(());
                }
            })
            .map_err(cannot_watch)?;

        let mut pages = check::collect(args);
        if pages.entries.iter().any(|entry| !entry.path.exists()) || !pages.errors.is_empty() {
            return self.check_pages(args, pages, false);
        }
        let mut watched = BTreeMap::new();
        let mut known = HashMap::new();
        for round in 0.. {
            let wanted = folders_to_watch(&pages);
            for (folder, &mode) in
                wanted.iter().filter(|(folder, _)| !watched.contains_key(*folder))
            {
                watcher.watch(folder, mode).map_err(cannot_watch)?;
            }
            watched = wanted;
            let now: HashMap<_, _> =
                pages.entries.iter().map(|entry| (entry.path.clone(), stamp(entry))).collect();
            pages.entries.retain(|entry| known.get(&entry.path) != now.get(&entry.path));
            known = now;
            if round == 0 || !pages.entries.is_empty() {
                self.rerun(args, pages, round > 0);
            }
            if self.terminal.is_closed() || events.recv().is_err() {
                break;
            }
            let start = Instant::now();
            while start.elapsed() < LONGEST_BURST && events.recv_timeout(CALM).is_ok() {}
            pages = check::collect(args);
        }
        Ok(Status::Well)
    }

    fn rerun(&mut self, args: &CheckArgs, pages: Collection, is_partial: bool) {
        self.terminal.forget();
        if is_partial {
            let names: Vec<_> = pages.entries.iter().map(|entry| &*entry.name).collect();
            let names = show::visible(&show::clip(&names.join(", "), show::WIDTH));
            self.terminal.print(&format!("\n{DIM}changed: {names}{DIM:#}\n"));
        }
        if let Err(error) = self.check_pages(args, pages, is_partial) {
            self.terminal.diagnose(&[*error]);
        }
        self.terminal.eprint(&format!("{DIM}watching for changes; Ctrl-C ends{DIM:#}\n"));
    }
}

/// Folders and not files, since an editor may replace a file with another.
fn folders_to_watch(pages: &Collection) -> BTreeMap<PathBuf, RecursiveMode> {
    let roots: Vec<_> =
        pages.folders.iter().filter_map(|folder| fs::canonicalize(folder).ok()).collect();
    let files = pages.entries.iter().flat_map(|entry| {
        [Some(entry.path.clone()), fs::canonicalize(&entry.path).ok(), Config::nearest(&entry.path)]
    });
    let others = files.flatten().filter_map(|file| fs::canonicalize(files::folder_of(&file)).ok());
    let others = others.filter(|folder| !roots.iter().any(|root| folder.starts_with(root)));
    let others = others.map(|folder| (folder, RecursiveMode::NonRecursive));
    others.chain(roots.iter().map(|root| (root.clone(), RecursiveMode::Recursive))).collect()
}

/// A hash of the page and its configuration.
fn stamp(entry: &Entry) -> u64 {
    let mut hasher = DefaultHasher::new();
    fs::read(&entry.path).ok().hash(&mut hasher);
    Config::nearest(&entry.path).map(|path| fs::read(path).ok()).hash(&mut hasher);
    hasher.finish()
}
