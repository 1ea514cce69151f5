//! What the engines of the interpreters without a canvas have in common.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use refcheck_doctest::{Fault, Limits, Outcome, SyntaxError};

use crate::guard::{Guard, Output};

/// An interpreter and its guard, made when the first example of a page needs them.
pub(super) struct Hosted<I> {
    start: fn(Arc<AtomicBool>) -> I,
    running: Option<(I, Guard)>,
}

impl<I> Hosted<I> {
    pub fn new(start: fn(Arc<AtomicBool>) -> I) -> Self {
        Self { start, running: None }
    }

    pub fn reset(&mut self, construction: Option<&serde_json::Value>) -> Result<(), Fault> {
        self.running = None;
        match construction.and_then(|elements| elements.get(0)) {
            Some(_) => Err(Fault::Refused("this language has no constructions".into())),
            None => Ok(()),
        }
    }

    /// `run` gets the interpreter and a function that prints a line, and gives a value or an error.
    pub fn evaluate(
        &mut self,
        limits: &Limits,
        run: impl FnOnce(&mut I, &mut dyn FnMut(&str)) -> Result<String, String>,
    ) -> Result<Outcome, Fault> {
        let (interpreter, guard) = self.running.get_or_insert_with(|| {
            let guard = Guard::new();
            ((self.start)(guard.stop_flag()), guard)
        });
        let mut output = Output::new(guard);
        let result = guard.example(limits, || run(interpreter, &mut |line| output.push(line)))?;
        Ok(Outcome::new(result, output.take(), Vec::new()))
    }
}

/// An error at the byte `offset` of `input`.
pub(super) fn syntax_error(message: String, input: &str, offset: usize) -> SyntaxError {
    let line = input.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
    SyntaxError::new(message, Some(line))
}
