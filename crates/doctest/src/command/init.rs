//! `refcheck init`.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::output::cannot_write;
use super::{App, Result, Status};
use crate::diagnostic::Diagnostic;
use crate::init::Findings;
use crate::project::{self, CONFIG_FILE, Overrides, Project};
use crate::{files, show};

/// A larger text file is data.
const MAX_PAGE_BYTES: u64 = 8 << 20;

impl App<'_> {
    pub(super) fn init(&mut self, folder: &Path) -> Result {
        let path = folder.join(CONFIG_FILE);
        let name = files::name(&path);
        if !folder.is_dir() {
            return Err(Diagnostic::error("this is no folder")
                .in_file(&files::name(folder))
                .into());
        } else if fs::symlink_metadata(&path).is_ok() {
            let error =
                Diagnostic::error("there is a configuration already, and it stays as it is");
            return Err(error.in_file(&name).help("edit it, or move it away to start anew").into());
        }
        let project = Project::new(self.engines, Overrides::default());
        let texts = project::collect_texts(folder);
        let mut findings = Findings::default();
        for entry in &texts.entries {
            if fs::metadata(&entry.path).is_ok_and(|file| file.len() <= MAX_PAGE_BYTES) {
                findings.add(entry, project.survey(entry).unwrap_or_default());
            }
        }
        let text = findings.configuration();
        let written =
            fs::File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
        written.map_err(|error| cannot_write(&path, &error))?;
        let next = match findings.has_work() {
            true => "`refcheck` now runs these examples",
            false => "it names no engine yet",
        };
        let (count, name) = (show::counted(texts.entries.len(), "file"), show::visible(&name));
        self.terminal
            .print(&format!("looked at {count}\n{}wrote {name}: {next}\n", findings.summary()));
        Ok(Status::Well)
    }
}
