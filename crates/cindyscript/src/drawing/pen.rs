//! A canvas together with the style to draw on it, and the simplest figures.

use std::f64::consts::TAU;

use refcheck_canvas::{Call, Canvas, Color, Property};

use super::{Point, State, Style, translucent};

/// Its methods take script coordinates, unless they say pixels.
pub(crate) struct Pen<'a> {
    pub(crate) canvas: &'a mut dyn Canvas,
    pub(crate) state: &'a State,
    pub(super) style: &'a Style,
    pub(super) size: Point,
    pub(super) line_width: &'a mut f64,
}

/// What becomes of a closed path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paint {
    Outline,
    Fill,
    Clip,
}

impl Pen<'_> {
    pub(crate) fn dot(&mut self, position: Point) {
        let Self { style, state, .. } = *self;
        let [x, y] = state.frame.apply(position);
        let radius = style.point_size.unwrap_or(state.point_size);
        let disc = |radius| Call::Arc([x, y, radius, 0.0, TAU], None);
        self.set_width(radius * 0.3);
        self.calls([Call::BeginPath, disc(radius)]);
        self.canvas.set(Property::FillStyle(style.ink(
            state,
            style.point_color,
            state.point_color,
        )));
        self.canvas.call(Call::Fill(None));
        if style.border {
            let alpha = style.opacity(state);
            let black = if alpha == 1.0 { Color::BLACK } else { translucent([0.0; 3], alpha) };
            self.calls([Call::BeginPath, disc(radius * 1.15)]);
            self.canvas.set(Property::FillStyle(black));
            self.canvas.set(Property::StrokeStyle(black));
            self.canvas.call(Call::Stroke);
        }
    }

    /// Adds a chain of straight lines to the path.
    pub(crate) fn chain(&mut self, points: impl IntoIterator<Item = Point>) {
        for (index, point) in points.into_iter().enumerate() {
            let [x, y] = self.state.frame.apply(point);
            self.canvas.call(if index == 0 { Call::MoveTo(x, y) } else { Call::LineTo(x, y) });
        }
    }

    /// Paints closed chains as one figure.
    pub(crate) fn polygons(&mut self, rings: &[Vec<Point>], paint: Paint) {
        self.begin_curve();
        for ring in rings {
            self.chain(ring.iter().copied());
            self.canvas.call(Call::ClosePath);
        }
        self.end_polygon(paint);
    }

    pub(crate) fn end_polygon(&mut self, paint: Paint) {
        let Style { fill_color, fill_alpha, fill_rule, .. } = *self.style;
        let fill = match paint {
            Paint::Outline => {
                fill_color.filter(|_| fill_alpha > 0.0).map(|color| translucent(color, fill_alpha))
            }
            Paint::Fill => Some(self.line_ink()),
            Paint::Clip => return self.canvas.call(Call::Clip(None)),
        };
        if let Some(fill) = fill {
            self.canvas.set(Property::FillStyle(fill));
            self.canvas.call(Call::Fill(Some(fill_rule)));
        }
        if paint == Paint::Outline {
            self.canvas.call(Call::Stroke);
        }
    }

    /// Sets the properties of lines, and starts a path.
    pub(crate) fn begin_curve(&mut self) {
        self.set_line_style();
        self.canvas.call(Call::BeginPath);
    }

    pub(super) fn set_line_style(&mut self) {
        let Style { cap, join, fill_rule, miter_limit, .. } = *self.style;
        self.set_width_and_ink();
        self.canvas.set(Property::LineCap(cap));
        self.canvas.set(Property::LineJoin(join));
        self.canvas.set(Property::MiterLimit(miter_limit));
        self.canvas.set(Property::FillRule(fill_rule));
        self.canvas.set(Property::MozFillRule(fill_rule));
    }

    pub(crate) fn set_width_and_ink(&mut self) {
        self.set_width(self.line_size());
        self.canvas.set(Property::StrokeStyle(self.line_ink()));
    }

    pub(super) fn set_width(&mut self, width: f64) {
        *self.line_width = width;
        self.canvas.set(Property::LineWidth(width));
    }

    pub(super) fn line_size(&self) -> f64 {
        self.style.line_size(self.state)
    }

    pub(super) fn line_ink(&self) -> Color {
        self.style.ink(self.state, self.style.color, self.state.line_color)
    }

    #[inline]
    pub(crate) fn calls<const N: usize>(&mut self, calls: [Call; N]) {
        calls.into_iter().for_each(|call| self.canvas.call(call));
    }
}

pub(super) fn move_to([x, y]: Point) -> Call<'static> {
    Call::MoveTo(x, y)
}

pub(super) fn line_to([x, y]: Point) -> Call<'static> {
    Call::LineTo(x, y)
}
