//! All that an engine may want to know of an example.

use super::setup::Limits;

/// One example to run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The code.
    pub input: &'a str,
    /// What it may use.
    pub limits: Limits,
    /// How the page presents it.
    pub mode: Mode,
    /// The value that the page states, for an engine that can compare by meaning.
    pub expected: Option<&'a str>,
    /// By how much numbers may differ in that comparison.
    pub tolerance: Option<f64>,
    /// The words after the name of its fence.
    pub tags: &'a str,
}

impl<'a> Request<'a> {
    /// A program, of which nothing more is known.
    pub fn new(input: &'a str, limits: &Limits) -> Self {
        let (mode, limits) = (Mode::Program, *limits);
        Self { input, limits, mode, expected: None, tolerance: None, tags: "" }
    }
}

/// How a page presents an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// As a program, whose value is that of its last statement.
    #[default]
    Program,
    /// As typed at the interpreter's prompt.
    Prompt,
    /// As code that leads up to a last statement. Only that one's value, output or error counts.
    Statement,
}
