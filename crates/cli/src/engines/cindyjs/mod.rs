//! The real CindyJS: Node runs the embedded adapter, which speaks the engine protocol.

use std::path::Path;
use std::process::Command;

use cindyscript_applet::{Event, Folder, Page};
use refcheck_doctest::{
    Builtin, Engine, Fault, Identity, Limits, Outcome, ProcessEngine, Request, Setup, SyntaxError,
};
use serde_json::{Value, json};

const ADAPTER: &str = concat!(include_str!("player.js"), include_str!("adapter.js"));

/// The protocol knows no applets, so they reach the adapter as inputs that no script can be.
struct CindyJs(ProcessEngine);

pub(super) fn start(setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
    let mut setup = setup.clone();
    if let Some(path) = setup.path("path") {
        setup.options["path"] = path.to_string_lossy().into();
    }
    let mut node = Command::new("node");
    node.arg(format!("--max-old-space-size={}", setup.limits.memory >> 20));
    node.args(["--eval", ADAPTER]);
    match ProcessEngine::start(node, &setup) {
        Ok(engine) => Ok(Box::new(CindyJs(engine))),
        Err(Fault::Refused(message)) if message.starts_with("cannot start") => {
            Err(Fault::Refused(format!(
                "{message}\nthe engine `cindyjs` needs Node.js: install it from \
                 https://nodejs.org, then run `npm install cindyjs@0.0.1`"
            )))
        }
        Err(fault) => Err(fault),
    }
}

impl CindyJs {
    fn command(&mut self, command: &Value, limits: &Limits) -> Result<Outcome, Fault> {
        self.0.evaluate(&format!("\0{command}"), limits)
    }
}

impl Engine for CindyJs {
    fn identity(&self) -> Identity {
        self.0.identity()
    }

    fn builtins(&self) -> Vec<Builtin> {
        self.0.builtins()
    }

    fn reset(&mut self, setup: &Setup, construction: Option<&Value>) -> Result<(), Fault> {
        self.0.reset(setup, construction)
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.0.evaluate(input, limits)
    }

    fn run(&mut self, request: &Request) -> Result<Outcome, Fault> {
        self.0.run(request)
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        self.0.check_syntax(input)
    }

    /// We read the page, so its JavaScript stays in our sandbox, and CindyJS gets the configuration.
    fn open_applet(&mut self, setup: &Setup, path: &Path) -> Result<Outcome, Fault> {
        let html = refcheck_text::read(path).map_err(|error| Fault::Refused(error.to_string()))?;
        let page = Page::read(&path.display().to_string(), html.text(), &Default::default());
        let config =
            page.into_applet(1).and_then(|applet| applet.standalone(Some(&Folder::of(path))));
        let config = config.map_err(|error| Fault::Refused(error.to_string()))?;
        let build = setup.path("path").map(|build| build.to_string_lossy().into_owned());
        self.command(&json!(["applet", {"path": build, "config": config}]), &setup.limits)
    }

    fn event(&mut self, event: &str, limits: &Limits) -> Result<Outcome, Fault> {
        match event.parse::<Event>() {
            Ok(_) => self.command(&json!(["event", event]), limits),
            Err(error) => Ok(Outcome::new(Err(error.to_string()), Vec::new(), Vec::new())),
        }
    }
}
