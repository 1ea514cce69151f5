//! What is drawn for a point, a line, a conic or a polygon, and in which style.

use cindyscript_geometry::{Clip, Construction, Dash, Element, Id, Kind, Segment, Shape, Vec3};
use cindyscript_math::matrix::small::{Matrix3, Vector3};

use crate::drawing::circle::position;
use crate::drawing::{Paint, Pen, Point, Style};
use crate::value::Value;

pub(super) enum Figure {
    Dot(Point),
    Segment([Point; 2]),
    /// The rest of the line through two points.
    Rays([Point; 2]),
    Line(Vector3),
    Arc([Vector3; 3], Paint),
    Conic(Matrix3),
    Polygon(Vec<Point>),
}

impl Figure {
    /// `None` if the element is not real.
    pub(super) fn of(construction: &Construction, id: Id) -> Option<Self> {
        let element = &construction[id];
        Some(match element.shape() {
            Shape::Point(point) if point.is_real() => Self::Dot(position(point.0)),
            Shape::Line(line) if line.is_real() => {
                clipped_ends(construction, id).map_or(Self::Line(line.0), Self::Segment)
            }
            Shape::Segment(segment) if segment.line.is_real() => {
                let ends = [segment.start, segment.end].map(|end| position(end.0));
                if is_finite(segment) { Self::Segment(ends) } else { Self::Rays(ends) }
            }
            Shape::Conic(conic) => match conic.arc {
                Some(points) if points.iter().all(|point| point.is_real()) => {
                    let is_filled = element.appearance().filled;
                    Self::Arc(
                        points.map(|p| p.0),
                        if is_filled { Paint::Fill } else { Paint::Outline },
                    )
                }
                Some(_) => return None,
                None => Self::Conic(conic.matrix.0.map(|row| row.0)),
            },
            Shape::Polygon(corners) => {
                Self::Polygon(corners.iter().map(|p| position(p.0)).collect())
            }
            _ => return None,
        })
    }

    pub(super) fn draw(self, pen: &mut Pen) {
        match self {
            Self::Dot(place) => pen.dot(place),
            Self::Segment([from, to]) => pen.segment(from, to),
            Self::Rays([from, to]) => pen.rays(from, to),
            Self::Line(line) => pen.line(line),
            Self::Arc(points, paint) => pen.arc(points, paint),
            Self::Conic(matrix) => pen.conic(matrix),
            Self::Polygon(corners) => pen.polygons(&[corners], Paint::Outline),
        }
    }
}

/// With `is_strict`, only lines and segments have dashes, as in CindyJS.
pub(super) fn style(element: &Element, is_strict: bool) -> Style {
    let (look, kind, mut style) = (element.appearance(), element.kind(), Style::PLAIN);
    style.set_color(look.color);
    style.set_size(look.size.clamp(0.0, 1000.0));
    (style.alpha, style.border, style.overhang) = (Some(look.alpha), look.border, look.overhang);
    (style.fill_color, style.fill_alpha) = (look.fill_color, look.fill_alpha);
    let mut modify = |name, value: Value| _ = style.modify(name, &value);
    match &look.dash {
        _ if is_strict && !matches!(kind, Kind::Line | Kind::Segment) => {}
        Some(Dash::Numbered(number)) => modify("dashtype", (*number).into()),
        Some(Dash::Named(name)) => modify("dashtype", name.as_str().into()),
        None => {}
    }
    if kind == Kind::Polygon {
        modify("fillrule", look.fill_rule.as_deref().into());
        modify("lineJoin", "miter".into());
    } else if kind == Kind::Segment {
        let arrow = &look.arrow;
        modify("arrow", arrow.shown.into());
        modify("arrowsize", arrow.size.into());
        modify("arrowposition", arrow.position.into());
        modify("arrowshape", arrow.shape.as_deref().into());
        modify("arrowsides", arrow.sides.as_deref().into());
    }
    style
}

pub(super) fn is_finite(segment: &Segment) -> bool {
    (segment.start[2] * segment.end[2].conj()).re >= 0.0
}

/// The part of a line that its `clip` attribute keeps.
fn clipped_ends(construction: &Construction, id: Id) -> Option<[Point; 2]> {
    let (element, at) = (&construction[id], |id: Id| construction[id].shape().coordinates());
    match (element.appearance().clip, element.inputs()) {
        (Clip::Ends, &[from, to]) if element.type_name() == "Join" => {
            Some([position(at(from)?.0), position(at(to)?.0)])
        }
        (Clip::Incident, _) => outermost(construction.incidences(id).into_iter().filter_map(at)),
        _ => None,
    }
}

/// The two real points that lie furthest apart along the axis over which they spread more.
fn outermost(points: impl Iterator<Item = Vec3>) -> Option<[Point; 2]> {
    let is_real = |point: &Vec3| Vec3([point.xy()[0], point.xy()[1], 1.0.into()]).is_real();
    let points: Vec<_> =
        points.filter(|point| !point.is_far() && is_real(point)).map(|p| position(p.0)).collect();
    let extremes = |axis: usize| {
        let first = |sign: f64| {
            points
                .iter()
                .copied()
                .reduce(|a, b| if b[axis] * sign < a[axis] * sign { b } else { a })
        };
        Some([first(1.0)?, first(-1.0)?])
    };
    let ([left, right], [bottom, top]) = (extremes(0)?, extremes(1)?);
    let ends = if right[0] - left[0] > top[1] - bottom[1] { [left, right] } else { [bottom, top] };
    Some(ends).filter(|[first, last]| first != last)
}
