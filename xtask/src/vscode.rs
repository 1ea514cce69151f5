//! `cargo xtask vscode`: tests the extension for VS Code, and packs it.

use std::process::{Command, ExitCode};

use anyhow::Result;

use crate::tools::{self, succeed};

pub fn run() -> Result<ExitCode> {
    let vsce = tools::node_modules("editors/vscode")?.join("@vscode/vsce/vsce");
    let vsix =
        tools::scratch("dist")?.join(concat!("refcheck-", env!("CARGO_PKG_VERSION"), ".vsix"));
    let node = || {
        let mut node = Command::new("node");
        node.current_dir(tools::root().join("editors/vscode"));
        node
    };
    succeed(node().args(["--test", "test/extension.test.js", "test/grammar.test.js"]))?;
    let flags = ["package", "--allow-missing-repository", "--skip-license", "--out"];
    tools::finish(node().arg(vsce).args(flags).arg(std::path::absolute(vsix)?))
}
