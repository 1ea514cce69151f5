//! `cargo xtask lint`: the linters for all JavaScript and Python of the repository.

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Result, ensure};
use walkdir::{DirEntry, WalkDir};

use crate::{python, tools};

pub fn run() -> Result<ExitCode> {
    let root = tools::root();
    let mut eslint = Command::new("node");
    eslint.arg(tools::node_modules("xtask")?.join("eslint/bin/eslint.js"));
    eslint.args(["--config", "xtask/eslint.config.js", "--max-warnings", "0", "."]);

    let files = python_files()?;
    let sources = files.iter().filter(|file| file.iter().any(|part| part == "src"));
    let ruff = |args: &[&str]| {
        let mut ruff = Command::new(python::tool("ruff")?);
        ruff.args(args).args(["--no-cache", "--line-length", "100"]).args(&files);
        anyhow::Ok(ruff)
    };
    let mut mypy = Command::new(python::tool("mypy")?);
    mypy.args(["--strict", "--cache-dir"]).arg(tools::scratch("mypy")?).args(sources);

    let mut is_clean = true;
    for mut linter in [eslint, ruff(&["check"])?, ruff(&["format", "--diff"])?, mypy] {
        is_clean &= tools::status(linter.current_dir(&root))?.success();
    }
    Ok(if is_clean { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// From the root.
fn python_files() -> Result<Vec<PathBuf>> {
    let root = tools::root();
    let is_ours = |entry: &DirEntry| {
        let is_foreign =
            ["target", "node_modules", ".git"].iter().any(|name| entry.file_name() == *name);
        entry.depth() == 0 || !(is_foreign || entry.path().join("pyvenv.cfg").exists())
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(&root).into_iter().filter_entry(is_ours) {
        let path = entry?.into_path();
        if path.extension() == Some("py".as_ref()) {
            files.push(path.strip_prefix(&root)?.into());
        }
    }
    ensure!(!files.is_empty(), "no Python was found");
    Ok(files)
}
