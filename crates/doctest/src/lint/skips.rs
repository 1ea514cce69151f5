//! Skips that are no longer needed.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::example::Example;
use crate::project::{Entry, Loaded};
use crate::report::Verdict;
use crate::run::{self, Engines, Painter, Plan};

/// Runs the skipped examples too. A pragma is stale when all under it pass on every engine.
pub(super) fn stale(
    engines: &Engines,
    entry: &Entry,
    loaded: &Loaded,
    painter: Option<&dyn Painter>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Finding> {
    let mut pragmas = BTreeMap::<_, Vec<_>>::new();
    for example in loaded.readings[0].page.counted() {
        if let Some(skip) = &example.pragmas.skip {
            pragmas.entry(skip.line).or_default().push(example);
        }
    }
    pragmas.retain(|_, examples| examples.iter().any(|example| example.is_checked()));
    if pragmas.is_empty() {
        return Vec::new();
    }
    let lines = pragmas.values().flatten().map(|e| loaded.source.page_line(e.line)).collect();
    let plan = Plan { run_skipped: true, is_lenient: true, painter, ..Plan::default() };
    let (report, _) = run::check_loaded(&plan, engines, &Entry { lines, ..entry.clone() }, loaded);
    errors.extend(report.diagnostics.iter().filter(|error| error.rule.is_none()).cloned());
    let mut passes = BTreeMap::new();
    for (_, record) in report.records() {
        *passes.entry(&record.id).or_insert(true) &= record.verdict == Verdict::Passed;
    }
    let has_passed = |example: &&Example| passes.get(&example.id) == Some(&true);
    pragmas.retain(|_, examples| examples.iter().all(has_passed));
    let finding = Diagnostic::warning("this skip is stale: the example meets its expectations")
        .rule(Rule::StaleSkip, "delete the pragma");
    pragmas.into_keys().map(|line| (line, finding.clone())).collect()
}
