//! Workflow commands, which GitHub Actions shows as annotations on a page's lines.

use super::{Report, console};
use crate::diagnostic::Diagnostic;
use crate::show;

pub(crate) fn annotations(report: &Report) -> String {
    let failures = report.records().filter(|(_, _, record)| record.fails_the_run());
    let failures = failures.map(|(page, run, record)| {
        let title = format!("{}: {}", run.engine, record.summary());
        let message = show::plain(&console::details(record));
        command("error", Some(&page.path), Some(record.line), &title, &message)
    });
    failures.chain(report.distinct_diagnostics().map(annotation)).collect()
}

pub(crate) fn annotation(diagnostic: &Diagnostic) -> String {
    let level = if diagnostic.is_error() { "error" } else { "warning" };
    let lines = diagnostic.message.lines().chain(diagnostic.help.as_deref()).map(show::code);
    let message = lines.collect::<Vec<_>>().join("\n");
    command(level, diagnostic.path.as_deref(), diagnostic.line, "refcheck", &message)
}

/// Disarms the old form of commands, which the Actions runner obeys anywhere in a line.
pub(crate) fn disarm(text: &str) -> String {
    text.replace("##[", "##\\[")
}

fn command(
    level: &str,
    file: Option<&str>,
    line: Option<usize>,
    title: &str,
    message: &str,
) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(&show::visible(text)).replace(':', "%3A").replace(',', "%2C");
    let file = file.map(|file| format!("file={},", property(file))).unwrap_or_default();
    let line = line.map(|line| format!("line={line},")).unwrap_or_default();
    format!("::{level} {file}{line}title={}::{}\n", property(title), data(message.trim_end()))
}
