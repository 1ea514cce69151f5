//! Compares texts whose measurements may differ a little.

use super::wildcard::{self, WILDCARD};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tolerance {
    #[default]
    Exact,
    /// Numbers may differ by this much, absolutely or relatively. Digits in a string or a name are
    /// no number.
    Numbers(f64),
    /// Numbers inside the tags of a picture may differ by this much. Its text may not.
    Picture(f64),
}

/// A piece of text, and the complex number that it is.
type Token<'a> = (&'a str, Option<[f64; 2]>);

impl Tolerance {
    pub(crate) fn same(self, left: &str, right: &str) -> bool {
        left == right
            || match self {
                Self::Exact => false,
                Self::Numbers(_) => self.same_tokens(measurements(left), measurements(right)),
                Self::Picture(_) => {
                    let (left, right) = (tags(left), tags(right));
                    left.len() == right.len()
                        && left.iter().zip(right).all(|(left, right)| {
                            left.1 == right.1
                                && self.same_tokens(coordinates(left.0), coordinates(right.0))
                        })
                }
            }
    }

    /// The same, where `expected` has wildcards.
    pub(super) fn matches(self, expected: &str, actual: &str) -> bool {
        wildcard::matches(expected, actual)
            || self != Self::Exact && {
                let tokens: Vec<_> = measurements(expected).collect();
                let pieces = tokens.split(|(text, _)| *text == WILDCARD).map(<[_]>::to_vec);
                // Dots of the actual text are just dots, in a wildcard's place or not.
                let actual: Vec<_> = measurements(actual).collect();
                wildcard::matches_by(&pieces.collect::<Vec<_>>(), &actual, |a, b| self.close(a, b))
            }
    }

    fn same_tokens<'a>(
        self,
        mut left: impl Iterator<Item = Token<'a>>,
        mut right: impl Iterator<Item = Token<'a>>,
    ) -> bool {
        left.all(|left| right.next().is_some_and(|right| self.close(&left, &right)))
            && right.next().is_none()
    }

    fn close(self, left: &Token, right: &Token) -> bool {
        let Some(([a, b], [c, d])) = left.1.zip(right.1) else { return left.0 == right.0 };
        let limit = match self {
            Self::Exact => 0.0,
            Self::Numbers(limit) => limit * a.hypot(b).max(c.hypot(d)).max(1.0),
            Self::Picture(limit) => limit,
        };
        (a - c).abs() <= limit && (b - d).abs() <= limit
    }
}

/// Each tag with the text after it.
fn tags(markup: &str) -> Vec<(&str, &str)> {
    markup.split('<').map(|piece| piece.split_once('>').unwrap_or((piece, ""))).collect()
}

/// Numbers, hexadecimal colours and single characters.
fn coordinates(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let (rest, number) = match (real(text), text.chars().next()?) {
            (Some((rest, number)), _) => (rest, Some([number, 0.0])),
            (_, '#') => (text[1..].trim_start_matches(|c: char| c.is_ascii_hexdigit()), None),
            (_, other) => (&text[other.len_utf8()..], None),
        };
        Some((advance(&mut text, rest), number))
    })
}

/// Wildcards, single characters, and the numbers that stand outside strings and names.
fn measurements(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    // How many of the next bytes are plain text.
    let mut literal = 0;
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        if literal == 0 && !text.starts_with(WILDCARD) {
            literal = quoted(text).or_else(|| code(text)).unwrap_or(0);
            if let Some((rest, number)) = complex(text).filter(|_| literal == 0) {
                return Some((advance(&mut text, rest), Some(number)));
            }
            literal = literal.max(name(text));
        }
        let rest = text.strip_prefix(WILDCARD).unwrap_or(&text[first.len_utf8()..]);
        let token = advance(&mut text, rest);
        literal = literal.saturating_sub(token.len());
        Some((token, None))
    })
}

fn advance<'a>(text: &mut &'a str, rest: &'a str) -> &'a str {
    let passed = &text[..text.len() - rest.len()];
    *text = rest;
    passed
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The length of the string that `text` starts with. One that is still open ends with the text.
fn quoted(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    let mut is_escaped = false;
    let end = text[1..].find(|character| {
        let ends = character == quote && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        ends
    });
    // A single quote alone is a prime or an apostrophe.
    end.map(|end| end + 2).or((quote == '"').then_some(text.len()))
}

/// The length of the name that `text` starts with, such as `x2`, `v1.2`, `#1e0000` or `SHA-256`.
fn name(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '#') {
        return 0;
    }
    let mut rest = text.strip_prefix('#').unwrap_or(text);
    loop {
        rest = rest.trim_start_matches(is_in_name);
        let after = rest.get(1..).unwrap_or_default();
        let after_digits = after.trim_start_matches(|c: char| c.is_ascii_digit());
        let goes_on = match rest.chars().next() {
            Some('.') => after_digits.len() < after.len(),
            // Before a fraction, it is a minus.
            Some('-') => after_digits.len() < after.len() && !is_fraction(after_digits),
            Some('\'') => after.starts_with(char::is_alphabetic) && text.len() - rest.len() > 1,
            _ => false,
        };
        if !goes_on {
            return text.len() - rest.len();
        }
        rest = after;
    }
}

fn is_fraction(text: &str) -> bool {
    text.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// The length of what starts as a number and is none: `1.2.3`, `0x1f` or `3fa9c1`.
fn code(text: &str) -> Option<usize> {
    let (rest, _) = real(text)?;
    let word = rest.len() - rest.trim_start_matches(is_in_name).len();
    let is_code = is_fraction(rest) || rest[..word].contains(|c: char| c.is_ascii_digit());
    is_code.then(|| text.len() - rest.trim_start_matches(|c| is_in_name(c) || c == '.').len())
}

/// A number as CindyScript, Python, MathJSON or a textbook prints it, and the text after it.
fn complex(text: &str) -> Option<(&str, [f64; 2])> {
    let mathjson = || {
        let (rest, re) = real(text.strip_prefix("[\"Complex\",")?.trim_start())?;
        let (rest, im) = real(rest.strip_prefix(',')?.trim_start())?;
        Some((rest.strip_prefix(']')?, [re, im]))
    };
    let python = || {
        let (rest, number) = sum(text.strip_prefix('(')?)?;
        let is_python = text[..text.len() - rest.len()].ends_with('j');
        Some((rest.strip_prefix(')').filter(|_| is_python)?, number))
    };
    let alone = || imaginary(text).map(|(rest, im)| (rest, [0.0, im]));
    let on_the_axis = || real(text).map(|(rest, re)| (rest, [re, 0.0]));
    mathjson().or_else(python).or_else(|| sum(text)).or_else(alone).or_else(on_the_axis)
}

fn sum(text: &str) -> Option<(&str, [f64; 2])> {
    let (rest, re) = real(text)?;
    let rest = rest.trim_start_matches(' ');
    let sign = if rest.starts_with('-') { -1.0 } else { 1.0 };
    let (rest, im) = imaginary(rest.strip_prefix(['+', '-'])?.trim_start_matches(' '))?;
    Some((rest, [re, sign * im]))
}

fn imaginary(text: &str) -> Option<(&str, f64)> {
    if let Some(factor) = text.strip_prefix("i*") {
        return real(factor);
    } else if let Some(factor) = text.strip_prefix("-i*") {
        return real(factor).map(|(rest, im)| (rest, -im));
    }
    let (rest, im) = real(text)?;
    let rest = ["im", "*i", "i", "j"].iter().find_map(|unit| rest.strip_prefix(unit))?;
    (!rest.starts_with(is_in_name)).then_some((rest, im))
}

fn real(text: &str) -> Option<(&str, f64)> {
    fn digits(text: &str) -> Option<&str> {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        (rest.len() < text.len()).then_some(rest)
    }
    let mut rest = digits(text.strip_prefix('-').unwrap_or(text))?;
    rest = rest.strip_prefix('.').and_then(digits).unwrap_or(rest);
    let exponent = rest.strip_prefix(['e', 'E']);
    let exponent = exponent.map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    rest = exponent.and_then(digits).unwrap_or(rest);
    let number: f64 = text[..text.len() - rest.len()].parse().ok()?;
    number.is_finite().then_some((rest, number))
}

#[cfg(test)]
mod tests {
    use super::Tolerance::{Exact, Numbers, Picture};

    #[test]
    fn numbers_may_differ_absolutely_or_relatively() {
        let same = |left, right| Numbers(1e-6).same(left, right);
        assert!(same("[0, 1]", "[-1e-9, 1.0000005]"));
        assert!(same("x = 1000000000", "x = 1.0000005e+9"));
        assert!(!same("1", "1.00001"));
        assert!(!same("[1, 2]", "[1,2]"));
        assert!(!same("1", "1 "));
        assert!(!same("1e999", "1"));
        assert!(!Exact.same("1", "1.0"));
    }

    #[test]
    fn digits_in_a_string_or_a_name_are_no_measurement() {
        let same = |left: &str| Numbers(1e-3).same(left, &left.replace("10001", "10002"));
        let measurements = ["10001", "[\"a\", 10001]", "it's 10001 m", "10001px", "x-1.10001"];
        assert_eq!(measurements.iter().find(|text| !same(text)), None);
        let others = ["\"order 10001\"", "{'a\\' 10001': 1}", "x10001", "id_10001", "A-10001"];
        let codes = ["v1.10001", "1.2.10001", "1.10001.2", "0x10001", "3fa10001", "#10001"];
        assert_eq!(others.iter().chain(&codes).find(|text| same(text)), None);
    }

    #[test]
    fn a_complex_number_is_one_measurement_however_it_prints() {
        let near = |other: &&str| Numbers(1e-9).same("[2, 1]", &format!("[{other}, 1]"));
        let forms = ["2 + i*1e-12", "2 - i*1e-12", "(2+1e-12j)", "2 - 1e-12i"];
        assert!(forms.iter().all(near) && near(&"[\"Complex\", 2, 1e-12]"));
        assert!(!["2 + i*1e-3", "2j", "0 + i*2", "2 + 1e-12"].iter().any(near));
        assert!(Numbers(1e-9).same("1j", "(1e-12+1j)") && Numbers(1e-9).same("i*1", "0 + i*1"));
        assert!(!Numbers(1e-9).same("1 + i*2", "1 - i*2"));
    }

    #[test]
    fn a_picture_keeps_its_text_and_colours() {
        let same = |left, right| Picture(0.01).same(left, right);
        assert!(same("<text x=\"1\">1</text>", "<text x=\"0.999\">1</text>"));
        assert!(!same("<text x=\"1\">1</text>", "<text x=\"1\">0.999</text>"));
        assert!(!same("<g x=\"500\"/>", "<g x=\"501\"/>"));
        assert!(!same("<g fill=\"#1e0000\"/>", "<g fill=\"#001e00\"/>"));
    }
}
