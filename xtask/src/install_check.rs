//! `cargo xtask install-check`: each way of installing gives binaries that work outside the checkout.

use std::env::consts::EXE_SUFFIX;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};

use crate::peer;
use crate::tools::{self, succeed};

type Install = fn(&mut Command, &Path) -> Result<()>;

pub fn run() -> Result<ExitCode> {
    let cindyjs = peer::install()?;
    let ways: [(&str, Install); 3] =
        [("the folder", from_folder), ("git", from_git), ("packages", from_packages)];
    for (way, source) in ways {
        let home = tempfile::tempdir()?;
        let mut install = Command::new("cargo");
        // What is checked is which files get there, so an unoptimised build will do.
        install.args(["install", "--debug", "--root"]).arg(home.path()).current_dir(home.path());
        install.arg("--target-dir").arg(tools::scratch("install-check")?);
        source(&mut install, home.path())?;
        succeed(&mut install)?;
        try_out(home.path(), &cindyjs).with_context(|| format!("installed from {way}"))?;
        println!("installed from {way}: all works");
    }
    Ok(ExitCode::SUCCESS)
}

fn from_folder(install: &mut Command, _: &Path) -> Result<()> {
    install.args(["--locked", "--path"]).arg(tools::root());
    Ok(())
}

/// This takes the latest commit.
fn from_git(install: &mut Command, _: &Path) -> Result<()> {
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
fn from_packages(install: &mut Command, home: &Path) -> Result<()> {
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

fn try_out(home: &Path, cindyjs: &Path) -> Result<()> {
    let empty = tempfile::tempdir()?;
    let modules: PathBuf =
        cindyjs.ancestors().nth(4).context("CindyJS lies in no node_modules")?.into();
    let expect = |binary: &str, args: &[&str], input: &str, wanted: &str| {
        let mut command = Command::new(home.join(format!("bin/{binary}{EXE_SUFFIX}")));
        command.args(args).current_dir(empty.path()).env("NODE_PATH", &modules);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        child.stdin.take().context("no standard input")?.write_all(input.as_bytes())?;
        let output = child.wait_with_output()?;
        let text = String::from_utf8_lossy(&output.stdout);
        ensure!(
            output.status.success() && text.contains(wanted),
            "{command:?} printed {text:?}, not {wanted:?}"
        );
        Ok(())
    };
    fs::write(empty.path().join("page.md"), "    > 6 * 7\n    < 42\n")?;
    expect("refcheck", &[], "", "1 passed, 0 failed")?;
    expect("refcheck", &["--engine", "cindyjs"], "", "1 passed, 0 failed")?;
    expect("cindy", &["eval", "drawtext([0, 0], \"l\", size->100)", "--png", "text.png"], "", "")?;
    expect(
        "cindy",
        &["eval", "imagergb(\"t\", 261, 200)", "--image", "t=text.png"],
        "",
        "[0, 0, 0, 1]",
    )?;
    expect("cindy", &["repl"], ":help hue\n", "colour wheel")?;
    expect("mathjson", &["repl"], ":help Which\n", "first condition")?;
    expect("sci", &["repl"], ":help cond\n", "conditions in order")
}
