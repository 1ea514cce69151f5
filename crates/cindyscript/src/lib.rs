//! A fast, embeddable CindyScript interpreter that is true to CindyJS.
//!
//! An [`Interpreter`] reaches the console, the canvas, the clock and files only through the [`Host`]
//! that you give it.
//!
//! ```
//! use cindyscript::{Host, Interpreter, Value};
//!
//! #[derive(Default)]
//! struct Console(String);
//!
//! impl Host for Console {
//!     fn print(&mut self, text: &str) {
//!         self.0.push_str(text);
//!     }
//! }
//!
//! let mut interpreter = Interpreter::new(Console::default());
//! interpreter.define("celsius", 1, |args| args[0].to_f64().map(|f| (f - 32.0) / 1.8).into());
//! interpreter.set_variable("readings", [50.0, 212.0].into_iter().collect::<Value>());
//!
//! let warmest = interpreter.eval("c = apply(readings, celsius(#)); println(c); max(c)")?;
//! assert_eq!(interpreter.host().0, "[10, 100]\n");
//! assert_eq!(warmest.to_f64(), Some(100.0));
//! # Ok::<(), cindyscript::Error>(())
//! ```
//!
//! A script that is interrupted or passes a limit ends by unwinding, which [`Interpreter::run`]
//! turns into an [`Error`]. The program must therefore not be built with `panic = "abort"`.

mod builtins;
mod check;
mod compile;
mod diagnostic;
mod drawing;
mod elements;
mod host;
mod hot;
mod interpreter;
mod limits;
mod ops;
mod stage;
mod value;
mod vm;

pub use builtins::builtin_names;
pub use check::{check, check_syntax};
pub use diagnostic::{Diagnostic, Error, ErrorKind};
pub use host::Host;
pub use interpreter::Interpreter;
pub use refcheck_canvas::{Canvas, Image};
pub use stage::Program;
pub use value::Value;
pub use vm::Jit;

/// What `cindyscript-applet` plays an applet with. It may change in any release.
#[doc(hidden)]
pub mod player {
    pub use crate::compile::Plugins;
    pub use crate::drawing::Grid;
    pub use crate::interpreter::{Stage, View};
    pub use crate::stage::{Animation, Input, Locale};
}
