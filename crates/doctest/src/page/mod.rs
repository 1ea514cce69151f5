//! Reads a page's text into examples. Pure: no engine and no file is touched.

mod assemble;
mod markdown;
mod near_miss;
mod pragma;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use serde_json::Value;

use crate::diagnostic::Diagnostic;
use crate::hash;

pub use assemble::parse_json5;
pub(crate) use markdown::{Link, Outline};
pub(crate) use pragma::{Pragmas, parse_tolerance};

pub(crate) struct Page {
    pub examples: Vec<Example>,
    pub outline: Outline,
    /// In the order of their lines. They have no path yet.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug, Default)]
pub(crate) struct Example {
    /// Tells the example from the others on its page, wherever it moves: a hash of its input, a
    /// dash, a hash of its expectations, and a count where both repeat.
    pub id: String,
    pub heading: Arc<str>,
    /// The first of the pragmas directly above it, or else its first line.
    pub start: usize,
    pub pragmas: Pragmas,
    /// Its `>` and `G` lines. There is at least one.
    pub inputs: Vec<Line>,
    pub construction: Option<Value>,
    pub expectations: Vec<Line>,
}

/// A line that starts with a marker.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub number: usize,
    /// Lines with no blank line between them have the same block number.
    pub block: usize,
    pub marker: Marker,
    /// What follows the marker and its space.
    pub text: String,
    /// The whole line in the page, without its line break.
    pub range: Range<usize>,
    pub marker_offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Marker {
    Input = b'>',
    Construction = b'G',
    Value = b'<',
    Pattern = b'~',
    Output = b'*',
    Error = b'!',
    Trace = b'D',
    Pragma = b'-',
    JavaScript = b'J',
    Text = b'T',
}

impl Page {
    /// Reads `text`. A fenced block counts when its info string is one of `languages`.
    pub(crate) fn parse(text: &str, languages: &[&str]) -> Self {
        let source = Source::new(text);
        let (outline, layout) = markdown::scan(&source);
        let (lines, mut diagnostics) = near_miss::sort_lines(&source, &layout, languages);
        let mut examples = assemble::assemble(&source, lines, &outline, &mut diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.line);
        let mut seen = HashMap::new();
        for example in &mut examples {
            example.id = example.fingerprint();
            let count = seen.entry(example.id.clone()).and_modify(|count| *count += 1).or_insert(1);
            if *count > 1 {
                example.id += &format!(".{count}");
            }
        }
        Self { examples, outline, diagnostics }
    }

    /// Whether the page promises anything. One that does not is not run.
    pub(crate) fn has_expectations(&self) -> bool {
        self.examples.iter().any(Example::is_checked)
    }
}

impl Example {
    pub(crate) fn line(&self) -> usize {
        self.inputs[0].number
    }

    /// The numbers of the lines by which `PATH:LINE` names it.
    pub(crate) fn span(&self) -> RangeInclusive<usize> {
        self.start..=self.lines().next_back().map_or(self.start, |last| last.number)
    }

    pub(crate) fn is_checked(&self) -> bool {
        !self.expectations.is_empty() || self.pragmas.picture.is_some()
    }

    pub(crate) fn input(&self) -> String {
        join(self.marked(Marker::Input))
    }

    pub(crate) fn lines(&self) -> impl DoubleEndedIterator<Item = &Line> {
        self.inputs.iter().chain(&self.expectations)
    }

    pub(crate) fn marked(&self, marker: Marker) -> impl Iterator<Item = &Line> {
        self.lines().filter(move |line| line.marker == marker)
    }

    pub(crate) fn texts(&self, marker: Marker) -> Vec<&str> {
        self.marked(marker).map(|line| line.text.as_str()).collect()
    }

    /// Baselines store this, so it must never change.
    fn fingerprint(&self) -> String {
        let [input, expectations] = [&self.inputs, &self.expectations]
            .map(|lines| hash::stable(lines.iter().map(|line| line.marker.write(&line.text))));
        format!("{:010x}-{:06x}", input & 0xFF_FFFF_FFFF, expectations & 0xFF_FFFF)
    }
}

/// The texts of `lines`, one a line.
pub(crate) fn join<'a>(lines: impl IntoIterator<Item = &'a Line>) -> String {
    lines.into_iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n")
}

impl Marker {
    fn from_char(character: char) -> Option<Self> {
        use Marker::*;
        [Input, Construction, Value, Pattern, Output, Error, Trace, Pragma, JavaScript, Text]
            .into_iter()
            .find(|marker| marker.symbol() == character)
    }

    fn symbol(self) -> char {
        char::from(self as u8)
    }

    /// Splits a line that starts with a marker and a space, or is a marker alone.
    fn split(line: &str) -> Option<(Self, &str)> {
        let marker = Self::from_char(line.chars().next()?)?;
        Some((marker, if line.len() == 1 { "" } else { line[1..].strip_prefix(' ')? }))
    }

    /// The line that holds `text` after this marker.
    pub(crate) fn write(self, text: &str) -> String {
        let space = if text.is_empty() { "" } else { " " };
        format!("{}{space}{text}", self.symbol())
    }
}

/// A text with an index of its lines, which count from 1.
pub(crate) struct Source<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        Self { text, starts: std::iter::once(0).chain(breaks).collect() }
    }

    pub(crate) fn number_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// Points `diagnostic` at a line.
    pub(crate) fn place(&self, number: usize, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.at(number, self.line(number))
    }

    fn line(&self, number: usize) -> &'a str {
        &self.text[self.range(number)]
    }

    fn range(&self, number: usize) -> Range<usize> {
        self.starts[number - 1]..self.starts.get(number).map_or(self.text.len(), |next| next - 1)
    }
}
