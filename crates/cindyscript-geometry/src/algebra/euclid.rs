//! Euclidean notions for points and lines.

use cindyscript_math::complex as math;

use super::{Complex, I, Vec3, ZERO};

/// The point at infinity of a line.
pub fn direction(line: Vec3) -> Vec3 {
    Vec3::LINE_AT_INFINITY.cross(line)
}

/// The point at infinity of the lines that are perpendicular to a line.
pub fn normal(line: Vec3) -> Vec3 {
    Vec3([line[0], line[1], ZERO])
}

pub fn perpendicular(line: Vec3, point: Vec3) -> Vec3 {
    normal(line).cross(point)
}

/// The point of a line that is closest to a point.
pub fn foot(line: Vec3, point: Vec3) -> Vec3 {
    perpendicular(line, point).cross(line).normalized()
}

pub fn midpoint(a: Vec3, b: Vec3) -> Vec3 {
    a * b[2] + b * a[2]
}

/// The image of a point under the half turn about a centre.
pub fn opposite(center: Vec3, point: Vec3) -> Vec3 {
    (center * (point[2] * 2.0) - point * center[2]).normalized()
}

pub fn distance(a: Vec3, b: Vec3) -> f64 {
    (a.affine() - b.affine()).length()
}

/// The angle from one line to another, from −π/2 up to but without π/2 (Laguerre's formula).
pub fn angle(from: Vec3, to: Vec3) -> Complex {
    let left = |line: Vec3| line[0] + I * line[1];
    let right = |line: Vec3| line[0] - I * line[1];
    math::log(left(from) * right(to) / (right(from) * left(to))) * I * 0.5
}

/// The two lines that halve the angles between `a` and `b`. For equal lines, one of them is
/// the perpendicular through `vertex`.
pub fn bisectors(a: Vec3, b: Vec3, vertex: Vec3) -> [Vec3; 2] {
    let (a, b) = (a * normal(b).length(), b * normal(a).length());
    let or_across =
        |line: Vec3, other| if line.is_null() { perpendicular(other, vertex) } else { line };
    [or_across(a - b, a + b), or_across(a + b, a - b)].map(Vec3::normalized)
}

/// The cosine and the sine of an angle.
pub fn unit(angle: Complex) -> [Complex; 2] {
    [math::cos(angle), math::sin(angle)]
}
