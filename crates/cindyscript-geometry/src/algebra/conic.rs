//! Conics from incidences. With points and lines exchanged, each function gives a dual conic.

use cindyscript_math::complex as math;

use super::fit::{Condition, fit};
pub use super::pencil::{in_pencil, line_pair, through};
use super::{Mat3, ONE, Vec3, euclid};

pub fn center(conic: Mat3) -> Vec3 {
    conic.adjugate()[2]
}

/// The two conics through four points that touch a line.
///
/// They touch it at the fixed points of the involution that the pencil cuts out on it.
pub fn through_four_touching([a, b, c, d]: [Vec3; 4], line: Vec3) -> [Mat3; 2] {
    let det = |rows| Mat3(rows).determinant();
    let on_ac = math::sqrt(b.dot(line) * d.dot(line) * (det([b, c, d]) * det([a, b, d])));
    let on_bd = math::sqrt(a.dot(line) * c.dot(line) * (det([a, c, d]) * det([a, b, c])));
    let (p, q) = (a.cross(c).cross(line) * on_ac, b.cross(d).cross(line) * on_bd);
    [p + q, p - q].map(|contact| {
        let [a, b, c, d] = [a, b, c, d].map(Condition::Point);
        fit(&[a, b, c, d, Condition::Polar(contact.normalized(), line)])
    })
}

/// The four conics through three points that touch two lines.
///
/// Such a conic is `g·h = k²`, where `k` is the chord of contact. So each point fixes the
/// value of `k` up to its sign.
pub fn through_three_touching([a, b, c]: [Vec3; 3], [g, h]: [Vec3; 2]) -> [Mat3; 4] {
    let product = |point: Vec3| g.dot(point) * h.dot(point);
    let volume = Mat3([a, b, c]).determinant();
    // This factor only decides which root comes first.
    let gauge = Mat3([g, h, a.cross(b)]).determinant() * volume;
    let gauge = if gauge == super::ZERO { ONE } else { gauge };
    let root = |point| math::sqrt(product(point) * product(c) * gauge * gauge) / gauge;
    [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)].map(|(at_a, at_b)| {
        let values = Vec3([root(a) * at_a, root(b) * at_b, product(c)]);
        let chord = Mat3([a, b, c]).adjugate() * values;
        (line_pair(g, h) * (product(c) * volume * volume) - line_pair(chord, chord)).normalized()
    })
}

/// The two conics through two points that touch a line, and have a given pole and polar.
///
/// The harmonic reflection in pole and polar keeps such a conic, which yields two more points.
pub fn with_polar_touching(pole: Vec3, polar: Vec3, [b, c]: [Vec3; 2], line: Vec3) -> [Mat3; 2] {
    let mirrored = |point: Vec3| point * polar.dot(pole) - pole * (polar.dot(point) * 2.0);
    let weight = |point: Vec3| line.dot(point) * line.dot(mirrored(point));
    let root = math::sqrt(weight(b) * weight(c));
    let (on_b, on_c) = (pole.cross(b).cross(line), pole.cross(c).cross(line));
    [root, -root].map(|root| {
        // The two forms are proportional, but either may vanish.
        let (one, other) = (on_b * weight(c) + on_c * root, on_b * root + on_c * weight(b));
        let contact = if one.length() > other.length() { one } else { other }.normalized();
        let touch = Condition::Polar(contact, line);
        fit(&[Condition::Polar(pole, polar), Condition::Point(b), Condition::Point(c), touch])
    })
}

/// The points that are as far from a focus as from a line.
pub fn parabola(focus: Vec3, directrix: Vec3) -> Mat3 {
    let normal = euclid::normal(directrix);
    let distance_to_focus = super::circle::with_scaled_radius(focus, super::ZERO);
    distance_to_focus * normal.dot(normal)
        - line_pair(directrix, directrix) * (focus[2] * focus[2] * 0.5)
}

/// The ellipse and the hyperbola through a point that have two given foci.
///
/// Their tangents at the point halve the angles between the lines to the foci.
pub fn confocal([f, g]: [Vec3; 2], point: Vec3) -> [Mat3; 2] {
    let [i, j] = Vec3::CIRCULAR_POINTS;
    let [a, b] = [f, g].map(|focus| focus.cross(point).normalized());
    let size = |line| math::sqrt(euclid::normal(line).dot(line));
    let (a, b) = (a * size(b), b * size(a));
    let tangent = if (a + b).length() > (a - b).length() { a + b } else { a - b };
    let [one, other] = [tangent, euclid::perpendicular(tangent, point)].map(|tangent| {
        in_pencil(line_pair(i, j), line_pair(f, g), tangent).normalized().adjugate().normalized()
    });
    let roundness = |conic: Mat3| conic.adjugate()[2][2].re;
    let [ellipse, hyperbola] =
        if roundness(one) >= roundness(other) { [one, other] } else { [other, one] };
    [ellipse, if (f - g).is_null() { Mat3::NULL } else { hyperbola }]
}

/// The perspective image of the circle in a square with these corners.
pub fn in_square(corners: [Vec3; 4]) -> Mat3 {
    let square = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)];
    let square = Mat3::frame(square.map(|(x, y)| Vec3::real(x, y, 1.0)));
    let to_square = square * Mat3::frame(corners).adjugate();
    let circle = super::circle::with_scaled_radius(Vec3::real(0.0, 0.0, 1.0), ONE);
    to_square.transposed() * circle * to_square
}

/// The conic with a centre and a vertex that passes through a point.
pub fn with_vertex(center: Vec3, vertex: Vec3, point: Vec3) -> Mat3 {
    let axis = vertex.cross(center);
    let [near, far] =
        [vertex, euclid::opposite(center, vertex)].map(|v| euclid::perpendicular(axis, v));
    in_pencil(line_pair(axis, axis), line_pair(near, far), point)
}
