//! Recognises the entries of `ref-docs/cindyscript/differences.md` in a program that is shrunk as far
//! as it goes, so that whatever it still holds is needed for the disagreement.

use crate::engines::Outcome;

/// The outcomes are those of the program with probes.
pub fn explaining(source: &str, ours: &Outcome, theirs: &Outcome) -> Option<&'static str> {
    let calls = |names: &[&str]| names.iter().any(|name| source.contains(name));
    let shown = [ours, theirs].map(|outcome| outcome.lines().join("\n")).join("\n");
    let shows = |words: &[&str]| words.iter().any(|word| shown.contains(word));
    let known = [
        ("a dictionary holds itself", shows(&[":..."])),
        (
            "dictionaries are ordered",
            calls(&["max(", "min(", "sort(", "set(", "~~", "common("]) && shows(&["{"]),
        ),
    ];
    known.into_iter().find(|entry| entry.1).map(|entry| entry.0)
}
