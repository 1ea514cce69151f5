//! An example, whatever the format that it was written in.

mod condition;
mod pragma;

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde_json::Value;

use crate::compare::{Comparison, Mismatch, Pattern};
use crate::engine::{Fault, Mode, Outcome};
use crate::hash;
use crate::source::{Edits, Source};

pub(crate) use pragma::{Given, Pragmas, parse_tolerance, seconds};

/// Its line numbers are those of the page's [`Source`].
pub(crate) struct Example {
    /// Tells the example from the others on its page, wherever it moves: a hash of its input, a
    /// dash, a hash of its expectations, and a count where both repeat.
    pub id: String,
    pub heading: Arc<str>,
    /// The line by which reports name it.
    pub line: usize,
    /// The lines by which `PATH:LINE` names it.
    pub span: RangeInclusive<usize>,
    /// The first line of its block.
    pub block: usize,
    /// Which of the page's engines runs it.
    pub engine: usize,
    pub role: Role,
    pub pragmas: Pragmas,
    pub input: Input,
    pub stated: Stated,
    /// `None` for code that is only run.
    pub expectation: Option<Box<dyn Expectation>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Example,
    /// Hidden code. It counts only if it raises, as a failure.
    Setup,
    /// Code that states no result, and that later examples may need. It never counts.
    Aside,
}

#[derive(Default)]
pub(crate) struct Input {
    pub lines: Vec<InputLine>,
    /// As the page writes it.
    pub shown: Vec<String>,
    /// What tells it best, if that is not its first line after `>`.
    pub title: Option<String>,
    /// The array that its [`Step::Construction`] lines hold.
    pub construction: Option<Value>,
    pub mode: Mode,
    pub tags: String,
    /// The line of the first heading that it runs on across.
    pub crosses: Option<usize>,
}

pub(crate) struct InputLine {
    pub number: usize,
    /// Lines that stand together on the page have the same number here.
    pub block: usize,
    pub step: Step,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Code,
    Event,
    Construction,
}

/// What the page says will happen, for those who only read it.
#[derive(Default)]
pub(crate) struct Stated {
    /// As the page writes it.
    pub shown: Vec<String>,
    /// Whether anything is said, be it that nothing is printed.
    pub is_checked: bool,
    pub value: Option<String>,
    /// With its line.
    pub pattern: Option<(usize, String)>,
    pub output: Vec<String>,
    pub error: Option<String>,
    pub trace: Vec<String>,
}

/// The part of an example that knows its format.
pub(crate) trait Expectation: Send + Sync {
    /// The parts of `outcome` that are not as the page says.
    fn judge(&self, outcome: &Outcome, judge: &Judge) -> Result<Vec<Mismatch>, Fault>;

    /// The edits that make the page say what happened.
    fn rewrite(&self, case: &Case) -> Result<Edits, Refusal>;
}

#[derive(Clone, Copy)]
pub(crate) struct Judge {
    pub comparison: Comparison,
    /// Says whether a pattern matches a value, or that finding out takes too long.
    pub matcher: fn(&Pattern, &str) -> Result<bool, Fault>,
}

/// An example, and how it fared.
pub(crate) struct Case<'a> {
    pub source: &'a Source,
    pub example: &'a Example,
    pub outcome: &'a Outcome,
    /// Without that of a picture. If there is none, only a blank may be filled in.
    pub mismatches: &'a [Mismatch],
    pub comparison: Comparison,
    /// Whether the user asked for it by `PATH:LINE`.
    pub is_named: bool,
}

/// Why an example is not blessed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// No page could say what happened.
    Impossible(String),
    /// It might cost the author's text. The example stays a failure.
    Unsafe(String),
}

impl Example {
    /// Code that is only run, until it gets an expectation.
    pub(crate) fn new(
        line: usize,
        span: RangeInclusive<usize>,
        block: usize,
        input: Input,
    ) -> Self {
        Self {
            id: String::new(),
            heading: Arc::default(),
            line,
            span,
            block,
            engine: 0,
            role: Role::Example,
            pragmas: Pragmas::default(),
            input,
            stated: Stated::default(),
            expectation: None,
        }
    }

    pub(crate) fn expecting(self, stated: Stated, expectation: impl Expectation + 'static) -> Self {
        Self { stated, expectation: Some(Box::new(expectation)), ..self }
    }

    pub(crate) fn is_checked(&self) -> bool {
        self.stated.is_checked || self.pragmas.picture.is_some()
    }

    pub(crate) fn counts(&self) -> bool {
        self.role == Role::Example
    }

    /// Baselines store this, so it must never change.
    pub(crate) fn fingerprint(&self) -> String {
        let [input, expectations] = [&self.input.shown, &self.stated.shown].map(hash::stable);
        format!("{:010x}-{:06x}", input & 0xFF_FFFF_FFFF, expectations & 0xFF_FFFF)
    }
}

impl Input {
    /// Numbered lines of code in one block, which the page shows as they are.
    pub(crate) fn of(lines: impl IntoIterator<Item = (usize, String)>, mode: Mode) -> Self {
        let line = |(number, text)| InputLine { number, block: 0, step: Step::Code, text };
        let lines: Vec<_> = lines.into_iter().map(line).collect();
        let shown: Vec<_> = lines.iter().map(|line| line.text.clone()).collect();
        let title = shown.iter().find(|line| !line.trim().is_empty()).cloned();
        Self { lines, shown, title, mode, ..Self::default() }
    }

    pub(crate) fn lines_of(&self, step: Step) -> impl Iterator<Item = &InputLine> {
        self.lines.iter().filter(move |line| line.step == step)
    }

    pub(crate) fn code(&self) -> String {
        join(self.lines_of(Step::Code))
    }
}

/// The texts of `lines`, one a line.
pub(crate) fn join<'a>(lines: impl IntoIterator<Item = &'a InputLine>) -> String {
    lines.into_iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n")
}
