//! `cargo xtask doctest`: `refcheck`, with our own manuals as the default path.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;

use crate::tools;

#[derive(clap::Args)]
pub struct Args {
    /// Arguments for refcheck
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut refcheck = tools::refcheck("cargo xtask doctest");
    tools::finish(refcheck.args(&args.args).env("REFCHECK_PATH", tools::nearby("ref-docs")))
}
