//! The ways of installing with cargo.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::tools::{self, succeed};

/// Installs into `home` from the `source`, and gives the folder of the binaries.
pub fn install(home: &Path, source: fn(&mut Command, &Path) -> Result<()>) -> Result<PathBuf> {
    let mut install = Command::new("cargo");
    // What is checked is which files get there, so an unoptimised build will do.
    install.args(["install", "--debug", "--root"]).arg(home).current_dir(home);
    install.arg("--target-dir").arg(tools::scratch("install-check")?);
    source(&mut install, home)?;
    succeed(&mut install)?;
    Ok(home.join("bin"))
}

pub fn from_folder(install: &mut Command, _: &Path) -> Result<()> {
    install.args(["--locked", "--path"]).arg(tools::root());
    Ok(())
}

/// This takes the latest commit.
pub fn from_git(install: &mut Command, _: &Path) -> Result<()> {
    let root = tools::root().display().to_string().replace('\\', "/");
    install.args([
        "--locked",
        "--git",
        &format!("file:///{}", root.trim_start_matches('/')),
        "refcheck",
    ]);
    Ok(())
}

/// The unpacked crates stand in for a registry that has them.
pub fn from_packages(install: &mut Command, home: &Path) -> Result<()> {
    let packages = tools::scratch("install-check")?;
    _ = fs::remove_dir_all(packages.join("package"));
    succeed(
        tools::cargo("package")
            .args(["--workspace", "--allow-dirty", "--no-verify", "--target-dir"])
            .arg(&packages),
    )?;
    for entry in fs::read_dir(packages.join("package"))? {
        let archive = entry?.path();
        let Some(folder) =
            archive.file_name().and_then(|name| name.to_str()?.strip_suffix(".crate"))
        else {
            continue;
        };
        tar::Archive::new(flate2::read::GzDecoder::new(File::open(&archive)?)).unpack(home)?;
        let (name, path) =
            (folder.rsplit_once('-').map_or(folder, |(name, _)| name), home.join(folder));
        match name {
            "refcheck" => install.arg("--path").arg(path),
            "xtask" | "refcheck-fuzz" => continue,
            _ => install.arg("--config").arg(format!("patch.crates-io.{name}.path={path:?}")),
        };
    }
    Ok(())
}
