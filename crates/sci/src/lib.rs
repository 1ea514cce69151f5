//! An interpreter for the procedural core of SCI, the script language of Sierra's adventure games.
//!
//! Text is parsed into nested lists, compiled for an accumulator machine like the original one, and
//! run. Classes, objects and kernel calls belong to the game engine, and are not here.
//!
//! ```
//! let mut interpreter = refcheck_sci::Interpreter::new(Default::default());
//! let mut lines = Vec::new();
//! let program = r#"(procedure (Twice n) (* 2 n)) (Printf "%d" (Twice 4)) (Twice 20000)"#;
//! let value = interpreter.run(program, 0, &mut |line| lines.push(line.to_owned()))?;
//! assert_eq!((value, lines), (Some(-25536), vec!["8".to_owned()]));
//! # Ok::<(), refcheck_sci::Error>(())
//! ```

mod code;
mod compile;
mod error;
mod limits;
mod machine;
mod operator;
mod syntax;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use code::Image;
use compile::Symbols;
pub use error::{Error, ErrorKind, Span};

/// Runs programs one after the other. Each sees what those before it have declared.
pub struct Interpreter {
    image: Image,
    symbols: Symbols,
    stop: Arc<AtomicBool>,
}

impl Interpreter {
    /// Makes an interpreter that gives up with [`ErrorKind::Interrupted`] whenever `stop` is set.
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        Self { image: Image::default(), symbols: Symbols::new(), stop }
    }

    /// Compiles and runs `text`, and returns the last value computed, or `None` if `text` holds
    /// declarations alone. A text that does not compile neither runs nor declares anything.
    ///
    /// Spans into `text` carry the number `source`. `print` gets each printed line, without a
    /// line end.
    pub fn run(
        &mut self,
        text: &str,
        source: usize,
        print: &mut dyn FnMut(&str),
    ) -> Result<Option<i16>, Error> {
        let unit = self.compile(text, source)?;
        let value = machine::run(&mut self.image, unit.entry, &self.stop, print)?;
        Ok(unit.has_value.then_some(value))
    }

    /// The names of the variables, procedures and constants so far, in no particular order.
    pub fn defined_names(&self) -> Vec<String> {
        self.symbols.names().map(str::to_owned).collect()
    }

    fn compile(&mut self, text: &str, source: usize) -> Result<compile::Unit, Error> {
        let forms = syntax::parse(text, source)?;
        compile::unit(&forms, &mut self.symbols, &mut self.image, &self.stop)
    }
}

/// Compiles `text` without running it. Spans carry the number `source`.
pub fn check(text: &str, source: usize) -> Result<(), Error> {
    Interpreter::new(Arc::default()).compile(text, source).map(drop)
}

/// Checks only the tokens and brackets of `text`, which may use names declared elsewhere.
pub fn check_syntax(text: &str, source: usize) -> Result<(), Error> {
    syntax::parse(text, source).map(drop)
}

/// The names of the built-in forms, operators and procedures.
pub fn builtin_names() -> impl Iterator<Item = &'static str> {
    compile::builtin_names()
}
