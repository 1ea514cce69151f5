//! What a Python session shows after a prompt: output, or a traceback.

use super::flags::Flags;
use crate::compare::{self, Comparison, Mismatch, Part};
use crate::engine::{Fault, Outcome};
use crate::example::{Case, Expectation, Judge, Refusal};
use crate::format::contract::screen;
use crate::format::session::transcript::{BLANK_LINE, Transcript, unmarked};
use crate::show::borrowed;
use crate::source::Edits;

const HEADERS: [&str; 2] = ["Traceback (most recent call last):", "Traceback (innermost last):"];
const STACK: &str = "  ...";

pub(super) struct Want {
    pub transcript: Transcript,
    pub flags: Flags,
    pub void: Option<&'static str>,
}

impl Want {
    /// The lines of a traceback from the exception's name on. The stack before them is free text.
    pub(super) fn exception(&self) -> Option<Vec<&str>> {
        let lines = self.transcript.written();
        lines.first().filter(|line| HEADERS.contains(&line.trim_end()))?;
        let starts_name = |line: &&str| line.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        Some(lines[1 + lines[1..].iter().position(starts_name)?..].to_vec())
    }

    /// By the rules of `doctest`, or else by what our pragmas allow.
    fn accepts(&self, expected: &[&str], actual: &[&str], comparison: Comparison) -> bool {
        self.flags.accept(expected, actual)
            || comparison != Comparison::default() && comparison.matches(&meant(expected), actual)
    }

    fn is_met(&self, outcome: &Outcome, comparison: Comparison) -> bool {
        let Err(error) = &outcome.result else {
            let written = self.transcript.written();
            let mut screens = outcome.readings().map(|output| screen(output, outcome, self.void));
            return screens.any(|actual| self.accepts(&written, &actual, comparison));
        };
        let actual: Vec<_> = error.split('\n').collect();
        self.exception().is_some_and(|expected| {
            self.accepts(&expected, &actual, comparison.without_tolerance())
                || self.flags.ignores_exception_detail
                    && self.flags.accept(&[class(expected[0])], &[class(actual[0])])
        })
    }

    /// The lines that stay as they are, those to compare, and what happened in their place.
    fn sides<'a>(&'a self, outcome: &'a Outcome) -> [Vec<&'a str>; 3] {
        let written = self.transcript.written();
        match (&outcome.result, self.exception()) {
            (Ok(_), _) => [Vec::new(), written, screen(outcome.output_lines(), outcome, self.void)],
            (Err(error), Some(expected)) => {
                let stack = written[..written.len() - expected.len()].to_vec();
                [stack, expected, error.split('\n').collect()]
            }
            (Err(error), None) => {
                let actual = [HEADERS[0], STACK].into_iter().chain(error.split('\n')).collect();
                [Vec::new(), written, actual]
            }
        }
    }

    fn with_ellipsis(&self, comparison: Comparison) -> Comparison {
        Comparison { wildcard: comparison.wildcard || self.flags.ellipsis, ..comparison }
    }
}

/// The exception's name, without its module and its message.
fn class(line: &str) -> &str {
    let name = line.split(':').next().unwrap_or_default();
    name.rsplit('.').next().unwrap_or_default()
}

fn meant<'a>(written: &[&'a str]) -> Vec<&'a str> {
    written.iter().copied().map(unmarked).collect()
}

fn marked<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    lines.iter().map(|&line| if line.trim().is_empty() { BLANK_LINE } else { line }).collect()
}

impl Expectation for Want {
    fn judge(&self, outcome: &Outcome, judge: &Judge) -> Result<Vec<Mismatch>, Fault> {
        if self.is_met(outcome, judge.comparison) {
            return Ok(Vec::new());
        }
        let [_, expected, actual] = self.sides(outcome);
        let part = if outcome.result.is_ok() { Part::Shown } else { Part::Error };
        let actual = marked(&actual);
        let mismatch = self.with_ellipsis(judge.comparison).mismatch(part, &expected, &actual);
        Ok(vec![mismatch.unwrap_or_else(|| compare::rejection(part, &expected, &actual))])
    }

    fn rewrite(&self, case: &Case) -> Result<Edits, Refusal> {
        if case.mismatches.is_empty() {
            return Ok(Edits::default());
        }
        let [stack, expected, actual] = self.sides(case.outcome);
        let is_error = case.outcome.result.is_err();
        let comparison =
            if is_error { case.comparison.without_tolerance() } else { case.comparison };
        let kept = self.with_ellipsis(comparison).reconcile(&meant(&expected), &actual);
        let kept = borrowed(&kept);
        let lines = if self.accepts(&marked(&kept), &actual, comparison) { kept } else { actual };
        let wanted = marked(&[stack, lines].concat());
        let wanted: Vec<_> = meant(&wanted).into_iter().map(str::to_owned).collect();
        if wanted.iter().any(|line| line.contains('\t')) && !self.flags.normalizes_whitespace {
            return Err(Refusal::Impossible(TABS.into()));
        }
        self.transcript.rewrite(&wanted, BLANK_LINE)
    }
}

const TABS: &str = "the output has a tab, and `doctest` reads those of a page as spaces: add \
                    `# doctest: +NORMALIZE_WHITESPACE`";
