//! `refcheck lint` and `refcheck coverage`.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;

use super::args::PageArgs;
use super::{App, Result, Status};
use crate::coverage::Coverage;
use crate::diagnostic::Diagnostic;
use crate::lint::{Anchors, Linter};
use crate::project::{self, Collection, Entry, Reading};
use crate::report::github;
use crate::run;
use crate::show::counted;

impl App<'_> {
    pub(super) fn lint(&mut self, pages: &PageArgs, run_skipped: bool) -> Result {
        let Collection { entries, mut errors, .. } = whole_pages(pages)?;
        let project = self.project(pages);
        let linter = Linter { painter: self.painter, run_skipped, anchors: Anchors::default() };
        let (mut findings, mut seen) = (Vec::new(), HashSet::new());
        let work = |engines: &_, entry: &Entry| match project.load(entry) {
            Ok(loaded) => linter.lint(engines, entry, &loaded),
            Err(error) => vec![*error],
        };
        self.for_each_page(pages, &entries, work, |terminal, _, diagnostics| {
            for diagnostic in diagnostics {
                let text = diagnostic.render();
                if diagnostic.rule.is_none() {
                    errors.push(diagnostic);
                } else if seen.insert(text.clone()) {
                    terminal.print(&(text + "\n"));
                    findings.push(diagnostic);
                }
            }
            ControlFlow::Continue(())
        })?;
        self.terminal.annotate(|checkout| github::of_diagnostics(&findings, checkout));
        self.terminal.diagnose(&errors);
        let (count, pages) = (findings.len(), counted(entries.len(), "page"));
        self.terminal.print(&format!("{} in {pages}\n", counted(count, "finding")));
        Ok(status(&errors, count > 0))
    }

    pub(super) fn coverage(&mut self, pages: &PageArgs, min: Option<f64>, verbose: bool) -> Result {
        let Collection { entries, mut errors, .. } = whole_pages(pages)?;
        let project = self.project(pages);
        let work = |engines: &_, entry: &Entry| -> Result<Vec<_>> {
            let loaded = project.load(entry)?;
            if let Some(error) = loaded.diagnostics.iter().find(|found| found.is_error()) {
                return Err(error.clone().into());
            }
            let mut all = Vec::new();
            for Reading { lineup, page } in &loaded.readings {
                for (index, spec) in lineup.engines.iter().enumerate() {
                    let examples = page.counted().filter(|example| example.engine == index);
                    let found =
                        Coverage::of_page(&project, engines, (entry, &loaded), spec, examples);
                    all.push((spec.name.clone(), found.map_err(|f| run::engine_error(spec, &f))?));
                }
            }
            Ok(all)
        };
        let mut by_engine = BTreeMap::<_, Coverage>::new();
        self.for_each_page(pages, &entries, work, |_, _, result| {
            for (engine, coverage) in
                result.map_err(|error| errors.push(*error)).unwrap_or_default()
            {
                by_engine.entry(engine).or_default().add(coverage);
            }
            ControlFlow::Continue(())
        })?;
        let mut falls_short = false;
        for (engine, coverage) in &by_engine {
            let Some(percent) = coverage.percent() else {
                errors.push(Diagnostic::error(format!("the engine `{engine}` lists no builtins")));
                continue;
            };
            self.terminal.print(&coverage.render(engine, verbose));
            if let Some(min) = min.filter(|&min| percent < min) {
                self.terminal.print(&format!("  this is below the minimum of {min}%\n"));
                falls_short = true;
            }
        }
        self.terminal.diagnose(&errors);
        Ok(status(&errors, falls_short))
    }
}

fn whole_pages(pages: &PageArgs) -> Result<Collection> {
    let collection = pages.collect();
    match collection.entries.iter().find(|entry| !entry.lines.is_empty()) {
        Some(entry) => Err(Diagnostic::error("this command takes whole pages, with no line")
            .in_file(&entry.name)
            .into()),
        None if collection.entries.is_empty() && collection.errors.is_empty() => {
            Err(project::no_pages().into())
        }
        None => Ok(collection),
    }
}

fn status(errors: &[Diagnostic], has_findings: bool) -> Status {
    match errors {
        [_, ..] => Status::Trouble,
        [] if has_findings => Status::Failed,
        [] => Status::Well,
    }
}
