//! The `main` of each interpreter's binary.

mod cindy;
mod mathjson;
mod sci;

use std::process::ExitCode;

use crate::front;
pub use crate::front::Manual;

/// Runs the `cindy` command with this process's arguments.
pub fn cindy(manual: Manual) -> ExitCode {
    front::main::<cindy::Cindy>(manual)
}

/// Runs the `mathjson` command with this process's arguments.
pub fn mathjson(manual: Manual) -> ExitCode {
    front::main::<mathjson::MathJson>(manual)
}

/// Runs the `sci` command with this process's arguments.
pub fn sci(manual: Manual) -> ExitCode {
    front::main::<sci::Sci>(manual)
}
