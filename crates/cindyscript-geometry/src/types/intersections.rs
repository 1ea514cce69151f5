//! Intersections with several solutions, and the types that select one solution.

use super::Need::*;
use super::{Origin, Type};
use crate::algebra::{Complex, Homogeneous, Vec3, circle, intersect};
use crate::state::Parameter;
use crate::step::{Inputs, Step};
use crate::{Error, Kind, Shape};

pub const TYPES: &[Type] = &[
    Type::new("IntersectLC", &[Line, Conic], Kind::Points, |s| {
        Shape::Points(s.follow_vectors(intersect::line_conic(s.vector(0), s.conic(1))))
    })
    .traced(),
    Type::new("IntersectCirCir", &[Conic, Conic], Kind::Points, |s| {
        Shape::Points(s.follow_vectors(of_circles(s.inputs)))
    })
    .alias(&["IntersectionCircleCircle"])
    .traced(),
    Type::new("IntersectConicConic", &[Conic, Conic], Kind::Points, |s| {
        Shape::Points(s.follow_vectors(intersect::conic_conic(s.conic(0), s.conic(1))))
    })
    .alias(&["IntersectionConicConic"])
    .traced(),
    Type::new("OtherIntersectionCL", &[Conic, Line, Point], Kind::Point, |s| {
        other_than(s.vector(2), intersect::line_conic(s.vector(1), s.conic(0)))
    }),
    Type::new("OtherIntersectionCC", &[Conic, Conic, Point], Kind::Point, |s| {
        other_than(s.vector(2), of_circles(s.inputs))
    }),
    Type::new("SelectP", &[Points], Kind::Point, |s| Shape::Point(selected(s, s.list(0))))
        .starting(choose_vector),
    Type::new("SelectL", &[Lines], Kind::Line, |s| Shape::Line(selected(s, s.list(0))))
        .starting(choose_vector),
    Type::new("SelectConic", &[Conics], Kind::Conic, |s| Shape::conic(selected(s, s.conics(0))))
        .starting(|o| choose(o, o.inputs.conics(0), || o.definition.conic())),
];

fn of_circles(inputs: Inputs<'_>) -> [Vec3; 2] {
    let (a, b) = (inputs.conic(0), inputs.conic(1));
    intersect::line_conic(circle::radical_axis(a, b), a)
}

fn other_than(known: Vec3, [a, b]: [Vec3; 2]) -> Shape {
    Shape::point([a, b][known.nearest(&[b, a])])
}

fn selected<T: Copy + Default>(step: &Step<'_>, solutions: &[T]) -> T {
    solutions.get(step.parameter.number().re as usize).copied().unwrap_or_default()
}

fn choose_vector(origin: &Origin<'_>) -> Result<Parameter, Error> {
    choose(origin, origin.inputs.list(0), || origin.definition.given_position())
}

/// The solution with the given `index`, or else the one nearest to `pos`, or else the first.
fn choose<T: Homogeneous>(
    Origin { definition, .. }: &Origin<'_>,
    solutions: &[T],
    position: impl FnOnce() -> Result<Option<T>, Error>,
) -> Result<Parameter, Error> {
    let count = solutions.len();
    let index = match definition.number("index")? {
        Some(given) => (0..count)
            .find(|&index| given == Complex::from(index as f64 + 1.0))
            .ok_or_else(|| definition.error(format!("`index` must be from 1 to {count}")))?,
        None => position()?.map_or(0, |position| position.nearest(solutions)),
    };
    Ok(Complex::from(index as f64).into())
}
