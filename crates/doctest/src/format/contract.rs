//! What a format does, and what it is told.

use serde_json::{Map, Value};

use crate::diagnostic::Finding;
use crate::document::Document;
use crate::engine::Outcome;
use crate::example::Example;

/// A way to state examples. Each one that it finds has an [`Expectation`] of the format's own,
/// which judges an outcome and writes it back.
///
/// [`Expectation`]: crate::example::Expectation
pub(crate) trait Format: Sync {
    fn name(&self) -> &'static str;

    /// Whether its pages are Markdown whatever their names.
    fn is_always_markdown(&self) -> bool {
        false
    }

    /// Whether its signs are the same in every language, so that a fence of any name may hold them.
    fn suits_any_language(&self) -> bool {
        false
    }

    /// Whether an input is surely an example, even where it states no result.
    fn is_unmistakable(&self, _dialect: &Dialect) -> bool {
        false
    }

    /// A quick look at a line of code. [`Self::find`] finds nothing in a block that has no such line.
    fn may_mark(&self, line: &str, dialect: &Dialect) -> bool;

    /// A quick look. Where this says no, [`Self::find`] finds nothing outside the blocks.
    fn may_be_in_prose(&self, _document: &Document, _dialect: &Dialect) -> bool {
        false
    }

    /// Fails if the dialect's options make no sense.
    fn find(&self, document: &Document, dialect: &Dialect) -> Result<Found, String>;
}

/// What a format needs to know of an engine.
#[derive(Clone, Default)]
pub(crate) struct Dialect {
    /// The names of the fences that it claims, in lower case.
    pub fences: Vec<String>,
    /// What starts an input in a session, and what continues it.
    pub prompts: Option<(String, String)>,
    /// The value of a statement that has none.
    pub void: Option<&'static str>,
    pub options: Map<String, Value>,
}

#[derive(Default)]
pub(crate) struct Found {
    /// In the order of their lines.
    pub examples: Vec<Example>,
    pub findings: Vec<Finding>,
}

impl Dialect {
    pub(crate) fn claims(&self, name: &str) -> bool {
        self.fences.iter().any(|fence| fence == name)
    }
}

/// The value of `outcome`, unless it is the `void` one or there is none.
pub(super) fn value_to_show<'a>(outcome: &'a Outcome, void: Option<&str>) -> Option<&'a str> {
    outcome.result.as_deref().ok().filter(|&value| !value.is_empty() && Some(value) != void)
}

/// What a terminal would show: the `output`, then the value or the error.
pub(super) fn screen<'a>(
    mut output: Vec<&'a str>,
    outcome: &'a Outcome,
    void: Option<&str>,
) -> Vec<&'a str> {
    let last = value_to_show(outcome, void).or(outcome.result.as_ref().err().map(String::as_str));
    output.extend(last.into_iter().flat_map(|text| text.split('\n')));
    output
}

/// What new lines start with, to stand under one that starts with `prefix`.
pub(super) fn margin(prefix: &str) -> String {
    // A list's bullet is not repeated, but a quote's `>` is.
    prefix.replace(|c| !matches!(c, '\t' | '>'), " ")
}

/// A line of `text` after a `margin`. An empty one gets no trailing blanks.
pub(super) fn indented(margin: &str, text: &str) -> String {
    if text.is_empty() { margin.trim_end().into() } else { [margin, text].concat() }
}
