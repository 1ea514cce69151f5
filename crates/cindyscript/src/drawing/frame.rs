//! Coordinate systems.

use std::ops::Mul;

use cindyscript_math::matrix::small::Matrix3;
use cindyscript_math::{complex, trig};

/// A position in script coordinates or in pixels.
pub(crate) type Point = [f64; 2];

/// A map of the plane, mostly from script coordinates to pixels. Only `setbasis` makes one that is
/// no similarity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Frame(pub(crate) [[f64; 3]; 3]);

const AFFINE: [f64; 3] = [0.0, 0.0, 1.0];

impl Frame {
    pub(super) fn standard([_, height]: Point) -> Self {
        Self::translation([250.5, height - 250.5]) * Self::scaling([25.0, -25.0])
    }

    /// Centres a rectangle on the screen, as large as it fits.
    pub(super) fn showing([left, top, right, bottom]: [f64; 4], [width, height]: Point) -> Self {
        let unit = (width / (right - left)).min(height / (top - bottom));
        let origin = [width - unit * (left + right), height + unit * (top + bottom)];
        Self::translation(origin.map(|twice| twice / 2.0)) * Self::scaling([unit, -unit])
    }

    pub(crate) fn translation([x, y]: Point) -> Self {
        Self([[1.0, 0.0, x], [0.0, 1.0, y], AFFINE])
    }

    pub(crate) fn scaling([x, y]: Point) -> Self {
        Self([[x, 0.0, 0.0], [0.0, y, 0.0], AFFINE])
    }

    pub(crate) fn rotation(angle: f64) -> Self {
        let (sin, cos) = trig::sin_cos(angle);
        Self([[cos, -sin, 0.0], [sin, cos, 0.0], AFFINE])
    }

    /// The simplest map that takes corners of the unit square to `points`. They are `(0, 0)`,
    /// `(1, 0)` and `(0, 1)`; four points are all the corners, anticlockwise.
    pub(crate) fn basis(points: &[Point]) -> Self {
        let affine = |[x, y]: Point, right: Point, up: Point| {
            Self([[right[0] - x, up[0] - x, x], [right[1] - y, up[1] - y, y], AFFINE])
        };
        match *points {
            [] => Self::translation([0.0; 2]),
            [origin] => Self::translation(origin),
            [a, b] => affine(a, b, [a[0] - (b[1] - a[1]), a[1] + (b[0] - a[0])]),
            [a, b, c] => affine(a, b, c),
            [a, b, c, d, ..] => {
                let base = affine(a, b, d);
                let [x, y] = base.unapply(c);
                // This keeps three corners of the square, and moves the fourth to `(x, y)`.
                base * Self([[x, 0.0, 0.0], [0.0, y, 0.0], [1.0 - y, 1.0 - x, x + y - 1.0]])
            }
        }
    }

    #[inline]
    pub(crate) fn apply(&self, [x, y]: Point) -> Point {
        let row = |[a, b, c]: [f64; 3]| x * a + y * b + c;
        let [first, second, third] = self.0;
        if third == AFFINE {
            [row(first), row(second)]
        } else {
            [row(first) / row(third), row(second) / row(third)]
        }
    }

    /// The point that [`Self::apply`] takes to `image`.
    pub(crate) fn unapply(&self, image: Point) -> Point {
        let [[a, b, x0], [c, d, y0], AFFINE] = self.0 else { return self.inverse().apply(image) };
        let (x, y, det) = (image[0] - x0, image[1] - y0, a * d - b * c);
        [(x * d - y * b) / det, (y * a - x * c) / det]
    }

    pub(crate) fn inverse(&self) -> Self {
        let Self(adjugate) = self.adjugate();
        let scale = if self.0[2] == AFFINE { adjugate[2][2] } else { 1.0 };
        Self(adjugate.map(|row| row.map(|entry| entry / scale)))
    }

    /// The matrix that takes the equation of a line or a conic to pixels.
    pub(super) fn for_equations(&self) -> Matrix3 {
        self.adjugate().0.map(|row| row.map(complex::real))
    }

    /// The factor by which lengths grow, on average, near the origin.
    pub(crate) fn unit(&self) -> f64 {
        let [[a, b, _], [c, d, _], [_, _, w]] = self.0;
        ((a * d - b * c) / (w * w)).abs().sqrt()
    }

    /// The arguments of the canvas's `transform`, which knows no perspective.
    pub(crate) fn canvas_matrix(&self) -> [f64; 6] {
        let [[a, c, e], [b, d, f], [_, _, w]] = self.0;
        [a, b, c, d, e, f].map(|entry| entry / w)
    }

    fn adjugate(&self) -> Self {
        let at = |row: usize, column: usize| self.0[row % 3][column % 3];
        let cofactor =
            |r, c| at(r + 1, c + 1) * at(r + 2, c + 2) - at(r + 1, c + 2) * at(r + 2, c + 1);
        Self(std::array::from_fn(|row| std::array::from_fn(|column| cofactor(column, row))))
    }
}

/// `outer * inner` applies `inner` first.
impl Mul for Frame {
    type Output = Self;

    #[inline(always)]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "a product of matrices has sums")]
    fn mul(self, Self([p, q, r]): Self) -> Self {
        // An offset that is NaN or infinite must not spread to the scale by way of 0 · NaN.
        let offset = |c: f64, k: usize| if r[k] == 0.0 { 0.0 } else { c * r[k] };
        let row = |[a, b, c]: [f64; 3]| std::array::from_fn(|k| a * p[k] + b * q[k] + offset(c, k));
        if self.0[2] == AFFINE {
            return Self([row(self.0[0]), row(self.0[1]), r]);
        }
        Self([row(self.0[0]), row(self.0[1]), row(self.0[2])])
    }
}

pub(super) fn lerp(from: Point, to: Point, t: f64) -> Point {
    [0, 1].map(|axis| t * to[axis] + (1.0 - t) * from[axis])
}
