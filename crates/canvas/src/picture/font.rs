//! The bundled fonts: widths and outlines. Every family is set in them.

use std::sync::{Arc, OnceLock};

use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::path::{Affine, Path, Point, Segment};
use crate::TextBaseline;

/// The font that a canvas has at the moment.
#[derive(Clone)]
pub(super) struct TextStyle {
    pub bold: bool,
    pub italic: bool,
    pub size: f64,
    pub family: Arc<str>,
}

static FILES: [&[u8]; 5] = [
    include_bytes!("../../fonts/LiberationSans-Regular.ttf"),
    include_bytes!("../../fonts/LiberationSans-Bold.ttf"),
    include_bytes!("../../fonts/LiberationSans-Italic.ttf"),
    include_bytes!("../../fonts/LiberationSans-BoldItalic.ttf"),
    include_bytes!("../../fonts/DejaVuSans-Symbols.ttf"),
];
const SYMBOLS: usize = 4;

impl TextStyle {
    pub fn width(&self, text: &str) -> f64 {
        self.lay_out(text, |_, _, _| {})
    }

    /// The shapes of a text whose baseline starts at `origin`.
    pub fn outline(&self, text: &str, origin: Point) -> Path {
        let mut path = Path::default();
        self.lay_out(text, |face, glyph, x| {
            let unit = self.unit(face);
            let map = Affine([unit, 0.0, 0.0, -unit, origin[0] + x, origin[1]]);
            add_glyph(&mut path, face, glyph, map);
        });
        path
    }

    /// How far the alphabetic baseline lies below `baseline`.
    pub fn drop_from(&self, baseline: TextBaseline) -> f64 {
        let face = face(0);
        let above = f64::from(face.typographic_ascender().unwrap_or(face.ascender()));
        let below = -f64::from(face.typographic_descender().unwrap_or(face.descender()));
        // The em square is divided as the font's typographic height is.
        let top = self.size * above / (above + below);
        match baseline {
            TextBaseline::Top => top,
            // The font names no such line, so it is put where browsers put it.
            TextBaseline::Hanging => 0.8 * f64::from(face.ascender()) * self.unit(face),
            TextBaseline::Middle => top - self.size / 2.0,
            TextBaseline::Alphabetic => 0.0,
            TextBaseline::Ideographic => f64::from(face.descender()) * self.unit(face),
            TextBaseline::Bottom => top - self.size,
        }
    }

    /// The first character of `text` that no bundled font has.
    pub fn lacks(&self, text: &str) -> Option<char> {
        let has = |character| {
            [self.face(), face(SYMBOLS)].iter().any(|face| face.glyph_index(character).is_some())
        };
        text.chars().map(shown).find(|&character| !has(character))
    }

    fn face(&self) -> &'static Face<'static> {
        face(usize::from(self.bold) + 2 * usize::from(self.italic))
    }

    /// Visits each glyph with its distance from the start, and returns the whole width.
    fn lay_out(&self, text: &str, mut visit: impl FnMut(&Face<'_>, GlyphId, f64)) -> f64 {
        let main = self.face();
        let mut x = 0.0;
        let mut previous = None;
        for character in text.chars().map(shown) {
            let own = main.glyph_index(character);
            let (face, glyph) = own
                .map(|glyph| (main, glyph))
                .or_else(|| Some((face(SYMBOLS), face(SYMBOLS).glyph_index(character)?)))
                .unwrap_or((main, GlyphId(0)));
            if let Some((left, right)) = previous.zip(own) {
                x += f64::from(kerning(main, left, right)) * self.unit(main);
            }
            visit(face, glyph, x);
            x += f64::from(face.glyph_hor_advance(glyph).unwrap_or(0)) * self.unit(face);
            previous = own;
        }
        x
    }

    fn unit(&self, face: &Face<'_>) -> f64 {
        self.size / f64::from(face.units_per_em())
    }
}

/// `map` takes the font's units to the path's.
pub(super) fn add_glyph(path: &mut Path, face: &Face<'_>, glyph: GlyphId, map: Affine) {
    face.outline_glyph(glyph, &mut Pen { path, map });
}

/// A canvas shows tabs and line breaks as spaces.
pub(super) fn shown(character: char) -> char {
    if character.is_ascii_whitespace() { ' ' } else { character }
}

fn face(index: usize) -> &'static Face<'static> {
    static FACES: [OnceLock<Box<Face<'static>>>; 5] = [const { OnceLock::new() }; 5];
    FACES[index]
        .get_or_init(|| Box::new(Face::parse(FILES[index], 0).expect("a bundled font is valid")))
}

fn kerning(face: &Face<'_>, left: GlyphId, right: GlyphId) -> i16 {
    let mut tables = face.tables().kern.into_iter().flat_map(|kern| kern.subtables);
    tables.find_map(|table| table.glyphs_kerning(left, right)).unwrap_or(0)
}

struct Pen<'a> {
    path: &'a mut Path,
    map: Affine,
}

impl OutlineBuilder for Pen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.push(Segment::Move(point(x, y)), self.map);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.push(Segment::Line(point(x, y)), self.map);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.push(Segment::Quadratic(point(x1, y1), point(x, y)), self.map);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.push(Segment::Cubic(point(x1, y1), point(x2, y2), point(x, y)), self.map);
    }

    fn close(&mut self) {
        self.path.push(Segment::Close, self.map);
    }
}

fn point(x: f32, y: f32) -> Point {
    [x.into(), y.into()]
}
