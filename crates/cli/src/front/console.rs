//! Standard output and standard error, and the texts that diagnostics point into.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::Context;

use super::{Diagnostic, Source};
use crate::guard::{Alarm, Trip};

/// A warning in a loop must not bury the rest, so a run shows only this many, and each once.
const WARNINGS: usize = 100;

/// A handle. Its clones write to the same buffer.
#[derive(Clone)]
pub(crate) struct Console(Rc<RefCell<State>>);

struct State {
    out: BufWriter<Stdout>,
    is_terminal: bool,
    is_mid_line: bool,
    /// The first write that failed. It stops the program.
    failure: Option<io::Error>,
    alarm: Arc<Alarm>,
    sources: Vec<Source>,
    warnings: Vec<Diagnostic>,
    hidden_warnings: usize,
    explanation: Option<Diagnostic>,
}

impl Console {
    pub(super) fn new(alarm: Arc<Alarm>) -> Self {
        Self(Rc::new(RefCell::new(State {
            out: BufWriter::with_capacity(32 << 10, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            is_mid_line: false,
            failure: None,
            alarm,
            sources: Vec::new(),
            warnings: Vec::new(),
            hidden_warnings: 0,
            explanation: None,
        })))
    }

    /// Registers a text, such as an imported file, so that diagnostics can point into it.
    pub fn add_source(&self, name: impl Into<Rc<str>>, text: impl Into<Rc<str>>) -> Source {
        let sources = &mut self.0.borrow_mut().sources;
        let source = Source { id: sources.len(), name: name.into(), text: text.into() };
        sources.push(source.clone());
        source
    }

    /// Writes to standard output. A terminal gets the text at once.
    pub fn print(&self, text: &str) {
        let mut state = self.0.borrow_mut();
        state.write(|out| out.write_all(text.as_bytes()));
        if !text.is_empty() {
            state.is_mid_line = !text.ends_with('\n');
        }
        if state.is_terminal {
            state.write(Write::flush);
        }
    }

    pub fn print_line(&self, line: &str) {
        self.print(line);
        self.print("\n");
    }

    /// Writes a value on a line of its own.
    pub fn print_value(&self, value: &str) {
        self.end_line();
        self.print_line(value);
    }

    pub fn flush(&self) {
        self.0.borrow_mut().write(Write::flush);
    }

    /// Writes to standard error, after all that was printed before.
    pub fn report(&self, diagnostic: &Diagnostic) {
        let mut state = self.0.borrow_mut();
        if diagnostic.is_warning {
            if state.warnings.len() == WARNINGS
                || state.warnings.iter().any(|shown| shown.repeats(diagnostic))
            {
                state.hidden_warnings += 1;
                return;
            }
            state.warnings.push(diagnostic.clone());
        }
        state.show(diagnostic);
        if let Some(explanation) = state.explanation.take() {
            state.show(&explanation);
        }
    }

    /// Sets a possible cause, to be shown after the next diagnostic.
    pub(super) fn explain_errors_with(&self, explanation: Option<Diagnostic>) {
        let mut state = self.0.borrow_mut();
        state.explanation = explanation;
        state.warnings.clear();
    }

    pub(super) fn end_line(&self) {
        if self.0.borrow().is_mid_line {
            self.print("\n");
        }
    }

    /// Owns up to the warnings that were left out.
    pub(super) fn end_run(&self) {
        let mut state = self.0.borrow_mut();
        state.warnings.clear();
        if let count @ 1.. = mem::take(&mut state.hidden_warnings) {
            state.show(&Diagnostic::warning(format!(
                "{count} repeated or further warnings are not shown"
            )));
        }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.0.borrow().failure.is_some()
    }

    /// Fails if any output was lost, unless that is because its reader has had enough.
    pub(super) fn close(&self) -> anyhow::Result<()> {
        self.end_run();
        self.flush();
        match self.0.borrow_mut().failure.take() {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(error).context("cannot write to standard output")
            }
            _ => Ok(()),
        }
    }
}

impl State {
    fn write(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = write(&mut self.out).err();
        }
        if self.failure.is_some() {
            self.alarm.trip(Trip::Output);
        }
    }

    fn show(&mut self, diagnostic: &Diagnostic) {
        self.write(Write::flush);
        let gap = if self.is_terminal && mem::take(&mut self.is_mid_line) { "\n" } else { "" };
        // There is no place left to report a failure of standard error.
        let _ = writeln!(anstream::stderr(), "{gap}{}", diagnostic.render(&self.sources));
    }
}
