//! Lets RaTeX lay out a formula, and takes the glyphs from KaTeX's fonts.

use ratex_font::FontId;
use ratex_layout::LayoutOptions;
use ratex_types::{Color, DisplayItem, MathStyle, PathCommand};
use ttf_parser::Face;

use super::Mark;
use crate::picture::font::{TextStyle, add_glyph};
use crate::picture::path::{Affine, Path, Segment};

/// Typesetting cannot be interrupted, so a longer formula stays plain.
const MAX_BYTES: usize = 10_000;

/// Stands for the colour of the text. No formula can name it.
const INHERITED: Color = Color { r: -1.0, g: -1.0, b: -1.0, a: 1.0 };

/// The width of the lines that are strokes, such as that of `\cancel`, in ems.
const RULE: f64 = 0.046;

/// Cinderella's commands that TeX lacks, or has for something else.
const COMMANDS: [(&str, &str); 16] = [
    ("mbox", r"\text"),
    ("lamda", r"\lambda"),
    ("Lamda", r"\Lambda"),
    ("my", r"\mu"),
    ("My", r"\Mu"),
    ("ny", r"\nu"),
    ("Ny", r"\Nu"),
    ("ypsilon", r"\upsilon"),
    ("Ypsilon", r"\Upsilon"),
    ("C", r"{\mathbb C}"),
    ("H", r"{\mathbb H}"),
    ("P", r"{\mathbb P}"),
    ("Q", r"{\mathbb Q}"),
    ("slash", "/"),
    ("arccot", r"\operatorname{arccot}"),
    ("arcsec", r"\operatorname{arcsec}"),
];

pub(super) fn typeset(source: &str, font: &TextStyle) -> Option<(Vec<Mark>, f64)> {
    if source.len() > MAX_BYTES {
        return None;
    }
    let tree = ratex_parser::parse(&in_plain_tex(source)).ok()?;
    let options = LayoutOptions { style: MathStyle::Text, color: INHERITED, ..Default::default() };
    let layout = ratex_layout::layout(&tree, &options);
    ratex_layout::validate_layout(&layout).ok()?;
    let list = ratex_layout::to_display_list(&layout);
    let em = font.size;
    let to_pixels = Affine([em, 0.0, 0.0, em, 0.0, -list.height * em]);
    let mut marks: Vec<Mark> = Vec::new();
    for item in &list.items {
        let (outline, color) = outline(item, font);
        let color = (color.r >= 0.0).then(|| [color.r, color.g, color.b].map(channel));
        marks.push(Mark { outline: outline.mapped(to_pixels), color });
    }
    Some((marks, list.width * em))
}

fn channel(fraction: f32) -> u8 {
    (fraction * 255.0).round() as u8
}

fn in_plain_tex(source: &str) -> String {
    let (mut plain, mut rest) = (String::new(), source);
    while let Some((before, command)) = rest.split_once('\\') {
        let letters = command.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (name, after) = command.split_at(command.ceil_char_boundary(letters.max(1)));
        plain.push_str(before);
        match COMMANDS.iter().find(|(known, _)| *known == name) {
            Some((_, meaning)) => plain.push_str(meaning),
            None => plain.extend(["\\", name]),
        }
        rest = after;
    }
    plain + rest
}

/// In ems from the formula's upper left corner.
fn outline(item: &DisplayItem, text_font: &TextStyle) -> (Path, Color) {
    match *item {
        DisplayItem::GlyphPath { x, y, scale, ref font, char_code, color } => {
            let outline = glyph(font, char_code).unwrap_or_else(|| {
                let character = char::from_u32(char_code).unwrap_or_default();
                TextStyle { size: 1.0, ..text_font.clone() }
                    .outline(&character.to_string(), [0.0; 2])
            });
            (outline.mapped(Affine([scale, 0.0, 0.0, scale, x, y])), color)
        }
        DisplayItem::Line { x, y, width, thickness, color, .. } => {
            (Path::rectangle([x, y - thickness / 2.0, width, thickness], Affine::IDENTITY), color)
        }
        DisplayItem::Rect { x, y, width, height, color } => {
            (Path::rectangle([x, y, width, height], Affine::IDENTITY), color)
        }
        DisplayItem::Path { x, y, ref commands, fill, color } => {
            let path = Path(commands.iter().map(segment).collect());
            (if fill { path } else { thickened(&path) }.mapped(Affine::translation(x, y)), color)
        }
    }
}

fn glyph(font: &str, code: u32) -> Option<Path> {
    let file = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{font}.ttf"))?;
    let face = Face::parse(&file, 0).ok()?;
    let glyph = face.glyph_index(ratex_font::katex_ttf_glyph_char(FontId::parse(font)?, code))?;
    let (mut path, unit) = (Path::default(), f64::from(face.units_per_em()).recip());
    add_glyph(&mut path, &face, glyph, Affine::scaling(unit, -unit));
    Some(path)
}

fn segment(command: &PathCommand) -> Segment {
    match *command {
        PathCommand::MoveTo { x, y } => Segment::Move([x, y]),
        PathCommand::LineTo { x, y } => Segment::Line([x, y]),
        PathCommand::QuadTo { x1, y1, x, y } => Segment::Quadratic([x1, y1], [x, y]),
        PathCommand::CubicTo { x1, y1, x2, y2, x, y } => Segment::Cubic([x1, y1], [x2, y2], [x, y]),
        PathCommand::Close => Segment::Close,
    }
}

/// A thin bar along each chord of a path.
fn thickened(path: &Path) -> Path {
    let (mut bars, mut pen) = (Path::default(), [0.0; 2]);
    for &segment in &path.0 {
        match segment {
            Segment::Move(to) => pen = to,
            Segment::Line(to) | Segment::Quadratic(_, to) | Segment::Cubic(_, _, to) => {
                let [dx, dy] = [to[0] - pen[0], to[1] - pen[1]];
                let across = RULE / libm::hypot(dx, dy);
                let along = Affine([dx, dy, -dy * across, dx * across, pen[0], pen[1]]);
                bars.push_rectangle([0.0, -0.5, 1.0, 1.0], along);
                pen = to;
            }
            Segment::Close => {}
        }
    }
    bars
}
