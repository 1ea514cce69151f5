//! One page on one engine.

use super::picture::{self, Drawing};
use super::{Engines, Plan, Session};
use crate::bless::{self, Change};
use crate::engine::{Fault, Outcome};
use crate::judge::{self, Tolerance};
use crate::page::Example;
use crate::project::{EngineSpec, Entry, Loaded};
use crate::report::{Failure, Mismatch, Part, Record, Verdict};
use crate::show;

pub(super) struct PageRun<'a> {
    pub plan: &'a Plan<'a>,
    pub entry: &'a Entry,
    pub loaded: &'a Loaded,
    pub spec: &'a EngineSpec,
    pub records: Vec<Record>,
    pub changes: &'a mut Vec<Change>,
}

impl<'a> PageRun<'a> {
    /// Fails only if the engine refuses to work at all.
    pub(super) fn run(
        &mut self,
        engines: &mut Engines,
        selected: &[bool],
        is_run: bool,
    ) -> Result<(), Fault> {
        let count = selected.iter().rposition(|&selected| selected).map_or(0, |last| last + 1);
        let mut session = Session::new(engines, self.spec);
        // Why the engine is gone, and whether an example has failed for that yet.
        let mut lost: Option<(usize, Option<Fault>)> = None;
        for (example, &is_selected) in self.loaded.page.examples[..count].iter().zip(selected) {
            let mut record = Record::new(example, Verdict::Skipped);
            record.reason =
                self.plan.reason_to_skip(example, is_run).or_else(|| session.excludes(example));
            if record.reason.is_none() && lost.is_none() {
                match session.open() {
                    Err(refusal @ Fault::Refused(_)) => return Err(refusal),
                    Err(fault) => lost = Some((example.line(), Some(fault))),
                    Ok(()) => record.reason = session.excludes(example),
                }
            }
            if record.reason.is_none() && lost.is_none() {
                match session.run(example) {
                    Err(fault @ Fault::Lost(_)) => lost = Some((example.line(), Some(fault))),
                    result if is_selected => self.judge(example, result, &session, &mut record),
                    _ => {}
                }
            }
            if !is_selected {
                continue;
            }
            if let Some((line, fault)) = lost.as_mut().filter(|_| record.reason.is_none()) {
                self.report_loss(example, *line, fault.take(), &mut record);
            }
            // Which failures are known is settled once the page has run.
            let may_stop = self.plan.fail_fast && self.plan.baseline.is_none();
            let stop = may_stop && record.fails_the_run();
            self.records.push(record);
            if stop {
                break;
            }
        }
        Ok(())
    }

    fn report_loss(
        &self,
        example: &Example,
        line: usize,
        fault: Option<Fault>,
        record: &mut Record,
    ) {
        match fault {
            Some(fault) if line == example.line() => self.fail(example, Err(fault), record),
            Some(fault) => {
                let fault = Fault::Lost(format!("while replaying line {line}, {fault}"));
                self.fail(example, Err(fault), record);
            }
            None => {
                record.verdict = Verdict::NotRun;
                record.reason = Some(format!("not run, since the engine was lost at line {line}"));
            }
        }
    }

    fn judge(
        &mut self,
        example: &Example,
        result: Result<Outcome, Fault>,
        session: &Session,
        record: &mut Record,
    ) {
        match result.and_then(|outcome| self.compare(example, &outcome, session)) {
            Ok(mismatches) if mismatches.is_empty() => record.verdict = Verdict::Passed,
            other => self.fail(example, other, record),
        }
    }

    fn compare(
        &mut self,
        example: &Example,
        outcome: &Outcome,
        session: &Session,
    ) -> Result<Vec<Mismatch>, Fault> {
        let tolerance = example.pragmas.tolerance.or(self.plan.tolerance);
        let tolerance = tolerance.map_or(Tolerance::Exact, Tolerance::Numbers);
        let mut mismatches = judge::judge(example, outcome, tolerance)?;
        let drawing = Drawing::new(self.plan, session.inherited_properties(), &outcome.trace);
        for mismatch in mismatches.iter_mut().filter(|mismatch| mismatch.part == Part::Trace) {
            mismatch.pictures = drawing.beside_trace(example);
        }
        let mut picture = None;
        if let Some(pragma) = &example.pragmas.picture {
            let path = picture::locate(self.entry, self.loaded, &pragma.path);
            if let Some((mismatch, file)) = drawing.against_file(path.map_err(Fault::Refused)?)? {
                mismatches.push(mismatch);
                picture = Some(file);
            }
        }
        if self.plan.bless {
            let is_named = !self.entry.lines.is_empty();
            let case =
                bless::Case { example, outcome, mismatches: &mismatches, tolerance, is_named };
            self.changes.extend(case.change(self.loaded.file.text(), picture));
        }
        Ok(mismatches)
    }

    fn fail(&self, example: &Example, cause: Result<Vec<Mismatch>, Fault>, record: &mut Record) {
        let fault = cause
            .as_ref()
            .err()
            .map(|fault| show::clip_lines(fault.to_string().lines(), 25).join("\n"));
        let confusable = example.inputs.iter().find_map(|line| {
            let explanation = line.text.chars().find_map(refcheck_text::explain_confusable)?;
            Some(format!("line {}: {explanation}", line.number))
        });
        let is_ascii = example.lines().all(|line| line.text.is_ascii());
        let encoding = if is_ascii { None } else { self.loaded.file.assumption() };
        let encoding = encoding.map(|note| format!("line {}: {}", note.line, note.message));
        let place = show::quote(&format!("{}:{}", self.entry.name, example.line()));
        let engine = match self.loaded.engines.len() {
            1 => String::new(),
            _ => format!(" --engine {}", show::quote(&self.spec.name)),
        };
        record.verdict = Verdict::Failed;
        record.failure = Some(Box::new(Failure {
            fault,
            mismatches: cause.unwrap_or_default(),
            notes: confusable.into_iter().chain(encoding).collect(),
            rerun: format!("{}{engine} {place}", self.plan.rerun),
        }));
    }
}
