//! `refcheck lint` and `refcheck coverage`.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;

use super::args::PageArgs;
use super::{App, Result, Status};
use crate::coverage::Coverage;
use crate::diagnostic::Diagnostic;
use crate::lint::{Anchors, Linter};
use crate::project::{self, Collection, Entry};
use crate::report::github;
use crate::run;
use crate::show::counted;

impl App<'_> {
    pub(super) fn lint(&mut self, pages: &PageArgs) -> Result {
        let Collection { entries, mut errors, .. } = whole_pages(pages)?;
        let project = self.project(pages);
        let linter =
            Linter { project: &project, painter: self.painter, anchors: Anchors::default() };
        let mut count = 0;
        let work = |engines: &mut _, entry: &Entry| linter.lint(engines, entry);
        self.for_each_page(pages, &entries, work, |terminal, _, diagnostics| {
            let mut seen = HashSet::new();
            for diagnostic in diagnostics {
                let text = diagnostic.render();
                if diagnostic.rule.is_none() {
                    errors.push(diagnostic);
                } else if seen.insert(text.clone()) {
                    count += 1;
                    terminal.print(&(text + "\n"));
                    terminal.annotate(|checkout| github::annotation(&diagnostic, checkout));
                }
            }
            ControlFlow::Continue(())
        })?;
        self.terminal.diagnose(&errors);
        self.terminal.print(&format!(
            "{} in {}\n",
            counted(count, "finding"),
            counted(entries.len(), "page")
        ));
        Ok(status(&errors, count > 0))
    }

    pub(super) fn coverage(&mut self, pages: &PageArgs, min: Option<f64>, verbose: bool) -> Result {
        let Collection { entries, mut errors, .. } = whole_pages(pages)?;
        let project = self.project(pages);
        let work = |engines: &mut _, entry: &Entry| -> Result<Vec<_>> {
            let loaded = project.load(entry)?;
            if let Some(error) = loaded.page.diagnostics.iter().find(|found| found.is_error()) {
                return Err(error.clone().into());
            }
            let each = loaded.engines.iter().map(|spec| {
                let coverage = Coverage::of_page(&project, engines, (entry, &loaded), spec);
                Ok((spec.name.clone(), coverage.map_err(|fault| run::engine_error(spec, &fault))?))
            });
            each.collect()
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
    let collection = project::collect(&pages.paths());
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
