//! `cargo xtask tiers`: starts the fuzzer that compares machine code with closures.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;

use crate::tools;

#[derive(clap::Args)]
pub struct Args {
    /// Build with optimisations, for a long run
    #[arg(long)]
    release: bool,
    /// Arguments for the fuzzer
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut fuzzer = tools::cargo("run");
    fuzzer.args(args.release.then_some("--release")).args(["--package", "refcheck-tiers", "--"]);
    tools::finish(fuzzer.args(&args.args))
}
