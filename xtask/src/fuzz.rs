//! `cargo xtask fuzz`: starts the fuzzer, which is a crate of its own since it links the interpreter.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;

use crate::{peer, tools};

#[derive(clap::Args)]
pub struct Args {
    /// Arguments for the fuzzer
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut fuzzer = tools::cargo("run");
    fuzzer.args(["--package", "refcheck-fuzz", "--", "--cindyjs"]).arg(peer::install()?);
    // The engine joins the same two files into its script.
    let part =
        |name| std::fs::read(tools::root().join("crates/cli/src/engines/cindyjs").join(name));
    let adapter = tools::scratch("fuzz")?.join("adapter.js");
    std::fs::write(&adapter, [part("player.js")?, part("adapter.js")?].concat())?;
    fuzzer.arg("--adapter").arg(adapter);
    tools::finish(fuzzer.args(&args.args))
}
