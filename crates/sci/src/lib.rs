//! An interpreter for the procedural core of SCI, the script language of Sierra's adventure games.
//!
//! Text is parsed into nested lists, compiled for an accumulator machine like the original one, and
//! run. Classes, objects and kernel calls belong to the game engine. They are parsed, and using
//! one is an error at run time.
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
mod host;
mod limits;
mod machine;
mod operator;
mod syntax;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use code::Image;
use compile::{Symbols, Text, Unit};
pub use error::{Error, ErrorKind, Span};
use host::Alone;
pub use host::Host;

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
    /// line end. No file is opened, so every `include` counts as missing.
    pub fn run(
        &mut self,
        text: &str,
        source: usize,
        print: &mut dyn FnMut(&str),
    ) -> Result<Option<i16>, Error> {
        self.run_in(&mut Alone, text, source, print)
    }

    /// Like [`Self::run`], with a host that finds the included files.
    pub fn run_in(
        &mut self,
        host: &mut dyn Host,
        text: &str,
        source: usize,
        print: &mut dyn FnMut(&str),
    ) -> Result<Option<i16>, Error> {
        let text = Text { text, source, has_company: false, start: true };
        let unit = compile::unit(&text, &mut self.symbols, &mut self.image, host, &self.stop)?;
        self.symbols.link(&mut self.image);
        let value = machine::run(&mut self.image, unit.entry, &self.stop, print)?;
        Ok(unit.has_value.then_some(value))
    }

    /// Compiles the files of one program, each a text and its number, and then runs their top
    /// levels in order. With `start`, that includes the main procedure of script 0.
    ///
    /// Each file has its own names, and finds among the others the procedures and variables that
    /// it lacks. Later texts see the names of all.
    pub fn load(
        &mut self,
        host: &mut dyn Host,
        files: &[(&str, usize)],
        start: bool,
        print: &mut dyn FnMut(&str),
    ) -> Result<(), Error> {
        let mut units = self.compile_files(host, files, start)?;
        // Files of declarations alone come first, so that any code finds their values.
        units.sort_by_key(|unit| unit.has_value);
        units.iter().try_for_each(|unit| {
            machine::run(&mut self.image, unit.entry, &self.stop, print).map(drop)
        })
    }

    /// The names of the variables, procedures and constants so far, in no particular order.
    pub fn defined_names(&self) -> Vec<String> {
        self.symbols.names().map(str::to_owned).collect()
    }

    fn compile_files(
        &mut self,
        host: &mut dyn Host,
        files: &[(&str, usize)],
        start: bool,
    ) -> Result<Vec<Unit>, Error> {
        let mut units = Vec::new();
        for &(text, source) in files {
            let text = Text { text, source, has_company: files.len() > 1, start };
            let mut own = Symbols::new();
            units.push(compile::unit(&text, &mut own, &mut self.image, host, &self.stop)?);
            self.symbols.absorb(own);
        }
        self.symbols.link(&mut self.image);
        Ok(units)
    }
}

/// Compiles `text` without running it. Spans carry the number `source`.
pub fn check(text: &str, source: usize) -> Result<(), Error> {
    check_in(&mut Alone, text, source)
}

/// Like [`check`], with a host that finds the included files. It is also warned of the names that
/// the procedures of a game's script use and that nothing in sight declares.
pub fn check_in(host: &mut dyn Host, text: &str, source: usize) -> Result<(), Error> {
    const SHOWN: usize = 8;
    let mut interpreter = Interpreter::new(Arc::default());
    for Unit { unknown, .. } in interpreter.compile_files(host, &[(text, source)], true)? {
        let Some(&(_, span)) = unknown.first() else { continue };
        let name =
            |&(import, _): &(usize, Span)| format!("`{}`", interpreter.image.imports[import].name);
        let mut names = unknown.iter().take(SHOWN).map(name).collect::<Vec<_>>().join(", ");
        if unknown.len() > SHOWN {
            names += &format!(" and {} more", unknown.len() - SHOWN);
        }
        host.warn(Error::compile(span, format!("another file must declare {names}")));
    }
    Ok(())
}

/// Checks only the tokens and brackets of `text`, which may use names declared elsewhere.
pub fn check_syntax(text: &str, source: usize) -> Result<(), Error> {
    syntax::parse(text, source).map(drop)
}

/// The names of the built-in forms, operators and procedures.
pub fn builtin_names() -> impl Iterator<Item = &'static str> {
    compile::builtin_names()
}
