//! General conics. A type that is given more lines than points solves the dual problem.

use super::Need::*;
use super::Type;
use crate::algebra::fit::{Condition, fit};
use crate::algebra::{Mat3, Vec3, conic};
use crate::state::Parameter;
use crate::{Kind, Shape, Target};

pub const TYPES: &[Type] = &[
    Type::new("FreeConic", &[], Kind::Conic, |s| Shape::conic(s.parameter.0))
        .starting(|o| Ok(Parameter(o.definition.conic()?.unwrap_or_default())))
        .movable(|_, _, target| match target {
            Target::Matrix(matrix) => Some(Parameter((matrix + matrix.transposed()).normalized())),
            _ => None,
        }),
    Type::new("ConicBy5", &[Point; 5], Kind::Conic, |s| Shape::conic(conic::through(s.vectors()))),
    Type::new("ConicBy5lines", &[Line; 5], Kind::Conic, |s| {
        Shape::conic(conic::through(s.vectors()).adjugate())
    }),
    Type::new("ConicBy4p1l", &[Point, Point, Point, Point, Line], Kind::Conics, |s| {
        s.follow_conics(conic::through_four_touching(s.vectors(), s.vector(4)))
    })
    .traced(),
    Type::new("ConicBy3p2l", &[Point, Point, Point, Line, Line], Kind::Conics, |s| {
        let [a, b, c, g, h] = s.vectors();
        s.follow_four_conics(conic::through_three_touching([a, b, c], [g, h]), |conic| conic)
    })
    .traced(),
    Type::new("ConicBy2p3l", &[Point, Point, Line, Line, Line], Kind::Conics, |s| {
        let [a, b, g, h, k] = s.vectors();
        let duals = conic::through_three_touching([g, h, k], [a, b]);
        s.follow_four_conics(duals.map(Mat3::adjugate), Mat3::adjugate)
    })
    .traced(),
    Type::new("ConicBy1p4l", &[Point, Line, Line, Line, Line], Kind::Conics, |s| {
        let [point, lines @ ..] = s.vectors::<5>();
        s.follow_conics(conic::through_four_touching(lines, point).map(Mat3::adjugate))
    })
    .traced(),
    Type::new("ConicParabolaPL", &[Point, Line], Kind::Conic, |s| {
        Shape::conic(conic::parabola(s.vector(0), s.vector(1)))
    }),
    Type::new("ConicBy2Foci1P", &[Point; 3], Kind::Conics, |s| {
        Shape::Conics(conic::confocal(s.vectors(), s.vector(2)).into())
    }),
    Type::new("ConicBy2Pol1P", &[Point, Line, Point, Line, Point], Kind::Conic, |s| {
        Shape::conic(with_two_polars(s.vectors()))
    }),
    Type::new("ConicBy2Pol1L", &[Point, Line, Point, Line, Line], Kind::Conic, |s| {
        let [p, g, q, h, tangent] = s.vectors();
        Shape::conic(with_two_polars([g, p, h, q, tangent]).adjugate())
    }),
    Type::new("ConicBy1Pol3P", &[Point, Line, Point, Point, Point], Kind::Conic, |s| {
        Shape::conic(with_one_polar(s.vectors()))
    }),
    Type::new("ConicBy1Pol3L", &[Point, Line, Line, Line, Line], Kind::Conic, |s| {
        let [pole, polar, g, h, k] = s.vectors();
        Shape::conic(with_one_polar([polar, pole, g, h, k]).adjugate())
    }),
    Type::new("ConicBy1Pol2P1L", &[Point, Line, Point, Point, Line], Kind::Conics, |s| {
        let [pole, polar, a, b, tangent] = s.vectors();
        s.follow_conics(conic::with_polar_touching(pole, polar, [a, b], tangent))
    })
    .traced(),
    Type::new("ConicBy1Pol1P2L", &[Point, Line, Point, Line, Line], Kind::Conics, |s| {
        let [pole, polar, point, g, h] = s.vectors();
        let [one, other] = conic::with_polar_touching(polar, pole, [g, h], point);
        s.follow_conics([other, one].map(Mat3::adjugate))
    })
    .traced(),
    Type::new("ConicInSquare", &[Point; 4], Kind::Conic, |s| {
        Shape::conic(conic::in_square(s.vectors()))
    }),
    Type::new("ConicFromPrincipalDirections", &[Point; 3], Kind::Conic, |s| {
        let [center, vertex, point] = s.vectors();
        Shape::conic(conic::with_vertex(center, vertex, point))
    }),
];

fn with_two_polars([p, g, q, h, point]: [Vec3; 5]) -> Mat3 {
    fit(&[Condition::Polar(p, g), Condition::Polar(q, h), Condition::Point(point)])
}

fn with_one_polar([pole, polar, points @ ..]: [Vec3; 5]) -> Mat3 {
    let [a, b, c] = points.map(Condition::Point);
    fit(&[Condition::Polar(pole, polar), a, b, c])
}
