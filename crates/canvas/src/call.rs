//! The methods and properties of a 2D context, as data.

use crate::{Color, Composite, FillRule, Font, Image, LineCap, LineJoin, TextAlign, TextBaseline};

/// A method call. Arguments have the order and the meaning of the HTML standard.
///
/// An argument that JavaScript may leave out is an `Option`, since a trace shows the difference.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Call<'a> {
    /// Forgets the current path.
    BeginPath,
    /// Joins the current subpath to its start.
    ClosePath,
    /// Starts a subpath at `x, y`.
    MoveTo(f64, f64),
    /// Adds a straight line to `x, y`.
    LineTo(f64, f64),
    /// Adds a parabola: the control point, then the end.
    QuadraticCurveTo([f64; 4]),
    /// Adds a cubic curve: two control points, then the end.
    BezierCurveTo([f64; 6]),
    /// Adds `[x, y, radius, start angle, end angle]`, anticlockwise if the flag is true.
    Arc([f64; 5], Option<bool>),
    /// Adds the rectangle `[x, y, width, height]`.
    Rect([f64; 4]),
    /// Fills the current path.
    Fill(Option<FillRule>),
    /// Outlines the current path.
    Stroke,
    /// Narrows the clipping region to the current path.
    Clip(Option<FillRule>),
    /// Fills `[x, y, width, height]`.
    FillRect([f64; 4]),
    /// Outlines `[x, y, width, height]`.
    StrokeRect([f64; 4]),
    /// Makes `[x, y, width, height]` transparent.
    ClearRect([f64; 4]),
    /// Pushes the properties, the transformation and the clipping region.
    Save,
    /// Pops what [`Call::Save`] pushed.
    Restore,
    /// Moves the origin.
    Translate(f64, f64),
    /// Turns the axes clockwise, in radians.
    Rotate(f64),
    /// Stretches the axes.
    Scale(f64, f64),
    /// Multiplies the transformation by `[a, b, c, d, e, f]`.
    Transform([f64; 6]),
    /// Replaces the transformation.
    SetTransform([f64; 6]),
    /// Sets the lengths of dashes and gaps. An empty list draws solid lines.
    SetLineDash(&'a [f64]),
    /// Fills a line of text whose baseline starts at `x, y`.
    FillText(&'a str, f64, f64),
    /// Outlines a line of text.
    StrokeText(&'a str, f64, f64),
    /// Draws an image with its top left corner at `x, y`, stretched to `[width, height]` if given.
    DrawImage(&'a Image, f64, f64, Option<[f64; 2]>),
    /// Adds `[x, y, radius x, radius y, rotation, start angle, end angle]`, like [`Call::Arc`].
    Ellipse(&'a [f64; 7], Option<bool>),
    /// Rounds the corner `x1, y1` on the way to `x2, y2`, given `[x1, y1, x2, y2, radius]`.
    ArcTo([f64; 5]),
    /// Adds `[x, y, width, height]` with one to four radii, in the order of CSS.
    RoundRect([f64; 4], &'a [f64]),
    /// Fills a line of text at `[x, y, greatest width]`, narrowed to fit.
    FillTextWithin(&'a str, [f64; 3]),
    /// Outlines a line of text, narrowed to fit.
    StrokeTextWithin(&'a str, [f64; 3]),
    /// Clears the canvas, and forgets the path and all states.
    Reset,
}

/// An assignment to a property. As in a browser, pictures ignore a value that is out of range.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Property<'a> {
    /// The colour of fills.
    FillStyle(Color),
    /// The colour of outlines.
    StrokeStyle(Color),
    /// The width of outlines.
    LineWidth(f64),
    /// The shape of line ends.
    LineCap(LineCap),
    /// The shape of corners.
    LineJoin(LineJoin),
    /// `lineJoin = undefined`, which a browser ignores. Only a trace shows it.
    UndefinedLineJoin,
    /// How far a mitred corner may stick out, in half line widths.
    MiterLimit(f64),
    /// The opacity of everything that is drawn.
    GlobalAlpha(f64),
    /// The font of text.
    Font(Font<'a>),
    /// Which part of a text stands at its position.
    TextAlign(TextAlign),
    /// Whether stretched images are interpolated.
    ImageSmoothingEnabled(bool),
    /// `fillrule`, for old browsers. Only a trace shows it.
    FillRule(FillRule),
    /// `mozFillRule`, for old browsers. Only a trace shows it.
    MozFillRule(FillRule),
    /// `mozDash`, for old browsers. Only a trace shows it.
    MozDash(&'a [f64]),
    /// `webkitLineDash`, for old browsers. Only a trace shows it.
    WebkitLineDash(&'a [f64]),
    /// A dash pattern that corrects the one in force. Only pictures show it.
    PictureDash(&'a [f64]),
    /// Which height of a text stands at its position.
    TextBaseline(TextBaseline),
    /// How far into the dash pattern a line starts.
    LineDashOffset(f64),
    /// How what is drawn combines with what is there.
    GlobalCompositeOperation(Composite),
}
