//! Recognises the entries of `ref-docs/cindyscript/differences.md` in a program that is shrunk as far
//! as it goes, so that whatever it still holds is needed for the disagreement.

use crate::engines::Outcome;
use crate::program::{PROBE, Program};
use crate::verdict::is_close;

/// The outcomes are those of the program with probes.
pub fn explaining(program: &Program, ours: &Outcome, theirs: &Outcome) -> Option<&'static str> {
    let source = program.as_example();
    let calls = |names: &[&str]| names.iter().any(|name| has_word(&source, name));
    let shown = [ours, theirs].map(|outcome| outcome.lines().join("\n")).join("\n");
    let shows = |words: &[&str]| words.iter().any(|word| shown.contains(word));
    let is_warning =
        |line: &&String| line.starts_with("* WARNING") || line.starts_with("* Bad dict");
    let quiet = [ours, theirs].map(|outcome| {
        outcome
            .lines()
            .into_iter()
            .filter(|line| !is_warning(&line) && !line.contains(PROBE))
            .collect::<Vec<_>>()
    });
    let roots = ["sqrt(", "√", " ^ ", "log(", "arcsin(", "arccos(", "arctan(", "arctan2("];
    let orders = calls(&["max(", "min(", "sort(", "set(", "~~", "common("]);
    let has_triple = source
        .split('[')
        .filter_map(|rest| rest.split_once(']'))
        .any(|(items, _)| items.matches(',').count() == 2);
    let has_elements = !program.construction.is_empty();
    let known = [
        ("a dictionary holds itself", shows(&[":..."])),
        ("dictionaries are ordered", orders && shows(&["{"])),
        ("a number lies on a branch cut", calls(&roots) && is_mirrored(ours, theirs)),
        (
            "lists of mixed types are ordered",
            orders && shows(&["[["]) && has_same_characters(ours, theirs),
        ),
        (
            "a last bit is magnified",
            calls(&["drawconic(", "round(", "floor(", "ceil("])
                && calls(&["arctan(", "log(", " ^ "]),
        ),
        ("a last bit is magnified", calls(&["pointreflect("]) && is_mirrored(ours, theirs)),
        (
            "homogeneous coordinates are translated",
            calls(&["map(", "pointreflect("]) && (calls(&["homog"]) || has_elements || has_triple),
        ),
        (
            "a line is an element",
            calls(&["para", "perp", "halfplane("]) && calls(&["FreeLine", "Segment"]),
        ),
        ("the text of a Boolean", calls(&["text("]) && shows(&["true", "false"])),
        (
            "conjugate roots come in another order",
            calls(&["roots(", "eigenvalues(", "IntersectConicConic"]) && is_mirrored(ours, theirs),
        ),
        (
            "CindyJS has holes in a list",
            calls(&["cycle(", "row(", "column(", "replace("]) && shows(&["___"])
                || calls(&["levels->(-1)"])
                || calls(&["levels->"]) && shows(&["[-1]"]),
        ),
        (
            "each argument is evaluated once",
            calls(&["clip(", "international(", "image", "drawimage(", "clearimage(", "layer("])
                && quiet[0] == quiet[1],
        ),
        (
            "a derivative is taken at no number",
            calls(&["d(", "tangent("]) && ours.result == Ok("___".into()),
        ),
    ];
    known.into_iter().find(|entry| entry.1).map(|entry| entry.0)
}

/// Whether `start` stands in `source`, other than as the end of a longer name.
fn has_word(source: &str, start: &str) -> bool {
    let is_name = start.starts_with(char::is_alphabetic);
    source
        .match_indices(start)
        .any(|(at, _)| !(is_name && source[..at].ends_with(char::is_alphabetic)))
}

/// Whether the first values that differ do so only in signs.
fn is_mirrored(ours: &Outcome, theirs: &Outcome) -> bool {
    let unsigned = |line: &str| line.replace(['+', '-'], "");
    ours.first_unlike(theirs).is_some_and(|(a, b)| is_close(&unsigned(&a), &unsigned(&b)))
}

/// Whether the first values that differ do so only in their order.
fn has_same_characters(ours: &Outcome, theirs: &Outcome) -> bool {
    let sorted = |line: String| {
        let mut bytes = line.into_bytes();
        bytes.sort_unstable();
        bytes
    };
    ours.first_unlike(theirs).is_some_and(|(a, b)| sorted(a) == sorted(b))
}
