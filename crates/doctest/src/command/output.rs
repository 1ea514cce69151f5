//! The end of a run or a merge: the baseline, the report files and the verdict.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::args::OutputArgs;
use super::terminal::Terminal;
use super::{App, Result, Status};
use crate::baseline::Baseline;
use crate::diagnostic::Diagnostic;
use crate::page::Page;
use crate::report::{PageReport, Report, console, github, html, json, junit, markdown, tap};
use crate::{files, project, show};

const STDOUT: &str = "-";

/// More than this from one page, and `refcheck lint` is the better tool.
const MAX_DIAGNOSTICS: usize = 20;

type Render = fn(&Report) -> String;

impl OutputArgs {
    pub(super) fn read_baseline(&self) -> Result<Option<Baseline>> {
        self.baseline.as_ref().map(|path| Baseline::read(path, self.update_baseline)).transpose()
    }

    fn reports(&self) -> impl Iterator<Item = (&Path, Render)> {
        let all: [(_, Render); 5] = [
            (&self.junit, junit::render),
            (&self.json, json::render),
            (&self.tap, tap::render),
            (&self.markdown, markdown::render),
            (&self.html, html::render),
        ];
        all.into_iter().filter_map(|(path, render)| Some((path.as_deref()?, render)))
    }
}

impl App<'_> {
    /// Checks before any work is done that the reports will overwrite nothing of value.
    pub(super) fn claim_outputs(&mut self, output: &OutputArgs) -> Result<()> {
        let mut claimed: HashSet<_> = output.baseline.as_deref().into_iter().collect();
        for (path, _) in output.reports() {
            if !claimed.insert(path) {
                let place = if path == Path::new(STDOUT) {
                    "standard output".into()
                } else {
                    files::name(path)
                };
                return Err(
                    Diagnostic::error(format!("two outputs cannot both go to {place}")).into()
                );
            }
            refuse_page(path)?;
        }
        self.terminal.stdout_is_taken = claimed.contains(Path::new(STDOUT));
        Ok(())
    }

    pub(super) fn merge(&mut self, paths: &[PathBuf], output: &OutputArgs) -> Result {
        self.claim_outputs(output)?;
        let mut reports = Vec::new();
        for path in paths {
            let name = files::name(path);
            let file = refcheck_text::read(path).map_err(Diagnostic::from)?;
            let report = json::parse(file.text())
                .map_err(|error| Diagnostic::error(error).in_file(&name))?;
            reports.push((name, report));
        }
        let mut report = json::merge(reports).map_err(Diagnostic::error)?;
        let baseline = output.read_baseline()?;
        if let Some(baseline) = &baseline {
            for page in &mut report.pages {
                page.runs.iter_mut().for_each(|run| baseline.mark(&page.path, run));
            }
        }
        for page in &report.pages {
            self.terminal.show_page(&report, page, output.verbose, &HashSet::new());
        }
        Ok(self.conclude(report, output, baseline.as_ref()))
    }

    pub(super) fn conclude(
        &mut self,
        mut report: Report,
        output: &OutputArgs,
        baseline: Option<&Baseline>,
    ) -> Status {
        let totals = report.totals();
        if totals.passed + totals.failed == 0
            && report.shard.is_none()
            && report.errors().next().is_none()
        {
            let help = match totals.skipped {
                0 => "`refcheck list` prints the examples that these pages have",
                _ => "-v shows why each one is skipped",
            };
            report.diagnostics.push(Diagnostic::error("no example ran").help(help));
        }
        match baseline.map_or(Ok(None), |baseline| baseline.conclude(&report)) {
            Ok(Some(note)) => self.terminal.print(&format!("note: {}\n", show::visible(&note))),
            Ok(None) => {}
            Err(error) => report.diagnostics.push(*error),
        }
        for (path, render) in output.reports() {
            let written = self.terminal.write(path, &render(&report));
            report.diagnostics.extend(written.err().map(|error| *error));
        }
        self.terminal.diagnose(&report.diagnostics);
        self.terminal.annotate(|checkout| github::annotations(&report, checkout));
        self.terminal.print(&console::ending(&report));
        match report.errors().next() {
            Some(_) => Status::Trouble,
            None if totals.fail_the_run() => Status::Failed,
            None => Status::Well,
        }
    }
}

impl Terminal {
    /// Shows a page's diagnostics and its examples, but for those on the lines `already_shown`.
    pub(super) fn show_page(
        &mut self,
        report: &Report,
        page: &PageReport,
        verbose: bool,
        already_shown: &HashSet<usize>,
    ) {
        let mut diagnostics: Vec<_> = page.diagnostics.iter().collect();
        diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        self.diagnose(diagnostics.iter().copied().take(MAX_DIAGNOSTICS));
        if diagnostics.len() > MAX_DIAGNOSTICS {
            let more = Diagnostic::warning(format!(
                "{} more like these",
                diagnostics.len() - MAX_DIAGNOSTICS
            ));
            self.diagnose(&[more.in_file(&page.path).help("`refcheck lint` lists them all")]);
        }
        let records = page.records().filter(|(_, record)| !already_shown.contains(&record.line));
        let records = records.filter(|(_, record)| verbose || record.fails_the_run());
        let text: String = records
            .map(|(run, record)| console::example(&report.place(page, run, record), record))
            .collect();
        self.print(&text);
    }

    /// Writes a report to a file, or to standard output for `-`.
    pub(super) fn write(&mut self, path: &Path, text: &str) -> Result<()> {
        if path == Path::new(STDOUT) {
            self.data(text.as_bytes());
            return Ok(());
        }
        // In place, since the path may be a pipe or a file that the CI system holds open.
        let written =
            fs::create_dir_all(files::folder_of(path)).and_then(|()| fs::write(path, text));
        written.map_err(|error| {
            Diagnostic::error(format!("cannot write: {error}")).in_file(&files::name(path)).into()
        })
    }
}

/// `refcheck --json page.md` is an easy slip, and must not cost the page.
pub(super) fn refuse_page(path: &Path) -> Result<()> {
    let file =
        (project::is_markdown(path) && path.is_file()).then(|| refcheck_text::read(path).ok());
    let has_input =
        |text: &str| !Page::parse(text, &[]).examples.is_empty() || text.contains("\n> ");
    if file.flatten().is_some_and(|file| has_input(file.text())) {
        let error =
            Diagnostic::error("a report would overwrite this page").in_file(&files::name(path));
        return Err(error
            .help("give the report a file of its own, or `-` for standard output")
            .into());
    }
    Ok(())
}
