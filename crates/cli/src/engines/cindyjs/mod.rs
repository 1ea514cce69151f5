//! The real CindyJS: Node runs the embedded adapter, which speaks the engine protocol.

use std::process::Command;

use refcheck_doctest::{Engine, Fault, ProcessEngine, Setup};

const ADAPTER: &str = include_str!("adapter.js");

pub(super) fn start(setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
    let mut setup = setup.clone();
    if let Some(path) = setup.path("path") {
        setup.options["path"] = path.to_string_lossy().into();
    }
    let mut node = Command::new("node");
    node.arg(format!("--max-old-space-size={}", setup.limits.memory >> 20));
    node.args(["--eval", ADAPTER]);
    match ProcessEngine::start(node, &setup) {
        Ok(engine) => Ok(Box::new(engine)),
        Err(Fault::Refused(message)) if message.starts_with("cannot start") => {
            Err(Fault::Refused(format!(
                "{message}\nthe engine `cindyjs` needs Node.js: install it from \
                 https://nodejs.org, then run `npm install cindyjs@0.0.1`"
            )))
        }
        Err(fault) => Err(fault),
    }
}
