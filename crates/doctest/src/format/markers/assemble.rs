//! Groups marked lines into examples.

use serde_json::Value;

use super::line::{Line, Lines, Marker};
use crate::compare::Pattern;
use crate::diagnostic::{Diagnostic, Finding, Rule, Severity};
use crate::document::Document;
use crate::example::Pragmas;
use crate::json5::parse_json5;

pub(super) struct Draft {
    /// The first of the pragmas directly above it, or else its first line.
    pub start: usize,
    pub pragmas: Pragmas,
    pub lines: Lines,
    pub construction: Option<Value>,
}

pub(super) fn assemble(
    lines: Vec<Line>,
    document: &Document,
    all_findings: &mut Vec<Finding>,
) -> Vec<Draft> {
    let mut assembler = Assembler::default();
    let mut comments = document.hidden.iter().map(|comment| *comment.extent.start()).peekable();
    // The last line of the block that a hidden comment stands before.
    let mut reach = None;
    for line in lines {
        // What is hidden holds for one block, so no input runs on into that or out of it.
        if reach.take_if(|end| *end < line.number).is_some() {
            assembler.open = false;
        }
        while let Some(start) = comments.next_if(|&start| start < line.number) {
            let next = document.blocks.partition_point(|block| block.first() < start);
            reach = document.blocks.get(next).map(|block| *block.extent.end());
            assembler.open = false;
        }
        assembler.add(line);
    }
    assembler.end_block();
    let Assembler { mut drafts, mut findings, pragmas, .. } = assembler;
    let unopened = Diagnostic::warning("no example follows this applet, so it is never opened")
        .rule(Rule::BadPragma, "add an `E` or a `>` line after it");
    findings.extend(pragmas.applet.map(|applet| (applet.line, unopened)));
    all_findings.extend(findings);
    for draft in &mut drafts {
        // What is never run cannot spoil a verdict.
        let skipped = draft.pragmas.skip.is_some();
        let severity = if skipped { Severity::Warning } else { Severity::Error };
        let found = finish(draft).into_iter();
        all_findings.extend(found.map(|(line, found)| (line, Diagnostic { severity, ..found })));
    }
    drafts
}

#[derive(Default)]
struct Assembler {
    drafts: Vec<Draft>,
    findings: Vec<Finding>,
    block: usize,
    pragmas: Pragmas,
    /// The first pragma of this block that no example line has followed yet.
    pending_pragma: Option<usize>,
    /// Whether the latest example takes more input.
    open: bool,
}

impl Assembler {
    fn add(&mut self, line: Line) {
        if line.block != self.block {
            self.end_block();
            self.block = line.block;
        }
        match line.marker {
            marker if marker.is_input() => return self.add_input(line),
            Marker::Pragma => match self.pragmas.read(line.number, &line.text) {
                Ok(()) => _ = self.pending_pragma.get_or_insert(line.number),
                Err(finding) => self.findings.push((line.number, *finding)),
            },
            Marker::JavaScript | Marker::Text => {}
            _ => self.add_expectation(line),
        }
        self.open = false;
    }

    fn end_block(&mut self) {
        // An applet is for the rest of the page, so it may stand alone.
        let applet = self.pragmas.applet.take();
        if let Some(line) = self.pending_pragma.take()
            && applet.as_ref().is_none_or(|applet| applet.line != line)
        {
            let warning = Diagnostic::warning("no example follows this pragma in its block");
            let help = "put it directly above the input, with no blank line";
            self.findings.push((line, warning.rule(Rule::BadPragma, help)));
        }
        // A picture is an expectation, so it ends its example as a `<` line would.
        let has_picture = self.drafts.last().is_some_and(|last| last.pragmas.picture.is_some());
        self.open &= self.pragmas.skip.is_none() && self.pragmas.fresh.is_none() && !has_picture;
        self.pragmas = Pragmas::default();
        self.pragmas.applet = applet;
    }

    fn add_input(&mut self, line: Line) {
        match self.drafts.last_mut().filter(|_| self.open) {
            Some(draft) => draft.lines.inputs.push(line),
            None => {
                self.drafts.push(Draft {
                    start: self.pending_pragma.take().unwrap_or(line.number),
                    pragmas: self.pragmas.hand_out(),
                    lines: Lines { inputs: vec![line], expectations: Vec::new() },
                    construction: None,
                });
                self.open = true;
            }
        }
    }

    fn add_expectation(&mut self, line: Line) {
        let skipped = self.pragmas.skip.is_some();
        if skipped {
            self.pending_pragma = None;
        }
        let finding = match self.drafts.last_mut() {
            Some(draft) if !skipped || draft.pragmas.skip.is_some() => {
                return draft.lines.expectations.push(line);
            }
            _ if skipped => Diagnostic::warning("this skipped expectation has no skipped input")
                .rule(Rule::NoInput, "put the pragma above the input, or delete this line"),
            _ => Diagnostic::error("this expectation has no input before it")
                .rule(Rule::NoInput, "add a `>` line above it"),
        };
        self.findings.push((line.number, finding));
    }
}

/// Parses the construction, and returns what is malformed.
fn finish(Draft { lines, construction, .. }: &mut Draft) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut report = |line: &Line, rule, message: &str, help: &str| {
        findings.push((line.number, Diagnostic::error(message).rule(rule, help)));
    };
    for (marker, noun) in [(Marker::Value, "value"), (Marker::Pattern, "pattern")] {
        if let Some(second) = lines.marked(marker).nth(1) {
            let line = lines.inputs[0].number;
            let message = format!("the example on line {line} already has a {noun}");
            report(second, Rule::TwoValues, &message, "delete one, or give this one its own input");
        }
    }
    for line in lines.marked(Marker::Pattern) {
        if let Err(error) = Pattern::new(&line.text) {
            let message = format!("cannot read this regular expression: {error}");
            let help = "put `\\` before a bracket that stands for itself";
            report(line, Rule::BadPattern, &message, help);
        }
    }
    if let Some(first) = lines.marked(Marker::Construction).next() {
        let text = lines.texts(Marker::Construction).join("\n");
        match parse_json5(&text) {
            Ok(array @ Value::Array(_)) => *construction = Some(array),
            other => {
                let cause = other.err().unwrap_or("it is no array".into());
                let message = format!("cannot read this construction: {cause}");
                let help = text.chars().find_map(refcheck_text::explain_confusable);
                let help = help.as_deref().unwrap_or("write one JSON5 array for each example");
                report(first, Rule::BadConstruction, &message, help);
            }
        }
    }
    findings
}
