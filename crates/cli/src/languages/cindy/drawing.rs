//! What becomes of a script's drawing.

use refcheck_canvas::{Canvas, Trace};

#[derive(clap::Args)]
pub(super) struct DrawingOptions {
    /// Print each canvas call, as the `D` lines of an example have it
    #[arg(long)]
    trace: bool,
}

#[derive(Default)]
pub(super) struct Drawing {
    trace: Option<Trace>,
}

impl DrawingOptions {
    pub(super) fn start(self) -> Drawing {
        Drawing { trace: self.trace.then(Trace::new) }
    }
}

impl Drawing {
    pub(super) fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        self.trace.as_mut().map(|trace| trace as _)
    }

    /// The lines of the trace since the last call.
    pub(super) fn take_trace(&mut self) -> String {
        self.trace.as_mut().map(Trace::take).unwrap_or_default()
    }
}
