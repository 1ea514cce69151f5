//! Reads the `font` shorthand of CSS.

use crate::Font;

/// Pixels for each unit. Relative sizes refer to a canvas's first font, which has 10 pixels.
const UNITS: [(&str, f64); 10] = [
    ("px", 1.0),
    ("pt", 96.0 / 72.0),
    ("pc", 16.0),
    ("in", 96.0),
    ("cm", 96.0 / 2.54),
    ("mm", 96.0 / 25.4),
    ("q", 96.0 / 101.6),
    ("rem", 16.0),
    ("em", 10.0),
    ("%", 0.1),
];

const NAMED_SIZES: [(&str, f64); 8] = [
    ("xx-small", 9.0),
    ("x-small", 10.0),
    ("small", 13.0),
    ("medium", 16.0),
    ("large", 18.0),
    ("x-large", 24.0),
    ("xx-large", 32.0),
    ("xxx-large", 48.0),
];

/// Keywords, a size with perhaps a line height, and the families.
pub(crate) fn parse(text: &str) -> Option<Font<'_>> {
    let (mut bold, mut italic, mut rest) = (false, false, text);
    let size = loop {
        let word = take_word(&mut rest)?.to_ascii_lowercase();
        if let Some(size) = size(&word) {
            break size;
        }
        bold |= word.starts_with("bold") || word.parse().is_ok_and(|weight: f64| weight >= 600.0);
        italic |= word == "italic" || word == "oblique";
    };
    if let Some(line_height) = rest.trim_start().strip_prefix('/') {
        rest = line_height;
        take_word(&mut rest)?;
    }
    let family = rest.trim();
    (!family.is_empty()).then_some(Font { bold, italic, size, family })
}

fn take_word<'a>(text: &mut &'a str) -> Option<&'a str> {
    let trimmed = text.trim_start();
    let (word, rest) = trimmed.split_at(trimmed.find([' ', '\t', '\n', '/', '"', '\''])?);
    *text = rest;
    (!word.is_empty()).then_some(word)
}

fn size(word: &str) -> Option<f64> {
    let named = NAMED_SIZES.iter().find(|(name, _)| *name == word).map(|(_, size)| *size);
    let measured =
        |(unit, pixels): &(&str, f64)| Some(word.strip_suffix(unit)?.parse::<f64>().ok()? * pixels);
    named.or_else(|| UNITS.iter().find_map(measured))
}
