//! The earlier positions of a point that leaves a trace.

use std::collections::VecDeque;

use cindyscript_geometry::{Appearance, Vec3};

#[derive(Default)]
pub(crate) struct Trail {
    /// The oldest first.
    pub(crate) positions: VecDeque<Vec3>,
    /// How many frames have passed since the latest was kept.
    skipped: f64,
}

impl Trail {
    /// Takes the position of one more frame.
    pub(crate) fn follow(&mut self, position: Vec3, look: &Appearance) {
        if self.skipped == look.trace_skip {
            self.skipped = 0.0;
            self.positions.push_back(position);
        } else {
            self.skipped += 1.0;
        }
        let excess = self.positions.len().saturating_sub(look.trace_length as usize);
        self.positions.drain(..excess);
    }
}
