//! `refcheck [PATH]...`: the main job.

use std::collections::HashMap;
use std::io::IsTerminal;
use std::ops::ControlFlow;

use super::args::CheckArgs;
use super::blessing::Blesser;
use super::{App, Result};
use crate::diagnostic::Diagnostic;
use crate::project::{self, Collection, Entry, Overrides};
use crate::report::Report;
use crate::run::{self, Checked, Permits, Plan};
use crate::show::quote;
use crate::{files, hash};

impl App<'_> {
    pub(super) fn check(&mut self, args: &CheckArgs) -> Result {
        if args.bless && args.pages.overrides().engines.len() > 1 {
            return Err(Diagnostic::error("--bless takes its expectations from one engine").into());
        }
        if args.review && !std::io::stdin().is_terminal() {
            let error = Diagnostic::error("--review needs a terminal to ask its questions");
            return Err(error.help("--dry-run prints the changes").into());
        }
        if let Some(command) = args.pages.misplaced_command() {
            let error = Diagnostic::error(format!("`{command}` is a command, and must come first"));
            return Err(error.help(format!("write `refcheck {command}`, then the rest")).into());
        }
        self.claim_outputs(&args.output)?;
        if args.watch {
            return self.watch(args);
        }
        self.check_pages(args, collect(args), false)
    }

    /// Runs the collected pages. `is_partial` says that they are not all that the arguments name.
    pub(super) fn check_pages(
        &mut self,
        args: &CheckArgs,
        mut pages: Collection,
        is_partial: bool,
    ) -> Result {
        let baseline = args.output.read_baseline()?;
        let mut report = new_report(args, &pages);
        report.partial |= is_partial;
        self.terminal.diagnose(&report.diagnostics);
        let names = pages.entries.iter().map(|entry| entry.name.clone());
        let positions: HashMap<_, _> = names.zip(0..).collect();
        pages.keep_shard(args.selection.shard);

        let project = self.project(&args.pages).for_check(pages.entries.len(), args.pages.jobs());
        let plan = Plan {
            filter: args.selection.filter.as_ref().map(|filter| &filter.regex),
            tolerance: args.tolerance,
            run_skipped: args.run_skipped,
            is_lenient: false,
            fail_fast: args.fail_fast,
            bless: args.bless,
            baseline: baseline.as_ref(),
            painter: self.painter,
            keep_pictures: args.output.html.is_some() || args.output.json.is_some(),
            rerun: rerun_command(args),
            permits: Permits::new(args.pages.jobs()),
            is_sandboxed_only: false,
        };
        let mut blesser = Blesser::new(args);
        let work = |engines: &_, entry: &Entry| run::check(&plan, &project, engines, entry);
        self.for_each_page(&args.pages, &pages.entries, work, |terminal, entry, checked| {
            let Checked { report: mut page, blessing } = checked;
            page.position = positions[&entry.name];
            let previewed =
                blessing.map(|blessing| blesser.apply(terminal, entry, blessing, &mut page));
            terminal.show_page(&report, &page, args.output.verbose, &previewed.unwrap_or_default());
            let stop = args.fail_fast && page.records().any(|(_, record)| record.fails_the_run());
            report.pages.push(page);
            if stop {
                report.partial = true;
                terminal.print("stopped at the first failure\n");
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        })?;
        if positions.is_empty() && report.diagnostics.is_empty() {
            report.diagnostics.push(project::no_pages());
        }
        Ok(self.conclude(report, &args.output, baseline.as_ref()))
    }
}

/// The pages that `args` name. A summary that an earlier run wrote among them is none.
pub(super) fn collect(args: &CheckArgs) -> Collection {
    let mut pages = args.pages.collect();
    if let Some(summary) = args.output.markdown.as_deref().map(files::absolute) {
        pages.entries.retain(|entry| files::absolute(&entry.path) != summary);
    }
    pages
}

fn new_report(args: &CheckArgs, pages: &Collection) -> Report {
    let Overrides { engines, format, .. } = args.pages.overrides();
    let filter = args.selection.filter.as_ref().map(|filter| &filter.text);
    let keys = pages.entries.iter().map(|entry| &entry.key);
    Report {
        shard: args.selection.shard,
        selection: format!(
            "{:016x}",
            hash::stable(keys.chain(&engines).chain(filter).chain(&format))
        ),
        folders: pages.folders.iter().map(|folder| files::name(folder)).collect(),
        partial: filter.is_some() || pages.entries.iter().any(|entry| !entry.lines.is_empty()),
        compared: if engines.len() > 1 { engines } else { Vec::new() },
        diagnostics: pages.errors.clone(),
        pages: Vec::new(),
    }
}

/// The command and those of its flags that bear on a verdict.
fn rerun_command(args: &CheckArgs) -> String {
    let mut command = std::env::var("REFCHECK_COMMAND").unwrap_or("refcheck".into());
    let mut flag = |name: &str, value: Option<String>| {
        command.extend(value.map(|value| format!(" --{name} {}", quote(&value))));
    };
    let overrides = args.pages.overrides();
    if let [engine] = &overrides.engines[..] {
        flag("engine", Some(engine.clone()));
    }
    flag("format", overrides.format.clone());
    for (key, value) in &overrides.options {
        flag("set", Some(format!("{key}={value}")));
    }
    flag("timeout", overrides.timeout.map(|time| time.as_secs_f64().to_string()));
    flag("memory-limit", overrides.memory.map(|bytes| (bytes >> 20).to_string()));
    flag("tolerance", args.tolerance.map(|tolerance| format!("{tolerance:e}")));
    command + if args.run_skipped { " --run-skipped" } else { "" }
}
