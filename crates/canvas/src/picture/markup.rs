//! Breaks a text into lines, and those into words and the formulas between two `$`.

use super::font::TextStyle;
use super::tex::{self, Mark};

#[derive(Default)]
pub(super) struct Line<'a> {
    /// Each with its distance from the start.
    pub pieces: Vec<(f64, Piece<'a>)>,
    pub width: f64,
    /// A formula that stays as it was written.
    pub refused: Option<&'a str>,
}

pub(super) enum Piece<'a> {
    Words(&'a str),
    Formula(Vec<Mark>),
}

/// A formula may span lines of the source. One that cannot be typeset stays as it was written.
pub(super) fn lines<'a>(text: &'a str, font: &TextStyle) -> Vec<Line<'a>> {
    let mut lines = vec![Line::default()];
    let dollars: Vec<_> = text.match_indices('$').map(|(at, _)| at).collect();
    let mut done = 0;
    for &[open, close] in dollars.as_chunks().0 {
        if let Some((marks, width)) = tex::typeset(&text[open + 1..close], font) {
            add_words(&mut lines, &text[done..open], font);
            add(&mut lines, Piece::Formula(marks), width);
            done = close + 1;
        } else {
            lines[0].refused.get_or_insert(&text[open..=close]);
        }
    }
    add_words(&mut lines, &text[done..], font);
    lines
}

fn add_words<'a>(lines: &mut Vec<Line<'a>>, text: &'a str, font: &TextStyle) {
    for (index, words) in text.split('\n').enumerate() {
        lines.extend((index > 0).then(Line::default));
        add(lines, Piece::Words(words), font.width(words));
    }
}

fn add<'a>(lines: &mut [Line<'a>], piece: Piece<'a>, width: f64) {
    if let Some(line) = lines.last_mut() {
        line.pieces.push((line.width, piece));
        line.width += width;
    }
}
