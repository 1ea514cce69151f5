//! How things look: the defaults that scripts set, and what one call's modifiers change of them.

use cindyscript_math::real;
use refcheck_canvas::{Color, FillRule, LineCap, LineJoin};

use super::arrow_style::Arrow;
use super::{Frame, Point};

/// Red, green and blue, from 0 to 1.
pub(crate) type Rgb = [f64; 3];

/// What `gsave` saves.
#[derive(Clone, Copy)]
pub(crate) struct State {
    pub(crate) frame: Frame,
    pub(crate) point_color: Rgb,
    pub(crate) line_color: Rgb,
    pub(crate) text_color: Rgb,
    pub(crate) alpha: f64,
    pub(crate) point_size: f64,
    pub(crate) line_size: f64,
    pub(crate) text_size: f64,
    /// The distance between baselines, as a multiple of the text's size.
    pub(crate) line_height: f64,
}

/// The look of one figure. What is `None` comes from the [`State`].
#[derive(Clone)]
pub(crate) struct Style {
    pub(crate) point_color: Option<Rgb>,
    /// The colour of lines, fills and text.
    pub(crate) color: Option<Rgb>,
    pub(crate) alpha: Option<f64>,
    pub(crate) point_size: Option<f64>,
    /// The size of lines and text.
    pub(crate) size: Option<f64>,
    pub(super) border: bool,
    pub(super) fill_color: Option<Rgb>,
    pub(super) fill_alpha: f64,
    pub(super) fill_rule: FillRule,
    pub(super) cap: LineCap,
    pub(super) join: LineJoin,
    pub(super) miter_limit: f64,
    pub(super) dash: Option<Vec<f64>>,
    pub(super) overhang: f64,
    pub(super) arrow: Arrow,
    pub(crate) lettering: Lettering,
}

impl State {
    pub(super) fn new(frame: Frame) -> Self {
        Self {
            frame,
            point_color: [1.0, 200.0 / 255.0, 0.0],
            line_color: [0.0, 0.0, 1.0],
            text_color: [0.0; 3],
            alpha: 1.0,
            point_size: 4.0,
            line_size: 1.0,
            text_size: 20.0,
            line_height: 1.45,
        }
    }
}

impl Style {
    pub(crate) const PLAIN: Self = Self {
        point_color: None,
        color: None,
        alpha: None,
        point_size: None,
        size: None,
        border: true,
        fill_color: None,
        fill_alpha: 0.0,
        fill_rule: FillRule::NonZero,
        cap: LineCap::Round,
        join: LineJoin::Round,
        miter_limit: 10.0,
        dash: None,
        overhang: 1.0,
        arrow: Arrow::NONE,
        lettering: Lettering::PLAIN,
    };

    pub(crate) fn line_size(&self, state: &State) -> f64 {
        self.size.unwrap_or(state.line_size)
    }

    /// The lengths of dashes and gaps in pixels. They grow with the line's width.
    pub(super) fn dash_pattern(&self, state: &State) -> Option<Vec<f64>> {
        let (pattern, stretch) = (self.dash.as_ref()?, self.line_size(state).sqrt());
        Some(pattern.iter().map(|length| length * stretch).collect())
    }

    pub(crate) fn text_size(&self, state: &State) -> f64 {
        self.size.unwrap_or(state.text_size)
    }

    pub(crate) fn opacity(&self, state: &State) -> f64 {
        self.alpha.unwrap_or(state.alpha)
    }

    /// The canvas's colour for `own`, or else for the state's `default`.
    pub(crate) fn ink(&self, state: &State, own: Option<Rgb>, default: Rgb) -> Color {
        match (own, self.opacity(state)) {
            (Some(own), alpha) => translucent(own, alpha),
            (None, 1.0) if state.alpha == 1.0 => Color::Rgb(channels(default)),
            // Without a colour of its own, `alpha->1` does not override the state's opacity.
            (None, 1.0) => translucent(default, state.alpha),
            (None, alpha) => translucent(default, alpha),
        }
    }
}

pub(crate) fn translucent(color: Rgb, alpha: f64) -> Color {
    Color::Rgba(channels(color), alpha)
}

fn channels(color: Rgb) -> [f64; 3] {
    color.map(|channel| real::floor(channel * 255.0))
}

#[derive(Clone)]
pub(crate) struct Lettering {
    pub(super) bold: bool,
    pub(super) italic: bool,
    pub(super) family: Option<String>,
    /// The fraction of a line that lies left of its position.
    pub(super) align: f64,
    pub(super) angle: f64,
    /// In pixels, right and up.
    pub(super) offset: Point,
    pub(super) outline_color: Option<Rgb>,
    pub(super) outline_width: f64,
}

impl Lettering {
    pub(super) const PLAIN: Self = Self {
        bold: false,
        italic: false,
        family: None,
        align: 0.0,
        angle: 0.0,
        offset: [0.0; 2],
        outline_color: None,
        outline_width: 0.0,
    };

    pub(super) fn anchor(&self, [x, y]: Point) -> Point {
        [x + self.offset[0], y - self.offset[1]]
    }
}
