//! Our interpreter.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::Result;
use cindyscript::{Canvas, Diagnostic, ErrorKind, Host, Interpreter};
use refcheck_canvas::Trace;

use super::Engine;
use crate::outcome::{End, Outcome};
use crate::program::Program;

pub struct Native {
    pub patience: Duration,
}

impl Default for Native {
    /// Enough for a debug build on a busy machine.
    fn default() -> Self {
        Self { patience: Duration::from_secs(20) }
    }
}

impl Engine for Native {
    fn run(&mut self, program: &Program) -> Result<Outcome> {
        let mut interpreter = Interpreter::new(Recorder(Vec::new(), Trace::with_limit(16 << 20)));
        let (stop, (_running, ended)) = (Arc::new(AtomicBool::new(false)), mpsc::channel::<()>());
        interpreter.set_stop_flag(Arc::clone(&stop));
        let patience = self.patience;
        thread::spawn(move || stop.store(ended.recv_timeout(patience).is_err(), Ordering::Relaxed));
        let result = (interpreter.load_construction(&program.construction.clone().into()))
            .and_then(|()| interpreter.eval(&program.source()))
            .and_then(|value| interpreter.show(&value));
        let end = match result {
            Ok(value) => End::Value(value),
            Err(error) => match error.kind() {
                ErrorKind::Limit | ErrorKind::Interrupted => End::Endless,
                _ => End::Error(error.to_string()),
            },
        };
        let Recorder(output, trace) = interpreter.host_mut();
        let trace = trace.take().lines().map(str::to_owned).collect();
        Ok(Outcome { output: std::mem::take(output), trace, end })
    }
}

struct Recorder(Vec<String>, Trace);

impl Host for Recorder {
    fn print(&mut self, text: &str) {
        self.0.extend(text.split('\n').map(str::to_owned));
    }

    fn println(&mut self, text: &str) {
        self.print(text);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        self.print(warning.message());
    }

    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        Some(&mut self.1)
    }
}
