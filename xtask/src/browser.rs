//! `cargo xtask browser`: writes an HTML report, and works its filters in Chromium.

use std::process::{Command, ExitCode, Stdio};

use anyhow::{Result, ensure};

use crate::tools;

pub fn run() -> Result<ExitCode> {
    let root = tools::root();
    let report = tools::scratch("browser")?.join("report.html");
    let mut refcheck = tools::refcheck("refcheck");
    refcheck.current_dir(root.join("xtask/browser")).arg("--html").arg(&report);
    // These failures are meant, and must not become annotations.
    let status = tools::status(refcheck.env_remove("GITHUB_ACTIONS").stdout(Stdio::null()))?;
    ensure!(status.code() == Some(1), "the sample pages should fail, but refcheck gave {status}");
    if !root.join("node_modules/playwright-core").exists() {
        tools::npm(&root, &["ci"])?;
    }
    tools::finish(Command::new("node").arg(root.join("xtask/browser/report.test.js")).arg(report))
}
