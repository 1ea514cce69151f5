//! What an element is at the moment.

use cindyscript_math::complex as math;

pub use crate::algebra::moebius::Moebius;
use crate::algebra::{Complex, Homogeneous, Mat3, NOISE, Vec3, circle, conic, euclid, normalizer};

/// The sort of shape that an element has. It never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A point.
    Point,
    /// A whole line.
    Line,
    /// A part of a line.
    Segment,
    /// A conic, a circle or an arc.
    Conic,
    /// A polygon.
    Polygon,
    /// Several points to select from.
    Points,
    /// Several lines to select from.
    Lines,
    /// Several conics to select from.
    Conics,
    /// A projective map.
    Projective,
    /// A Möbius map.
    Moebius,
    /// A distance or an angle.
    Measure,
    /// A text or a button.
    Text,
    /// An iterated function system.
    Ifs,
}

/// The coordinates of an element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A point.
    Point(Vec3),
    /// A whole line.
    Line(Vec3),
    /// A part of a line.
    Segment(Segment),
    /// A conic, a circle or an arc.
    Conic(Conic),
    /// The corners of a polygon.
    Polygon(Vec<Vec3>),
    /// Several points, each of which keeps its place in the list as it moves.
    Points(Vec<Vec3>),
    /// Several lines, likewise.
    Lines(Vec<Vec3>),
    /// Several conics, likewise.
    Conics(Vec<Mat3>),
    /// A projective map.
    Projective(Projective),
    /// A Möbius map.
    Moebius(Moebius),
    /// A distance.
    Distance(Complex),
    /// An angle, in radians.
    Angle(Complex),
    /// The position of a text, if it has one of its own.
    Text(Option<Vec3>),
    /// An iterated function system. Its maps are its inputs.
    Ifs,
}

/// The points `start + t · (end − start)` for `t` from 0 to 1. It passes through infinity if the
/// last entries of its ends differ in sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The line that carries it.
    pub line: Vec3,
    /// The first end.
    pub start: Vec3,
    /// The second end.
    pub end: Vec3,
}

/// A conic, a circle or an arc.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Conic {
    /// The quadratic form that vanishes on it.
    pub matrix: Mat3,
    /// Whether it is a circle by construction.
    pub is_circle: bool,
    /// For an arc: its start, a point in between, and its end.
    pub arc: Option<[Vec3; 3]>,
}

/// A projective map.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Projective {
    /// What it does to points.
    pub matrix: Mat3,
    /// What it does to lines: a multiple of the inverse's transpose.
    pub dual: Mat3,
    /// For a similarity by construction: whether it reverses orientation.
    pub(crate) reflects: Option<bool>,
}

impl Shape {
    /// The coordinates of a point, a line, a segment's line or a text's position.
    pub fn coordinates(&self) -> Option<Vec3> {
        match *self {
            Shape::Point(vector) | Shape::Line(vector) => Some(vector),
            Shape::Segment(segment) => Some(segment.line),
            Shape::Text(position) => position,
            _ => None,
        }
    }

    /// The angle from the x-axis to a line or a segment, from −π/2 up to but without π/2.
    pub fn inclination(&self) -> Option<Complex> {
        let line =
            self.coordinates().filter(|_| matches!(self, Shape::Line(_) | Shape::Segment(_)));
        line.map(|line| euclid::angle(Vec3::real(0.0, 1.0, 0.0), line))
    }

    /// The number of points, lines or conics to select from.
    pub fn choices(&self) -> Option<usize> {
        match self {
            Shape::Points(vectors) | Shape::Lines(vectors) => Some(vectors.len()),
            Shape::Conics(conics) => Some(conics.len()),
            _ => None,
        }
    }

    /// Where a projective or a Möbius map takes a point.
    pub fn image_of(&self, point: Vec3) -> Option<Vec3> {
        match self {
            Shape::Projective(map) => Some((map.matrix * point).normalized()),
            Shape::Moebius(map) => Some(map.point(point)),
            _ => None,
        }
    }

    pub(crate) fn point(point: Vec3) -> Shape {
        Shape::Point(point.normalized())
    }

    pub(crate) fn line(line: Vec3) -> Shape {
        Shape::Line(line.normalized())
    }

    pub(crate) fn segment(line: Vec3, start: Vec3, end: Vec3) -> Shape {
        // The ends share one factor, since their ratio tells which half of the line is meant.
        let factor = normalizer([start.0, end.0].as_flattened());
        Shape::Segment(Segment {
            line: line.normalized(),
            start: start * factor,
            end: end * factor,
        })
    }

    pub(crate) fn conic(matrix: Mat3) -> Shape {
        Shape::Conic(Conic { matrix: matrix.normalized(), is_circle: false, arc: None })
    }

    pub(crate) fn circle(matrix: Mat3) -> Shape {
        Shape::Conic(Conic { matrix: matrix.normalized(), is_circle: true, arc: None })
    }

    pub(crate) fn arc(points: [Vec3; 3]) -> Shape {
        Shape::Conic(Conic::arc(points))
    }

    /// Whether a point lies on this line or conic. A segment or an arc counts as the whole curve.
    pub(crate) fn passes_through(&self, point: Vec3) -> bool {
        let residue = match self {
            Shape::Line(line) | Shape::Segment(Segment { line, .. }) => {
                line.dot(point) / line.length()
            }
            Shape::Conic(conic) => conic.matrix.form(point) / point.length(),
            _ => return false,
        };
        (residue / point.length()).norm_sqr() < (NOISE * 1e-3).powi(2)
    }

    /// Whether two shapes are of one kind and in one place.
    pub(crate) fn coincides_with(&self, other: &Shape) -> bool {
        fn same<T: Homogeneous>(these: &[T], those: &[T]) -> bool {
            let within = |some: &[T], all: &[T]| {
                some.iter().all(|one| all.iter().any(|other| one.distance(other) < NOISE))
            };
            these.len() == those.len() && within(these, those) && within(those, these)
        }
        match (self, other) {
            (Shape::Point(a), Shape::Point(b)) | (Shape::Line(a), Shape::Line(b)) => {
                !a.is_null() && !b.is_null() && same(&[*a], &[*b])
            }
            (Shape::Segment(a), Shape::Segment(b)) => same(&[a.start, a.end], &[b.start, b.end]),
            (Shape::Conic(a), Shape::Conic(b)) => same(&[a.matrix], &[b.matrix]) && a.arc == b.arc,
            (Shape::Points(a), Shape::Points(b)) | (Shape::Lines(a), Shape::Lines(b)) => same(a, b),
            (Shape::Conics(a), Shape::Conics(b)) => same(a, b),
            _ => false,
        }
    }
}

impl Segment {
    /// How far along it the foot of a point lies: 0 at the start, and 1 at the end.
    pub(crate) fn fraction_at(&self, point: Vec3) -> Complex {
        let Self { line, start, end } = *self;
        let [over, under] = euclid::normal(line).cross_ratio([start - end, start, end, point]);
        math::div(over, under)
    }

    /// Whether a point of the line lies between the ends.
    pub(crate) fn spans(&self, point: Vec3) -> bool {
        let gap = |a, b| euclid::distance(a, b);
        let detour = gap(self.start, point) + gap(point, self.end) - gap(self.start, self.end);
        [self.start, self.end, point].iter().all(|p| p.affine().is_real()) && detour.abs() < 3.2e-8
    }
}

impl Conic {
    /// The arc of a circle from the first point through the second to the third.
    pub fn arc(points: [Vec3; 3]) -> Conic {
        Conic { matrix: circle::through(points).normalized(), is_circle: true, arc: Some(points) }
    }

    /// The centre of the circle through three points, rounded as CindyJS's `drawarc` has it.
    pub fn center_of_arc([a, b, c]: [Vec3; 3]) -> Vec3 {
        let [i, j] = Vec3::CIRCULAR_POINTS;
        conic::center(conic::through([a, b, c, i, j]))
    }

    /// The centre, which lies at infinity for a parabola.
    pub fn center(&self) -> Vec3 {
        conic::center(self.matrix)
    }

    /// The radius, if this is a circle.
    pub fn radius(&self) -> Complex {
        circle::radius(self.matrix)
    }
}
