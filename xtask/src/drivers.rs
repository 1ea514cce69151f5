//! `cargo xtask drivers`: the tests that need Python, Node and bash.

use std::process::ExitCode;

use anyhow::Result;

use crate::tools;

pub fn run() -> Result<ExitCode> {
    tools::finish(tools::cargo("test").args(["--workspace", "--test", "drivers"]))
}
