//! CindyJS with events, through a script that takes `APPLET.html --event EVENT…` as `cindy run` does.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Engine;
use crate::applet;
use crate::outcome::{End, Outcome};
use crate::program::Program;

pub struct AppletTool {
    pub script: PathBuf,
    /// The folder that holds the package `cindyjs`.
    pub node_modules: PathBuf,
}

impl Engine for AppletTool {
    fn run(&mut self, program: &Program) -> Result<Outcome> {
        let page = tempfile::Builder::new().suffix(".html").tempfile()?;
        std::fs::write(&page, applet::page(program))?;
        let mut node = Command::new("node");
        node.env("NODE_PATH", &self.node_modules).arg(&self.script).arg(page.path());
        node.args(program.events.iter().flat_map(|event| ["--event", event]));
        let run = node.output().context("cannot start `node`")?;
        let [output, errors] =
            [&run.stdout, &run.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        let end = if run.status.success() {
            End::Value(String::new())
        } else {
            // A script's exception comes after the first frame's lines.
            ensure!(!output.is_empty(), "the applet tool is broken: {errors}");
            End::Threw(errors.lines().last().unwrap_or_default().to_owned())
        };
        Ok(Outcome { output: output.lines().map(str::to_owned).collect(), trace: Vec::new(), end })
    }
}
