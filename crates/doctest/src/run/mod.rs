//! Runs the examples of a page on its engines, and records a verdict for each.

mod engines;
mod page_run;
mod parallel;
mod picture;
mod session;

use std::collections::BTreeSet;

use crate::baseline::Baseline;
use crate::bless::{Blessing, Change};
use crate::diagnostic::{Diagnostic, Rule};
use crate::engine::Fault;
use crate::page::{Example, Source};
use crate::project::{EngineSpec, Entry, Loaded, Project};
use crate::report::{PageReport, Record, Run};
use page_run::PageRun;

pub(crate) use engines::Engines;
pub(crate) use parallel::{Event, in_order};
pub use picture::Painter;
pub(crate) use picture::PictureFile;
pub(crate) use session::Session;

/// How to run pages. The same for all of them.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    pub filter: Option<&'a regress::Regex>,
    pub tolerance: Option<f64>,
    pub run_skipped: bool,
    /// Whether to run what can be read of a malformed page.
    pub is_lenient: bool,
    pub fail_fast: bool,
    pub bless: bool,
    pub baseline: Option<&'a Baseline>,
    pub painter: Option<&'a dyn Painter>,
    /// Whether a report will show the pictures of failures.
    pub keep_pictures: bool,
    /// The command that reruns an example, before its `PATH:LINE`.
    pub rerun: String,
}

pub(crate) struct Checked {
    pub report: PageReport,
    pub blessing: Option<Blessing>,
}

impl Plan<'_> {
    pub(crate) fn check(&self, project: &Project, engines: &mut Engines, entry: &Entry) -> Checked {
        match project.load(entry) {
            Ok(loaded) => {
                let (report, changes) = self.check_loaded(engines, entry, &loaded);
                let blessing =
                    (!changes.is_empty()).then_some(Blessing { file: loaded.file, changes });
                Checked { report, blessing }
            }
            Err(error) => {
                let report = PageReport::new(&entry.name, vec![*error]);
                Checked { report, blessing: None }
            }
        }
    }

    pub(crate) fn check_loaded(
        &self,
        engines: &mut Engines,
        entry: &Entry,
        loaded: &Loaded,
    ) -> (PageReport, Vec<Change>) {
        let mut report = PageReport::new(&entry.name, loaded.page.diagnostics.clone());
        report.diagnostics.extend(unmatched_lines(entry, loaded));
        report.diagnostics.extend(stray_pictures(entry, loaded));
        if report.has_errors() && !self.is_lenient {
            return (report, Vec::new());
        }
        let examples = &loaded.page.examples;
        let selected: Vec<_> =
            examples.iter().map(|example| self.selects(entry, example)).collect();
        let is_named = self.bless && !entry.lines.is_empty();
        let is_run = loaded.page.has_expectations() || self.run_skipped || is_named;
        let mut changes = Vec::new();
        for spec in &loaded.engines {
            let (records, changes) = (Vec::new(), &mut changes);
            let mut run = PageRun { plan: self, entry, loaded, spec, records, changes };
            match run.run(engines, &selected, is_run) {
                Ok(()) => {
                    let complete = run.records.len() == examples.len();
                    let run = Run { engine: spec.name.clone(), complete, examples: run.records };
                    report.runs.push(self.against_baseline(entry, run));
                }
                Err(refusal) => report.diagnostics.push(engine_error(spec, &refusal)),
            }
        }
        (report, changes)
    }

    fn against_baseline(&self, entry: &Entry, mut run: Run) -> Run {
        if let Some(baseline) = self.baseline {
            baseline.mark(&entry.name, &mut run);
            let first = run.examples.iter().position(Record::fails_the_run);
            if let Some(first) = first.filter(|_| self.fail_fast) {
                run.complete &= first + 1 == run.examples.len();
                run.examples.truncate(first + 1);
            }
        }
        run
    }

    /// Why no engine runs `example`, if that is so. `is_run` says whether its page runs at all.
    pub(crate) fn reason_to_skip(&self, example: &Example, is_run: bool) -> Option<String> {
        match example.pragmas.skip.as_ref().filter(|_| !self.run_skipped) {
            Some(skip) if skip.reason.is_empty() => Some("no reason is given".into()),
            Some(skip) => Some(skip.reason.clone()),
            None => (!is_run).then(|| "the page has no expectation".into()),
        }
    }

    pub(crate) fn selects(&self, entry: &Entry, example: &Example) -> bool {
        let is_named = entry.lines.range(example.span()).next().is_some();
        (is_named || entry.lines.is_empty())
            && self.filter.is_none_or(|filter| {
                let texts = [&*entry.name, &example.heading, &example.input()];
                texts.iter().any(|text| filter.find(text).is_some())
            })
    }
}

pub(crate) fn engine_error(spec: &EngineSpec, fault: &Fault) -> Diagnostic {
    Diagnostic::error(format!("engine `{}`: {fault}", spec.name))
}

/// An error for each `PATH:LINE` that names no example.
pub(crate) fn unmatched_lines(entry: &Entry, loaded: &Loaded) -> Vec<Diagnostic> {
    let examples = &loaded.page.examples;
    let matched = examples.iter().flat_map(|example| entry.lines.range(example.span()));
    let matched: BTreeSet<_> = matched.copied().collect();
    let error = |&line: &usize| {
        let nearest = examples.iter().map(Example::line).min_by_key(|start| start.abs_diff(line));
        let help = nearest.map(|line| format!("the nearest one starts on line {line}"));
        let error = Diagnostic::error("there is no example on this line").in_file(&entry.name);
        Diagnostic { line: Some(line), help, ..error }
    };
    entry.lines.difference(&matched).map(error).collect()
}

/// An error for each picture that lies outside the folder being checked.
pub(crate) fn stray_pictures(entry: &Entry, loaded: &Loaded) -> Vec<Diagnostic> {
    let pictures =
        loaded.page.examples.iter().filter_map(|example| example.pragmas.picture.as_ref());
    let source = std::cell::LazyCell::new(|| Source::new(loaded.file.text()));
    pictures
        .filter_map(|picture| {
            let error = Diagnostic::error(picture::locate(entry, loaded, &picture.path).err()?);
            let help = "give a relative path that stays inside it, also through links";
            let error = error.rule(Rule::BadPragma, help);
            Some(source.place(picture.line, error).in_file(&entry.name))
        })
        .collect()
}
