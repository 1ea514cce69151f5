//! Projective and Möbius transformations, and the images of elements under them.

use super::Need::*;
use super::Type;
use crate as geometry;
use crate::algebra::{Complex, Mat3, ONE, Vec3, ZERO, conic, euclid};
use crate::step::{Inputs, Step};
use crate::{Kind, Shape};

pub const TYPES: &[Type] = &[
    Type::new("TrProjection", &[Point; 8], Kind::Projective, |s| {
        between(pairs(s.inputs).map(Mat3::frame), None)
    }),
    Type::new("TrAffine", &[Point; 6], Kind::Projective, affine),
    Type::new("TrSimilarity", &[Point; 4], Kind::Projective, |s| {
        let [i, j] = Vec3::CIRCULAR_POINTS;
        between(pairs(s.inputs).map(|[a, b]| Mat3::frame([a, b, i, j])), Some(false))
    }),
    Type::new("TrTranslation", &[Point; 2], Kind::Projective, translation),
    Type::new("TrRotationPNumb", &[Point, Measure], Kind::Projective, |s| {
        let [forth, back] = [s.measure(1), -s.measure(1)].map(|angle| rotation(s.vector(0), angle));
        projective(forth.normalized(), back.transposed().normalized(), Some(false))
    }),
    Type::new("TrReflectionP", &[Point], Kind::Projective, |s| {
        reflection(s.vector(0), Vec3::LINE_AT_INFINITY, false)
    }),
    Type::new("TrReflectionL", &[Line], Kind::Projective, mirror),
    Type::new("TrReflectionS", &[Segment], Kind::Projective, mirror),
    Type::new("TrInverse", &[Projective], Kind::Projective, |s| {
        let map = s.projective(0);
        projective(map.dual.transposed(), map.matrix.transposed(), map.reflects)
    }),
    Type::new("TrComposeTrTr", &[Projective; 2], Kind::Projective, |s| {
        let (first, second) = (s.projective(0), s.projective(1));
        let reflects = first.reflects.zip(second.reflects).map(|(a, b)| a != b);
        let (matrix, dual) = (second.matrix * first.matrix, second.dual * first.dual);
        projective(matrix.normalized(), dual.normalized(), reflects)
    }),
    Type::new("TransformP", &[Projective, Point], Kind::Point, |s| {
        Shape::Point(image(s, s.vector(1)))
    }),
    Type::new("TransformL", &[Projective, Line], Kind::Line, |s| {
        Shape::line(s.projective(0).dual * s.vector(1))
    }),
    Type::new("TransformS", &[Projective, Segment], Kind::Segment, |s| {
        let (map, segment) = (s.projective(0), s.segment(1));
        Shape::segment(
            map.dual * segment.line,
            map.matrix * segment.start,
            map.matrix * segment.end,
        )
    })
    .alias(&["TransformSegment"]),
    Type::new("TransformC", &[Projective, Conic], Kind::Conic, |s| {
        let dual = s.projective(0).dual;
        Shape::conic(dual * s.conic(1) * dual.transposed())
    })
    .alias(&["TransformConic"]),
    Type::new("TransformArc", &[Projective, Arc], Kind::Conic, |s| {
        Shape::arc(s.arc(1).map(|point| image(s, point)))
    }),
    Type::new("TransformPolygon", &[Projective, Polygon], Kind::Polygon, |s| {
        Shape::Polygon(s.list(1).iter().map(|&corner| image(s, corner)).collect())
    }),
    Type::new("TrMoebius", &[Point; 6], Kind::Moebius, |s| {
        let [from, to] = pairs(s.inputs).map(geometry::Moebius::frame);
        Shape::Moebius(from.inverse().then(to))
    }),
    Type::new("TrReflectionC", &[Circle], Kind::Moebius, |s| {
        Shape::Moebius(geometry::Moebius::inversion(s.conic(0)))
    }),
    Type::new("TrInverseMoebius", &[Moebius], Kind::Moebius, |s| {
        Shape::Moebius(s.moebius(0).inverse())
    }),
    Type::new("TrComposeMtMt", &[Moebius, Moebius], Kind::Moebius, compose_moebius),
    Type::new("TrComposeTrMt", &[Similarity, Moebius], Kind::Moebius, compose_moebius),
    Type::new("TrComposeMtTr", &[Moebius, Similarity], Kind::Moebius, compose_moebius),
    Type::new("TrMoebiusP", &[Moebius, Point], Kind::Point, |s| {
        Shape::Point(s.moebius(0).point(s.vector(1)))
    })
    .alias(&["ReflectCP"]),
    Type::new("TrMoebiusL", &[Moebius, Line], Kind::Conic, |s| {
        Shape::circle(s.moebius(0).circle(conic::line_pair(s.vector(1), Vec3::LINE_AT_INFINITY)))
    })
    .alias(&["ReflectCL"]),
    Type::new("TrMoebiusS", &[Moebius, Segment], Kind::Conic, |s| {
        let geometry::Segment { start, end, .. } = s.segment(1);
        Shape::arc([start, start + end, end].map(|point| s.moebius(0).point(point)))
    })
    .alias(&["TrMoebiusSegment", "ReflectCS"]),
    Type::new("TrMoebiusC", &[Moebius, Circle], Kind::Conic, |s| {
        Shape::circle(s.moebius(0).circle(s.conic(1)))
    })
    .alias(&["TrMoebiusCircle", "ReflectCC"]),
    Type::new("TrMoebiusArc", &[Moebius, Arc], Kind::Conic, |s| {
        Shape::arc(s.arc(1).map(|point| s.moebius(0).point(point)))
    })
    .alias(&["ReflectCArc"]),
];

/// The points and their images, which alternate among the inputs.
fn pairs<const N: usize>(inputs: Inputs<'_>) -> [[Vec3; N]; 2] {
    [0, 1].map(|side| std::array::from_fn(|index| inputs.vector(2 * index + side)))
}

fn projective(matrix: Mat3, dual: Mat3, reflects: Option<bool>) -> Shape {
    Shape::Projective(geometry::Projective { matrix, dual, reflects })
}

/// The map that takes one frame to another.
fn between([from, to]: [Mat3; 2], reflects: Option<bool>) -> Shape {
    let (forth, back) = (to * from.adjugate(), from * to.adjugate());
    projective(forth.normalized(), back.transposed().normalized(), reflects)
}

fn affine(step: &mut Step<'_>) -> Shape {
    // With equal last entries, the three points form a frame that keeps the line at infinity.
    let frame =
        |[a, b, c]: [Vec3; 3]| Mat3([a * (b[2] * c[2]), b * (a[2] * c[2]), c * (a[2] * b[2])]);
    between(pairs(step.inputs).map(|points| frame(points).transposed()), None)
}

fn translation(step: &mut Step<'_>) -> Shape {
    let [from, to] = step.vectors();
    let ([x, y, _], scale) = ((to * from[2] - from * to[2]).0, from[2] * to[2]);
    let shift = |s, x, y| Mat3::from_rows([[s, ZERO, x], [ZERO, s, y], [ZERO, ZERO, s]]);
    let forth = shift(scale, x, y).normalized();
    projective(forth, shift(-forth[0][0], forth[0][2], forth[1][2]).transposed(), Some(false))
}

fn rotation(Vec3([x, y, z]): Vec3, angle: Complex) -> Mat3 {
    let [cos, sin] = euclid::unit(angle);
    Mat3::from_rows([
        [cos * z, -sin * z, (ONE - cos) * x + sin * y],
        [sin * z, cos * z, (ONE - cos) * y - sin * x],
        [ZERO, ZERO, z],
    ])
}

fn mirror(step: &mut Step<'_>) -> Shape {
    reflection(euclid::normal(step.vector(0)), step.vector(0), true)
}

/// The involution that fixes a centre and each point of an axis.
fn reflection(center: Vec3, axis: Vec3, reflects: bool) -> Shape {
    let mut matrix = Mat3(center.0.map(|entry| axis * entry));
    let diagonal = [0, 1, 2].map(|k| matrix[k][k]);
    for k in 0..3 {
        // Written so that entries of equal size stay exactly equal, since the first sets the sign.
        matrix.0[k].0[k] = (diagonal[k] - (diagonal[(k + 1) % 3] + diagonal[(k + 2) % 3])) * 0.5;
    }
    let matrix = matrix.normalized();
    projective(matrix, matrix.transposed(), Some(reflects))
}

fn compose_moebius(step: &mut Step<'_>) -> Shape {
    Shape::Moebius(step.moebius(0).then(step.moebius(1)))
}

fn image(step: &Step<'_>, point: Vec3) -> Vec3 {
    (step.projective(0).matrix * point).normalized()
}
