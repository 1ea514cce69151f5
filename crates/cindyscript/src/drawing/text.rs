//! Text, and tables of it.

use cindyscript_math::real;
use refcheck_canvas::{Call, Canvas, Color, Discard, Font, Paragraph, Property};

use super::pen::{line_to, move_to};
use super::style::Lettering;
use super::{Pen, Point, Style, translucent};
use crate::vm::Vm;

/// These are multiples of the font's size.
const ASCENT: f64 = 0.7 * 1.2;
const DESCENT: f64 = 0.3 * 1.2;

/// The pixels that a text covers, before it is turned.
pub(crate) struct TextBox {
    pub(crate) left: f64,
    pub(crate) right: f64,
    pub(crate) top: f64,
    pub(crate) bottom: f64,
}

impl TextBox {
    pub(crate) fn distance_to(&self, [x, y]: Point) -> f64 {
        let gap = |at: f64, from: f64, to: f64| (from - at).max(at - to).max(0.0);
        gap(x, self.left, self.right).hypot(gap(y, self.top, self.bottom))
    }
}

pub(crate) struct Table {
    /// All are equally long.
    pub(crate) rows: Vec<Vec<String>>,
    /// The size of a cell, in pixels.
    pub(crate) cell: Point,
    pub(crate) ink: Color,
    pub(crate) background: Option<Color>,
    pub(crate) has_grid: bool,
}

impl Vm {
    /// The box of a text at `position`, or else at the pixel `(0, 0)`.
    pub(crate) fn text_box(
        &mut self,
        style: &Style,
        text: &str,
        position: Option<Point>,
    ) -> TextBox {
        let measured = self.paint(style, |pen| {
            pen.set_font();
            pen.canvas.paragraph_width(text)
        });
        let (width, state) =
            (measured.unwrap_or_else(|| Discard.paragraph_width(text)), &self.graphics().state);
        let (size, align) = (style.text_size(state), style.lettering.align);
        let [x, y] =
            position.map_or([0.0; 2], |point| style.lettering.anchor(state.frame.apply(point)));
        let last = text.matches('\n').fold(y, |y, _| y + size * state.line_height);
        TextBox {
            left: x - width * align,
            right: x + width * (1.0 - align),
            top: y.min(last) - ASCENT * size,
            bottom: y.max(last) + DESCENT * size,
        }
    }
}

impl<'a> Pen<'a> {
    pub(super) fn set_text_style(&mut self) {
        let lettering = &self.style.lettering;
        let outline = lettering.outline_color.filter(|_| lettering.outline_width > 0.0);
        let outline = outline
            .map_or(Color::Clear, |color| translucent(color, self.style.opacity(self.state)));
        self.set_font();
        self.set_width(lettering.outline_width);
        self.canvas.set(Property::UndefinedLineJoin);
        self.canvas.set(Property::StrokeStyle(outline));
    }

    pub(crate) fn text(&mut self, position: Point, text: &str) {
        let lettering = &self.style.lettering;
        self.set_text_style();
        let [x, y] = lettering.anchor(self.state.frame.apply(position));
        // Only a single line is turned.
        if lettering.angle.abs() > 0.0 && !text.contains('\n') {
            self.calls([Call::Save, Call::Translate(x, y), Call::Rotate(-lettering.angle)]);
            self.lines_of_text([0.0; 2], text);
            self.canvas.call(Call::Restore);
        } else {
            self.lines_of_text([x, y], text);
        }
    }

    /// `corner` is the lower left one.
    pub(crate) fn table(&mut self, corner: Point, table: &Table) {
        let Table { ref rows, cell, ink, background, has_grid } = *table;
        let (lettering, columns) = (&self.style.lettering, rows.first().map_or(1, Vec::len));
        let [width, height] = [columns as f64 * cell[0], rows.len() as f64 * cell[1]];
        let [left, bottom] = lettering.anchor(self.state.frame.apply(corner));
        let top = bottom - height;
        self.canvas.set(Property::Font(self.font()));
        if let Some(background) = background {
            self.canvas.set(Property::FillStyle(background));
            self.canvas.call(Call::FillRect([left, top, width, height]));
        }
        if has_grid {
            self.begin_curve();
            for y in (1..rows.len()).map(|row| top + row as f64 * cell[1]) {
                self.calls([move_to([left, y]), line_to([left + width, y])]);
            }
            for x in (1..columns).map(|column| left + column as f64 * cell[0]) {
                self.calls([move_to([x, top]), line_to([x, top + height])]);
            }
            self.canvas.call(Call::Stroke);
            self.set_width(self.line_size() + 1.0);
            self.calls([Call::BeginPath, Call::Rect([left, top, width, height]), Call::Stroke]);
        }
        let indent = lettering.align * cell[0] + (1.0 - 2.0 * lettering.align) * cell[1] * 0.3;
        let [x, y] = [left + indent, top + cell[1] * 0.7];
        self.canvas.set(Property::FillStyle(ink));
        for (row, texts) in rows.iter().enumerate() {
            for (column, text) in texts.iter().enumerate() {
                self.lines_of_text([x + column as f64 * cell[0], y + row as f64 * cell[1]], text);
            }
        }
    }

    fn lines_of_text(&mut self, origin: Point, text: &str) {
        self.canvas.paragraph(Paragraph {
            text,
            origin,
            align: self.style.lettering.align,
            line_height: self.text_size() * self.state.line_height,
            is_outlined: *self.line_width > 0.0,
        });
    }

    fn set_font(&mut self) {
        self.canvas.set(Property::FillStyle(self.style.ink(
            self.state,
            self.style.color,
            self.state.text_color,
        )));
        self.canvas.set(Property::Font(self.font()));
    }

    fn text_size(&self) -> f64 {
        self.style.text_size(self.state)
    }

    fn font(&self) -> Font<'a> {
        let Lettering { bold, italic, ref family, .. } = self.style.lettering;
        let size = real::round(self.text_size() * 10.0) / 10.0;
        Font { bold, italic, size, family: family.as_deref().unwrap_or("sans-serif") }
    }
}
