//! The interface that interpreters draw on.

use crate::{Call, Error, Property};

/// The width and the height of a traced canvas, and of a picture unless it is told otherwise.
pub const DEFAULT_SIZE: (u32, u32) = (640, 480);

/// Something to draw on.
///
/// Drawing itself never fails. A back end that is full drops further calls and says so in
/// [`Canvas::status`], which an interpreter checks now and then to stop an endless drawing.
pub trait Canvas {
    /// Calls a method.
    fn call(&mut self, call: Call<'_>);

    /// Assigns to a property.
    fn set(&mut self, property: Property<'_>);

    /// The width of a line of text in the current font. Without a font, it is 8 pixels for each
    /// UTF-16 unit.
    fn text_width(&self, text: &str) -> f64 {
        8.0 * text.encode_utf16().count() as f64
    }

    /// Draws a line of text so that the fraction `align` of its width lies left of `x`.
    ///
    /// Prefer this to measuring: each side of a [`Tee`] then aligns by its own widths.
    fn aligned_text(&mut self, paint: TextPaint, text: &str, x: f64, y: f64, align: f64) {
        let x = x - self.text_width(text) * align;
        self.call(match paint {
            TextPaint::Fill => Call::FillText(text, x, y),
            TextPaint::Stroke => Call::StrokeText(text, x, y),
        });
    }

    /// Draws lines of text. Pictures typeset what stands between two `$` as TeX.
    fn paragraph(&mut self, paragraph: Paragraph<'_>) {
        let Paragraph { text, origin: [x, mut y], align, line_height, is_outlined } = paragraph;
        for line in text.split('\n') {
            if is_outlined {
                self.aligned_text(TextPaint::Stroke, line, x, y, align);
            }
            self.aligned_text(TextPaint::Fill, line, x, y, align);
            y += line_height;
        }
    }

    /// The width of the longest line that [`Canvas::paragraph`] would draw.
    fn paragraph_width(&self, text: &str) -> f64 {
        text.split('\n').map(|line| self.text_width(line)).fold(0.0, f64::max)
    }

    /// The width and the height, in the pixels that calls use.
    fn size(&self) -> (u32, u32) {
        DEFAULT_SIZE
    }

    /// Whether all calls are dropped, so that the caller may skip computing them.
    fn discards(&self) -> bool {
        false
    }

    /// An error if the back end is full.
    fn status(&self) -> Result<(), Error> {
        Ok(())
    }
}

/// Whether text is filled or outlined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextPaint {
    /// `fillText`
    Fill,
    /// `strokeText`
    Stroke,
}

/// Lines of text, and where they stand.
#[derive(Clone, Copy, Debug)]
pub struct Paragraph<'a> {
    /// The lines, with `\n` between them.
    pub text: &'a str,
    /// A point on the first baseline.
    pub origin: [f64; 2],
    /// The fraction of each line that lies left of that point.
    pub align: f64,
    /// The distance between baselines.
    pub line_height: f64,
    /// Whether each line is outlined before it is filled.
    pub is_outlined: bool,
}

/// The canvas that drops every call.
#[derive(Clone, Copy, Debug, Default)]
pub struct Discard;

/// Feeds two canvases at once. Sizes and text widths are those of the first.
#[derive(Debug)]
pub struct Tee<A, B>(pub A, pub B);

impl Canvas for Discard {
    fn call(&mut self, _: Call<'_>) {}

    fn set(&mut self, _: Property<'_>) {}

    fn discards(&self) -> bool {
        true
    }
}

impl<A: Canvas, B: Canvas> Canvas for Tee<A, B> {
    fn call(&mut self, call: Call<'_>) {
        self.0.call(call);
        self.1.call(call);
    }

    fn set(&mut self, property: Property<'_>) {
        self.0.set(property);
        self.1.set(property);
    }

    fn text_width(&self, text: &str) -> f64 {
        if self.0.discards() { self.1.text_width(text) } else { self.0.text_width(text) }
    }

    fn aligned_text(&mut self, paint: TextPaint, text: &str, x: f64, y: f64, align: f64) {
        self.0.aligned_text(paint, text, x, y, align);
        self.1.aligned_text(paint, text, x, y, align);
    }

    fn paragraph(&mut self, paragraph: Paragraph<'_>) {
        self.0.paragraph(paragraph);
        self.1.paragraph(paragraph);
    }

    fn paragraph_width(&self, text: &str) -> f64 {
        if self.0.discards() { self.1.paragraph_width(text) } else { self.0.paragraph_width(text) }
    }

    fn size(&self) -> (u32, u32) {
        if self.0.discards() { self.1.size() } else { self.0.size() }
    }

    fn discards(&self) -> bool {
        self.0.discards() && self.1.discards()
    }

    fn status(&self) -> Result<(), Error> {
        self.0.status().and_then(|()| self.1.status())
    }
}

/// `None` discards, so a [`Tee`] of options holds whichever outputs a user asked for.
impl<C: Canvas> Canvas for Option<C> {
    fn call(&mut self, call: Call<'_>) {
        if let Some(canvas) = self {
            canvas.call(call);
        }
    }

    fn set(&mut self, property: Property<'_>) {
        if let Some(canvas) = self {
            canvas.set(property);
        }
    }

    fn text_width(&self, text: &str) -> f64 {
        self.as_ref().map_or_else(|| Discard.text_width(text), |canvas| canvas.text_width(text))
    }

    fn aligned_text(&mut self, paint: TextPaint, text: &str, x: f64, y: f64, align: f64) {
        if let Some(canvas) = self {
            canvas.aligned_text(paint, text, x, y, align);
        }
    }

    fn paragraph(&mut self, paragraph: Paragraph<'_>) {
        if let Some(canvas) = self {
            canvas.paragraph(paragraph);
        }
    }

    fn paragraph_width(&self, text: &str) -> f64 {
        self.as_ref().map_or_else(|| Discard.paragraph_width(text), |c| c.paragraph_width(text))
    }

    fn size(&self) -> (u32, u32) {
        self.as_ref().map_or(DEFAULT_SIZE, C::size)
    }

    fn discards(&self) -> bool {
        self.as_ref().is_none_or(C::discards)
    }

    fn status(&self) -> Result<(), Error> {
        self.as_ref().map_or(Ok(()), C::status)
    }
}
