//! What the runner asks of an implementation of a language.

mod registration;
mod request;
mod setup;

use std::fmt;
use std::path::Path;
use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;

pub use registration::Registration;
pub use request::{Mode, Request};
pub use setup::{Limits, Setup};

/// An implementation of a language. It stays on the thread that started it, and runs many pages.
pub trait Engine {
    /// What `only` and version pragmas are held against.
    fn identity(&self) -> Identity;

    /// The functions that the engine provides, for `refcheck coverage`.
    fn builtins(&self) -> Vec<Builtin> {
        Vec::new()
    }

    /// Starts a fresh interpreter with a fresh canvas: before each page, and for each example with
    /// `G` lines, whose array is then `construction`. A bad option or construction is a
    /// [`Fault::Refused`].
    fn reset(&mut self, setup: &Setup, construction: Option<&Value>) -> Result<(), Fault>;

    /// Runs one example. The engine itself must stop at the `limits`.
    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault>;

    /// Runs one example, for an engine that wants to know more of it than its input.
    fn run(&mut self, request: &Request) -> Result<Outcome, Fault> {
        self.evaluate(request.input, &request.limits)
    }

    /// Parses `input` without running it, for `refcheck lint`.
    fn check_syntax(&mut self, _input: &str) -> Result<Option<SyntaxError>, Fault> {
        Ok(None)
    }

    /// What is wrong with the array of an example's `G` lines, for `refcheck lint`.
    fn check_construction(&mut self, _construction: &Value) -> Vec<String> {
        Vec::new()
    }

    /// Starts a fresh interpreter with the applet in the file at `path`, for the `applet` pragma.
    /// The outcome has what its start printed, and its first frame as the trace.
    fn open_applet(&mut self, _setup: &Setup, _path: &Path) -> Result<Outcome, Fault> {
        Err(Fault::Refused("this engine cannot open an applet".into()))
    }

    /// Plays the event of an `E` line. The outcome's trace is the last frame that it painted.
    fn event(&mut self, _event: &str, _limits: &Limits) -> Result<Outcome, Fault> {
        Err(Fault::Limit("this engine cannot play events".into()))
    }

    /// For an [unconfined](Registration::unconfined) engine: ends all that its page has started,
    /// and says whether nothing of that page is left in it. If not, the runner drops it.
    fn leave_page(&mut self) -> bool {
        false
    }

    /// Makes an engine that has left its page like one that was just started with `setup`, and says
    /// whether it could. If not, the runner drops it and starts another.
    fn enter_page(&mut self, _setup: &Setup) -> bool {
        false
    }
}

/// Who an engine is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    pub(crate) names: Vec<String>,
    pub(crate) version: String,
    pub(crate) aliases: Vec<(String, String)>,
}

impl Identity {
    /// An engine that answers to `names` and implements `version` of its language, such as `3.0`.
    pub fn new(names: &[&str], version: &str) -> Self {
        let names = names.iter().map(|&name| name.into()).collect();
        Self { names, version: version.into(), aliases: Vec::new() }
    }

    /// Lets pragmas write `alias` for `version`.
    #[must_use]
    pub fn with_version_alias(mut self, alias: &str, version: &str) -> Self {
        self.aliases.push((alias.into(), version.into()));
        self
    }
}

/// A function that an engine provides, or a call of one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[non_exhaustive]
pub struct Builtin {
    /// The name, spelled as [`Registration::with_call_finder`] reports it.
    pub name: String,
    /// The number of arguments, or `None` for any.
    pub arity: Option<usize>,
}

impl Builtin {
    /// A function with that many arguments, or with any number.
    pub fn new(name: impl Into<String>, arity: Option<usize>) -> Self {
        Self { name: name.into(), arity }
    }
}

impl fmt::Display for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.arity {
            Some(arity) => write!(f, "{}/{arity}", self.name),
            None => f.write_str(&self.name),
        }
    }
}

/// What an example did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The value as a `<` line shows it, or the error as a `!` line does.
    pub result: Result<String, String>,
    /// One entry for each print or warning. The runner splits entries at line breaks.
    pub output: Vec<String>,
    /// The lines of the canvas trace.
    pub trace: Vec<String>,
    /// The exit status of a command.
    pub status: Option<i32>,
    /// The value without quotes and escapes, if it is a string.
    pub string: Option<String>,
    /// Whether the value equals [`Request::expected`] by meaning, where the engine can tell.
    pub is_as_expected: Option<bool>,
    /// Another reading of the output, which a page may show just as well.
    pub other_output: Option<Vec<String>>,
}

impl Outcome {
    /// Collects the parts.
    pub fn new(result: Result<String, String>, output: Vec<String>, trace: Vec<String>) -> Self {
        let (status, string, is_as_expected, other_output) = (None, None, None, None);
        Self { result, output, trace, status, string, is_as_expected, other_output }
    }

    /// The lines of the output, then those of its other reading.
    pub(crate) fn readings(&self) -> impl Iterator<Item = Vec<&str>> {
        let readings = std::iter::once(&self.output).chain(&self.other_output);
        readings.map(|entries| entries.iter().flat_map(|entry| entry.split('\n')).collect())
    }

    pub(crate) fn output_lines(&self) -> Vec<&str> {
        self.readings().next().unwrap_or_default()
    }
}

/// Why input does not parse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The engine's message.
    pub message: String,
    /// The line within the input, counted from 1, where the engine knows it.
    pub line: Option<usize>,
}

impl SyntaxError {
    /// An error, perhaps on a known line of the input.
    pub fn new(message: impl Into<String>, line: Option<usize>) -> Self {
        Self { message: message.into(), line }
    }
}

/// Why there is no outcome. No expectation can match a fault, and none is ever blessed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The example ran out of time. The engine can go on.
    #[error("timed out after {} s", .0.as_secs_f64())]
    TimeOut(Duration),
    /// The example hit another limit, such as memory or depth. The engine can go on.
    #[error("{0}")]
    Limit(String),
    /// The engine cannot work with its options or construction, or is not installed.
    #[error("{0}")]
    Refused(String),
    /// The engine panicked. The runner starts another and replays the page so far.
    #[error("the engine panicked: {0}")]
    Panic(String),
    /// The example ended its interpreter, or had to be ended with it. The runner starts another
    /// and replays the page so far.
    #[error("{0}")]
    Ended(String),
    /// The engine's process hung, died or broke the protocol. The rest of the page is not run.
    #[error("{0}")]
    Lost(String),
}
