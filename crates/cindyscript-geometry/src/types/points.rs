//! Free points, points on curves, and points with one solution.

use super::Need::*;
use super::{Type, any_place, detour, given_place, straight_route};
use crate::algebra::{
    Complex, Homogeneous, Mat3, ONE, Vec3, ZERO, circle, conic, euclid, intersect,
};
use crate::state::{Parameter, State};
use crate::step::{Inputs, Step};
use crate::{Kind, Shape, Target};

pub const TYPES: &[Type] = &[
    Type::new("Free", &[], Kind::Point, |s| Shape::Point(s.parameter.vector()))
        .alias(&["FreePoint"])
        .starting(given_place)
        .movable(any_place),
    Type::new("RandomPoint", &[], Kind::Point, |s| Shape::point(s.parameter.vector()))
        .starting(|o| Ok(Vec3(o.random.map(Complex::from)).into())),
    Type {
        exists: within_segments,
        ..Type::new("Meet", &[Line, Line], Kind::Point, |s| {
            Shape::point(s.vector(0).cross(s.vector(1)))
        })
    },
    Type::new("Mid", &[Point, Point], Kind::Point, |s| {
        Shape::point(euclid::midpoint(s.vector(0), s.vector(1)))
    })
    .alias(&["EuclideanMid"]),
    Type::new("CenterOfConic", &[Conic], Kind::Point, |s| Shape::point(conic::center(s.conic(0)))),
    Type::new("PolarOfLine", &[Line, Conic], Kind::Point, |s| {
        Shape::point(s.conic(1).adjugate() * s.vector(0))
    })
    .alias(&["Pole"]),
    Type::new("PointOnLine", &[Line], Kind::Point, on_line)
        .starting(|o| Ok(euclid::foot(o.inputs.vector(0), o.definition.place()?).into()))
        .movable(|inputs, _, target| {
            Some(euclid::foot(inputs.vector(0), target.position()?).into())
        })
        .traced(),
    Type::new("PointOnSegment", &[Segment], Kind::Point, |s| {
        let segment = s.segment(0);
        Shape::point(segment.start + (segment.end - segment.start) * s.parameter.number())
    })
    .starting(|o| Ok(along_segment(o.inputs, o.definition.place()?)))
    .movable(|inputs, _, target| Some(along_segment(inputs, target.position()?))),
    Type {
        route: around_circle,
        ..Type::new("PointOnCircle", &[Conic], Kind::Point, on_circle)
            .starting(|o| Ok(start_on_circle(o.inputs.conic(0), o.definition.place()?)))
            .movable(aim_on_circle)
            .traced()
    },
    Type::new("OtherPointOnCircle", &[PointOnCircle], Kind::Point, |s| {
        Shape::point(s.state(0).companion)
    }),
    Type::new("PointOnArc", &[Arc], Kind::Point, |s| {
        let [start, end, _] = s.parameter.vector().0;
        Shape::Point(crate::Moebius::frame(s.arc(0)).number([start, end]))
    })
    .starting(|o| Ok(along_arc(o.inputs, o.definition.place()?)))
    .movable(|inputs, _, target| Some(along_arc(inputs, target.position()?))),
];

fn within_segments(inputs: Inputs<'_>, meet: &Shape) -> bool {
    (0..2).all(|index| match (inputs.shape(index), meet) {
        (Shape::Segment(segment), Shape::Point(point)) => segment.spans(*point),
        _ => true,
    })
}

/// When its line moves, the point turns about the meet of the old and the new line.
fn on_line(step: &mut Step<'_>) -> Shape {
    let line = step.vector(0);
    if let Some(start) = step.carried_from {
        let pivot = start.companion.cross(line);
        let pivot = if pivot.is_null() { euclid::direction(line) } else { pivot };
        let reached = intersect::line_conic(line, circle::about(pivot, start.parameter.vector()));
        let last = step.parameter.vector();
        let [point, _] = step.follow(&[last, euclid::opposite(pivot, last)], reached);
        // A point that is the pivot, or whose line has collapsed, stays where it is.
        if !point.is_null() && point.is_finite() {
            step.parameter = point.into();
        }
    }
    step.companion = line;
    Shape::point(step.parameter.vector())
}

/// The fraction of the segment at which the foot of a point lies.
fn along_segment(inputs: Inputs<'_>, point: Vec3) -> Parameter {
    let fraction = inputs.segment(0).fraction_at(point);
    if fraction.is_finite() { Complex::new(fraction.re.clamp(0.0, 1.0), fraction.im) } else { ZERO }
        .into()
}

/// The weights of the arc's start and end at the place that is nearest to a point.
fn along_arc(inputs: Inputs<'_>, point: Vec3) -> Parameter {
    let [point, _] = ends_of_diameter(inputs.conic(0), point);
    let [start, end] = crate::Moebius::frame(inputs.arc(0)).preimage(point);
    match (start / end).re {
        ..-1.0 => Vec3([ONE, ZERO, ZERO]),
        -1.0..0.0 => Vec3([ZERO, ONE, ZERO]),
        _ => Vec3([start, end, ZERO]).normalized(),
    }
    .into()
}

/// The points of a circle on the diameter through a point, the nearer one first.
fn ends_of_diameter(circle: Mat3, point: Vec3) -> [Vec3; 2] {
    let diameter = point.cross(circle::center(circle).normalized()).normalized();
    nearer_first(point, intersect::line_conic(diameter, circle))
}

fn nearer_first(point: Vec3, [a, b]: [Vec3; 2]) -> [Vec3; 2] {
    if point.nearest(&[a, b]) == 0 { [a, b] } else { [b, a] }
}

/// The parameter of a point on a circle is the direction of its tangent.
fn tangent_direction(circle: Mat3, point: Vec3) -> Vec3 {
    let center = circle::center(circle).affine();
    let [x, y, _] = if point[2] == ZERO { point } else { point.affine() - center }.0;
    Vec3([y, -x, ZERO])
}

/// The second row of the first parameter tells which end of the diameter is meant.
fn start_on_circle(circle: Mat3, point: Vec3) -> Parameter {
    let has_direction = !tangent_direction(circle, point).is_null();
    let east = circle::center(circle).affine() + Vec3::real(1.0, 0.0, 0.0);
    let point = if has_direction { point } else { east };
    Parameter(Mat3([
        tangent_direction(circle, point),
        ends_of_diameter(circle, point)[0],
        Vec3::NULL,
    ]))
}

fn on_circle(step: &mut Step<'_>) -> Shape {
    let circle = step.conic(0);
    let ends = intersect::line_conic(circle * step.parameter.vector(), circle);
    let ends = match step.previous.and_then(|state| state.shape.coordinates()) {
        Some(last) => step.follow(&[last, step.companion], ends),
        None => nearer_first(step.parameter.0[1], ends),
    };
    step.companion = ends[1];
    Shape::point(ends[0])
}

fn aim_on_circle(inputs: Inputs<'_>, state: &State, target: Target) -> Option<Parameter> {
    let circle = inputs.conic(0);
    let wanted = match target {
        // CindyJS reads the first two entries as x and y, whatever the third is.
        Target::Position(Vec3([x, y, _])) => tangent_direction(circle, Vec3([x, y, ONE])),
        Target::Angle(angle) => {
            let [cos, sin] = euclid::unit(angle);
            Vec3([sin, -cos, ZERO]) * circle::radius(circle)
        }
        _ => return None,
    };
    // After the radius has passed through zero, the parameter points backwards.
    let agreement =
        state.parameter.vector().dot(tangent_direction(circle, state.shape.coordinates()?));
    (!wanted.is_null()).then(|| if agreement.re < 0.0 { -wanted } else { wanted }.into())
}

/// Turns the tangent the short way. Beyond a quarter turn, it stops at a real position halfway.
fn around_circle(from: Parameter, to: Parameter, time: f64) -> Parameter {
    let [from, to] = [from, to].map(|end| end.vector() * end.vector().length().recip());
    if from.dot(to).re >= 0.0 {
        return straight_route(from.into(), to.into(), time);
    }
    let across = Vec3([from[1] - to[1], to[0] - from[0], ZERO]);
    let across = if from.dot(across).re < 0.0 { -across } else { across };
    let t =
        if time < 0.0 { detour(2.0 * time + 1.0) } else { detour(2.0 * time - 1.0) + 1.0 } * 0.5;
    let rest = ONE - t;
    (from * (rest * rest) + across * (t * rest) + to * (t * t)).into()
}
