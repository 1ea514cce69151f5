//! Compares texts whose numbers may differ a little.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tolerance {
    Exact,
    /// Numbers may differ by this much, absolutely or relatively.
    Numbers(f64),
    /// Numbers inside the tags of a picture may differ by this much. Its text may not.
    Picture(f64),
}

impl Tolerance {
    pub(crate) fn same(self, left: &str, right: &str) -> bool {
        left == right
            || match self {
                Self::Exact => false,
                Self::Numbers(limit) => same_but_for_numbers(left, right, |x, y| {
                    (x - y).abs() <= limit * x.abs().max(y.abs()).max(1.0)
                }),
                Self::Picture(limit) => {
                    let is_close = |x: f64, y: f64| (x - y).abs() <= limit;
                    let (left, right) = (tags(left), tags(right));
                    left.len() == right.len()
                        && left.iter().zip(right).all(|(left, right)| {
                            left.1 == right.1 && same_but_for_numbers(left.0, right.0, is_close)
                        })
                }
            }
    }
}

/// Each tag with the text after it.
fn tags(markup: &str) -> Vec<(&str, &str)> {
    markup.split('<').map(|piece| piece.split_once('>').unwrap_or((piece, ""))).collect()
}

fn same_but_for_numbers(left: &str, right: &str, is_close: impl Fn(f64, f64) -> bool) -> bool {
    let (mut left, mut right) = (left, right);
    while !left.is_empty() && !right.is_empty() {
        let ((a, x), (b, y)) = (token(left), token(right));
        if a != b && !x.zip(y).is_some_and(|(x, y)| is_close(x, y)) {
            return false;
        }
        (left, right) = (&left[a.len()..], &right[b.len()..]);
    }
    left == right
}

/// The number, hexadecimal colour or single character that `text` starts with.
fn token(text: &str) -> (&str, Option<f64>) {
    let bytes = text.as_bytes();
    let span = |from: usize, test: fn(&u8) -> bool| {
        from + bytes.iter().skip(from).take_while(|byte| test(byte)).count()
    };
    // The end of the digits after `prefix` bytes at `from`, or `from` if there are none.
    let digits = |from: usize, prefix: usize| match span(from + prefix, u8::is_ascii_digit) {
        end if end > from + prefix => end,
        _ => from,
    };
    let mut end = digits(0, usize::from(bytes[0] == b'-'));
    if end == 0 {
        let end = if bytes[0] == b'#' { span(1, u8::is_ascii_hexdigit) } else { 1 };
        return (&text[..text.ceil_char_boundary(end)], None);
    }
    if bytes.get(end) == Some(&b'.') {
        end = digits(end, 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'+' | b'-', ..] => end = digits(end, 2),
        [b'e' | b'E', ..] => end = digits(end, 1),
        _ => {}
    }
    (&text[..end], text[..end].parse().ok().filter(|number: &f64| number.is_finite()))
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
    fn a_picture_keeps_its_text_and_colours() {
        let same = |left, right| Picture(0.01).same(left, right);
        assert!(same("<text x=\"1\">1</text>", "<text x=\"0.999\">1</text>"));
        assert!(!same("<text x=\"1\">1</text>", "<text x=\"1\">0.999</text>"));
        assert!(!same("<g x=\"500\"/>", "<g x=\"501\"/>"));
        assert!(!same("<g fill=\"#1e0000\"/>", "<g fill=\"#001e00\"/>"));
    }
}
