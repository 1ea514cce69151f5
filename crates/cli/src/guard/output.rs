//! Collects what an example prints, and stops one that prints without end.

use std::mem;
use std::sync::Arc;

use super::{Alarm, Guard, Trip};

pub(super) const LINES: usize = 1_000_000;
pub(super) const BYTES: usize = 64 << 20;

pub(crate) struct Output {
    alarm: Arc<Alarm>,
    lines: Vec<String>,
    bytes: usize,
}

impl Output {
    pub fn new(guard: &Guard) -> Self {
        Self { alarm: guard.alarm(), lines: Vec::new(), bytes: 0 }
    }

    pub fn push(&mut self, line: &str) {
        self.bytes = self.bytes.saturating_add(line.len());
        if self.lines.len() < LINES && self.bytes <= BYTES {
            self.lines.push(line.to_owned());
        } else {
            self.alarm.trip(Trip::Output);
        }
    }

    /// The lines so far. The count starts afresh.
    pub fn take(&mut self) -> Vec<String> {
        self.bytes = 0;
        mem::take(&mut self.lines)
    }
}
