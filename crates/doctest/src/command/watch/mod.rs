//! `--watch`.
//!
//! Events only say when to look. What has changed is told by the files' contents, so it does not
//! matter how an editor saves.

mod folders;
mod sources;

use std::collections::HashMap;

use super::args::CheckArgs;
use super::{App, Result, Status, check};
use crate::diagnostic::Diagnostic;
use crate::project::Collection;
use crate::show::{self, DIM};
use folders::Folders;
use sources::Sources;

impl App<'_> {
    pub(super) fn watch(&mut self, args: &CheckArgs) -> Result {
        let cannot_watch =
            |error: notify::Error| Diagnostic::error(format!("cannot watch: {error}"));
        let mut folders = Folders::new().map_err(cannot_watch)?;
        let mut pages = check::collect(args);
        if pages.entries.iter().any(|entry| !entry.path.exists()) || !pages.errors.is_empty() {
            return self.check_pages(args, pages, false);
        }
        let mut sources = Sources::default();
        let mut known = HashMap::new();
        for round in 0.. {
            sources.update(&self.project(&args.pages), &pages);
            // What came before a folder was watched has made no event.
            if folders.watch(sources.folders(&pages)).map_err(cannot_watch)? && round > 0 {
                pages = check::collect(args);
                sources.update(&self.project(&args.pages), &pages);
            }
            let now = sources.stamps();
            pages.entries.retain(|entry| known.get(&entry.path) != now.get(&entry.path));
            known = now;
            if round == 0 || !pages.entries.is_empty() {
                self.rerun(args, pages, round > 0);
            }
            if self.terminal.is_closed() {
                break;
            }
            folders.await_change();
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
