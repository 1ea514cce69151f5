//! Polygons, measurements, iterated function systems and texts.

use std::f64::consts::{FRAC_PI_2, PI};

use super::Need::*;
use super::{Type, given_place};
use crate::algebra::{Complex, Vec3, euclid};
use crate::step::{Certainty, Step};
use crate::{Kind, Shape};

pub const TYPES: &[Type] = &[
    Type::new("Poly", &[Point], Kind::Polygon, |s| {
        Shape::Polygon((0..s.ids.len()).map(|index| s.vector(index)).collect())
    })
    .variadic(),
    Type::new("Dist", &[Point, Point], Kind::Measure, |s| {
        Shape::Distance(euclid::distance(s.vector(0), s.vector(1)).into())
    }),
    Type::new("Angle", &[Line, Line, Point], Kind::Measure, angle)
        .starting(|o| Ok(o.definition.number("angle")?.unwrap_or(Complex::from(FRAC_PI_2)).into()))
        .traced(),
    Type::new("IFS", &[Map], Kind::Ifs, |_| Shape::Ifs).variadic(),
    text("Text"),
    text("Calculation"),
    text("Equation"),
    text("Evaluate"),
    text("Plot"),
    text("Button"),
    text("ToggleButton"),
    text("EditableText"),
];

/// Lines fix an angle only up to half turns. The parameter is its latest value, so it can wind.
fn angle(step: &mut Step<'_>) -> Shape {
    let principal = euclid::angle(step.vector(0), step.vector(1));
    let half_turns = (step.parameter.number().re - principal.re) / PI;
    let whole = (half_turns + 0.5).floor();
    if (half_turns - whole).abs() > 0.01 {
        step.note(Certainty::Ambiguous);
    }
    let angle = principal + whole * PI;
    if angle.is_finite() {
        step.parameter = angle.into();
    } else {
        step.note(Certainty::Singular);
    }
    Shape::Angle(angle)
}

const fn text(name: &'static str) -> Type {
    let text = Type::new(name, &[Anything], Kind::Text, |s| {
        Shape::Text(Some(s.parameter.vector()).filter(|&position| position != Vec3::NULL))
    });
    let text = text.variadic().starting(given_place);
    Type { route: |_, to, _| to, ..text.movable(|_, _, target| Some(target.position()?.into())) }
}
