//! The results of a run, and a pure function for each way to show them.
//!
//! These types are the JSON report too, which `docs/ci.md` defines: a field may be added with a
//! default, but none may change or go.

pub(crate) mod console;
pub(crate) mod github;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod markdown;
mod matrix;
pub(crate) mod tap;
mod totals;

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use crate::diagnostic::Diagnostic;
use crate::page::{Example, Marker};
use crate::project::Shard;
use crate::show;

pub(crate) use totals::Totals;

const MAX_INPUT_LINES: usize = 40;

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
}

/// One page on one engine.
#[derive(Serialize, Deserialize)]
pub(crate) struct Run {
    pub engine: String,
    /// Whether every example of the page stands here.
    pub complete: bool,
    pub examples: Vec<Record>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub id: String,
    pub line: usize,
    pub heading: String,
    /// The `G` and `>` lines, with their markers.
    pub input: Vec<String>,
    pub verdict: Verdict,
    /// Whether the baseline lists the example.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub known: bool,
    /// Why it did not run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Box<Failure>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Passed,
    Failed,
    Skipped,
    /// The engine was lost earlier on the page. Counts as skipped.
    NotRun,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Failure {
    /// Why there is no outcome to compare.
    pub fault: Option<String>,
    pub mismatches: Vec<Mismatch>,
    pub notes: Vec<String>,
    pub rerun: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Mismatch {
    pub part: Part,
    pub expected: Vec<String>,
    pub actual: Vec<String>,
    pub diff: Vec<DiffLine>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pictures: Option<Pictures>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Part {
    Value,
    Pattern,
    Sample,
    Output,
    Error,
    Trace,
    Picture,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct DiffLine {
    pub side: Side,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Side {
    Both,
    Expected,
    Actual,
    /// The text says what is left out.
    Gap,
}

/// Two SVG documents.
#[derive(Serialize, Deserialize)]
pub(crate) struct Pictures {
    pub expected: String,
    pub actual: String,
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
        Self { path: path.into(), position: 0, diagnostics, runs: Vec::new() }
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

impl Record {
    pub(crate) fn new(example: &Example, verdict: Verdict) -> Self {
        let lines: Vec<_> =
            example.inputs.iter().map(|line| line.marker.write(&line.text)).collect();
        Self {
            id: example.id.clone(),
            line: example.line(),
            heading: example.heading.to_string(),
            input: show::clip_lines(lines.iter().map(String::as_str), MAX_INPUT_LINES),
            verdict,
            known: false,
            reason: None,
            failure: None,
        }
    }

    /// A new failure does, and so does a known one that now passes.
    pub(crate) fn fails_the_run(&self) -> bool {
        matches!((self.verdict, self.known), (Verdict::Failed, false) | (Verdict::Passed, true))
    }

    /// The start of the input, on one short line.
    pub(crate) fn title(&self) -> String {
        let prefix = Marker::Input.write("");
        let first = self.input.iter().find_map(|line| line.strip_prefix(&prefix));
        let first = first.or(self.input.first().map(String::as_str)).unwrap_or_default();
        show::code(&show::clip(first.trim(), 60))
    }

    /// What became of the example, on one line.
    pub(crate) fn summary(&self) -> String {
        let text = match (&self.failure, &self.reason) {
            (Some(failure), _) => match &failure.fault {
                Some(fault) => fault.lines().next().unwrap_or_default().into(),
                None => {
                    failure.mismatches.iter().map(Mismatch::headline).collect::<Vec<_>>().join("; ")
                }
            },
            (None, Some(reason)) => show::clip(reason, show::WIDTH),
            _ if self.known => "the baseline lists this example, but it passes now".into(),
            _ => "passed".into(),
        };
        show::code(&text)
    }
}

impl Mismatch {
    pub(crate) fn headline(&self) -> &'static str {
        match (self.part, self.expected.is_empty(), self.actual.is_empty()) {
            (Part::Value | Part::Pattern, _, true) => "there is no value",
            (Part::Value, ..) => "the value differs",
            (Part::Pattern, ..) => "the value does not match the pattern",
            (Part::Sample, ..) => "the sample does not match the pattern",
            (Part::Output, true, _) => "there is unexpected output",
            (Part::Output, _, true) => "the output is missing",
            (Part::Output, ..) => "the output differs",
            (Part::Error, true, _) => "there is an unexpected error",
            (Part::Error, _, true) => "the error is missing",
            (Part::Error, ..) => "the error differs",
            (Part::Trace, ..) => "the trace differs",
            (Part::Picture, _, true) => "the picture is missing",
            (Part::Picture, ..) => "the picture differs",
        }
    }
}

impl DiffLine {
    /// The line with its sign, and with every character visible.
    pub(crate) fn signed(&self) -> String {
        let sign = match self.side {
            Side::Both => '|',
            Side::Expected => '-',
            Side::Actual => '+',
            Side::Gap => '⋮',
        };
        format!("{sign} {}", show::visible(&self.text)).trim_end().into()
    }
}
