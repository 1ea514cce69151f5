//! Workflow commands, which GitHub Actions shows as annotations on a page's lines.

use std::path::Path;

use super::console;
use super::model::Report;
use crate::diagnostic::Diagnostic;
use crate::{files, show};

/// What GitHub shows of one step: so many of each level, of so many characters.
const MAX_SHOWN: usize = 10;
const MAX_LENGTH: usize = 4096;
const MAX_TITLE: usize = 200;

struct Annotation {
    is_error: bool,
    file: Option<String>,
    line: Option<usize>,
    title: String,
    message: String,
}

/// `checkout` is the repository's root, from which GitHub looks for an annotation's file.
pub(crate) fn annotations(report: &Report, checkout: &Path) -> String {
    let failures = report.records().filter(|(_, _, record)| record.fails_the_run());
    let failures = failures.map(|(page, run, record)| {
        let (file, line) = record.included.clone().unwrap_or((page.path.clone(), record.line));
        let title = format!("{}: {}", run.engine, record.summary());
        let message = show::plain(&console::details(record));
        Annotation { is_error: true, file: Some(file), line: Some(line), title, message }
    });
    commands(failures.chain(report.distinct_diagnostics().map(Annotation::from)), checkout)
}

pub(crate) fn of_diagnostics(diagnostics: &[Diagnostic], checkout: &Path) -> String {
    commands(diagnostics.iter().map(Annotation::from), checkout)
}

/// Where there are too many of a level, the last one says how many more there are.
fn commands(all: impl Iterator<Item = Annotation>, checkout: &Path) -> String {
    let (errors, warnings): (Vec<_>, Vec<_>) = all.partition(|annotation| annotation.is_error);
    let mut out = String::new();
    for (mut annotations, noun) in [(errors, "more error"), (warnings, "more warning")] {
        if annotations.len() > MAX_SHOWN {
            let rest = annotations.split_off(MAX_SHOWN - 1);
            let count = show::counted(rest.len(), noun);
            let message = format!("{count} are not annotated; this step's log has them all");
            let (is_error, title) = (rest[0].is_error, "refcheck".into());
            annotations.push(Annotation { is_error, file: None, line: None, title, message });
        }
        out.extend(annotations.iter().map(|annotation| annotation.command(checkout)));
    }
    out
}

impl From<&Diagnostic> for Annotation {
    fn from(diagnostic: &Diagnostic) -> Self {
        let lines = diagnostic.message.lines().chain(diagnostic.help.as_deref()).map(show::code);
        Self {
            is_error: diagnostic.is_error(),
            file: diagnostic.path.clone(),
            line: diagnostic.line,
            title: "refcheck".into(),
            message: lines.collect::<Vec<_>>().join("\n"),
        }
    }
}

impl Annotation {
    fn command(&self, checkout: &Path) -> String {
        let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        let property =
            |text: &str| data(&show::visible(text)).replace(':', "%3A").replace(',', "%2C");
        let file =
            self.file.as_ref().map(|file| format!("file={},", property(&locate(file, checkout))));
        let line = self.line.map(|line| format!("line={line},"));
        let place = file.unwrap_or_default() + &line.unwrap_or_default();
        let level = if self.is_error { "error" } else { "warning" };
        let title = property(&show::clip(&self.title, MAX_TITLE));
        let message = data(&shortened(&disarm_old_form(self.message.trim_end())));
        disarm_old_form(&format!("::{level} {place}title={title}::{message}\n"))
    }
}

/// Cuts the middle out, since the last line says how to rerun. The limit holds also once the text
/// is escaped, and in the runner's units, which are those of UTF-16.
fn shortened(message: &str) -> String {
    let size = |c: char| if "%\r\n".contains(c) { 3 } else { c.len_utf16() };
    if message.chars().map(size).sum::<usize>() <= MAX_LENGTH {
        return message.into();
    }
    let end =
        format!("\n…\n{}", show::clip(message.lines().last().unwrap_or_default(), show::WIDTH));
    let mut room = MAX_LENGTH - end.chars().map(size).sum::<usize>();
    let fits = |&c: &char| room.checked_sub(size(c)).map(|left| room = left).is_some();
    message.chars().take_while(fits).chain(end.chars()).collect()
}

/// Disarms what the Actions runner would obey in ordinary output: `::` after nothing but blanks
/// and styles, and the old form of commands anywhere in a line.
pub(crate) fn disarm(text: &str) -> String {
    disarm_with(text, IN_TEXT)
}

/// The same for a report, which has its own `spellings` of `::` and `##[` that mean the same.
pub(crate) fn disarm_with(text: &str, spellings: [&str; 2]) -> String {
    let disarm_line = |line: &str| match show::plain(line).trim_start().starts_with("::") {
        true => line.replacen("::", spellings[0], 1),
        false => line.to_owned(),
    };
    text.split_inclusive('\n').map(disarm_line).collect::<String>().replace("##[", spellings[1])
}

pub(crate) const IN_MARKUP: [&str; 2] = ["&#58;:", "##&#91;"];
pub(crate) const IN_JSON: [&str; 2] = ["::", "##\\u005b"];
pub(crate) const IN_TEXT: [&str; 2] = ["\\::", "##\\["];

fn disarm_old_form(text: &str) -> String {
    text.replace("##[", "##\\[")
}

fn locate(page: &str, checkout: &Path) -> String {
    files::absolute(Path::new(page)).strip_prefix(checkout).map_or(page.into(), files::name)
}
