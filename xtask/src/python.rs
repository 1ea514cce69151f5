//! Virtual environments, and the Python tools that tasks use.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::tools::{self, succeed};

pub struct Venv(PathBuf);

impl Venv {
    /// The environment in `folder`, which is made if need be.
    pub fn at(folder: &Path) -> Result<Self> {
        let venv = Self(std::path::absolute(folder)?);
        if !venv.program("python").exists() {
            let python = if cfg!(windows) { "python" } else { "python3" };
            succeed(Command::new(python).args(["-m", "venv", "--clear"]).arg(folder))
                .context("this task needs Python and its module venv")?;
        }
        Ok(venv)
    }

    pub fn bin(&self) -> PathBuf {
        self.0.join(if cfg!(windows) { "Scripts" } else { "bin" })
    }

    pub fn program(&self, name: &str) -> PathBuf {
        self.bin().join(format!("{name}{EXE_SUFFIX}"))
    }

    /// `pip install`, still without its packages.
    pub fn install(&self) -> Command {
        let mut pip = Command::new(self.program("python"));
        pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
        pip.stdout(std::io::stderr());
        pip
    }
}

/// A program of `xtask/requirements.txt`.
pub fn tool(name: &str) -> Result<PathBuf> {
    let (folder, list) =
        (tools::scratch("python-tools")?, tools::root().join("xtask/requirements.txt"));
    let (venv, installed) = (Venv::at(&folder)?, folder.join("installed.txt"));
    if fs::read(&installed).ok() != Some(fs::read(&list)?) {
        succeed(venv.install().arg("-r").arg(&list))?;
        fs::copy(list, installed)?;
    }
    Ok(venv.program(name))
}
