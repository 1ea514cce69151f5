//! What a program did, and whether two engines did the same.

#[derive(Clone)]
pub struct Outcome {
    pub output: Vec<String>,
    pub trace: Vec<String>,
    pub end: End,
}

#[derive(Clone, PartialEq, Eq)]
pub enum End {
    Value(String),
    Error(String),
    /// An exception of JavaScript itself.
    Threw(String),
    /// It ran out of time, or into another limit.
    Endless,
}

impl Outcome {
    /// The lines of an example, in the order in which they came about as far as that is known.
    pub fn lines(&self) -> Vec<String> {
        let end = match &self.end {
            End::Value(value) => format!("< {value}"),
            End::Error(error) | End::Threw(error) => format!("! {error}"),
            End::Endless => "! no end".into(),
        };
        let output = self.output.iter().map(|line| format!("* {line}"));
        output.chain(self.trace.iter().map(|line| format!("D {line}"))).chain([end]).collect()
    }

    pub fn as_expectations(&self) -> String {
        self.lines().iter().map(|line| format!("    {line}\n")).collect()
    }

    /// The first line that differs, and what `other` has in its place.
    pub fn first_unlike(&self, other: &Self) -> Option<(String, String)> {
        // Only a last line starts as an end does, so a missing line shows as another one.
        self.lines().into_iter().zip(other.lines()).find(|(a, b)| !is_close(a, b))
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        self.end != End::Endless && self.first_unlike(other).is_none()
    }
}

/// Whether two lines are the same but for rounding. Values print with four decimals.
pub fn is_close(a: &str, b: &str) -> bool {
    is_within(if a.starts_with('D') { 1e-6 } else { 1.5e-4 }, a, b)
}

/// Whether two lines are the same but for the sign of every imaginary part, of which there is one.
pub fn are_conjugates(a: &str, b: &str) -> bool {
    let parts: Vec<_> = a.split(" - i*").map(|part| part.replace(" + i*", " - i*")).collect();
    a.contains(" i*") && is_close(&parts.join(" + i*"), b)
}

/// Whether two texts differ only in their numbers, each by at most `absolute` or a billionth.
pub fn is_within(absolute: f64, mut a: &str, mut b: &str) -> bool {
    loop {
        (a, b) = match (number(a), number(b), a.chars().next()) {
            (Some((x, a)), Some((y, b)), _)
                if x == y || (x - y).abs() <= f64::max(absolute, 1e-9 * x.abs()) =>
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

    #[test]
    fn only_rounding_is_forgiven() {
        assert!(is_close("[0.3333, 1e+21]", "[0.3334, 1.0000000000000001e+21]"));
        for (a, b) in [("0.3333", "0.3336"), ("[1]", "[1, 2]"), ("___", "1"), ("NaN", "3")] {
            assert!(!is_close(a, b), "{a} and {b}");
        }
        assert!(!is_close("D moveTo(1.00001, 2)", "D moveTo(1, 2)"));
    }
}
