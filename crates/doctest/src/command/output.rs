//! The end of a run or a merge: the baseline, the report files and the verdict.

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::args::OutputArgs;
use super::terminal::Terminal;
use super::{App, Result, Status};
use crate::baseline::Baseline;
use crate::diagnostic::{Diagnostic, Severity};
use crate::report::{PageReport, Report, console, github, html, json, junit, markdown, tap};
use crate::{document, files, report, show};

const STDOUT: &str = "-";

/// More than this from one page, and `refcheck lint` is the better tool.
const MAX_DIAGNOSTICS: usize = 20;

type Render = fn(&Report) -> String;

impl OutputArgs {
    pub(super) fn read_baseline(&self) -> Result<Option<Baseline>> {
        self.baseline.as_ref().map(|path| Baseline::read(path, self.update_baseline)).transpose()
    }

    /// Each report's file, and how it spells what a CI runner would take for a command.
    fn reports(&self) -> impl Iterator<Item = (&Path, Render, [&'static str; 2])> {
        let is_gitlab = env::var_os("GITLAB_CI").is_some();
        let all: [(_, Render, _); 5] = [
            (
                &self.junit,
                if is_gitlab { junit::render_for_gitlab } else { junit::render },
                github::IN_MARKUP,
            ),
            (&self.json, json::render, github::IN_JSON),
            (&self.tap, tap::render, github::IN_JSON),
            (&self.markdown, markdown::render, github::IN_TEXT),
            (&self.html, html::render, github::IN_MARKUP),
        ];
        all.into_iter().filter_map(|(path, render, signs)| Some((path.as_deref()?, render, signs)))
    }
}

impl App<'_> {
    /// Checks before any work is done that the reports will overwrite nothing of value.
    pub(super) fn claim_outputs(&mut self, output: &OutputArgs) -> Result<()> {
        let mut claimed: HashSet<_> = output.baseline.as_deref().into_iter().collect();
        for (path, ..) in output.reports() {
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
            let usual = match totals.skipped {
                0 => "`refcheck list` prints the examples that these pages have",
                _ => "-v shows why each one is skipped",
            };
            let help = report::unread_advice(&report).unwrap_or(usual.into());
            report.diagnostics.push(Diagnostic::error("no example ran").help(help));
        }
        match baseline.map_or(Ok(None), |baseline| baseline.conclude(&report)) {
            Ok(Some(note)) => self.terminal.print(&format!("note: {}\n", show::visible(&note))),
            Ok(None) => {}
            Err(error) => report.diagnostics.push(*error),
        }
        let summary = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty());
        let is_summary =
            |path: &Path| summary.iter().any(|other| files::same(path, other.as_ref()));
        for (path, render, signs) in output.reports() {
            let written = match output.markdown.as_deref() == Some(path) && is_summary(path) {
                true => append_summary(path, &report),
                false => self.terminal.write(path, &render(&report), signs),
            };
            report.diagnostics.extend(written.err().map(|error| *error));
        }
        if let Some(path) =
            summary.filter(|_| output.markdown.is_none() && self.terminal.is_under_github())
        {
            // Nobody asked for it, so it cannot fail the run.
            let failed = append_summary(path.as_ref(), &report).err();
            report
                .diagnostics
                .extend(failed.map(|error| Diagnostic { severity: Severity::Warning, ..*error }));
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
    /// Shows a page's diagnostics and its examples, but for those with the ids `already_shown`.
    pub(super) fn show_page(
        &mut self,
        report: &Report,
        page: &PageReport,
        verbose: bool,
        already_shown: &HashSet<String>,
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
        let records = page.records().filter(|(_, record)| !already_shown.contains(&record.id));
        let records = records.filter(|(_, record)| verbose || record.fails_the_run());
        let text: String = records
            .map(|(run, record)| console::example(&report.place(page, run, record), record))
            .collect();
        self.print(&text);
    }

    /// Writes a report to a file, or to standard output for `-`. There it gets the `signs` of
    /// [`github::disarm_with`] if a runner is reading.
    pub(super) fn write(&mut self, path: &Path, text: &str, signs: [&str; 2]) -> Result<()> {
        if path == Path::new(STDOUT) {
            let disarmed = self.is_under_github().then(|| github::disarm_with(text, signs));
            self.data(disarmed.as_deref().unwrap_or(text).as_bytes());
            return Ok(());
        }
        // In place, since the path may be a pipe or a file that the CI system holds open.
        let written =
            fs::create_dir_all(files::folder_of(path)).and_then(|()| fs::write(path, text));
        written.map_err(|error| cannot_write(path, &error))
    }
}

/// Other commands of the step write to this file too, and the limit is on them all.
fn append_summary(path: &Path, report: &Report) -> Result<()> {
    let append = || {
        let mut file = fs::File::options().append(true).create(true).open(path)?;
        let used = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        let gap = if used > 0 { "\n\n" } else { "" };
        match markdown::within(
            report,
            markdown::LIMIT.saturating_sub(used).saturating_sub(gap.len()),
        ) {
            text if text.is_empty() => Ok(()),
            text => file.write_all([gap, &text].concat().as_bytes()),
        }
    };
    append().map_err(|error| cannot_write(path, &error))
}

pub(super) fn cannot_write(path: &Path, error: &std::io::Error) -> Box<Diagnostic> {
    Diagnostic::error(format!("cannot write: {error}")).in_file(&files::name(path)).into()
}

/// `refcheck --json page.md` is an easy slip, and must not cost the page.
pub(super) fn refuse_page(path: &Path) -> Result<()> {
    const SIGNS: [&str; 8] = ["> ", "G [", "$ ", "=>", "➔", "→", "⇒", "` example"];
    let is_text = path.extension().is_some_and(|ending| ending == "rst" || ending == "txt");
    let may_be_page = (document::is_markdown(path) || is_text) && path.is_file();
    let is_page = |text: &str| {
        let is_report = [markdown::START, "TAP version", "{\n", "<?xml", "<!DOCTYPE"];
        !is_report.iter().any(|start| text.starts_with(start))
            && SIGNS.iter().any(|sign| text.contains(sign))
    };
    if may_be_page && refcheck_text::read(path).is_ok_and(|file| is_page(file.text())) {
        let error =
            Diagnostic::error("a report would overwrite this page").in_file(&files::name(path));
        return Err(error
            .help("give the report a file of its own, or `-` for standard output")
            .into());
    }
    Ok(())
}
