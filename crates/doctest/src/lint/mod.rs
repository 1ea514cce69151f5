//! Finds what a page promises and nobody checks.

mod links;
mod skips;
mod syntax;
mod text;

use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::project::{EngineSpec, Entry, Loaded};
use crate::run::{self, Engines, Painter};

pub(crate) use links::Anchors;

#[derive(Default)]
pub(crate) struct Linter<'a> {
    pub painter: Option<&'a dyn Painter>,
    /// Whether skipped examples may run outside our sandbox, to see if they pass by now.
    pub run_skipped: bool,
    pub anchors: Anchors,
}

impl Linter<'_> {
    /// The findings on one page, by line. One without a rule is a reason why linting fell short.
    pub(crate) fn lint(
        &self,
        engines: &Engines,
        entry: &Entry,
        loaded: &Loaded,
    ) -> Vec<Diagnostic> {
        let mut diagnostics = self.without_running(engines, loaded, |_| true);
        let mut specs = loaded.readings.iter().flat_map(|reading| &reading.lineup.engines);
        let may_run = self.run_skipped || !specs.any(EngineSpec::is_unconfined);
        if may_run && is_on(loaded, Rule::StaleSkip) {
            let stale = skips::stale(engines, entry, loaded, self.painter, &mut diagnostics);
            diagnostics.extend(placed(loaded, stale));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.line);
        diagnostics
    }

    /// Those that take no example to be run. Only the engines that `may_start` are asked anything.
    pub(crate) fn without_running(
        &self,
        engines: &Engines,
        loaded: &Loaded,
        may_start: impl Fn(&EngineSpec) -> bool,
    ) -> Vec<Diagnostic> {
        let reading = &loaded.readings[0];
        let mut findings = self.anchors.check_links(loaded);
        findings.extend(text::findings(&reading.page, &loaded.source));
        let mut diagnostics = loaded.diagnostics.clone();
        diagnostics.extend(run::stray_files(loaded));
        let mut names = Vec::new();
        for (index, spec) in reading.lineup.engines.iter().enumerate() {
            if is_on(loaded, Rule::Syntax) && may_start(spec) {
                match syntax::errors(engines, reading, index, &mut names) {
                    Ok(found) => findings.extend(found),
                    Err(fault) => diagnostics.push(run::engine_error(spec, &fault)),
                }
            }
        }
        // An engine that the user declared tells its names only when it runs.
        if !names.is_empty() || reading.lineup.engines.iter().all(|e| e.registration().is_some()) {
            diagnostics.extend(run::unknown_engines(loaded, &names));
        }
        diagnostics.extend(placed(loaded, findings));
        diagnostics.retain(|diagnostic| diagnostic.rule.is_none_or(|rule| is_on(loaded, rule)));
        diagnostics
    }
}

fn is_on(loaded: &Loaded, rule: Rule) -> bool {
    !loaded.config.lint.off.contains(&rule)
}

fn placed(loaded: &Loaded, findings: Vec<Finding>) -> impl Iterator<Item = Diagnostic> {
    findings.into_iter().map(|(line, finding)| loaded.source.place(line, finding))
}
