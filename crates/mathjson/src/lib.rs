//! An interpreter for programs written in MathJSON: control structures, closures, exact numbers
//! and collections. It is no computer algebra system: what it cannot compute stays as it is.
//!
//! ```
//! let mut interpreter = refcheck_mathjson::Interpreter::new(Default::default());
//! let value = interpreter.run(r#"["Add", ["Divide", 1, 3], 1]"#, 0, &mut |_line| {})?;
//! assert_eq!(interpreter.show(&value)?, r#"["Rational", 4, 3]"#);
//! # Ok::<(), refcheck_mathjson::Error>(())
//! ```

mod builtins;
mod check;
mod constants;
mod error;
mod limits;
mod machine;
mod number;
mod read;
mod signal;
mod value;
mod write;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use error::{Error, ErrorKind, Span};
use machine::{Machine, Table};
use signal::Signal;
use value::{Expr, Scope};

/// Runs programs one after the other in one top-level scope.
pub struct Interpreter {
    globals: Rc<Scope>,
    builtins: Table,
    stop: Arc<AtomicBool>,
}

/// What a program evaluated to. [`Interpreter::show`] gives its text.
pub struct Value {
    expr: Expr,
    error_span: Option<Span>,
}

impl Value {
    /// If the value is an `Error` expression that rose to the top, the call that raised it.
    pub fn error_span(&self) -> Option<Span> {
        self.error_span
    }
}

impl Interpreter {
    /// Makes an interpreter that gives up with [`ErrorKind::Interrupted`] whenever `stop` is set.
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        Self { globals: Rc::default(), builtins: builtins::table(), stop }
    }

    /// Evaluates the expressions of `text` in order, and returns the value of the last one.
    ///
    /// Spans into `text` carry the number `source`. `print` gets each printed line, without a
    /// line end.
    pub fn run(
        &mut self,
        text: &str,
        source: usize,
        print: &mut dyn FnMut(&str),
    ) -> Result<Value, Error> {
        let program = read::program(text, source, &self.stop)?;
        let mut machine = Machine::new(&self.builtins, self.globals.clone(), &self.stop, print);
        let mut error_span = None;
        let expr = match machine.sequence(&program, &self.globals) {
            Ok(value) => value,
            Err(Signal::Jump(jump, value)) => jump.to_expr(value),
            Err(Signal::Raised(raised)) => {
                error_span = raised.span;
                raised.value
            }
            Err(Signal::Stays) => {
                return Err(Error::limit("an operand is beyond this interpreter".into()));
            }
            Err(Signal::Fatal(error)) => return Err(*error),
        };
        Ok(Value { expr, error_span })
    }

    /// Writes a value as shorthand MathJSON on one line. Fails if it is too large to print.
    pub fn show(&self, value: &Value) -> Result<String, Error> {
        let mut text = String::new();
        write::shorthand(&value.expr, &mut text, &self.stop)?;
        Ok(text)
    }

    /// The names that the programs so far have bound at the top level, in no particular order.
    pub fn defined_names(&self) -> Vec<String> {
        self.globals.names()
    }
}

impl Drop for Interpreter {
    fn drop(&mut self) {
        // Top-level functions and the top-level scope hold each other.
        self.globals.clear();
    }
}

/// Reads `text` without running it. Spans carry the number `source`.
pub fn check(text: &str, source: usize) -> Result<(), Error> {
    read::program(text, source, &AtomicBool::new(false)).map(drop)
}

/// The operators that `text` calls and that are neither built in nor bound anywhere in it, each
/// with its first place. A call of one stays as it is.
pub fn unevaluated_operators(text: &str, source: usize) -> Result<Vec<(String, Span)>, Error> {
    let program = read::program(text, source, &AtomicBool::new(false))?;
    Ok(check::unevaluated(&program, &builtins::table()))
}

/// The names of the built-in functions.
pub fn builtin_names() -> impl Iterator<Item = &'static str> {
    builtins::all().map(|builtin| builtin.name)
}
