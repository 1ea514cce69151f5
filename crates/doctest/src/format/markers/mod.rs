//! The format of CindyJS's manual: `>` for input, `<` for a value, `*` for output, and so on.

mod assemble;
mod judge;
mod line;
mod near_miss;
mod rewrite;

use super::contract::{Dialect, Format, Found};
use crate::compare::Mismatch;
use crate::document::Document;
use crate::engine::{Fault, Outcome};
use crate::example::{Case, Example, Expectation, Input, InputLine, Judge, Refusal, Stated, Step};
use crate::source::Edits;
use assemble::Draft;
use line::{Line, Lines, Marker};

pub(super) struct Markers;

impl Format for Markers {
    fn name(&self) -> &'static str {
        "markers"
    }

    fn is_always_markdown(&self) -> bool {
        true
    }

    fn may_mark(&self, line: &str, _: &Dialect) -> bool {
        Marker::split(line.trim_start()).is_some_and(|(marker, _)| marker.is_input())
    }

    fn find(&self, document: &Document, dialect: &Dialect) -> Result<Found, String> {
        let (lines, mut findings) = near_miss::sort_lines(document, dialect);
        let drafts = assemble::assemble(lines, document, &mut findings);
        let examples = drafts.into_iter().map(|draft| example(draft, document)).collect();
        Ok(Found { examples, findings })
    }
}

impl Expectation for Lines {
    fn judge(&self, outcome: &Outcome, judge: &Judge) -> Result<Vec<Mismatch>, Fault> {
        judge::judge(self, outcome, judge)
    }

    fn rewrite(&self, case: &Case) -> Result<Edits, Refusal> {
        rewrite::Rewriter { lines: self, case }.edits()
    }
}

fn example(Draft { start, pragmas, lines, construction }: Draft, document: &Document) -> Example {
    let shown = |lines: &[Line]| lines.iter().map(|line| line.marker.write(&line.text)).collect();
    let (first, last) = (&lines.inputs[0], &lines.inputs[lines.inputs.len() - 1]);
    let heading = document.heading_above(last.number).map(|heading| heading.line);
    let input = Input {
        lines: lines.inputs.iter().map(input_line).collect(),
        shown: shown(&lines.inputs),
        construction,
        crosses: heading.filter(|&line| line > first.number),
        ..Input::default()
    };
    let owned = |marker| owned_texts(&lines, marker).collect();
    let joined = |marker| owned_texts(&lines, marker).reduce(|all, next| all + "\n" + &next);
    let stated = Stated {
        shown: shown(&lines.expectations),
        is_checked: !lines.expectations.is_empty(),
        value: joined(Marker::Value),
        pattern: lines.marked(Marker::Pattern).next().map(|line| (line.number, line.text.clone())),
        output: owned(Marker::Output),
        error: joined(Marker::Error),
        trace: owned(Marker::Trace),
    };
    let end = lines.all().next_back().map_or(start, |last| last.number);
    let block = document.block_at(first.number).map_or(first.block, |block| block.first());
    let example = Example::new(first.number, start..=end, block, input);
    Example { pragmas, ..example.expecting(stated, lines) }
}

fn owned_texts(lines: &Lines, marker: Marker) -> impl Iterator<Item = String> {
    lines
        .expectations
        .iter()
        .filter(move |line| line.marker == marker)
        .map(|line| line.text.clone())
}

fn input_line(line: &Line) -> InputLine {
    let step = match line.marker {
        Marker::Construction => Step::Construction,
        Marker::Event => Step::Event,
        _ => Step::Code,
    };
    InputLine { number: line.number, block: line.block, step, text: line.text.clone() }
}
