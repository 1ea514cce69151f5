//! Code that waits for its time.

use std::rc::Rc;

use crate::limits;
use crate::vm::{Code, Vm};

pub(super) struct Timer {
    due: f64,
    code: Rc<Code>,
}

impl Vm {
    pub(crate) fn set_timeout(&mut self, milliseconds: f64, code: Rc<Code>) {
        let stage = self.stage();
        limits::check_list_length(stage.timers.len());
        let delay = if milliseconds.is_nan() { 0.0 } else { milliseconds };
        stage.timers.push(Timer { due: stage.clock.unwrap_or(0.0) + delay, code });
    }

    /// Runs the timers that are due, the earliest first. Those that they set wait for the next call.
    pub(crate) fn run_timers(&mut self) {
        let stage = self.stage();
        let now = stage.clock.unwrap_or(0.0);
        let mut due: Vec<_> = stage.timers.extract_if(.., |timer| timer.due <= now).collect();
        due.sort_by(|a, b| a.due.total_cmp(&b.due));
        for timer in due {
            self.descend(|vm| (timer.code)(vm));
        }
    }
}
