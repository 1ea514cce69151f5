//! Something wrong with a page or its surroundings, as opposed to a failed example.

use serde::{Deserialize, Serialize};

use crate::show::{self, BOLD, DIM, RED, YELLOW, say};

/// A kind of finding. Its name in kebab case is what `[lint] off` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rule {
    Indent,
    MissingSpace,
    Swallowed,
    UnreadFence,
    UnknownMarker,
    UnknownPragma,
    BadPragma,
    NoInput,
    TwoValues,
    BadPattern,
    BadSample,
    BadConstruction,
    NeverRun,
    SkipReason,
    StaleSkip,
    Syntax,
    BrokenLink,
    BrokenAnchor,
    BrokenImage,
    BrokenInclude,
    UnclosedFence,
    JoinedInput,
    UnknownEngine,
}

impl Rule {
    pub(crate) fn name(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().into()
    }

    /// Whether it is for a line that only just fails to be part of an example.
    pub(crate) fn is_near_miss(self) -> bool {
        use Rule::{Indent, MissingSpace, Swallowed, UnknownMarker, UnknownPragma};
        matches!(self, Indent | MissingSpace | Swallowed | UnknownMarker | UnknownPragma)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Severity {
    Warning,
    /// The verdict cannot be trusted, and the exit status is 2.
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub rule: Option<Rule>,
    pub message: String,
    pub path: Option<String>,
    pub line: Option<usize>,
    /// The text of that line.
    pub source: Option<String>,
    pub help: Option<String>,
}

/// A diagnostic with the number of its line in a source, which has yet to give it a place.
pub(crate) type Finding = (usize, Diagnostic);

impl Diagnostic {
    pub(crate) fn error(message: impl ToString) -> Self {
        Self {
            severity: Severity::Error,
            rule: None,
            message: show::clip_lines(message.to_string().lines(), 20).join("\n"),
            path: None,
            line: None,
            source: None,
            help: None,
        }
    }

    pub(crate) fn warning(message: impl ToString) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub(crate) fn rule(self, rule: Rule, help: impl Into<String>) -> Self {
        Self { rule: Some(rule), ..self.help(help) }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn in_file(self, path: &str) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    pub(crate) fn at(self, line: usize, source: &str) -> Self {
        Self { line: Some(line), source: Some(show::clip(source, show::WIDTH)), ..self }
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The diagnostic for a terminal.
    pub(crate) fn render(&self) -> String {
        let (word, style) = if self.is_error() { ("error", RED) } else { ("warning", YELLOW) };
        let style = style.bold();
        let rule = self.rule.map(|rule| format!("[{}]", rule.name())).unwrap_or_default();
        let number = self.line.map(|line| line.to_string()).unwrap_or_default();
        let pad = " ".repeat(number.len().max(1));
        let mut message = self.message.lines().map(show::code);
        let mut out = String::new();
        let headline = message.next().unwrap_or_default();
        say!(out, "{style}{word}{rule}{style:#}{BOLD}: {headline}{BOLD:#}");
        if let Some(path) = &self.path {
            let colon = if self.line.is_some() { ":" } else { "" };
            say!(out, "{pad}{DIM}-->{DIM:#} {}{colon}{number}", show::visible(path));
        }
        if let Some(source) = &self.source {
            say!(out, "{DIM}{number} |{DIM:#} {}", show::code(source));
        }
        for line in message {
            say!(out, "{pad} {DIM}={DIM:#} {line}");
        }
        if let Some(help) = &self.help {
            say!(out, "{pad} {DIM}={DIM:#} {BOLD}help{BOLD:#}: {}", show::code(help));
        }
        out
    }
}

/// The error for a file that cannot be read or decoded.
impl From<refcheck_text::ReadError> for Diagnostic {
    fn from(error: refcheck_text::ReadError) -> Self {
        use refcheck_text::ReadError::{Decode, Io};
        match error {
            Io(path, error) => {
                Self::error(format!("cannot read: {error}")).in_file(&crate::files::name(&path))
            }
            Decode(path, error) => {
                let message = format!("column {}: {}", error.column, error.message);
                let error = Self { line: Some(error.line), ..Self::error(message) };
                error.in_file(&crate::files::name(&path))
            }
            other => Self::error(other),
        }
    }
}
