//! `cargo xtask dist`: an archive, a wheel and an npm package with the binaries for this platform.

mod notices;

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};
use flate2::{Compression, write::GzEncoder};
use serde_json::{Map, json};

use crate::python;
use crate::tools::{self, succeed};

const BINARIES: [&str; 4] = ["refcheck", "cindy", "mathjson", "sci"];
const VERSION: &str = env!("CARGO_PKG_VERSION");
const DESCRIPTION: &str = "Runs the examples of a language's reference manual as its test suite";

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Cargo's profile; `dev` is quick to build and slow to run
    #[arg(long, default_value = "release")]
    profile: String,
    /// Leave out the features that take long to build
    #[arg(long)]
    no_default_features: bool,
}

pub struct Packages {
    pub archive: PathBuf,
    pub wheel: PathBuf,
    pub npm: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let Packages { archive, wheel, npm } = build(args, &tools::scratch("dist")?)?;
    [archive, wheel, npm].iter().for_each(|file| println!("{}", file.display()));
    Ok(ExitCode::SUCCESS)
}

impl Args {
    /// These flags are the same for cargo and for maturin.
    pub fn flags(&self) -> Vec<&str> {
        let features = self.no_default_features.then_some("--no-default-features");
        ["--locked", "--profile", &self.profile].into_iter().chain(features).collect()
    }

    pub fn is_quick(&self) -> bool {
        self.profile == "dev"
    }

    fn binary(&self, name: &str) -> PathBuf {
        let folder = if self.is_quick() { "debug" } else { &self.profile };
        tools::target().join(folder).join(format!("{name}{EXE_SUFFIX}"))
    }
}

/// Writes the packages into `out`.
pub fn build(args: &Args, out: &Path) -> Result<Packages> {
    let (stage, out) = (tempfile::tempdir_in(tools::scratch("tmp")?)?, std::path::absolute(out)?);
    let (stage, root) = (stage.path(), tools::root());
    let mut files = Vec::new();
    for name in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(root.join(name), stage.join(name))?;
        files.push((name.to_owned(), stage.join(name)));
    }
    fs::write(stage.join("NOTICES"), notices::collect(args.no_default_features)?)?;
    files.push(("NOTICES".into(), stage.join("NOTICES")));

    succeed(tools::cargo("build").arg("--bins").args(args.flags()))?;
    files.extend(BINARIES.map(|name| (format!("bin/{name}{EXE_SUFFIX}"), args.binary(name))));
    let level = if args.is_quick() { Compression::none() } else { Compression::default() };

    // The name has no version, so that a script finds it in any release.
    let archive = out.join(format!("refcheck-{ARCH}-{OS}.tar.gz"));
    pack(&archive, "refcheck", &files, level)?;

    fs::write(stage.join("package.json"), format!("{:#}\n", npm_manifest()))?;
    files.push(("package.json".into(), stage.join("package.json")));
    let npm = out.join(format!("refcheck-{VERSION}-npm-{ARCH}-{OS}.tgz"));
    pack(&npm, "package", &files, level)?;

    Ok(Packages { archive, wheel: wheel(args, stage, &out)?, npm })
}

/// A gzipped tar file that holds `files`, by their names, in one `folder`.
fn pack(path: &Path, folder: &str, files: &[(String, PathBuf)], level: Compression) -> Result<()> {
    let mut tar = tar::Builder::new(GzEncoder::new(File::create(path)?, level));
    tar.mode(tar::HeaderMode::Deterministic);
    tar.sparse(false);
    for (name, file) in files {
        tar.append_path_with_name(file, format!("{folder}/{name}"))
            .with_context(|| format!("cannot pack {}", file.display()))?;
    }
    tar.into_inner()?.finish()?;
    Ok(())
}

/// npm links the binaries themselves, so no script runs at installation or stands before them.
fn npm_manifest() -> serde_json::Value {
    let in_node = |name| match name {
        "macos" => "darwin",
        "windows" => "win32",
        "x86_64" => "x64",
        "aarch64" => "arm64",
        same => same,
    };
    let bin = BINARIES.map(|name| (name.to_owned(), json!(format!("bin/{name}{EXE_SUFFIX}"))));
    json!({
        "name": "refcheck",
        "version": VERSION,
        "description": DESCRIPTION,
        "license": env!("CARGO_PKG_LICENSE"),
        "os": [in_node(OS)],
        "cpu": [in_node(ARCH)],
        "bin": Map::from_iter(bin),
    })
}

fn wheel(args: &Args, stage: &Path, out: &Path) -> Result<PathBuf> {
    let manifest = json!(tools::root().join("Cargo.toml"));
    let project = format!("{}manifest-path = {manifest}\n", include_str!("pyproject.toml"));
    fs::write(stage.join("pyproject.toml"), project)?;
    let mut maturin = Command::new(python::tool("maturin")?);
    maturin.args(["build", "--out", "wheel"]).args(args.flags());
    maturin.arg("--target-dir").arg(std::path::absolute(tools::target())?);
    if args.is_quick() {
        maturin.args(["--compression-method", "stored"]);
    }
    succeed(maturin.current_dir(stage))?;
    let built = fs::read_dir(stage.join("wheel"))?.next().context("maturin wrote no wheel")??;
    let wheel = out.join(built.file_name());
    fs::copy(built.path(), &wheel)?;
    Ok(wheel)
}
