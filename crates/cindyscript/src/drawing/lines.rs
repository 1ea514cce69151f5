//! Segments, rays and lines, cut to the screen.

use std::f64::consts::FRAC_1_SQRT_2;

use cindyscript_geometry::Vec3;
use cindyscript_math::matrix::small::{self, Vector3};
use refcheck_canvas::Call;

use super::frame::lerp;
use super::pen::{line_to, move_to};
use super::{Pen, Point};

/// Thinner lines are not drawn.
const HAIRLINE: f64 = 0.01;
/// So many pixels reach beyond any screen.
const FAR: f64 = 25_000.0;

impl Pen<'_> {
    pub(crate) fn segment(&mut self, from: Point, to: Point) {
        let [from, to] = [from, to].map(|end| self.state.frame.apply(end));
        let mut ends = [lerp(to, from, self.style.overhang), lerp(from, to, self.style.overhang)];
        let is_faint = self.line_size() < HAIRLINE;
        if ends.iter().any(|end| self.is_outside(*end)) {
            let Some(visible) = self.visible_part(ends).filter(|_| !is_faint) else { return };
            ends = visible;
        }
        self.set_line_style();
        if self.style.arrow.is_shown {
            self.arrow(ends, [to[0] - from[0], to[1] - from[1]]);
        } else if !is_faint {
            self.stroke_between(ends);
        }
    }

    /// The rest of the line through two points: the segment that passes through infinity.
    pub(super) fn rays(&mut self, a: Point, b: Point) {
        let [dx, dy] = [a[0] - b[0], a[1] - b[1]];
        let reach = FAR / self.state.frame.unit() / (dx * dx + dy * dy).sqrt();
        self.segment(a, [a[0] + dx * reach, a[1] + dy * reach]);
        self.segment(b, [b[0] - dx * reach, b[1] - dy * reach]);
    }

    pub(crate) fn line(&mut self, line: Vector3) {
        let columns = small::transpose(self.state.frame.for_equations());
        let on_screen = Vec3(columns.map(|column| small::dot(line, column))).normalized();
        if Vec3(line).is_real()
            && self.line_size() >= HAIRLINE
            && let Some(ends) = self.crossings(on_screen.0.map(|entry| entry.re))
        {
            self.set_line_style();
            self.stroke_between(ends);
        }
    }

    fn stroke_between(&mut self, [from, to]: [Point; 2]) {
        self.calls([Call::BeginPath, move_to(from), line_to(to), Call::Stroke]);
    }

    fn is_outside(&self, [x, y]: Point) -> bool {
        x < 0.0 || x > self.size[0] || y < 0.0 || y > self.size[1]
    }

    /// The ends come in the order of [`Self::crossings`], whichever way the segment runs.
    fn visible_part(&self, [p, q]: [Point; 2]) -> Option<[Point; 2]> {
        let [dx, dy] = [q[0] - p[0], q[1] - p[1]];
        let crossings = self.crossings([-dy, dx, p[0] * q[1] - q[0] * p[1]])?;
        let per_length = 1.0 / (dx * dx + dy * dy);
        let places = crossings.map(|[x, y]| ((x - p[0]) * dx + (y - p[1]) * dy) * per_length);
        let is_missed = places.iter().all(|t| *t < 0.0) || places.iter().all(|t| *t > 1.0);
        (!is_missed).then(|| {
            [0, 1].map(|k| match places[k] {
                t if t < 0.0 => p,
                t if t > 1.0 => q,
                _ => crossings[k],
            })
        })
    }

    /// Where `ax + by + c = 0` crosses the screen's edges: top, right, bottom, left. The screen is
    /// widened so that no line cap shows.
    fn crossings(&self, [a, b, c]: [f64; 3]) -> Option<[Point; 2]> {
        let margin = FRAC_1_SQRT_2 * self.line_size();
        let ([left, top], [right, bottom]) = ([-margin; 2], self.size.map(|edge| edge + margin));
        let side = |[x, y]: Point| x * a + y * b + c < 0.0;
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
        let mut found =
            corners.array_windows().filter(|[p, q]| side(*p) != side(*q)).map(|&[p, q]| {
                if p[1] == q[1] { [(-c - b * p[1]) / a, p[1]] } else { [p[0], (-c - a * p[0]) / b] }
            });
        Some([found.next()?, found.next()?]).filter(|_| found.next().is_none())
    }
}
