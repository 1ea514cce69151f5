//! Compares two outcomes. Each exemption is an entry of `ref-docs/cindyscript/differences.md`.

use crate::engines::Outcome;
use crate::program::PROBE;

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Agree,
    Exempt(&'static str),
    Disagree,
}

pub fn compare(ours: &Outcome, theirs: &Outcome) -> Verdict {
    let (our_lines, their_lines) = (ours.lines(), theirs.lines());
    if our_lines.len() == their_lines.len()
        && our_lines.iter().zip(&their_lines).all(|(a, b)| is_close(a, b))
    {
        Verdict::Agree
    } else {
        first_difference(ours, theirs).map_or(Verdict::Disagree, Verdict::Exempt)
    }
}

/// The documented difference that explains where two outcomes part, if there is one.
pub fn first_difference(ours: &Outcome, theirs: &Outcome) -> Option<&'static str> {
    if theirs.result.as_ref().is_err_and(|error| !error.starts_with("CindyScriptParseError")) {
        return Some("CindyJS throws or hangs");
    }
    for (ours, theirs) in ours.lines().iter().zip(&theirs.lines()) {
        let is_probe = theirs.starts_with(&format!("* {PROBE}"));
        let has =
            |words: &[&str]| words.iter().any(|word| ours.contains(word) || theirs.contains(word));
        match is_close(ours, theirs) {
            true if !is_probe => {}
            _ if has(&["_??_", "_?_"]) => {
                return Some("CindyJS has a value that is none of the language");
            }
            _ if has(&["NaN", "Infinity", "null"]) => return Some("a number is not finite"),
            true => {}
            false => return None,
        }
    }
    None
}

/// Whether two lines are the same but for rounding. Values print with four decimals.
pub fn is_close(a: &str, b: &str) -> bool {
    let absolute = if a.starts_with('D') { 1e-6 } else { 1.5e-4 };
    let (mut a, mut b) = (a, b);
    loop {
        (a, b) = match (number(a), number(b), a.chars().next()) {
            (Some((x, a)), Some((y, b)), _)
                if (x - y).abs() <= f64::max(absolute, 1e-9 * x.abs()) =>
            {
                (a, b)
            }
            (None, None, Some(c)) if b.starts_with(c) => (&a[c.len_utf8()..], &b[c.len_utf8()..]),
            _ => return a.is_empty() && b.is_empty(),
        };
    }
}

/// The number that a text starts with, and the rest.
fn number(text: &str) -> Option<(f64, &str)> {
    text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()).then_some(())?;
    let longest =
        text.find(|c: char| !c.is_ascii_digit() && !"+-.e".contains(c)).unwrap_or(text.len());
    (1..=longest).rev().find_map(|end| Some((text[..end].parse().ok()?, &text[end..])))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn giving(value: &str) -> Outcome {
        Outcome {
            result: Ok(value.into()),
            output: Vec::new(),
            trace: Vec::new(),
            is_stopped: false,
        }
    }

    #[test]
    fn only_rounding_is_forgiven() {
        let verdict = |ours, theirs| compare(&giving(ours), &giving(theirs));
        assert_eq!(verdict("[0.3333, 1e+21]", "[0.3334, 1.0000000000000001e+21]"), Verdict::Agree);
        assert_eq!(verdict("0.3333", "0.3336"), Verdict::Disagree);
        assert_eq!(verdict("[1]", "[1, 2]"), Verdict::Disagree);
        assert_eq!(verdict("___", "1"), Verdict::Disagree);
        assert!(matches!(verdict("___", "_??_"), Verdict::Exempt(_)));
        assert!(!is_close("D moveTo(1.00001, 2)", "D moveTo(1, 2)"));
    }
}
