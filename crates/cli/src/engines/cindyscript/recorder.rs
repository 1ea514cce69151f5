//! Records what a page prints and draws.

use std::io;
use std::path::Path;

use cindyscript::{Canvas, Diagnostic, Host};
use cindyscript_applet::{Folder, Notice, Screen};
use refcheck_canvas::Trace;

use crate::guard::{Guard, Output};

const MAX_TRACE_BYTES: usize = 64 << 20;

/// It gives a page no files, but for reading in the folder of its applet.
pub(super) struct Recorder {
    pub(super) folder: Option<Folder>,
    output: Output,
    trace: Trace,
    /// During an event: how many of its frames have yet to begin. Only the last is drawn.
    frames_left: Option<u64>,
}

impl Recorder {
    pub(super) fn new(guard: &Guard) -> Self {
        let trace = Trace::with_limit(MAX_TRACE_BYTES);
        Self { folder: None, output: Output::new(guard), trace, frames_left: None }
    }

    pub(super) fn expect_frames(&mut self, count: u64) {
        self.frames_left = Some(count);
    }

    /// The lines that were printed, and those of the trace.
    pub(super) fn take(&mut self) -> (Vec<String>, Vec<String>) {
        let trace = self.trace.take().lines().map(str::to_owned).collect();
        // A frame stands alone, so what follows it states all its properties anew.
        if self.frames_left.take().is_some() {
            self.trace = Trace::with_limit(MAX_TRACE_BYTES);
        }
        (self.output.take(), trace)
    }
}

impl Host for Recorder {
    /// In the example format, each call starts a new line.
    fn print(&mut self, text: &str) {
        text.split('\n').for_each(|line| self.output.push(line));
    }

    fn println(&mut self, text: &str) {
        self.print(text);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        self.print(warning.message());
    }

    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        self.frames_left.is_none_or(|left| left == 0).then_some(&mut self.trace as _)
    }

    fn read_file(&mut self, path: &Path) -> io::Result<String> {
        self.folder.as_ref().map_or_else(|| ().read_file(path), |folder| folder.read_text(path))
    }
}

impl Screen for Recorder {
    fn begin_frame(&mut self) {
        self.frames_left = self.frames_left.map(|left| left.saturating_sub(1));
        if self.frames_left == Some(0) {
            self.trace = Trace::with_limit(MAX_TRACE_BYTES);
        }
    }

    fn notice(&mut self, notice: &Notice) {
        self.print(&notice.message);
    }
}
