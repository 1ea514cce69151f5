//! Walls.

use cindyscript_math::complex;

use crate::behavior::{Bouncer, Mass, Vector, length};
use crate::integrate::Motion;

/// At the start, a wall counts as this much longer at each end.
const MARGIN: f64 = 0.01;

impl Bouncer {
    pub fn start(&mut self, [a, b]: [Vector; 2]) {
        self.earlier = [a * (1.0 + MARGIN) - b * MARGIN, b * (1.0 + MARGIN) - a * MARGIN];
    }

    /// Turns back a mass that has crossed the wall, now at `ends`, in the `time` since `before`.
    pub fn reflect(&self, [a, b]: [Vector; 2], mass: &mut Mass, before: Motion, time: f64) {
        // The wall may have moved too, so the old position is carried along with it.
        let [old_a, old_b] = self.earlier;
        let from = complex::div(
            old_a * b - old_b * a + before.position * a - before.position * b,
            old_a - old_b,
        );
        let to = mass.position;
        if separates([a, b], [from, to]) && separates([from, to], [a, b]) {
            let direction = (a - b) / length(a - b);
            let relative = (before.velocity + (before.position - from) * time) * direction.conj();
            let [along, across] = self.damping.map(|damping| 1.0 - damping);
            mass.position = from;
            mass.velocity =
                direction * relative.re * along - direction * Vector::I * relative.im * across;
        }
    }
}

/// Whether two points lie on different sides of the line through two others.
fn separates([a, b]: [Vector; 2], points: [Vector; 2]) -> bool {
    let [first, second] = points.map(|point| ((b - a).conj() * (point - a)).im);
    first * second < 0.0
}
