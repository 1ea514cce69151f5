//! `cargo xtask conformance DIR`: pages that others wrote, on our interpreters.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use crate::tools;

#[derive(clap::Args)]
pub struct Args {
    /// The folder with the pages
    dir: PathBuf,
    /// More arguments for refcheck
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    tools::finish(tools::refcheck("cargo xtask doctest").arg(&args.dir).args(&args.args))
}
