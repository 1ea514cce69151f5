use std::ops::{Add, Index, Mul, Sub};

use cindyscript_math::matrix::small;

use super::{Complex, Homogeneous, Vec3, ZERO, normalizer};

/// A 3 × 3 matrix, row by row: a conic or a projective map.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mat3(pub [Vec3; 3]);

impl Mat3 {
    pub(crate) const NULL: Mat3 = Mat3([Vec3::NULL; 3]);

    /// The multiple whose first largest entry is 1.
    pub fn normalized(self) -> Mat3 {
        self * normalizer(self.0.map(|row| row.0).as_flattened())
    }

    /// The inverse times the determinant. It exists for every matrix.
    pub fn adjugate(self) -> Mat3 {
        let [a, b, c] = self.transposed().0;
        Mat3([b.cross(c), c.cross(a), a.cross(b)])
    }

    /// The matrix with rows and columns exchanged.
    pub fn transposed(self) -> Mat3 {
        Mat3([0, 1, 2].map(|column| Vec3(self.0.map(|row| row[column]))))
    }

    pub(crate) fn from_rows(rows: [[Complex; 3]; 3]) -> Mat3 {
        Mat3(rows.map(Vec3))
    }

    /// The symmetric matrix with the entries `[xx, xy, yy, xz, yz, zz]`.
    pub(crate) fn symmetric([xx, xy, yy, xz, yz, zz]: [Complex; 6]) -> Mat3 {
        Mat3::from_rows([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    }

    /// The matrix that maps `v` to `axis × v`.
    pub(crate) fn cross_with(Vec3([x, y, z]): Vec3) -> Mat3 {
        Mat3::from_rows([[ZERO, -z, y], [z, ZERO, -x], [-y, x, ZERO]])
    }

    /// The map that takes the unit vectors and `(1, 1, 1)` to four points.
    pub(crate) fn frame([a, b, c, unit]: [Vec3; 4]) -> Mat3 {
        let weights = Mat3([a, b, c]).transposed().adjugate() * unit;
        Mat3([a * weights[0], b * weights[1], c * weights[2]]).transposed()
    }

    pub(crate) fn determinant(self) -> Complex {
        small::det(self.0.map(|row| row.0))
    }

    /// The value of the quadratic form, which vanishes on the conic.
    pub(crate) fn form(self, point: Vec3) -> Complex {
        (self * point).dot(point)
    }

    /// The coefficients of x², xy, y², xz, yz and z² in the quadratic form.
    pub(crate) fn coefficients(self) -> [Complex; 6] {
        let mixed = |i: usize, j: usize| self[i][j] + self[j][i];
        [self[0][0], mixed(0, 1), self[1][1], mixed(0, 2), mixed(1, 2), self[2][2]]
    }

    /// The conic with these [`Mat3::coefficients`].
    pub(crate) fn from_coefficients([xx, xy, yy, xz, yz, zz]: [Complex; 6]) -> Mat3 {
        Mat3::symmetric([xx, xy * 0.5, yy, xz * 0.5, yz * 0.5, zz])
    }
}

impl Homogeneous for Mat3 {
    fn distance(&self, other: &Self) -> f64 {
        self.coefficients().distance(&other.coefficients())
    }
}

impl Index<usize> for Mat3 {
    type Output = Vec3;

    fn index(&self, row: usize) -> &Vec3 {
        &self.0[row]
    }
}

impl Add for Mat3 {
    type Output = Mat3;

    fn add(self, other: Mat3) -> Mat3 {
        Mat3([0, 1, 2].map(|row| self[row] + other[row]))
    }
}

impl Sub for Mat3 {
    type Output = Mat3;

    fn sub(self, other: Mat3) -> Mat3 {
        Mat3([0, 1, 2].map(|row| self[row] - other[row]))
    }
}

impl Mul<Complex> for Mat3 {
    type Output = Mat3;

    fn mul(self, factor: Complex) -> Mat3 {
        Mat3(self.0.map(|row| row * factor))
    }
}

impl Mul<Vec3> for Mat3 {
    type Output = Vec3;

    fn mul(self, vector: Vec3) -> Vec3 {
        Vec3(self.0.map(|row| row.dot(vector)))
    }
}

impl Mul for Mat3 {
    type Output = Mat3;

    fn mul(self, other: Mat3) -> Mat3 {
        let columns = other.transposed();
        Mat3(self.0.map(|row| columns * row))
    }
}
