//! Numbers as text, and text as numbers, by JavaScript's rules.

use std::f64::consts::TAU;

use crate::{Complex, real};

/// Appends `z` as `print` shows it: rounded to four decimals.
pub fn write_number(out: &mut String, z: Complex) {
    write_rounded(out, z, 1e4);
}

/// Appends the angle `radians` in degrees, rounded to one decimal.
pub fn write_angle(out: &mut String, radians: Complex) {
    let start = out.len();
    if write_rounded(out, radians.scale(360.0 * (1.0 / TAU)), 1e1) {
        out.insert(start, '(');
        out.push(')');
    }
    out.push('°');
}

/// The shortest text that reads back as `x`.
pub fn exact(x: f64) -> String {
    ryu_js::Buffer::new().format(x).to_owned()
}

/// `x` with `decimals` digits after the point. With `trim`, digits that add nothing are left out.
pub fn fixed(x: f64, decimals: u8, trim: bool) -> String {
    let mut text = ryu_js::Buffer::new().format_to_fixed(x, decimals.min(100)).to_owned();
    // Each of the first fifteen digits tells two numbers apart.
    if trim && text.len() <= 15 && text.contains('.') {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    } else if trim && x.is_finite() {
        let value = text.parse::<f64>();
        while text[..text.len() - 1].parse::<f64>() == value {
            text.pop();
        }
    }
    text
}

/// Reads a number as JavaScript's `Number` does. Blank text is zero.
pub fn parse(text: &str) -> Option<f64> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let radix = match text.as_bytes() {
        [] => return Some(0.0),
        [b'0', b'x' | b'X', _, ..] => 16,
        [b'0', b'o' | b'O', _, ..] => 8,
        [b'0', b'b' | b'B', _, ..] => 2,
        _ => {
            // Rust also reads "inf" and "nan", in any case.
            let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
            let is_word = digits.starts_with(char::is_alphabetic) && digits != "Infinity";
            return if is_word { None } else { text.parse().ok() };
        }
    };
    let digit =
        |value: f64, c: char| Some(value * f64::from(radix) + f64::from(c.to_digit(radix)?));
    text[2..].chars().try_fold(0.0, digit)
}

/// Returns whether an imaginary part was written.
fn write_rounded(out: &mut String, z: Complex, scale: f64) -> bool {
    let rounded = |x: f64| real::round(x * scale) / scale;
    let mut buffer = ryu_js::Buffer::new();
    out.push_str(buffer.format(rounded(z.re)));
    let imaginary = rounded(z.im);
    if imaginary != 0.0 {
        out.push_str(if imaginary > 0.0 { " + i*" } else { " - i*" });
        out.push_str(buffer.format(imaginary.abs()));
    }
    imaginary != 0.0
}
