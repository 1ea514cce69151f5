//! Vectors and matrices of three rows: the plane's homogeneous coordinates and their maps.

use crate::{Complex, complex};

/// Three coordinates.
pub type Vector3 = [Complex; 3];

/// Three rows.
pub type Matrix3 = [Vector3; 3];

/// The cross product: the join of two points, or the meet of two lines.
#[inline]
pub fn cross(a: Vector3, b: Vector3) -> Vector3 {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The sum of the products of the coordinates, with no conjugation.
#[inline]
pub fn dot(a: Vector3, b: Vector3) -> Complex {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The determinant, by the rule of Sarrus.
#[inline]
pub fn det([p, q, r]: Matrix3) -> Complex {
    let term = |j: usize, k: usize, l: usize| p[j] * q[k] * r[l];
    term(0, 1, 2) + term(2, 0, 1) + term(1, 2, 0) - term(0, 2, 1) - term(2, 1, 0) - term(1, 0, 2)
}

/// The rows as columns.
#[inline]
pub fn transpose([p, q, r]: Matrix3) -> Matrix3 {
    [[p[0], q[0], r[0]], [p[1], q[1], r[1]], [p[2], q[2], r[2]]]
}

/// The inverse times the determinant.
#[inline]
pub fn adjugate([p, q, r]: Matrix3) -> Matrix3 {
    transpose([cross(q, r), cross(r, p), cross(p, q)])
}

/// The inverse by Cramer's rule, unless the determinant is zero.
#[inline]
pub fn inverse(matrix: Matrix3) -> Option<Matrix3> {
    let (det, mut inverse) = (det(matrix), adjugate(matrix));
    inverse.as_flattened_mut().iter_mut().for_each(|entry| *entry = complex::div(*entry, det));
    (det != Complex::ZERO).then_some(inverse)
}

/// The matrix product.
pub fn product(a: Matrix3, b: Matrix3) -> Matrix3 {
    let columns = transpose(b);
    a.map(|row| columns.map(|column| dot(row, column)))
}
