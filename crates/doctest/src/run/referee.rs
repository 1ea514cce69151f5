//! From what an example did to its record, and to the change that would bless it.

use super::failure;
use super::picture::Drawing;
use super::plan::Plan;
use super::session::Session;
use crate::bless::Change;
use crate::compare::{Comparison, Mismatch, Part};
use crate::diagnostic::Diagnostic;
use crate::engine::{Fault, Outcome};
use crate::example::{Case, Example, Judge};
use crate::project::{Entry, Loaded};
use crate::report::{Record, Verdict};
use crate::{matcher, show};

pub(super) struct Referee<'a> {
    plan: &'a Plan<'a>,
    entry: &'a Entry,
    loaded: &'a Loaded,
    lineup: &'a str,
    /// Not after a setup has failed, since what follows then fails for want of it.
    blesses: bool,
    pub changes: Vec<Change>,
    pub warnings: Vec<Diagnostic>,
}

pub(super) enum Attempt {
    Skipped(String),
    /// The engine was lost on this line.
    NotRun(usize),
    Ran(Result<Outcome, Fault>),
}

impl<'a> Referee<'a> {
    pub(super) fn new(
        plan: &'a Plan<'a>,
        entry: &'a Entry,
        loaded: &'a Loaded,
        lineup: &'a str,
    ) -> Self {
        let (changes, warnings) = Default::default();
        Self { plan, entry, loaded, lineup, blesses: plan.bless, changes, warnings }
    }

    pub(super) fn record(
        &mut self,
        example: &Example,
        attempt: Attempt,
        session: &Session,
    ) -> Record {
        let mut record = Record::new(example, &self.loaded.source, Verdict::Skipped);
        let result = match attempt {
            Attempt::Ran(result) => result,
            Attempt::Skipped(reason) => return Record { reason: Some(reason), ..record },
            Attempt::NotRun(line) => {
                let reason = format!("not run, since the engine was lost at line {line}");
                return Record { verdict: Verdict::NotRun, reason: Some(reason), ..record };
            }
        };
        record.fails = example.pragmas.fails.as_ref().map(|given| given.text.clone());
        record.known = record.fails.is_some();
        match result.and_then(|outcome| self.compare(example, &outcome, session)) {
            Ok((mismatches, _)) if mismatches.is_empty() => {
                Record { verdict: Verdict::Passed, ..record }
            }
            Ok((mismatches, note)) => self.fail(example, Ok(mismatches), note, record),
            Err(fault) => self.fail(example, Err(fault), None, record),
        }
    }

    pub(super) fn failed_setup(
        &mut self,
        example: &Example,
        result: Result<Outcome, Fault>,
    ) -> Option<Record> {
        let cause = match result {
            Ok(Outcome { result: Err(error), .. }) => error,
            Ok(Outcome { status: Some(status @ 1..), output, .. }) => {
                format!("it ended with status {status}\n{}", output.join("\n"))
            }
            Ok(_) => return None,
            Err(fault) => fault.to_string(),
        };
        self.blesses = false;
        let fault = Fault::Limit(format!("the hidden setup failed: {cause}"));
        let record = Record::new(example, &self.loaded.source, Verdict::Failed);
        Some(self.fail(example, Err(fault), None, record))
    }

    /// What differs, and a note if it is only in trailing spaces.
    fn compare(
        &mut self,
        example: &Example,
        outcome: &Outcome,
        session: &Session,
    ) -> Result<(Vec<Mismatch>, Option<String>), Fault> {
        let comparison = self.loaded.comparison(example, self.plan.tolerance);
        let judge = |comparison| Judge { comparison, matcher: matcher::matches };
        let differences = |comparison| match &example.expectation {
            Some(expectation) => expectation.judge(outcome, &judge(comparison)),
            None => Ok(Vec::new()),
        };
        let mut mismatches = differences(comparison)?;
        let lenient = Comparison { ignores_trailing_spaces: true, ..comparison };
        let is_in_spaces = !mismatches.is_empty() && differences(lenient)?.is_empty();

        let (painter, keeps) = (self.plan.painter, self.plan.keep_pictures);
        let drawing = Drawing {
            painter,
            keeps,
            inherited: session.inherited_properties(),
            trace: &outcome.trace,
        };
        for mismatch in mismatches.iter_mut().filter(|mismatch| mismatch.part == Part::Trace) {
            mismatch.pictures = drawing.beside_trace(&example.stated.trace);
        }
        let picture = example.pragmas.picture.as_ref();
        let path = picture.and_then(|given| self.loaded.surroundings.locate(&given.text));
        let (picture, file) = path.map_or(Ok(None), |path| drawing.against_file(path))?.unzip();
        if let Some(given) = example.pragmas.picture.as_ref() {
            let warn = |gap| Diagnostic::warning(format!("the picture is incomplete: {gap}"));
            let placed = |gap| self.loaded.source.place(given.line, warn(gap));
            self.warnings.extend(drawing.warnings()?.into_iter().map(placed));
        }
        // A known bug keeps the expectation that it should meet.
        if self.blesses && example.pragmas.fails.is_none() {
            let (source, is_named) = (&self.loaded.source, !self.entry.lines.is_empty());
            let case =
                Case { source, example, outcome, mismatches: &mismatches, comparison, is_named };
            self.changes.extend(Change::new(&case, judge(comparison), file));
        }
        mismatches.extend(picture);
        Ok((mismatches, is_in_spaces.then(|| failure::TRAILING_SPACES.into())))
    }

    fn fail(
        &self,
        example: &Example,
        cause: Result<Vec<Mismatch>, Fault>,
        note: Option<String>,
        record: Record,
    ) -> Record {
        let engine = match self.loaded.readings.len() {
            1 => String::new(),
            _ => format!(" --engine {}", show::quote(self.lineup)),
        };
        let line = if example.counts() { format!(":{}", record.line) } else { String::new() };
        let place = show::quote(&format!("{}{line}", self.entry.name));
        let rerun = format!("{}{engine} {place}", self.plan.rerun);
        let mut failure = failure::describe(example, &self.loaded.source, cause, rerun);
        failure.notes.extend(note);
        Record { verdict: Verdict::Failed, failure: Some(Box::new(failure)), ..record }
    }
}
