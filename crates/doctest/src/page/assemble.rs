//! Groups marked lines into examples.

use serde_json::Value;

use super::{Example, Line, Marker, Outline, Pragmas, Source, join};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::judge::Pattern;

const MAX_NESTING: usize = 100;

pub(super) fn assemble(
    source: &Source,
    lines: Vec<Line>,
    outline: &Outline,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Example> {
    let mut assembler = Assembler::default();
    for line in lines {
        assembler.add(line, outline);
    }
    assembler.end_block();
    let Assembler { mut examples, mut findings, .. } = assembler;
    for example in &mut examples {
        // What is never run cannot spoil a verdict.
        let skipped = example.pragmas.skip.is_some();
        let severity = if skipped { Severity::Warning } else { Severity::Error };
        let found = finish(example).into_iter();
        findings.extend(found.map(|(line, finding)| (line, Diagnostic { severity, ..finding })));
    }
    diagnostics.extend(findings.into_iter().map(|(line, finding)| source.place(line, finding)));
    examples
}

/// Parses JSON5, as on a `G` line. Its parser recurses, so deep nesting is an error.
pub fn parse_json5(text: &str) -> Result<Value, String> {
    let mut depth = 0_usize;
    for byte in text.bytes() {
        match byte {
            b'[' | b'{' if depth == MAX_NESTING => {
                return Err(format!("brackets are nested over {MAX_NESTING} deep"));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    json5::from_str(text).map_err(|error| error.to_string())
}

#[derive(Default)]
struct Assembler {
    examples: Vec<Example>,
    findings: Vec<(usize, Diagnostic)>,
    block: usize,
    pragmas: Pragmas,
    /// The first pragma of this block that no example line has followed yet.
    pending_pragma: Option<usize>,
    /// Whether the latest example takes more input.
    open: bool,
}

impl Assembler {
    fn add(&mut self, line: Line, outline: &Outline) {
        if line.block != self.block {
            self.end_block();
            self.block = line.block;
        }
        match line.marker {
            Marker::Input | Marker::Construction => return self.add_input(line, outline),
            Marker::Pragma => match self.pragmas.read(&line) {
                Ok(()) => _ = self.pending_pragma.get_or_insert(line.number),
                Err(finding) => self.findings.push((line.number, *finding)),
            },
            Marker::JavaScript | Marker::Text => {}
            _ => self.add_expectation(line),
        }
        self.open = false;
    }

    fn end_block(&mut self) {
        if let Some(line) = self.pending_pragma.take() {
            let warning = Diagnostic::warning("no example follows this pragma in its block");
            let help = "put it directly above the input, with no blank line";
            self.findings.push((line, warning.rule(Rule::BadPragma, help)));
        }
        // A picture is an expectation, so it ends its example as a `<` line would.
        let has_picture = self.examples.last().is_some_and(|last| last.pragmas.picture.is_some());
        self.open &= self.pragmas.skip.is_none() && !has_picture;
        self.pragmas = Pragmas::default();
    }

    fn add_input(&mut self, line: Line, outline: &Outline) {
        match self.examples.last_mut().filter(|_| self.open) {
            Some(example) => example.inputs.push(line),
            None => {
                let above = outline.headings.partition_point(|heading| heading.line < line.number);
                let heading = outline.headings[..above].last().map(|heading| heading.text.clone());
                self.examples.push(Example {
                    heading: heading.unwrap_or_default(),
                    start: self.pending_pragma.take().unwrap_or(line.number),
                    pragmas: self.pragmas.clone(),
                    inputs: vec![line],
                    ..Example::default()
                });
                // One file can hold the drawing of one example only.
                self.pragmas.picture = None;
                self.open = true;
            }
        }
    }

    fn add_expectation(&mut self, line: Line) {
        let skipped = self.pragmas.skip.is_some();
        if skipped {
            self.pending_pragma = None;
        }
        let finding = match self.examples.last_mut() {
            Some(example) if !skipped || example.pragmas.skip.is_some() => {
                return example.expectations.push(line);
            }
            _ if skipped => Diagnostic::warning("this skipped expectation has no skipped input")
                .rule(Rule::NoInput, "put the pragma above the input, or delete this line"),
            _ => Diagnostic::error("this expectation has no input before it")
                .rule(Rule::NoInput, "add a `>` line above it"),
        };
        self.findings.push((line.number, finding));
    }
}

/// Parses the construction, and returns what is malformed with its line.
fn finish(example: &mut Example) -> Vec<(usize, Diagnostic)> {
    let mut findings = Vec::new();
    let mut report = |line: &Line, rule, message: &str, help: &str| {
        findings.push((line.number, Diagnostic::error(message).rule(rule, help)));
    };
    for (marker, noun) in [(Marker::Value, "value"), (Marker::Pattern, "pattern")] {
        if let Some(second) = example.marked(marker).nth(1) {
            let message = format!("the example on line {} already has a {noun}", example.line());
            report(second, Rule::TwoValues, &message, "delete one, or give this one its own input");
        }
    }
    for line in example.marked(Marker::Pattern) {
        if let Err(error) = Pattern::new(&line.text) {
            let message = format!("cannot read this regular expression: {error}");
            report(
                line,
                Rule::BadPattern,
                &message,
                "put `\\` before a bracket that stands for itself",
            );
        }
    }
    let mut construction = None;
    if let Some(first) = example.marked(Marker::Construction).next() {
        let text = join(example.marked(Marker::Construction));
        match parse_json5(&text) {
            Ok(array @ Value::Array(_)) => construction = Some(array),
            other => {
                let cause = other.err().unwrap_or("it is no array".into());
                let message = format!("cannot read this construction: {cause}");
                let help = text.chars().find_map(refcheck_text::explain_confusable);
                let help = help.as_deref().unwrap_or("write one JSON5 array for each example");
                report(first, Rule::BadConstruction, &message, help);
            }
        }
    }
    example.construction = construction;
    findings
}
