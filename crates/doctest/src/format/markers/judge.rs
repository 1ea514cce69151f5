//! Holds an outcome against the marked lines of an example.

use super::line::{Lines, Marker};
use crate::compare::{self, Comparison, Mismatch, Part, Pattern};
use crate::engine::{Fault, Outcome};
use crate::example::Judge;

pub(super) fn judge(
    lines: &Lines,
    outcome: &Outcome,
    judge: &Judge,
) -> Result<Vec<Mismatch>, Fault> {
    let compare = |part, marker| {
        let comparison = comparison_for(marker, judge.comparison);
        comparison.mismatch(part, &lines.texts(marker), &lines_of(outcome, marker))
    };
    let output = lines.texts(Marker::Output);
    let is_shown = outcome.readings().any(|actual| judge.comparison.matches(&output, &actual));
    let mut mismatches = Vec::new();
    if !is_shown {
        mismatches.extend(compare(Part::Output, Marker::Output));
    }
    if lines.has(Marker::Trace) {
        mismatches.extend(compare(Part::Trace, Marker::Trace));
    }
    mismatches.extend(compare(Part::Error, Marker::Error));

    let value = lines_of(outcome, Marker::Value);
    match lines.marked(Marker::Pattern).next() {
        None if lines.has(Marker::Value) => mismatches.extend(compare(Part::Value, Marker::Value)),
        None => {}
        Some(line) => {
            let pattern = Pattern::new(&line.text).map_err(Fault::Refused)?;
            let rejected = |part, lines: &[&str]| compare::rejection(part, &[&line.text], lines);
            if value.is_empty() || !(judge.matcher)(&pattern, value[0])? {
                mismatches.push(rejected(Part::Pattern, &value));
            }
            if let [sample] = lines.texts(Marker::Value)[..]
                && !(judge.matcher)(&pattern, sample)?
            {
                mismatches.push(rejected(Part::Sample, &[sample]));
            }
        }
    }
    Ok(mismatches)
}

pub(super) fn comparison_for(marker: Marker, comparison: Comparison) -> Comparison {
    match marker {
        Marker::Pattern => Comparison::default(),
        Marker::Error => comparison.without_tolerance(),
        _ => comparison,
    }
}

/// What the lines with `marker` would have to say for this outcome.
pub(super) fn lines_of(outcome: &Outcome, marker: Marker) -> Vec<&str> {
    match (marker, &outcome.result) {
        (Marker::Value, Ok(value)) => vec![value],
        (Marker::Error, Err(error)) => error.split('\n').collect(),
        (Marker::Output, _) => outcome.output_lines(),
        (Marker::Trace, _) => outcome.trace.iter().map(String::as_str).collect(),
        _ => Vec::new(),
    }
}
