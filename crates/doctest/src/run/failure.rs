//! What a report says of a failed example, besides how it differs.

use crate::compare::Mismatch;
use crate::engine::Fault;
use crate::example::Example;
use crate::report::Failure;
use crate::show;
use crate::source::Source;

pub(super) const TRAILING_SPACES: &str = "only trailing spaces differ, which editors often strip; \
    the pragma `trailing-spaces: ignore` allows that";

pub(super) fn describe(
    example: &Example,
    source: &Source,
    cause: Result<Vec<Mismatch>, Fault>,
    rerun: String,
) -> Failure {
    let text = |fault: &Fault| show::clip_lines(fault.to_string().lines(), 25).join("\n");
    let notes = [joined(example, source), confusable(example, source), encoding(example, source)];
    Failure {
        fault: cause.as_ref().err().map(text),
        mismatches: cause.unwrap_or_default(),
        notes: notes.into_iter().flatten().collect(),
        rerun,
    }
}

fn joined(example: &Example, source: &Source) -> Option<String> {
    let parts = example.input.lines.chunk_by(|left, right| left.block == right.block);
    let starts: Vec<_> = parts.map(|part| source.origin(part[0].number).line.to_string()).collect();
    let (last, others) = starts.split_last().filter(|(_, others)| !others.is_empty())?;
    let heading = example.input.crosses.map(|line| source.origin(line).line);
    Some(format!(
        "the input is joined from the blocks on lines {} and {last}{}, as no expectation parts them",
        show::clip(&others.join(", "), 80),
        heading.map(|line| format!(", across the heading on line {line}")).unwrap_or_default(),
    ))
}

fn confusable(example: &Example, source: &Source) -> Option<String> {
    example.input.lines.iter().find_map(|line| {
        let explanation = line.text.chars().find_map(refcheck_text::explain_confusable)?;
        Some(format!("line {}: {explanation}", source.origin(line.number).line))
    })
}

fn encoding(example: &Example, source: &Source) -> Option<String> {
    let mut lines = example.input.shown.iter().chain(&example.stated.shown);
    lines.find(|line| !line.is_ascii())?;
    let note = source.files.get(source.origin(example.line).file)?.contents.assumption()?;
    Some(format!("line {}: {}", note.line, note.message))
}
