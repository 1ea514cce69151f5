//! An engine that is built into the binary.

use super::{Builtin, Engine, Fault, Setup};

type Start = fn(&Setup) -> Result<Box<dyn Engine>, Fault>;

/// What the runner knows of a built-in engine before it starts one.
#[derive(Clone, Copy, Debug)]
pub struct Registration {
    pub(crate) name: &'static str,
    pub(crate) language: &'static str,
    pub(crate) options: &'static [&'static str],
    pub(crate) find_calls: Option<fn(&str) -> Vec<Builtin>>,
    start: Start,
}

impl Registration {
    /// The engine that `--engine name` picks. `language` is the info string of its fenced blocks.
    pub const fn new(name: &'static str, language: &'static str, start: Start) -> Self {
        Self { name, language, options: &[], find_calls: None, start }
    }

    /// Declares the options that the engine reads. It is handed no others.
    #[must_use]
    pub const fn with_options(mut self, options: &'static [&'static str]) -> Self {
        self.options = options;
        self
    }

    /// Tells `refcheck coverage` how to find the calls in an input or in a heading's signature.
    /// Without this, a call is a name before an opening parenthesis.
    #[must_use]
    pub const fn with_call_finder(mut self, find_calls: fn(&str) -> Vec<Builtin>) -> Self {
        self.find_calls = Some(find_calls);
        self
    }

    /// Starts the engine. Call [`Engine::reset`] before its first example.
    pub fn start(&self, setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
        (self.start)(setup)
    }
}
