//! Syntax errors, in CindyJS's wording.

use std::fmt;

use crate::Span;

/// Why a script does not parse.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyntaxError {
    /// What is wrong, without the place.
    pub description: String,
    /// The offending source.
    pub span: Span,
    /// Whether the text ends inside a bracket, a string or a comment.
    pub is_incomplete: bool,
    /// A suggestion for the mend.
    pub help: Option<&'static str>,
    /// The place and the token, as far as CindyJS names them.
    suffix: String,
}

impl SyntaxError {
    pub(crate) fn bare(description: impl Into<String>, span: Span) -> Self {
        Self {
            description: description.into(),
            span,
            is_incomplete: false,
            help: None,
            suffix: String::new(),
        }
    }

    pub(crate) fn at(source: &str, description: &str, span: Span) -> Self {
        Self { suffix: format!(" at {}", position(source, span)), ..Self::bare(description, span) }
    }

    pub(crate) fn incomplete_if(self, is_incomplete: bool) -> Self {
        Self { is_incomplete, ..self }
    }

    pub(crate) fn quoting(mut self, token: &str) -> Self {
        self.suffix = format!("{}: ‘{token}’", self.suffix);
        self
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CindyScriptParseError: {}{}", self.description, self.suffix)
    }
}

impl std::error::Error for SyntaxError {}

/// `line:column`, with columns in UTF-16 units from 0. The end of the text starts a further line.
pub(crate) fn position(source: &str, span: Span) -> String {
    let (before, after) = source.split_at(span.start as usize);
    let line = before.matches('\n').count() + 1;
    if after.is_empty() {
        return format!("{}:0", line + 1);
    }
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    format!("{line}:{}", before[line_start..].encode_utf16().count())
}
