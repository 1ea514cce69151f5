//! The results of a run.
//!
//! These types are the JSON report too, which `docs/ci.md` defines: a field may be added with a
//! default, but none may change or go.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::record::Record;
use super::totals::Totals;
use crate::diagnostic::Diagnostic;
use crate::shard::Shard;
use crate::show;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Report {
    pub shard: Option<Shard>,
    /// Shards of the same run have the same text here.
    pub selection: String,
    /// The folders that were searched.
    pub folders: Vec<String>,
    /// Whether a filter, a line or `--fail-fast` left examples out.
    pub partial: bool,
    /// The engines that were asked for, if there were several.
    pub compared: Vec<String>,
    /// Those that belong to no page.
    pub diagnostics: Vec<Diagnostic>,
    pub pages: Vec<PageReport>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PageReport {
    pub path: String,
    /// The page's place among those of all shards.
    pub position: usize,
    pub diagnostics: Vec<Diagnostic>,
    pub runs: Vec<Run>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unread: Vec<Unread>,
}

/// Blocks that look like examples of a format that is not in use.
#[derive(Serialize, Deserialize)]
pub(crate) struct Unread {
    pub blocks: usize,
    /// The flags or the setting that would run them.
    pub advice: String,
}

/// One page on one engine.
#[derive(Serialize, Deserialize)]
pub(crate) struct Run {
    pub engine: String,
    /// Whether every example of the page stands here.
    pub complete: bool,
    pub examples: Vec<Record>,
}

impl Report {
    pub(crate) fn records(&self) -> impl Iterator<Item = (&PageReport, &Run, &Record)> {
        self.pages
            .iter()
            .flat_map(|page| page.records().map(move |(run, record)| (page, run, record)))
    }

    /// Each diagnostic once, though a bad configuration or a missing engine stops many pages.
    pub(crate) fn distinct_diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut seen = HashSet::new();
        let all =
            self.diagnostics.iter().chain(self.pages.iter().flat_map(|page| &page.diagnostics));
        all.filter(move |diagnostic| seen.insert(diagnostic.render()))
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.distinct_diagnostics().filter(|diagnostic| diagnostic.is_error())
    }

    pub(crate) fn totals(&self) -> Totals {
        self.records().map(|(_, _, record)| record).collect()
    }

    /// `path:line`, with the engine where there are several.
    pub(crate) fn place(&self, page: &PageReport, run: &Run, record: &Record) -> String {
        let engine =
            if self.compared.is_empty() { String::new() } else { format!(" [{}]", run.engine) };
        show::visible(&format!("{}:{}{engine}", page.path, record.line))
    }
}

impl PageReport {
    pub(crate) fn new(path: &str, diagnostics: Vec<Diagnostic>) -> Self {
        Self { path: path.into(), position: 0, diagnostics, runs: Vec::new(), unread: Vec::new() }
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = (&Run, &Record)> {
        self.runs.iter().flat_map(|run| run.examples.iter().map(move |record| (run, record)))
    }

    pub(crate) fn records_mut(&mut self) -> impl Iterator<Item = &mut Record> {
        self.runs.iter_mut().flat_map(|run| &mut run.examples)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
