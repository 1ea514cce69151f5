//! Intersections with conics.
//!
//! Two conics meet where two line pairs of their pencil do. That is the method of CindyJS (Apache-2.0),
//! and so is the order of all results, since constructions pick an intersection by its number.

use cindyscript_math::complex as math;

use super::{Complex, Mat3, ONE, Vec3, index_of_max};

/// On the line, the conic's equation is a quadratic in the weights of two points that span it.
pub fn line_conic(line: Vec3, conic: Mat3) -> [Vec3; 2] {
    // Where the line meets the three axes. The two points that are surely apart are `u` and `v`.
    let on_axes = Mat3::cross_with(line).transposed();
    let left_out = index_of_max(line.0.map(|entry| entry.norm_sqr()));
    let [u, v] = [1, 2].map(|step| on_axes[(left_out + step) % 3]);
    let (a, b, c) = (conic.form(u), (conic * u).dot(v), conic.form(v));
    let root = math::sqrt(b * b - a * c);
    [-root, root].map(|root| {
        // The two forms of the quadratic formula. One of them may cancel to nothing.
        let forms = [u * (-b - root) + v * a, u * c + v * (root - b)];
        forms[index_of_max(forms.map(Vec3::length))].normalized()
    })
}

pub fn conic_conic(a: Mat3, b: Mat3) -> [Vec3; 4] {
    let [first, second] = Pencil::new(a, b).line_pairs().map(lines_of);
    [0, 1, 2, 3].map(|k| first[k % 2].cross(second[k / 2]).normalized())
}

/// The conics `t·lead + rest`. Of the two, `lead` is further from being a line pair.
struct Pencil {
    lead: Mat3,
    rest: Mat3,
}

impl Pencil {
    fn new(a: Mat3, b: Mat3) -> Self {
        let is_turned = a.determinant().norm_sqr() < b.determinant().norm_sqr();
        if is_turned { Self { lead: b, rest: a } } else { Self { lead: a, rest: b } }
    }

    /// Two members whose determinant vanishes, as different as they come.
    fn line_pairs(self) -> [Mat3; 2] {
        let Self { lead, rest } = self;
        if lead.determinant().norm_sqr() < 1e-24 {
            return [lead, rest];
        }
        // By Jacobi's formula, this is the derivative of det(m + t·n) at zero.
        let slope = |m: Mat3, n: Mat3| (0..3).map(|k| (m.adjugate() * n)[k][k]).sum();
        let cubic = [lead.determinant(), slope(lead, rest), slope(rest, lead), rest.determinant()];
        farthest_apart(cubic_roots(cubic)).map(|t| lead * t + rest)
    }
}

/// The roots of `a t³ + b t² + c t + d`.
fn cubic_roots([a, b, c, d]: [Complex; 4]) -> [Complex; 3] {
    // With s = 3at + b the cubic is s³ = 3ps + q. So s = u + v, where uv = p and u³ + v³ = q.
    let p = b * b - a * c * 3.0;
    let q = b * (a * c * 9.0 - b * b * 2.0) - a * a * d * 27.0;
    // This is u³ - v³. Taking `a` out of the root sets its sign, and with that the order.
    let gap = a * math::sqrt(on_upper_side((q * q - p * p * p * 4.0) / (a * a)));
    // Either sign gives the roots, unless the sum cancels.
    let cube = if (q + gap).norm_sqr() > 1e-12 * q.norm_sqr() { q + gap } else { q - gap } * 0.5;
    let u = math::pow(cube, (1.0 / 3.0).into());
    let v = if u.norm_sqr() > 0.0 { p / u } else { u };
    let third_turn = Complex::new(-0.5, 0.75_f64.sqrt());
    [ONE, third_turn, third_turn.conj()].map(|turn| (v * turn + u * turn.conj() - b) / (a * 3.0))
}

/// Adding zero turns an imaginary part of -0 into 0.
fn on_upper_side(z: Complex) -> Complex {
    Complex::new(z.re, z.im + 0.0)
}

fn farthest_apart([p, q, r]: [Complex; 3]) -> [Complex; 2] {
    let pairs = [[r, q], [r, p], [q, p]];
    let gaps = pairs.map(|[a, b]| (a - b).norm_sqr());
    match index_of_max(gaps) {
        0 if gaps[2] > gaps[1] => [q, r],
        index => pairs[index],
    }
}

/// The lines `g` and `h` of the conic `g hᵀ + h gᵀ`.
///
/// Its adjugate is `-p pᵀ` for their meeting point `p`, and `g hᵀ - h gᵀ` is the cross product with `p`.
/// So the two matrices together give `g hᵀ`, whose rows and columns are the lines.
fn lines_of(conic: Mat3) -> [Vec3; 2] {
    let squares = conic.adjugate();
    let largest = index_of_max([0, 1, 2].map(|k| squares[k][k].norm_sqr()));
    let coordinate = math::sqrt(Complex::from(-1.0) * squares[largest][largest]);
    let size: f64 = conic.0.iter().map(|row| row.length().powi(2)).sum();
    let is_double_line = coordinate.norm_sqr() < 1e-16 * size;
    let product = if is_double_line {
        conic
    } else {
        conic - Mat3::cross_with(Vec3(squares.0.map(|row| row[largest] / coordinate)))
    };
    [product, product.transposed()].map(|m| m[index_of_max(m.0.map(Vec3::length))].normalized())
}
