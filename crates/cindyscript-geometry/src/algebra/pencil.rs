//! Conics as combinations of pairs of lines.

use super::{Mat3, Vec3};

/// The conic that consists of two lines.
pub fn line_pair(g: Vec3, h: Vec3) -> Mat3 {
    let product = Mat3(g.0.map(|entry| h * entry));
    product + product.transposed()
}

/// The linear combination of two conics that passes through a point.
pub fn in_pencil(a: Mat3, b: Mat3, point: Vec3) -> Mat3 {
    b * a.form(point) - a * b.form(point)
}

pub fn through([a, b, c, d, e]: [Vec3; 5]) -> Mat3 {
    in_pencil(line_pair(a.cross(d), b.cross(c)), line_pair(c.cross(d), a.cross(b)), e)
}
