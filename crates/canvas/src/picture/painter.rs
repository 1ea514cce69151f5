//! The state of a 2D context: current path, properties, transformation and saved states.

use std::sync::Arc;

use super::PictureOptions;
use super::font::TextStyle;
use super::markup::{self, Piece};
use super::path::{Affine, Path, Point, Segment, all_finite};
use super::tex::Mark;
use crate::style::Ink;
use crate::{
    Call, Composite, Error, FillRule, Image, LineCap, LineJoin, Paragraph, Property, TextAlign,
    TextBaseline,
};

/// A bound on the segments in the current and the clipping paths, plus the saved states.
const MAX_HELD: usize = 4_000_000;

/// What a picture format has to do.
pub(super) trait Surface {
    /// Paints a path, to which `map` is applied together with the pen.
    fn shape(&mut self, path: &Path, map: Affine, ink: Ink, mode: Mode<'_>);
    fn text(&mut self, text: Text<'_>, map: Affine, ink: Ink, mode: Mode<'_>);
    /// Paints an image with its pixel coordinates mapped by `map`.
    fn image(&mut self, image: &Image, map: Affine, alpha: f64, smooth: bool);
    /// Sets how the following shapes, texts and images combine with what is there.
    fn compose(&mut self, mode: Composite);
    /// What the format could not show as a browser would.
    fn warning(&self) -> Option<String>;
    fn clear(&mut self, path: &Path);
    /// Clears everything. No clipping path is in force.
    fn clear_all(&mut self);
    fn push_clip(&mut self, path: &Path, rule: FillRule);
    /// Keeps only the first `count` clipping paths.
    fn keep_clips(&mut self, count: usize);
    fn status(&self) -> Result<(), Error> {
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Mode<'a> {
    Fill(FillRule),
    Stroke(&'a Pen),
}

#[derive(Clone)]
pub(super) struct Pen {
    pub width: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    pub miter_limit: f64,
    /// An even number of lengths.
    pub dash: Arc<[f64]>,
    pub dash_offset: f64,
}

pub(super) struct Text<'a> {
    pub text: &'a str,
    pub origin: Point,
    pub style: &'a TextStyle,
}

pub(super) struct Painter<S> {
    pub surface: S,
    pub options: PictureOptions,
    /// Already transformed, since a transformation only affects the segments after it.
    path: Path,
    state: State,
    saved: Vec<State>,
    /// The first formula that could not be typeset.
    refused: Option<String>,
}

#[derive(Clone)]
struct State {
    map: Affine,
    fill: Ink,
    stroke: Ink,
    alpha: f64,
    pen: Pen,
    font: TextStyle,
    align: TextAlign,
    baseline: TextBaseline,
    composite: Composite,
    smooth: bool,
    clips: usize,
    clip_segments: usize,
}

impl<S: Surface> Painter<S> {
    pub fn new(surface: S, options: PictureOptions) -> Self {
        Painter {
            surface,
            options,
            path: Path::default(),
            state: State::new(),
            saved: Vec::new(),
            refused: None,
        }
    }

    pub fn call(&mut self, call: Call<'_>) {
        if self.status().is_err() {
            return;
        }
        let map = self.state.map;
        match call {
            Call::BeginPath => self.path.0.clear(),
            Call::ClosePath => self.path.push(Segment::Close, map),
            Call::MoveTo(x, y) => self.path.push(Segment::Move([x, y]), map),
            Call::LineTo(x, y) => self.path.push(Segment::Line([x, y]), map),
            Call::QuadraticCurveTo([a, b, x, y]) => {
                self.path.push(Segment::Quadratic([a, b], [x, y]), map);
            }
            Call::BezierCurveTo([a, b, c, d, x, y]) => {
                self.path.push(Segment::Cubic([a, b], [c, d], [x, y]), map);
            }
            Call::Arc([x, y, radius, start, end], anticlockwise) => {
                let arc = [x, y, radius, radius, 0.0, start, end];
                self.path.push_ellipse(arc, anticlockwise == Some(true), map);
            }
            Call::Ellipse(arc, anticlockwise) => {
                self.path.push_ellipse(*arc, anticlockwise == Some(true), map);
            }
            Call::ArcTo(corner) => self.path.push_rounded_corner(corner, map),
            Call::RoundRect(rectangle, radii) => {
                self.path.push_rounded_rectangle(rectangle, radii, map)
            }
            Call::Rect(rectangle) => self.path.push_rectangle(rectangle, map),
            Call::Fill(rule) => self.state.fill(&self.path, rule, &mut self.surface),
            Call::Stroke => self.state.stroke(&self.path, &mut self.surface),
            Call::Clip(rule) => self.clip(rule.unwrap_or(FillRule::NonZero)),
            Call::FillRect(rectangle) => {
                self.state.fill(&Path::rectangle(rectangle, map), None, &mut self.surface);
            }
            Call::StrokeRect(rectangle) => {
                self.state.stroke(&Path::rectangle(rectangle, map), &mut self.surface);
            }
            Call::ClearRect(rectangle) => self.clear(rectangle),
            Call::Save => self.saved.push(self.state.clone()),
            Call::Restore => self.restore(),
            Call::Translate(x, y) => self.state.transform(map, Affine::translation(x, y)),
            Call::Rotate(angle) => self.state.transform(map, Affine::rotation(angle)),
            Call::Scale(x, y) => self.state.transform(map, Affine::scaling(x, y)),
            Call::Transform(matrix) => self.state.transform(map, Affine(matrix)),
            Call::SetTransform(matrix) => self.state.transform(Affine::IDENTITY, Affine(matrix)),
            Call::SetLineDash(pattern) => self.state.pen.set_dash(pattern),
            Call::FillText(text, x, y) => self.text(text, [x, y], false),
            Call::StrokeText(text, x, y) => self.text(text, [x, y], true),
            Call::FillTextWithin(text, place) => self.text_within(text, place, false),
            Call::StrokeTextWithin(text, place) => self.text_within(text, place, true),
            Call::Reset => self.reset(),
            Call::DrawImage(image, x, y, size) => self.image(image, [x, y], size),
        }
    }

    pub fn set(&mut self, property: Property<'_>) {
        let state = &mut self.state;
        let positive = |number: f64| number > 0.0 && number.is_finite();
        match property {
            Property::FillStyle(color) => state.fill = color.resolve().unwrap_or(state.fill),
            Property::StrokeStyle(color) => state.stroke = color.resolve().unwrap_or(state.stroke),
            Property::LineWidth(width) if positive(width) => state.pen.width = width,
            Property::LineCap(cap) => state.pen.cap = cap,
            Property::LineJoin(join) => state.pen.join = join,
            Property::MiterLimit(limit) if positive(limit) => state.pen.miter_limit = limit,
            Property::GlobalAlpha(alpha) if (0.0..=1.0).contains(&alpha) => state.alpha = alpha,
            Property::Font(font) if font.size >= 0.0 && font.size.is_finite() => {
                // Browsers cap the size in the same way.
                let (size, family) = (font.size.min(1e4), font.family.into());
                state.font = TextStyle { bold: font.bold, italic: font.italic, size, family };
            }
            Property::TextAlign(align) => state.align = align,
            Property::ImageSmoothingEnabled(smooth) => state.smooth = smooth,
            Property::TextBaseline(baseline) => state.baseline = baseline,
            Property::LineDashOffset(offset) if offset.is_finite() => {
                state.pen.dash_offset = offset
            }
            Property::GlobalCompositeOperation(mode) => {
                state.composite = mode;
                self.surface.compose(mode);
            }
            Property::PictureDash(pattern) => state.pen.set_dash(pattern),
            _ => {}
        }
    }

    /// Like [`Canvas::paragraph`](crate::Canvas::paragraph), with the formulas typeset.
    pub fn paragraph(&mut self, paragraph: Paragraph<'_>) {
        let mut y = paragraph.origin[1];
        for line in markup::lines(paragraph.text, &self.state.font) {
            self.refused = self.refused.take().or_else(|| line.refused.map(String::from));
            let start = paragraph.origin[0] - line.width * paragraph.align;
            for outlined in [true, false].into_iter().skip(usize::from(!paragraph.is_outlined)) {
                for (offset, piece) in &line.pieces {
                    match piece {
                        _ if self.status().is_err() => return,
                        Piece::Words(words) => self.text(words, [start + offset, y], outlined),
                        Piece::Formula(marks) => self.formula(marks, [start + offset, y], outlined),
                    }
                }
            }
            y += paragraph.line_height;
        }
    }

    pub fn paragraph_width(&self, text: &str) -> f64 {
        markup::lines(text, &self.state.font).iter().map(|line| line.width).fold(0.0, f64::max)
    }

    pub fn text_width(&self, text: &str) -> f64 {
        self.state.font.width(text)
    }

    pub fn status(&self) -> Result<(), Error> {
        if self.path.0.len() + self.state.clip_segments + self.saved.len() > MAX_HELD {
            return Err(Error::TooLarge {
                limit: MAX_HELD,
                unit: "path segments and saved states",
            });
        }
        self.surface.status()
    }

    pub fn warnings(&self) -> Vec<String> {
        let formula = self.refused.iter().map(|formula| {
            format!("the formula {formula:?} cannot be typeset, and is drawn as it was written")
        });
        formula.chain(self.surface.warning()).collect()
    }

    fn reset(&mut self) {
        self.saved = vec![State::new()];
        self.restore();
        self.path.0.clear();
        self.surface.clear_all();
    }

    fn clip(&mut self, rule: FillRule) {
        self.state.clips += 1;
        self.state.clip_segments += self.path.0.len() + 1;
        self.surface.push_clip(&self.path, rule);
    }

    fn restore(&mut self) {
        if let Some(state) = self.saved.pop() {
            self.surface.keep_clips(state.clips);
            self.surface.compose(state.composite);
            self.state = state;
        }
    }

    fn clear(&mut self, rectangle @ [x, y, width, height]: [f64; 4]) {
        let (right, bottom) = self.options.size;
        let covers =
            x <= 0.0 && y <= 0.0 && x + width >= right.into() && y + height >= bottom.into();
        if covers && self.state.clips == 0 && self.state.map == Affine::IDENTITY {
            self.surface.clear_all();
        } else {
            self.surface.clear(&Path::rectangle(rectangle, self.state.map));
        }
    }

    fn text_within(&mut self, text: &str, [x, y, room]: [f64; 3], outlined: bool) {
        if room > 0.0 {
            let (map, narrowing) = (self.state.map, (room / self.text_width(text)).min(1.0));
            self.state.map = map.after(Affine::scaling(narrowing, 1.0));
            self.text(text, [x / narrowing, y], outlined);
            self.state.map = map;
        }
    }

    fn text(&mut self, text: &str, [x, y]: Point, outlined: bool) {
        let state = &self.state;
        let y = y + state.font.drop_from(state.baseline);
        let x = match state.align {
            TextAlign::Start | TextAlign::Left => x,
            TextAlign::Center => x - state.font.width(text) / 2.0,
            TextAlign::Right | TextAlign::End => x - state.font.width(text),
        };
        if text.is_empty() || !all_finite(&[x, y]) || state.map.inverse().is_none() {
            return;
        }
        let (ink, mode) = match outlined {
            true => (state.stroke, Mode::Stroke(&state.pen)),
            false => (state.fill, Mode::Fill(FillRule::NonZero)),
        };
        let text = Text { text, origin: [x, y], style: &state.font };
        self.surface.text(text, state.map, state.faded(ink), mode);
    }

    fn formula(&mut self, marks: &[Mark], [x, y]: Point, outlined: bool) {
        let state = &self.state;
        let y = y + state.font.drop_from(state.baseline);
        for Mark { outline, color } in marks {
            let (ink, mode) = match outlined {
                true => (state.stroke, Mode::Stroke(&state.pen)),
                false => (
                    Ink { rgb: color.unwrap_or(state.fill.rgb), ..state.fill },
                    Mode::Fill(FillRule::NonZero),
                ),
            };
            let outline = outline.mapped(Affine::translation(x, y));
            self.surface.shape(&outline, state.map, state.faded(ink), mode);
        }
    }

    fn image(&mut self, image: &Image, [x, y]: Point, size: Option<[f64; 2]>) {
        let own = [image.width(), image.height()].map(f64::from);
        let [width, height] = size.unwrap_or(own);
        // A negative size moves the corner, and does not mirror the image.
        let (left, top) = (x + width.min(0.0), y + height.min(0.0));
        let place = Affine([width.abs() / own[0], 0.0, 0.0, height.abs() / own[1], left, top]);
        let map = self.state.map.after(place);
        if map.inverse().is_some() {
            self.surface.image(image, map, self.state.alpha, self.state.smooth);
        }
    }
}

impl State {
    fn new() -> Self {
        let black = Ink { rgb: [0; 3], alpha: 1.0 };
        State {
            map: Affine::IDENTITY,
            fill: black,
            stroke: black,
            alpha: 1.0,
            pen: Pen {
                width: 1.0,
                cap: LineCap::Butt,
                join: LineJoin::Miter,
                miter_limit: 10.0,
                dash: Arc::default(),
                dash_offset: 0.0,
            },
            font: TextStyle { bold: false, italic: false, size: 10.0, family: "sans-serif".into() },
            align: TextAlign::Start,
            baseline: TextBaseline::Alphabetic,
            composite: Composite::SourceOver,
            smooth: true,
            clips: 0,
            clip_segments: 0,
        }
    }

    fn transform(&mut self, outer: Affine, inner: Affine) {
        let map = outer.after(inner);
        if all_finite(&map.0) {
            self.map = map;
        }
    }

    fn faded(&self, ink: Ink) -> Ink {
        Ink { alpha: ink.alpha * self.alpha, ..ink }
    }

    fn fill(&self, path: &Path, rule: Option<FillRule>, surface: &mut impl Surface) {
        let mode = Mode::Fill(rule.unwrap_or(FillRule::NonZero));
        surface.shape(path, Affine::IDENTITY, self.faded(self.fill), mode);
    }

    fn stroke(&self, path: &Path, surface: &mut impl Surface) {
        let (ink, mode) = (self.faded(self.stroke), Mode::Stroke(&self.pen));
        let pruned = (self.pen.cap != LineCap::Butt).then(|| path.pruned());
        let path = pruned.as_ref().unwrap_or(path);
        if self.map == Affine::IDENTITY {
            surface.shape(path, self.map, ink, mode);
        } else if let Some(inverse) = self.map.inverse() {
            // The transformation also deforms the pen.
            surface.shape(&path.mapped(inverse), self.map, ink, mode);
        }
    }
}

impl Pen {
    /// The dash offset, brought into the first round of the pattern.
    pub fn phase(&self) -> f64 {
        let phase = self.dash_offset.rem_euclid(self.dash.iter().sum());
        if phase.is_finite() { phase } else { 0.0 }
    }

    fn set_dash(&mut self, pattern: &[f64]) {
        if all_finite(pattern) && pattern.iter().all(|&length| length >= 0.0) {
            self.dash = pattern.repeat(1 + pattern.len() % 2).into();
        }
    }
}
