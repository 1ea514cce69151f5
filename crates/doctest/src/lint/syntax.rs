//! Input that its engine cannot parse.

use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::engine::{Fault, SyntaxError};
use crate::example::{self, InputLine, Step};
use crate::project::Reading;
use crate::run::{Engines, Session};

/// Those of the reading's engine at `index`, which adds to `names` those that it answers to. Input
/// that expects an error, or that a pragma keeps from running, may be what it likes.
pub(super) fn errors(
    engines: &Engines,
    Reading { lineup, page }: &Reading,
    index: usize,
    names: &mut Vec<String>,
) -> Result<Vec<Finding>, Fault> {
    let mut findings = Vec::new();
    let mut session = Session::new(engines, &lineup.engines[index]);
    let is_run = page.has_expectations();
    let known = names.len();
    for example in page.examples.iter().filter(|example| example.engine == index) {
        let (pragmas, input) = (&example.pragmas, &example.input);
        let is_sketch = example.role == example::Role::Aside;
        if pragmas.skip.is_some() || pragmas.fails.is_some() || is_sketch {
            continue;
        }
        let identity = session.open_to_ask()?;
        if names.len() == known {
            names.extend(identity.names.iter().cloned());
        }
        if session.excludes(example).is_some() {
            continue;
        }
        if let Some((array, line)) =
            input.construction.as_ref().zip(input.lines_of(Step::Construction).next())
        {
            let help = "mend the element, which is left out with all that depends on it";
            let faults = session.call(|engine| Ok(engine.check_construction(array)))?;
            let finding =
                |fault| (line.number, Diagnostic::error(fault).rule(Rule::BadConstruction, help));
            findings.extend(faults.into_iter().map(finding));
        }
        if example.stated.error.is_some() {
            continue;
        }
        // Where no expectation parts them, a page's blocks only seem to be one input.
        let lines: Vec<_> =
            input.lines.iter().filter(|line| line.step != Step::Construction).collect();
        let is_joined =
            |a: &&InputLine, b: &&InputLine| a.step == b.step && (is_run || a.block == b.block);
        for lines in lines.chunk_by(is_joined).filter(|lines| lines[0].step == Step::Code) {
            let code = example::join(lines.iter().copied());
            let error = session.call(|engine| engine.check_syntax(&code))?;
            findings.extend(error.map(|error| finding(&error, lines)));
        }
    }
    Ok(findings)
}

fn finding(error: &SyntaxError, lines: &[&InputLine]) -> Finding {
    let line = error.line.and_then(|line| lines.get(line.checked_sub(1)?)).unwrap_or(&lines[0]);
    let help = line.text.chars().find_map(refcheck_text::explain_confusable);
    let usual = if lines[0].block == lines[lines.len() - 1].block {
        "mend it, expect the error, or skip it with a reason"
    } else {
        "input runs on across prose up to the next expectation; end each part with one"
    };
    let finding = Diagnostic::warning(format!("this input does not parse: {}", error.message));
    (line.number, finding.rule(Rule::Syntax, help.unwrap_or(usual.into())))
}
