//! What the text of a page shows with no engine.

use crate::compare::Pattern;
use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::example::Example;
use crate::matcher;
use crate::page::Page;
use crate::source::Source;

pub(super) fn findings(page: &Page, source: &Source) -> Vec<Finding> {
    let mut findings = Vec::from_iter(never_run(page));
    findings.extend(skips_without_reason(page));
    findings.extend(page.counted().filter_map(bad_sample));
    if page.has_expectations() {
        findings.extend(page.counted().filter_map(|example| joined_input(example, source)));
    }
    findings
}

fn never_run(page: &Page) -> Option<Finding> {
    let first = page.counted().find(|example| example.pragmas.skip.is_none())?;
    let finding = Diagnostic::warning(
        "this page has examples but no expectation, so it is never run",
    )
    .rule(Rule::NeverRun, "add an empty `<` line after an input, and run `refcheck --bless`");
    (!page.has_expectations()).then_some((first.line, finding))
}

fn skips_without_reason(page: &Page) -> Vec<Finding> {
    let skips = page.counted().filter_map(|example| example.pragmas.skip.as_ref());
    let mut lines: Vec<_> =
        skips.filter(|skip| skip.text.is_empty()).map(|skip| skip.line).collect();
    lines.dedup();
    let finding = Diagnostic::warning("this skip gives no reason")
        .rule(Rule::SkipReason, "write `skip test: REASON`");
    lines.into_iter().map(|line| (line, finding.clone())).collect()
}

fn bad_sample(example: &Example) -> Option<Finding> {
    let ((line, pattern), sample) =
        example.stated.pattern.as_ref().zip(example.stated.value.as_ref())?;
    let finding = match matcher::matches(&Pattern::new(pattern).ok()?, sample) {
        Ok(true) => return None,
        Ok(false) => Diagnostic::warning(format!("this pattern rejects its sample `{sample}`"))
            .rule(Rule::BadSample, "make the pattern match the whole sample, or mend the sample"),
        Err(fault) => Diagnostic::warning(fault).rule(Rule::BadPattern, "simplify the pattern"),
    };
    Some((*line, finding))
}

fn joined_input(example: &Example, source: &Source) -> Option<Finding> {
    let heading = source.origin(example.input.crosses?).line;
    let message = format!("this input runs on across the heading on line {heading}, into the next");
    let help = "end it with an expectation: add an empty `<` line, and run `refcheck --bless`";
    Some((example.line, Diagnostic::warning(message).rule(Rule::JoinedInput, help)))
}
