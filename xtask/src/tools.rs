//! The folders and programs that several tasks need.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};

use anyhow::{Context, Result, ensure};

/// The root of the workspace.
pub fn root() -> PathBuf {
    // Cargo sets this at run time too, which stays right when a checkout is moved.
    let manifest = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let mut root = PathBuf::from(manifest);
    root.pop();
    root
}

/// A path in the workspace, from the current folder if it lies inside that.
pub fn nearby(path: &str) -> PathBuf {
    let path = root().join(path);
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).ok().filter(|rest| *rest != Path::new("")).unwrap_or(&path).into()
}

/// Where cargo builds.
pub fn target() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or(root().join("target"), PathBuf::from)
}

/// A folder under `target/`, which is made if need be.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = target().join(name);
    std::fs::create_dir_all(&folder)
        .with_context(|| format!("cannot make {}", folder.display()))?;
    Ok(folder)
}

/// A cargo command on the workspace.
pub fn cargo(subcommand: &str) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args([subcommand, "--manifest-path"]).arg(root().join("Cargo.toml"));
    cargo
}

/// The command that builds and runs `refcheck`. Its failures say to rerun them with `rerun`.
pub fn refcheck(rerun: &str) -> Command {
    let mut cargo = cargo("run");
    // Cranelift changes no result, and takes longer to build than it saves on any manual.
    if env::var_os("CINDYSCRIPT_JIT").is_none() {
        cargo.args(["--no-default-features", "--features", "javascript,tex"]);
    }
    cargo.args(["--bin", "refcheck", "--"]).env("REFCHECK_COMMAND", rerun);
    cargo
}

/// Builds our binaries, and gives the path of one.
pub fn built(name: &str) -> Result<PathBuf> {
    ensure!(status(cargo("build").arg("--bins"))?.success(), "the build failed");
    Ok(std::path::absolute(target())?.join(format!("debug/{name}{}", env::consts::EXE_SUFFIX)))
}

/// The search path, with `folder` at its front.
pub fn path_with(folder: &Path) -> OsString {
    let rest = env::var_os("PATH").unwrap_or_default();
    env::join_paths([folder.into()].into_iter().chain(env::split_paths(&rest))).unwrap_or(rest)
}

/// npm in `folder`, with no install scripts.
pub fn npm_command(folder: &Path, args: &[&str]) -> Command {
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args(args).args(["--ignore-scripts", "--no-audit", "--no-fund", "--prefix", "."]);
    // Standard output may be a report.
    npm.current_dir(folder).stdout(std::io::stderr());
    npm
}

/// Runs [`npm_command`].
pub fn npm(folder: &Path, args: &[&str]) -> Result<()> {
    let status = status(&mut npm_command(folder, args));
    ensure!(status.context("this task needs Node.js and npm")?.success(), "npm failed");
    Ok(())
}

/// Runs `command`, and passes on its exit status.
pub fn finish(command: &mut Command) -> Result<ExitCode> {
    let code = status(command)?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.unwrap_or(2).into())
}

/// Runs `command` to its end.
pub fn status(command: &mut Command) -> Result<ExitStatus> {
    command.status().with_context(|| format!("cannot start `{}`", command.get_program().display()))
}

/// Runs `command`, which must succeed.
pub fn succeed(command: &mut Command) -> Result<()> {
    ensure!(status(command)?.success(), "{command:?} failed");
    Ok(())
}

/// What `command` prints. It must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(std::io::stderr()).output();
    let output =
        output.with_context(|| format!("cannot start `{}`", command.get_program().display()))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// The packages that a folder of the workspace locks, which are installed if need be.
pub fn node_modules(folder: &str) -> Result<PathBuf> {
    let folder = root().join(folder);
    let changed = |file| folder.join(file).metadata().and_then(|data| data.modified()).ok();
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        npm(&folder, &["ci"])?;
    }
    Ok(folder.join("node_modules"))
}
