//! Circles and their arcs.

use std::f64::consts::TAU;

use cindyscript_geometry::{Conic, Vec3};
use cindyscript_math::matrix::small::{self, Vector3};
use cindyscript_math::{Complex, complex};
use refcheck_canvas::{Call, LineJoin, Property};

use super::{Paint, Pen, Point};

/// Three points with a smaller determinant lie on a line, and two with a smaller squared distance
/// are one.
const FLAT: f64 = 1e-12;

impl Pen<'_> {
    pub(crate) fn circle(&mut self, center: Point, radius: f64, paint: Paint) {
        let [x, y] = self.state.frame.apply(center);
        let circle = [x, y, radius.abs() * self.state.frame.unit(), 0.0, TAU];
        self.set_line_style();
        self.canvas.set(Property::LineJoin(LineJoin::Miter));
        self.calls([Call::BeginPath, Call::Arc(circle, None), Call::ClosePath]);
        match paint {
            Paint::Outline => self.canvas.call(Call::Stroke),
            Paint::Clip => self.canvas.call(Call::Clip(None)),
            Paint::Fill => {
                self.canvas.set(Property::FillStyle(self.line_ink()));
                self.canvas.call(Call::Fill(None));
            }
        }
    }

    /// The arc from the first point through the second to the third.
    pub(crate) fn arc(&mut self, points: [Vector3; 3], paint: Paint) {
        self.set_line_style();
        let [a, b, c] = points.map(position);
        let area = small::det(points).re.abs();
        if area <= FLAT || area.is_nan() {
            if paint == Paint::Outline {
                self.straight_arc([a, b, c]);
            }
            return;
        }
        let center = Conic::center_of_arc(points.map(Vec3)).normalized().0;
        let angle = |point: Vector3| {
            // In homogeneous coordinates, since the sign of a zero decides between π and −π.
            let [x, y] =
                [0, 1].map(|k| Complex::ZERO + center[2] * point[k] - center[k] * point[2]);
            let [x, y] = position([x, y, center[2] * point[2]]);
            -libm::atan2(y, x)
        };
        let middle = position(center);
        let radius = squared_distance(a, middle).sqrt() * self.state.frame.unit();
        let is_anticlockwise = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
        let arc = Call::Arc(
            [0.0, 0.0, radius, angle(points[0]), angle(points[2])],
            Some(is_anticlockwise),
        );
        let [x, y] = self.state.frame.apply(middle);
        self.calls([Call::Save, Call::BeginPath, Call::Translate(x, y), arc]);
        if paint == Paint::Fill {
            self.canvas.set(Property::FillStyle(self.line_ink()));
            self.calls([Call::ClosePath, Call::Fill(None), Call::Restore]);
        } else {
            self.calls([Call::Stroke, Call::Restore]);
        }
    }

    fn straight_arc(&mut self, [a, b, c]: [Point; 3]) {
        if [(a, b), (b, c), (c, a)].into_iter().any(|(p, q)| squared_distance(p, q) < FLAT) {
            return;
        }
        let is_between = (b[0] - a[0]) * (b[0] - c[0]) + (b[1] - a[1]) * (b[1] - c[1]) < 0.0;
        if is_between { self.segment(a, c) } else { self.rays(a, c) }
    }
}

pub(super) fn position([x, y, z]: Vector3) -> Point {
    [x, y].map(|part| (complex::inv(z) * part).re)
}

pub(super) fn squared_distance(p: Point, q: Point) -> f64 {
    (p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2)
}
