//! Circles, as conics whose matrix is `[[a, 0, b], [0, a, c], [b, c, d]]`.

use cindyscript_math::complex as math;

use super::{Complex, Mat3, Vec3, ZERO, pencil};

pub fn center(circle: Mat3) -> Vec3 {
    Vec3([circle[2][0], circle[2][1], -circle[0][0]])
}

pub fn radius(circle: Mat3) -> Complex {
    let [x, y, constant] = circle[2].0.map(|entry| entry / circle[0][0]);
    math::sqrt(x * x + y * y - constant)
}

/// The circle about a centre through a point. A centre at infinity gives a straight line.
pub fn about(center: Vec3, point: Vec3) -> Mat3 {
    let [x, y, z] = center.0;
    let through_origin = Mat3::symmetric([-z, ZERO, -z, x, y, ZERO]);
    let horizon_twice = Mat3([Vec3::NULL, Vec3::NULL, Vec3::LINE_AT_INFINITY]);
    pencil::in_pencil(through_origin, horizon_twice, point)
}

/// The circle whose squared radius, times the square of the centre's last entry, is given.
pub fn with_scaled_radius(Vec3([x, y, z]): Vec3, squared: Complex) -> Mat3 {
    Mat3::symmetric([z * z, ZERO, z * z, -z * x, -z * y, x * x + y * y - squared])
}

pub fn through([a, b, c]: [Vec3; 3]) -> Mat3 {
    let [i, j] = Vec3::CIRCULAR_POINTS;
    pencil::through([a, b, i, j, c])
}

/// The line through the two finite points that two circles share.
pub fn radical_axis(a: Mat3, b: Mat3) -> Vec3 {
    let [x, y, z] = (a[2] * b[0][0] - b[2] * a[0][0]).0;
    Vec3([x, y, z * 0.5]).normalized()
}
