//! Our interpreter.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::Result;
use cindyscript::{Canvas, Diagnostic, ErrorKind, Host, Interpreter};
use cindyscript_applet::{Page, Player, Screen};
use refcheck_canvas::Trace;

use super::Engine;
use crate::applet;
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
        let is_applet = !program.events.is_empty();
        let trace = Trace::with_limit(16 << 20);
        let mut interpreter = Interpreter::new(Recorder { output: Vec::new(), trace, is_applet });
        let (stop, (_running, ended)) = (Arc::new(AtomicBool::new(false)), mpsc::channel::<()>());
        interpreter.set_stop_flag(Arc::clone(&stop));
        let patience = self.patience;
        thread::spawn(move || stop.store(ended.recv_timeout(patience).is_err(), Ordering::Relaxed));
        let end = if is_applet {
            let played = play(program, &mut interpreter);
            played
                .map_or_else(|error| End::Error(error.to_string()), |()| End::Value(String::new()))
        } else {
            evaluate(program, &mut interpreter)
        };
        let Recorder { output, trace, .. } = interpreter.host_mut();
        let trace = trace.take().lines().map(str::to_owned).collect();
        Ok(Outcome { output: std::mem::take(output), trace, end })
    }
}

fn evaluate(program: &Program, interpreter: &mut Interpreter<Recorder>) -> End {
    let result = (interpreter.load_construction(&program.construction.clone().into()))
        .and_then(|()| interpreter.eval(&program.source()))
        .and_then(|value| interpreter.show(&value));
    result.map(End::Value).unwrap_or_else(|error| match error.kind() {
        ErrorKind::Limit | ErrorKind::Interrupted => End::Endless,
        _ => End::Error(error.to_string()),
    })
}

fn play(
    program: &Program,
    interpreter: &mut Interpreter<Recorder>,
) -> Result<(), cindyscript_applet::Error> {
    let page = Page::read("applet.html", &applet::page(program), &Arc::default());
    let mut player = Player::start(page.into_applet(1)?, None, interpreter)?;
    program.events.iter().try_for_each(|event| player.apply(&event.parse()?, interpreter))
}

struct Recorder {
    output: Vec<String>,
    trace: Trace,
    /// Of an applet, only what it prints is compared.
    is_applet: bool,
}

impl Screen for Recorder {}

impl Host for Recorder {
    fn print(&mut self, text: &str) {
        self.output.extend(text.split('\n').map(str::to_owned));
    }

    fn println(&mut self, text: &str) {
        self.print(text);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        if !self.is_applet {
            self.print(warning.message());
        }
    }

    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        (!self.is_applet).then_some(&mut self.trace)
    }
}
