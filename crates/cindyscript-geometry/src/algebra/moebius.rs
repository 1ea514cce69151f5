//! Möbius maps of the complex projective plane.
//!
//! A point has the two isotropic coordinates `x + iy` and `x − iy`. They are conjugate for a real
//! point, and independent otherwise. A Möbius map is a projective map of each.

use super::{Complex, I, Mat3, ONE, Vec3, ZERO, normalizer};

/// A Möbius map, or one that is combined with a reflection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moebius {
    /// What gives the image's first and second isotropic coordinate.
    parts: [Mat2; 2],
    /// Whether each part reads the other coordinate.
    reflects: bool,
}

/// A homogeneous coordinate on a line.
type Vec2 = [Complex; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
struct Mat2([Vec2; 2]);

impl Moebius {
    pub(crate) const IDENTITY: Moebius =
        Moebius { parts: [Mat2([[ONE, ZERO], [ZERO, ONE]]); 2], reflects: false };

    /// The map that takes 0, 1 and ∞ to the end, the middle and the start of an arc.
    pub(crate) fn frame([start, via, end]: [Vec3; 3]) -> Self {
        Self::new(false, |side| {
            let [a, b, c] = [start, via, end].map(|point| isotropic(point)[side]);
            let [p, q] = Mat2([a, c]).transposed().adjugate().apply(b);
            Mat2([[a[0] * p, c[0] * q], [a[1] * p, c[1] * q]])
        })
    }

    /// The inversion in a circle.
    pub(crate) fn inversion(circle: Mat3) -> Self {
        let form = isotropic_form(circle);
        Self::new(true, |side| {
            let [[a, b], [c, d]] = if side == 0 { form } else { form.transposed() }.0;
            Mat2([[-c, -d], [a, b]])
        })
    }

    /// The same map as the matrix of a similarity.
    pub(crate) fn similarity(matrix: Mat3, reflects: bool) -> Self {
        let [linear, _, shift] = matrix.transposed().0.map(isotropic);
        Self::new(reflects, |side| Mat2([[linear[side][0], shift[side][0]], [ZERO, matrix[2][2]]]))
    }

    pub(crate) fn inverse(self) -> Self {
        Self::new(self.reflects, |side| self.parts[self.source(side)].adjugate())
    }

    pub(crate) fn then(self, next: Moebius) -> Self {
        let part = |side: usize| next.parts[side].times(self.parts[next.source(side)]);
        Self::new(self.reflects != next.reflects, part)
    }

    pub(crate) fn point(self, point: Vec3) -> Vec3 {
        self.apply(isotropic(point))
    }

    /// The image of the number `ratio[0] / ratio[1]` on the x-axis.
    pub(crate) fn number(self, ratio: Vec2) -> Vec3 {
        self.apply([ratio; 2])
    }

    /// The number on the x-axis whose image is a point, as a ratio.
    pub(crate) fn preimage(self, point: Vec3) -> Vec2 {
        self.parts[0].adjugate().apply(isotropic(point)[0])
    }

    /// The image of a circle, or of a line together with the line at infinity.
    pub(crate) fn circle(self, circle: Mat3) -> Mat3 {
        let form = isotropic_form(circle);
        let form = if self.reflects { form.transposed() } else { form };
        let [first, second] = self.parts.map(Mat2::adjugate);
        let [[a, minus], [plus, d]] = first.transposed().times(form).times(second).0;
        Mat3::symmetric([a, ZERO, a, (plus + minus) * 0.5, (minus - plus) * I * 0.5, d])
    }

    fn new(reflects: bool, part: impl Fn(usize) -> Mat2) -> Self {
        Moebius { parts: [0, 1].map(|side| part(side).normalized()), reflects }
    }

    fn source(self, side: usize) -> usize {
        side ^ usize::from(self.reflects)
    }

    fn apply(self, coordinates: [Vec2; 2]) -> Vec3 {
        let [u, v] = [0, 1].map(|side| self.parts[side].apply(coordinates[self.source(side)]));
        let (plus, minus) = (u[0] * v[1], v[0] * u[1]);
        Vec3([plus + minus, (minus - plus) * I, u[1] * v[1] * 2.0]).normalized()
    }
}

impl Mat2 {
    fn apply(self, [x, y]: Vec2) -> Vec2 {
        self.0.map(|[a, b]| a * x + b * y)
    }

    fn times(self, other: Mat2) -> Mat2 {
        Mat2(self.0.map(|row| other.transposed().apply(row)))
    }

    fn transposed(self) -> Mat2 {
        let [[a, b], [c, d]] = self.0;
        Mat2([[a, c], [b, d]])
    }

    fn adjugate(self) -> Mat2 {
        let [[a, b], [c, d]] = self.0;
        Mat2([[d, -b], [-c, a]])
    }

    fn normalized(self) -> Mat2 {
        let factor = normalizer(self.0.as_flattened());
        Mat2(self.0.map(|row| row.map(|entry| entry * factor)))
    }
}

fn isotropic(Vec3([x, y, z]): Vec3) -> [Vec2; 2] {
    [[x + I * y, z], [x - I * y, z]]
}

/// A circle's equation, which is bilinear in the two isotropic coordinates.
fn isotropic_form(circle: Mat3) -> Mat2 {
    let [[plus, constant], [minus, _]] = isotropic(circle[2]);
    Mat2([[circle[0][0], minus], [plus, constant]])
}
