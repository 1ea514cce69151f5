//! Holds an outcome against an example's expectations.

mod diff;
mod numbers;
mod pattern;

use crate::engine::{Fault, Outcome};
use crate::page::{Example, Marker};
use crate::report::{Mismatch, Part};

pub(crate) use diff::{align, mismatch};
pub(crate) use numbers::Tolerance;
pub(crate) use pattern::{Pattern, SERVE_PATTERN, serve_pattern};

/// The parts of `outcome` that are not as `example` says. The picture is judged elsewhere.
pub(crate) fn judge(
    example: &Example,
    outcome: &Outcome,
    tolerance: Tolerance,
) -> Result<Vec<Mismatch>, Fault> {
    let mut mismatches = Vec::new();
    let mut compare = |part, marker, actual: &[&str], tolerance| {
        mismatches.extend(mismatch(part, &example.texts(marker), actual, tolerance));
    };
    let has = |marker| example.marked(marker).next().is_some();
    compare(Part::Output, Marker::Output, &lines_of(outcome, Marker::Output), tolerance);
    if has(Marker::Trace) {
        compare(Part::Trace, Marker::Trace, &lines_of(outcome, Marker::Trace), tolerance);
    }
    compare(Part::Error, Marker::Error, &lines_of(outcome, Marker::Error), Tolerance::Exact);

    let value = lines_of(outcome, Marker::Value);
    match example.marked(Marker::Pattern).next() {
        None if has(Marker::Value) => compare(Part::Value, Marker::Value, &value, tolerance),
        None => {}
        Some(line) => {
            let pattern = Pattern::new(&line.text).map_err(Fault::Refused)?;
            let rejected = |part, lines: &[&str]| diff::rejection(part, &line.text, lines);
            if value.is_empty() || !pattern.matches(value[0])? {
                mismatches.push(rejected(Part::Pattern, &value));
            }
            if let [sample] = example.texts(Marker::Value)[..]
                && !pattern.matches(sample)?
            {
                mismatches.push(rejected(Part::Sample, &[sample]));
            }
        }
    }
    Ok(mismatches)
}

/// What the lines with `marker` would have to say for this outcome.
pub(crate) fn lines_of(outcome: &Outcome, marker: Marker) -> Vec<&str> {
    match (marker, &outcome.result) {
        (Marker::Value, Ok(value)) => vec![value],
        (Marker::Error, Err(error)) => error.split('\n').collect(),
        (Marker::Output, _) => outcome.output.iter().flat_map(|entry| entry.split('\n')).collect(),
        (Marker::Trace, _) => outcome.trace.iter().map(String::as_str).collect(),
        _ => Vec::new(),
    }
}
