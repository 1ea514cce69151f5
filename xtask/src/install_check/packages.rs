//! Installs what `cargo xtask dist` builds. Each function gives the folder of the binaries.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::user;
use crate::python::Venv;
use crate::tools::{self, succeed};

pub fn archive(home: &Path, archive: &Path) -> Result<PathBuf> {
    tar::Archive::new(flate2::read::GzDecoder::new(File::open(archive)?)).unpack(home)?;
    Ok(home.join("refcheck/bin"))
}

/// Also checks the README of Julien Palard's Pipe, in which Python's `doctest` passes 104 examples.
pub fn wheel(home: &Path, wheel: &Path) -> Result<PathBuf> {
    let venv = Venv::at(&home.join("venv"))?;
    let bin = venv.bin();
    succeed(venv.install().arg(wheel).arg("pipe==2.2").env("PATH", user::path(&bin)?))?;
    let print = "import importlib.metadata as m; print(m.metadata('pipe')['Description'])";
    let readme = tools::output(user::command(&bin, "python")?.args(["-X", "utf8", "-c", print]))?;
    fs::write(home.join("README.md"), readme)?;
    let mut refcheck = user::command(&bin, "refcheck")?;
    refcheck.args(["--engine", "python", "README.md"]).current_dir(home);
    user::expect(&mut refcheck, 0, &["104 passed, 0 failed, 0 skipped"])?;
    Ok(bin)
}

/// Also checks the README of Jon Schlinkert's fill-range, in which two examples are out of date.
pub fn npm(home: &Path, package: &Path) -> Result<PathBuf> {
    let bin = home.join("node_modules/.bin");
    fs::write(home.join("package.json"), "{}")?;
    let mut npm = tools::npm_command(home, &["install", "--save-dev", "fill-range@7.1.1"]);
    succeed(npm.arg(package).env("PATH", user::path(&bin)?))?;
    fs::copy(home.join("node_modules/fill-range/README.md"), home.join("README.md"))?;
    let mut refcheck = user::command(&bin, "refcheck")?;
    refcheck.args(["--engine", "node", "README.md"]).current_dir(home);
    let wanted = ["FAIL README.md:51", "FAIL README.md:153", "25 passed, 2 failed, 0 skipped"];
    user::expect(&mut refcheck, 1, &wanted)?;
    Ok(bin)
}
