//! Circles and arcs.

use super::Need::*;
use super::{Origin, Type};
use crate::algebra::{Complex, circle, euclid};
use crate::state::Parameter;
use crate::{Error, Kind, Shape, Target};

pub const TYPES: &[Type] = &[
    Type::new("CircleMP", &[Point, Point], Kind::Conic, |s| {
        Shape::circle(circle::about(s.vector(0), s.vector(1)))
    }),
    Type::new("CircleMr", &[Point], Kind::Conic, |s| {
        let center = s.vector(0);
        let radius = center[2] * s.parameter.number();
        Shape::circle(circle::with_scaled_radius(center, radius * radius))
    })
    .alias(&["CircleByRadius"])
    .starting(given_radius)
    .movable(
        |_, _, target| if let Target::Radius(radius) = target { Some(radius.into()) } else { None },
    ),
    Type::new("Compass", &[Point, Point, Point], Kind::Conic, |s| {
        let [a, b, center] = s.vectors();
        let span = b * (a[2] * center[2]) - a * (b[2] * center[2]);
        Shape::circle(circle::with_scaled_radius(center * (a[2] * b[2]), span.dot(span)))
    }),
    Type::new("CircleBy3", &[Point, Point, Point], Kind::Conic, |s| {
        Shape::circle(circle::through(s.vectors()))
    }),
    Type::new("ArcBy3", &[Point, Point, Point], Kind::Conic, |s| Shape::arc(s.vectors()))
        .alias(&["Arc"]),
];

/// The attribute `radius`, or else the distance to a given position.
fn given_radius(Origin { definition, inputs, .. }: &Origin<'_>) -> Result<Parameter, Error> {
    if let Some(radius) = definition.number("radius")? {
        return Ok(radius.into());
    }
    let radius = match (definition.given_position(), definition.conic()) {
        (Ok(Some(point)), _) => Complex::from(euclid::distance(inputs.vector(0), point)),
        (_, Ok(Some(conic))) => circle::radius(conic),
        _ => return Err(definition.error("it needs a `radius`")),
    };
    Ok(radius.into())
}
