//! One page on one lineup of engines: what runs, on which interpreter, and in what order.

use std::collections::HashMap;

use super::engines::Engines;
use super::plan::Plan;
use super::preflight::engine_error;
use super::referee::{Attempt, Referee};
use super::session::{Job, Session};
use crate::diagnostic::Diagnostic;
use crate::engine::{Fault, Outcome};
use crate::example::{Example, Given, Role};
use crate::project::{Entry, Loaded, Reading};
use crate::report::{Record, Verdict};

pub(super) struct PageRun<'a> {
    plan: &'a Plan<'a>,
    engines: &'a Engines,
    entry: &'a Entry,
    loaded: &'a Loaded,
    reading: &'a Reading,
    pub records: Vec<Record>,
    /// The example of each record.
    recorded: Vec<&'a Example>,
    pub referee: Referee<'a>,
    /// Those that the engines have answered to.
    pub names: Vec<String>,
}

/// An interpreter of the page: that of an engine, or that of one `fresh` block.
struct Lane<'a> {
    session: Session<'a>,
    /// An applet that is to be opened before the next example runs.
    applet: Option<&'a Given>,
    /// On which line the engine was lost, and why if no example has failed for that yet.
    lost: Option<(usize, Option<Fault>)>,
}

impl<'a> PageRun<'a> {
    pub(super) fn new(
        plan: &'a Plan<'a>,
        engines: &'a Engines,
        entry: &'a Entry,
        loaded: &'a Loaded,
        reading: &'a Reading,
    ) -> Self {
        let (records, recorded, names) = Default::default();
        let referee = Referee::new(plan, entry, loaded, &reading.lineup.name);
        Self { plan, engines, entry, loaded, reading, records, recorded, referee, names }
    }

    /// Fails only if an engine refuses to work at all.
    pub(super) fn run(&mut self) -> Result<(), Box<Diagnostic>> {
        let (plan, page) = (self.plan, &self.reading.page);
        let selects = |example: &Example| {
            plan.selects(self.entry, &self.loaded.source, example)
                && (!plan.is_sandboxed_only
                    || self.reading.lineup.engines[example.engine].is_sandboxed())
        };
        let selected: Vec<_> = page.examples.iter().map(selects).collect();
        let is_named = plan.bless && !self.entry.lines.is_empty();
        let is_run = page.has_expectations() || plan.run_skipped || is_named;
        let needed = self.needed(&selected);
        let mut ready = self.run_ahead(&selected, is_run);
        let mut lanes = HashMap::new();
        for (index, example) in page.examples.iter().enumerate().filter(|&(at, _)| needed[at]) {
            let (spec, fresh) =
                (&self.reading.lineup.engines[example.engine], example.pragmas.fresh);
            lanes.retain(|&(_, pragma): &(_, Option<_>), _| pragma.is_none() || pragma == fresh);
            let lane = lanes.entry((example.engine, fresh)).or_insert_with(|| Lane {
                session: Session::new(self.engines, spec),
                applet: None,
                lost: None,
            });
            lane.applet = example.pragmas.applet.as_ref().or(lane.applet);
            let attempt = match plan.reason_to_skip(example, is_run) {
                Some(reason) => Attempt::Skipped(reason),
                None => (self.attempt(example, lane, ready.remove(&index), selected[index]))
                    .map_err(|refusal| engine_error(spec, &refusal))?,
            };
            let record = match (example.role, attempt) {
                (Role::Setup, Attempt::Ran(result)) => self.referee.failed_setup(example, result),
                (_, attempt) if selected[index] => {
                    Some(self.referee.record(example, attempt, &lane.session))
                }
                _ => None,
            };
            let is_settled = plan.baseline.is_none() && !example.pragmas.fails_as_block;
            let stop = plan.fail_fast && is_settled && record.iter().any(Record::fails_the_run);
            self.recorded.extend(record.as_ref().map(|_| example));
            self.records.extend(record);
            if stop {
                break;
            }
        }
        self.settle_blocks_that_fail();
        Ok(())
    }

    pub(super) fn is_complete(&self) -> bool {
        self.recorded.iter().filter(|e| e.counts()).count() == self.reading.page.counted().count()
    }

    /// What is selected, and all that comes before it on its engine. Where the page's last example
    /// is, hidden code after that runs too, since it may clean up.
    fn needed(&self, selected: &[bool]) -> Vec<bool> {
        let (examples, specs) = (&self.reading.page.examples, &self.reading.lineup.engines);
        let last_of =
            |engine| (0..examples.len()).rfind(|&at| selected[at] && examples[at].engine == engine);
        let lasts: Vec<_> = (0..specs.len()).map(last_of).collect();
        let to_the_end = examples.iter().rposition(Example::counts).is_some_and(|at| selected[at]);
        let is_needed = |(index, example): (usize, &Example)| {
            let is_stateless = specs[example.engine].registration().is_some_and(|e| e.is_stateless);
            let is_due = |last| index < last || to_the_end && example.role == Role::Setup;
            selected[index] || !is_stateless && lasts[example.engine].is_some_and(is_due)
        };
        examples.iter().enumerate().map(is_needed).collect()
    }

    /// The outcomes on stateless engines, by index, which need not wait for each other.
    fn run_ahead(&self, selected: &[bool], is_run: bool) -> HashMap<usize, Result<Outcome, Fault>> {
        let (plan, specs) = (self.plan, &self.reading.lineup.engines);
        let is_free = |&(index, example): &(usize, &Example)| {
            selected[index]
                && specs[example.engine].registration().is_some_and(|engine| engine.is_stateless)
                && plan.reason_to_skip(example, is_run).is_none()
                && example.pragmas.conditions().next().is_none()
        };
        let examples = self.reading.page.examples.iter().enumerate().filter(is_free);
        let jobs: Vec<_> =
            examples.map(|(index, example)| (index, self.job(example, None))).collect();
        let results = plan.permits.map(&jobs, |engines, (index, job)| {
            (*index, Session::new(engines, &specs[job.example.engine]).run(job.clone()))
        });
        results.into_iter().collect()
    }

    fn job(&self, example: &'a Example, applet: Option<&Given>) -> Job<'a> {
        let applet = applet.and_then(|given| self.loaded.surroundings.locate(&given.text));
        Job { example, tolerance: example.pragmas.tolerance.or(self.plan.tolerance), applet }
    }

    /// Runs `example` unless its outcome is `ready`. Fails if the engine refuses to start.
    fn attempt(
        &mut self,
        example: &'a Example,
        lane: &mut Lane<'a>,
        ready: Option<Result<Outcome, Fault>>,
        is_selected: bool,
    ) -> Result<Attempt, Fault> {
        let line = self.loaded.source.page_line(example.line);
        if lane.lost.is_none() {
            match lane.session.open() {
                Err(refusal @ Fault::Refused(_)) => return Err(refusal),
                Err(fault) => lane.lost = Some((line, Some(fault))),
                Ok(identity) if identity.names.iter().all(|name| self.names.contains(name)) => {}
                Ok(identity) => self.names.extend(identity.names.iter().cloned()),
            }
        }
        if let Some(pragma) = lane.session.excludes(example) {
            return Ok(Attempt::Skipped(pragma));
        }
        if lane.lost.is_none() {
            let job = self.job(example, lane.applet.take());
            match ready.unwrap_or_else(|| lane.session.run(job)) {
                Err(fault @ Fault::Lost(_)) => lane.lost = Some((line, Some(fault))),
                result => return Ok(Attempt::Ran(result)),
            }
        }
        let (place, fault) = lane.lost.get_or_insert((line, None));
        Ok(match fault.take_if(|_| is_selected) {
            None => Attempt::NotRun(*place),
            Some(fault) if *place == line => Attempt::Ran(Err(fault)),
            Some(fault) => {
                Attempt::Ran(Err(Fault::Lost(format!("while replaying line {place}, {fault}"))))
            }
        })
    }

    /// A hidden `fails` is for a whole block, in which it is enough that something fails.
    fn settle_blocks_that_fail(&mut self) {
        let pragma = |example: &Example| {
            let given = example.pragmas.fails.as_ref().filter(|_| example.pragmas.fails_as_block);
            given.map(|given| given.line)
        };
        let mut all: Vec<_> =
            self.recorded.iter().map(|e| pragma(e)).zip(&mut self.records).collect();
        for block in all.chunk_by_mut(|a, b| a.0 == b.0).filter(|block| block[0].0.is_some()) {
            let size = self.reading.page.counted().filter(|e| pragma(e) == block[0].0).count();
            let is_mended =
                size == block.len() && block.iter().all(|(_, r)| r.verdict != Verdict::Failed);
            let passed = block.iter_mut().filter(|(_, record)| record.verdict == Verdict::Passed);
            for (_, record) in passed.skip(usize::from(is_mended)) {
                (record.known, record.fails) = (false, None);
            }
        }
    }
}
