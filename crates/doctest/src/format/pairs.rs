//! The format of the CommonMark specification: input, a line with a dot, and the exact output.

use super::contract::{Dialect, Format, Found, indented, margin, screen};
use crate::compare::{self, Mismatch, Part};
use crate::diagnostic::{Diagnostic, Rule};
use crate::document::{Block, CodeLine, Document, Kind};
use crate::engine::{Fault, Mode, Outcome};
use crate::example::{Case, Example, Expectation, Given, Input, Judge, Refusal, Stated};
use crate::show::borrowed;
use crate::source::Edits;

const FENCE: &str = "example";
const TAB: &str = "→";

pub(super) struct Pairs;

struct Output {
    /// With real tabs.
    lines: Vec<String>,
    dot: usize,
    margin: String,
    void: Option<&'static str>,
}

impl Format for Pairs {
    fn name(&self) -> &'static str {
        "pairs"
    }

    fn is_always_markdown(&self) -> bool {
        true
    }

    fn may_mark(&self, line: &str, _: &Dialect) -> bool {
        is_dot(line)
    }

    fn find(&self, document: &Document, dialect: &Dialect) -> Result<Found, String> {
        let mut found = Found::default();
        let is_ours = |block: &&Block| block.kind == Kind::Fenced && block.name == FENCE;
        for (number, block) in (1..).zip(document.blocks.iter().filter(is_ours)) {
            match block.lines.iter().position(|line| is_dot(document.code(line))) {
                Some(dot) => found.examples.push(example(document, block, dot, number, dialect)),
                None => {
                    let help = "put a line with `.` alone between the input and the output";
                    let warning = Diagnostic::warning("this example has no output, and is not run");
                    found.findings.push((block.first(), warning.rule(Rule::UnreadFence, help)));
                }
            }
        }
        Ok(found)
    }
}

fn is_dot(line: &str) -> bool {
    line.trim_end() == "."
}

fn example(
    document: &Document,
    block: &Block,
    dot: usize,
    number: usize,
    dialect: &Dialect,
) -> Example {
    let shown = |lines: &[CodeLine]| lines.iter().map(|line| document.code(line).into()).collect();
    let real = |line: &CodeLine| document.code(line).replace(TAB, "\t");
    let (before, dot, after) = (&block.lines[..dot], block.lines[dot], &block.lines[dot + 1..]);
    // Each line ends with a line break, the last one too.
    let lines = before.iter().map(|line| (line.number, real(line)));
    let input = Input::of(lines.chain([(dot.number, String::new())]), Mode::Program);
    let input = Input { shown: shown(before), tags: block.tags.clone(), ..input };
    let lines: Vec<_> = after.iter().map(real).collect();
    let stated = Stated {
        shown: [vec![".".into()], shown(after)].concat(),
        is_checked: true,
        output: lines.clone(),
        ..Stated::default()
    };
    let margin =
        margin(&document.source.text()[document.source.range(dot.number).start..dot.offset]);
    let line = block.first();
    let mut example = Example::new(line, block.extent.clone(), line, input)
        .expecting(stated, Output { lines, dot: dot.number, margin, void: dialect.void });
    example.heading = match document.heading_above(line) {
        Some(section) => format!("{}: example {number}", section.text).into(),
        None => format!("example {number}").into(),
    };
    let is_disabled = block.tags.split_whitespace().any(|tag| tag == "disabled");
    example.pragmas.skip = is_disabled.then(|| Given { line, text: "disabled".into() });
    example
}

impl Expectation for Output {
    fn judge(&self, outcome: &Outcome, judge: &Judge) -> Result<Vec<Mismatch>, Fault> {
        let actual = screen(outcome.output_lines(), outcome, self.void);
        let output = judge.comparison.mismatch(Part::Output, &borrowed(&self.lines), &actual);
        let mut mismatches = Vec::from_iter(output);
        for line in mismatches.iter_mut().flat_map(|mismatch| &mut mismatch.diff) {
            line.text = line.text.replace('\t', TAB);
        }
        let status = outcome.status.filter(|&status| status != 0).map(|status| status.to_string());
        mismatches
            .extend(status.map(|status| compare::rejection(Part::Status, &["0"], &[&status])));
        Ok(mismatches)
    }

    fn rewrite(&self, case: &Case) -> Result<Edits, Refusal> {
        if case.mismatches.iter().any(|mismatch| mismatch.part == Part::Status) {
            return Err(Refusal::Unsafe("the command failed, so its output is no result".into()));
        }
        let actual = screen(case.outcome.output_lines(), case.outcome, self.void);
        let lines = borrowed(&self.lines);
        let wanted = case.comparison.reconcile(&lines, &actual);
        let old: Vec<_> = (self.dot + 1..).zip(lines).collect();
        let mut edits = Edits::default();
        edits.rewrite(self.dot, &old, &wanted, |text, _| {
            indented(&self.margin, &text.replace('\t', TAB))
        });
        Ok(edits)
    }
}
