//! One page on each lineup of engines.

use super::engines::Engines;
use super::page_run::PageRun;
use super::plan::Plan;
use super::preflight::{stray_files, unknown_engines, unmatched_lines};
use crate::bless::{Blessing, Change};
use crate::project::{Entry, Loaded, Project};
use crate::report::{PageReport, Record, Run, Unread};

pub(crate) struct Checked {
    pub report: PageReport,
    pub blessing: Option<Blessing>,
}

pub(crate) fn check(plan: &Plan, project: &Project, engines: &Engines, entry: &Entry) -> Checked {
    match project.load(entry) {
        Ok(loaded) => {
            let (report, changes) = check_loaded(plan, engines, entry, &loaded);
            Checked {
                report,
                blessing: (!changes.is_empty()).then(|| Blessing::new(loaded, changes)),
            }
        }
        Err(error) => {
            Checked { report: PageReport::new(&entry.name, vec![*error]), blessing: None }
        }
    }
}

pub(crate) fn check_loaded(
    plan: &Plan,
    engines: &Engines,
    entry: &Entry,
    loaded: &Loaded,
) -> (PageReport, Vec<Change>) {
    let mut report = PageReport::new(&entry.name, loaded.diagnostics.clone());
    report.diagnostics.extend(unmatched_lines(entry, loaded));
    report.diagnostics.extend(stray_files(loaded));
    let unread =
        |(advice, blocks): &(String, _)| Unread { advice: advice.clone(), blocks: *blocks };
    report.unread = loaded.unread.iter().map(unread).collect();
    if report.has_errors() && !plan.is_lenient {
        return (report, Vec::new());
    }
    let (mut changes, mut names) = (Vec::new(), Vec::new());
    for reading in &loaded.readings {
        let mut run = PageRun::new(plan, engines, entry, loaded, reading);
        let ending = run.run();
        names.append(&mut run.names);
        run.referee.warnings.retain(|warning| !report.diagnostics.contains(warning));
        report.diagnostics.append(&mut run.referee.warnings);
        match ending {
            Ok(()) => {
                changes.append(&mut run.referee.changes);
                let (engine, complete) = (reading.lineup.name.clone(), run.is_complete());
                let run = Run { engine, complete, examples: run.records };
                report.runs.push(settle(plan, entry, run));
            }
            Err(error) => report.diagnostics.push(*error),
        }
    }
    if !names.is_empty() {
        report.diagnostics.extend(unknown_engines(loaded, &names));
    }
    (report, changes)
}

/// Which failures are known is clear only once the page has run.
fn settle(plan: &Plan, entry: &Entry, mut run: Run) -> Run {
    if let Some(baseline) = plan.baseline {
        baseline.mark(&entry.name, &mut run);
    }
    if let Some(first) =
        run.examples.iter().position(Record::fails_the_run).filter(|_| plan.fail_fast)
    {
        run.complete &= first + 1 == run.examples.len();
        run.examples.truncate(first + 1);
    }
    run
}
