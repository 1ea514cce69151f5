//! Waits for news from folders, which may be removed and made anew meanwhile.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant, SystemTime};

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// A burst of events is over after this much silence.
const CALM: Duration = Duration::from_millis(150);

/// Something that never stops writing nearby must not hold us up for ever.
const LONGEST_BURST: Duration = Duration::from_secs(2);

/// How often to look whether a folder has come back or been replaced, of which no event tells.
const PULSE: Duration = Duration::from_millis(300);

/// Tells a folder from a later one at the same path. `None` where there is none.
type Incarnation = Option<(u64, Option<SystemTime>)>;

pub(super) struct Folders {
    watcher: RecommendedWatcher,
    events: Receiver<Option<Event>>,
    watched: BTreeMap<PathBuf, (RecursiveMode, Incarnation)>,
}

impl Folders {
    pub(super) fn new() -> notify::Result<Self> {
        let (sender, events) = mpsc::channel();
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            // Our own reading is no news.
            if !event.as_ref().is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.send(event.ok());
            }
        })?;
        Ok(Self { watcher, events, watched: BTreeMap::new() })
    }

    /// Watches the `wanted` folders from now on, and says whether any of them is new.
    pub(super) fn watch(
        &mut self,
        wanted: BTreeMap<PathBuf, RecursiveMode>,
    ) -> notify::Result<bool> {
        let mut is_any_new = false;
        let mut before = std::mem::take(&mut self.watched);
        for (folder, mode) in wanted {
            let mut now = incarnation(&folder);
            if now.is_some() && before.remove(&folder) != Some((mode, now)) {
                is_any_new = true;
                match self.watcher.watch(&folder, mode) {
                    Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                        return Err(error);
                    }
                    // It is being removed right now. The next pulse tries again.
                    Err(_) => now = None,
                    Ok(()) => {}
                }
            }
            self.watched.insert(folder, (mode, now));
        }
        Ok(is_any_new)
    }

    pub(super) fn await_change(&mut self) {
        let is_stale = |(folder, (_, then)): (&PathBuf, &(_, _))| incarnation(folder) != *then;
        while !self.receive(PULSE) && !self.watched.iter().any(is_stale) {}
        let start = Instant::now();
        while start.elapsed() < LONGEST_BURST && self.receive(CALM) {}
    }

    fn receive(&mut self, timeout: Duration) -> bool {
        let Ok(event) = self.events.recv_timeout(timeout) else { return false };
        let is_end = |event: &Event| {
            matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)))
        };
        // A file system may give a new folder the number of the old one, and no date.
        for path in event.filter(is_end).into_iter().flat_map(|event| event.paths) {
            self.watched.entry(path).and_modify(|(_, then)| *then = None);
        }
        true
    }
}

fn incarnation(folder: &Path) -> Incarnation {
    let metadata = fs::metadata(folder).ok()?;
    #[cfg(unix)]
    let number = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let number = 0;
    Some((number, metadata.created().ok()))
}
