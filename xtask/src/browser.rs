//! `cargo xtask browser`: holds our pictures against Chromium's canvas, and works the filters
//! of an HTML report there.

use std::env::consts::EXE_SUFFIX;
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Result, ensure};

use crate::tools;

pub fn run() -> Result<ExitCode> {
    let root = tools::root();
    tools::node_modules("xtask")?;
    let out = tools::scratch("browser")?;
    let test = |name: &str| {
        let mut node = Command::new("node");
        node.arg(root.join("xtask/browser").join(name));
        node
    };

    tools::succeed(tools::cargo("build").args([
        "--package",
        "refcheck-canvas",
        "--example",
        "replay",
    ]))?;
    let replay = tools::target().join(format!("debug/examples/replay{EXE_SUFFIX}"));
    let pictures = tools::finish(test("pictures.test.js").arg(replay).arg(&out))?;
    if pictures != ExitCode::SUCCESS {
        return Ok(pictures);
    }

    let report = out.join("report.html");
    let mut refcheck = tools::refcheck("refcheck");
    refcheck.current_dir(root.join("xtask/browser")).arg("--html").arg(&report);
    // These failures are meant, and must not become annotations.
    let status = tools::status(refcheck.env_remove("GITHUB_ACTIONS").stdout(Stdio::null()))?;
    ensure!(status.code() == Some(1), "the sample pages should fail, but refcheck gave {status}");
    tools::finish(test("report.test.js").arg(report))
}
