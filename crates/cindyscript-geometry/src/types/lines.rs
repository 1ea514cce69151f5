//! Lines and segments.

use super::Need::*;
use super::{Origin, Type, any_place, given_place};
use crate::algebra::{Complex, ONE, Vec3, ZERO, euclid};
use crate::state::{Parameter, State};
use crate::step::{Inputs, Step};
use crate::{Error, Kind, Shape, Target};

pub const TYPES: &[Type] = &[
    Type::new("FreeLine", &[], Kind::Line, free).starting(given_place).movable(any_place),
    Type::new("HorizontalLine", &[], Kind::Line, free)
        .starting(|o| Ok(without(0, o.definition.place()?)))
        .movable(|_, _, target| Some(without(0, target.position()?))),
    Type::new("VerticalLine", &[], Kind::Line, free)
        .starting(|o| Ok(without(1, o.definition.place()?)))
        .movable(|_, _, target| Some(without(1, target.position()?))),
    Type::new("RandomLine", &[], Kind::Line, free)
        .starting(|o| Ok(Vec3(o.random.map(|r| Complex::from(r - 0.5))).normalized().into())),
    Type::new("Join", &[Point, Point], Kind::Line, |s| Shape::line(s.vector(0).cross(s.vector(1)))),
    Type::new("Segment", &[Point, Point], Kind::Segment, |s| {
        let [a, b] = s.vectors();
        Shape::segment(a.cross(b), a * b[2], b * a[2])
    }),
    Type::new("Perp", &[Line, Point], Kind::Line, |s| {
        Shape::line(euclid::perpendicular(s.vector(0), s.vector(1)))
    })
    .alias(&["Orthogonal"]),
    Type::new("Para", &[Line, Point], Kind::Line, |s| {
        Shape::line(euclid::direction(s.vector(0)).cross(s.vector(1)))
    })
    .alias(&["Parallel"]),
    Type::new("Horizontal", &[Point], Kind::Line, |s| {
        Shape::line(Vec3::real(1.0, 0.0, 0.0).cross(s.vector(0)))
    }),
    Type::new("Vertical", &[Point], Kind::Line, |s| {
        Shape::line(Vec3::real(0.0, 1.0, 0.0).cross(s.vector(0)))
    }),
    Type::new("LineByFixedAngle", &[Line, Point], Kind::Line, |s| {
        let ([line, point], [cos, sin]) = (s.vectors(), euclid::unit(s.parameter.number()));
        Shape::line(point.cross(euclid::normal(line) * sin - euclid::direction(line) * cos))
    })
    .starting(|o| {
        let angle = o.definition.number("angle")?;
        angle.map(From::from).ok_or_else(|| o.definition.error("it needs an `angle`"))
    }),
    Type::new("Through", &[Point], Kind::Line, |s| {
        Shape::line(s.vector(0).cross(s.parameter.vector()))
    })
    .starting(start_through)
    .movable(aim_through),
    Type::new("PolarOfPoint", &[Point, Conic], Kind::Line, |s| {
        Shape::line(s.conic(1) * s.vector(0))
    })
    .alias(&["Polar"]),
    Type::new("AngleBisector", &[Line, Line, Point], Kind::Lines, |s| {
        let [a, b, vertex] = s.vectors();
        Shape::Lines(s.follow_vectors(euclid::bisectors(a, b, vertex)))
    })
    .alias(&["AngularBisector"])
    .traced(),
];

fn free(step: &mut Step<'_>) -> Shape {
    Shape::Line(step.parameter.vector())
}

/// The line with one coefficient set to zero.
fn without(coefficient: usize, mut line: Vec3) -> Parameter {
    line.0[coefficient] = ZERO;
    line.normalized().into()
}

/// The parameter of a line through a point is its direction.
fn start_through(Origin { definition, .. }: &Origin<'_>) -> Result<Parameter, Error> {
    if let Some(mut direction) = definition.vector("dir")? {
        if definition.get("dir").get(2).is_none() {
            direction.0[2] = ZERO;
        }
        return Ok(direction.into());
    }
    let line = definition.position.or(definition.vector("pos")?);
    let line = line.ok_or_else(|| definition.error("it needs a `dir` or a `pos`"))?;
    Ok((-euclid::direction(line)).into())
}

fn aim_through(inputs: Inputs<'_>, _: &State, target: Target) -> Option<Parameter> {
    let towards = |[x, y]: [Complex; 2]| inputs.vector(0).cross(Vec3([x, y, ZERO]));
    let line = match target {
        Target::Position(line) => line,
        Target::Angle(angle) => towards(euclid::unit(angle)),
        Target::Slope(slope) => towards([ONE, slope]),
        _ => return None,
    };
    Some(euclid::direction(line).normalized().into())
}
