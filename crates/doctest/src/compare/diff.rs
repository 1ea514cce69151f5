//! Finds where two lists of lines differ, and cuts that down to what a reader needs.

use std::time::{Duration, Instant};

use similar::algorithms::{Capture, Replace, myers};
use similar::{DiffOp, DiffTag};

use super::mismatch::{DiffLine, Mismatch, Part, Side};
use crate::show::{self, WIDTH};

const CONTEXT: usize = 2;
/// The most lines in a row from one side.
const MAX_RUN: usize = 12;
/// No further place is shown once a diff has this many lines.
const MAX_DIFF: usize = 50;
/// The most lines of each side that a report stores.
const MAX_STORED: usize = 200;
/// After this, the diff is still right but no longer the shortest.
const PATIENCE: Duration = Duration::from_secs(1);

/// Describes how the lines differ, where `same` says which ones do not.
pub(crate) fn difference(
    part: Part,
    expected: &[&str],
    actual: &[&str],
    same: &dyn Fn(&str, &str) -> bool,
) -> Mismatch {
    describe(part, expected, actual, align(expected, actual, same))
}

/// Describes lines that are not accepted, even if both sides have the same text.
pub(crate) fn rejection(part: Part, expected: &[&str], actual: &[&str]) -> Mismatch {
    let (old_len, new_len) = (expected.len(), actual.len());
    let all = DiffOp::Replace { old_index: 0, old_len, new_index: 0, new_len };
    describe(part, expected, actual, vec![all])
}

/// The steps that turn `expected` into `actual`.
pub(super) fn align(
    expected: &[&str],
    actual: &[&str],
    same: &dyn Fn(&str, &str) -> bool,
) -> Vec<DiffOp> {
    struct Actual<'a>(&'a str, &'a dyn Fn(&str, &str) -> bool);
    impl PartialEq<&str> for Actual<'_> {
        fn eq(&self, expected: &&str) -> bool {
            self.1(expected, self.0)
        }
    }
    let (old, new) = (expected, actual.iter().map(|line| Actual(line, same)).collect::<Vec<_>>());
    let mut steps = Replace::new(Capture::new());
    let deadline = Some(Instant::now() + PATIENCE);
    let Ok(()) = myers::diff_deadline(&mut steps, old, 0..old.len(), &new, 0..new.len(), deadline);
    steps.into_inner().into_ops()
}

fn describe(part: Part, expected: &[&str], actual: &[&str], steps: Vec<DiffOp>) -> Mismatch {
    let mut diff = Vec::new();
    let mut shown_up_to = 0;
    let mut places = similar::group_diff_ops(steps, CONTEXT).into_iter().flatten();
    while diff.len() < MAX_DIFF
        && let Some(step) = places.next()
    {
        let (tag, old, new) = step.as_tag_tuple();
        diff.extend(gap(old.start - shown_up_to, "equal line"));
        shown_up_to = old.end;
        let (old, new) = (&expected[old], &actual[new]);
        if tag == DiffTag::Equal {
            push_run(&mut diff, Side::Both, old, &[]);
        } else {
            push_run(&mut diff, Side::Expected, old, new);
            push_run(&mut diff, Side::Actual, new, old);
        }
    }
    diff.extend(match places.filter(|step| step.tag() != DiffTag::Equal).count() {
        0 => gap(expected.len() - shown_up_to, "equal line"),
        more => gap(more, "more difference"),
    });
    let [expected, actual] =
        [expected, actual].map(|lines| show::clip_lines(lines.iter().copied(), MAX_STORED));
    Mismatch { part, expected, actual, diff, pictures: None }
}

fn push_run(diff: &mut Vec<DiffLine>, side: Side, lines: &[&str], counterparts: &[&str]) {
    for (index, line) in lines.iter().enumerate().take(MAX_RUN) {
        diff.push(DiffLine { side, text: window(line, counterparts.get(index).unwrap_or(&"")) });
    }
    diff.extend(gap(lines.len().saturating_sub(MAX_RUN), "more line"));
}

fn gap(count: usize, noun: &str) -> Option<DiffLine> {
    (count > 0).then(|| DiffLine { side: Side::Gap, text: show::counted(count, noun) })
}

/// The part of a long line around its first difference from `other`.
fn window(line: &str, other: &str) -> String {
    let common = line.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    if common < WIDTH / 2 || line.len().max(other.len()) <= WIDTH {
        return show::clip(line, WIDTH);
    }
    format!("…{}", show::clip(&line[line.floor_char_boundary(common - 40)..], WIDTH / 2))
}
