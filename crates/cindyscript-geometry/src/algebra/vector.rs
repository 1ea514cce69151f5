use std::ops::{Add, Index, Mul, Neg, Sub};

use cindyscript_math::matrix::small;

use super::{Complex, EPSILON, Homogeneous, I, NOISE, ONE, ZERO, length_squared, normalizer};

/// The homogeneous coordinates of a point or a line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vec3(pub [Complex; 3]);

impl Vec3 {
    pub(crate) const NULL: Vec3 = Vec3([ZERO; 3]);
    pub(crate) const LINE_AT_INFINITY: Vec3 = Vec3::real(0.0, 0.0, 1.0);
    /// The two points at infinity that lie on every circle.
    pub(crate) const CIRCULAR_POINTS: [Vec3; 2] =
        [Vec3([ONE, I, ZERO]), Vec3([ONE, Complex::new(0.0, -1.0), ZERO])];

    /// A vector without imaginary parts.
    pub const fn real(x: f64, y: f64, z: f64) -> Self {
        Vec3([Complex::new(x, 0.0), Complex::new(y, 0.0), Complex::new(z, 0.0)])
    }

    /// The Euclidean coordinates of a point.
    pub fn xy(self) -> [Complex; 2] {
        let [x, y, _] = self.affine().0;
        [x, y]
    }

    /// The line through two points, or the point on two lines.
    pub fn cross(self, other: Vec3) -> Vec3 {
        Vec3(small::cross(self.0, other.0))
    }

    /// Whether all imaginary parts are negligible.
    pub fn is_real(self) -> bool {
        self.0.iter().all(|entry| entry.im.abs() < NOISE)
    }

    /// Whether a point lies at infinity.
    pub fn is_far(self) -> bool {
        self.normalized()[2].norm_sqr() < EPSILON * EPSILON
    }

    /// The multiple whose first largest entry is 1.
    pub fn normalized(self) -> Vec3 {
        self * normalizer(&self.0)
    }

    /// The multiple whose last entry is 1.
    pub(crate) fn affine(self) -> Vec3 {
        self * self[2].inv()
    }

    /// The bilinear product, which vanishes when a point lies on a line.
    pub(crate) fn dot(self, other: Vec3) -> Complex {
        ZERO + self[0] * other[0] + self[1] * other[1] + self[2] * other[2]
    }

    /// The cross ratio of four points as seen from this one, as a numerator and a denominator.
    ///
    /// It rounds as in CindyJS, which decides whether the end of a segment or an arc lies on it.
    pub(crate) fn cross_ratio(self, [a, b, c, d]: [Vec3; 4]) -> [Complex; 2] {
        let gap = |from: Vec3, to: Vec3| small::det([from.0, to.0, self.0]);
        [gap(a, c) * gap(b, d), gap(a, d) * gap(b, c)]
    }

    pub(crate) fn length(self) -> f64 {
        length_squared(&self.0).sqrt()
    }

    pub(crate) fn is_null(self) -> bool {
        self.0.iter().all(|entry| entry.re.abs() < EPSILON && entry.im.abs() < EPSILON)
    }

    pub(crate) fn is_finite(self) -> bool {
        self.0.iter().all(|entry| entry.is_finite())
    }
}

impl Homogeneous for Vec3 {
    fn distance(&self, other: &Self) -> f64 {
        self.0.distance(&other.0)
    }
}

impl Index<usize> for Vec3 {
    type Output = Complex;

    fn index(&self, index: usize) -> &Complex {
        &self.0[index]
    }
}

impl Add for Vec3 {
    type Output = Vec3;

    fn add(self, other: Vec3) -> Vec3 {
        Vec3([0, 1, 2].map(|k| self[k] + other[k]))
    }
}

impl Sub for Vec3 {
    type Output = Vec3;

    fn sub(self, other: Vec3) -> Vec3 {
        Vec3([0, 1, 2].map(|k| self[k] - other[k]))
    }
}

impl Neg for Vec3 {
    type Output = Vec3;

    fn neg(self) -> Vec3 {
        Vec3(self.0.map(Neg::neg))
    }
}

impl Mul<Complex> for Vec3 {
    type Output = Vec3;

    fn mul(self, factor: Complex) -> Vec3 {
        Vec3(self.0.map(|entry| factor * entry))
    }
}

impl Mul<f64> for Vec3 {
    type Output = Vec3;

    fn mul(self, factor: f64) -> Vec3 {
        Vec3(self.0.map(|entry| entry * factor))
    }
}
