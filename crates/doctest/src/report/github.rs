//! Workflow commands, which GitHub Actions shows as annotations on a page's lines.

use std::path::Path;

use super::{Report, console};
use crate::diagnostic::Diagnostic;
use crate::{files, show};

/// `checkout` is the repository's root, from which GitHub looks for an annotation's file.
pub(crate) fn annotations(report: &Report, checkout: &Path) -> String {
    let failures = report.records().filter(|(_, _, record)| record.fails_the_run());
    let failures = failures.map(|(page, run, record)| {
        let title = format!("{}: {}", run.engine, record.summary());
        let message = show::plain(&console::details(record));
        command("error", Some(locate(&page.path, checkout)), Some(record.line), &title, &message)
    });
    failures.chain(report.distinct_diagnostics().map(|found| annotation(found, checkout))).collect()
}

pub(crate) fn annotation(diagnostic: &Diagnostic, checkout: &Path) -> String {
    let level = if diagnostic.is_error() { "error" } else { "warning" };
    let lines = diagnostic.message.lines().chain(diagnostic.help.as_deref()).map(show::code);
    let message = lines.collect::<Vec<_>>().join("\n");
    let file = diagnostic.path.as_deref().map(|path| locate(path, checkout));
    command(level, file, diagnostic.line, "refcheck", &message)
}

/// Disarms what the Actions runner would obey in ordinary output: `::` after nothing but blanks
/// and styles, and the old form of commands anywhere in a line.
pub(crate) fn disarm(text: &str) -> String {
    let disarm_line = |line: &str| match show::plain(line).trim_start().starts_with("::") {
        true => line.replacen("::", "\\::", 1),
        false => line.to_owned(),
    };
    disarm_old_form(&text.split_inclusive('\n').map(disarm_line).collect::<String>())
}

fn disarm_old_form(text: &str) -> String {
    text.replace("##[", "##\\[")
}

fn locate(page: &str, checkout: &Path) -> String {
    files::absolute(Path::new(page)).strip_prefix(checkout).map_or(page.into(), files::name)
}

fn command(
    level: &str,
    file: Option<String>,
    line: Option<usize>,
    title: &str,
    message: &str,
) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(&show::visible(text)).replace(':', "%3A").replace(',', "%2C");
    let file = file.map(|file| format!("file={},", property(&file))).unwrap_or_default();
    let line = line.map(|line| format!("line={line},")).unwrap_or_default();
    let (title, message) = (property(title), data(message.trim_end()));
    disarm_old_form(&format!("::{level} {file}{line}title={title}::{message}\n"))
}
