//! Intersections with conics, by splitting degenerate conics into their two parts.

use cindyscript_math::complex as math;

use super::{Complex, Mat3, ONE, Vec3, index_of_max};

pub fn line_conic(line: Vec3, conic: Mat3) -> [Vec3; 2] {
    let cross = Mat3::cross_with(line);
    // The dual conic that consists of the two points.
    let pair = cross.transposed() * (conic * cross);
    let largest = index_of_max(line.0.map(|entry| entry.norm_sqr()));
    let [i, j] = [[1, 2], [0, 2], [0, 1]][largest];
    let root = math::sqrt(pair[i][j] * pair[j][i] - pair[i][i] * pair[j][j]);
    factors(pair + cross * (root / line[largest]))
}

pub fn conic_conic(a: Mat3, b: Mat3) -> [Vec3; 4] {
    let [[g, h], [k, l]] = degenerate_members(a, b).map(split);
    [g.cross(k), h.cross(k), g.cross(l), h.cross(l)].map(Vec3::normalized)
}

/// Two different line pairs in the pencil of two conics.
fn degenerate_members(a: Mat3, b: Mat3) -> [Mat3; 2] {
    let det = |rows| Mat3(rows).determinant();
    let (with_one_b, with_two_b) = (
        det([a[0], a[1], b[2]]) + det([a[0], b[1], a[2]]) + det([b[0], a[1], a[2]]),
        det([a[0], b[1], b[2]]) + det([b[0], a[1], b[2]]) + det([b[0], b[1], a[2]]),
    );
    // The coefficients of det(t·a + b), from the constant up.
    let mut cubic = [b.determinant(), with_two_b, with_one_b, a.determinant()];
    let mut pencil = [a, b];
    if cubic[3].norm_sqr() < cubic[0].norm_sqr() {
        cubic.reverse();
        pencil.reverse();
    }
    if cubic[3].norm_sqr() < 1e-24 {
        return pencil;
    }
    farthest_apart(cubic_roots(cubic)).map(|t| pencil[0] * t + pencil[1])
}

/// Cardano's formula, for coefficients from the constant up. The order of the roots decides the
/// order of the intersections.
fn cubic_roots([d, c, b, a]: [Complex; 4]) -> [Complex; 3] {
    let p = b * b - a * c * 3.0;
    let q = a * b * c * 9.0 - b * b * b * 2.0 - a * a * d * 27.0;
    let discriminant = ((a * c * 4.0 - b * b) * c - a * b * d * 18.0) * c
        + (a * a * d * 27.0 + b * b * b * 4.0) * d;
    let gap = a * math::sqrt(discriminant * 27.0);
    // Either sign gives the roots, unless the sum cancels.
    let cube = if (q + gap).norm_sqr() > 1e-12 * q.norm_sqr() { q + gap } else { q - gap } * 0.5;
    let u = math::pow(cube, (1.0 / 3.0).into());
    let v = if u.norm_sqr() > 0.0 { p / u } else { u };
    let third_turn = Complex::new(-0.5, 0.75_f64.sqrt());
    [ONE, third_turn, third_turn.conj()].map(|turn| (v * turn + u * turn.conj() - b) / (a * 3.0))
}

fn farthest_apart([p, q, r]: [Complex; 3]) -> [Complex; 2] {
    let pairs = [[r, q], [r, p], [q, p]];
    let gaps = pairs.map(|[a, b]| (a - b).norm_sqr());
    match index_of_max(gaps) {
        0 if gaps[2] > gaps[1] => [q, r],
        index => pairs[index],
    }
}

/// The two lines of a degenerate conic.
fn split(conic: Mat3) -> [Vec3; 2] {
    let adjugate = conic.adjugate();
    let largest = index_of_max([0, 1, 2].map(|k| adjugate[k][k].norm_sqr()));
    let scale = math::sqrt(Complex::from(-1.0) * adjugate[largest][largest]);
    if scale.norm_sqr() < 1e-16 * conic.0.iter().map(|row| row.length().powi(2)).sum::<f64>() {
        // A double line.
        return factors(conic);
    }
    let vertex = Vec3(adjugate.0.map(|row| row[largest] / scale));
    factors(conic - Mat3::cross_with(vertex))
}

/// The row and the column whose product is a matrix of rank one.
fn factors(product: Mat3) -> [Vec3; 2] {
    [product, product.transposed()].map(|m| m[index_of_max(m.0.map(Vec3::length))].normalized())
}
