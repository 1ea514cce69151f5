//! Any command, run once for each example with the input on its standard input.

use refcheck_doctest::{Engine, Fault, Identity, Limits, Outcome, Registration, Request, Setup};
use serde_json::Value;

use crate::capture;
use crate::launch::{Directory, Launch, refusal};

/// The engine `filter`.
pub const FILTER: Registration = Registration::new("filter", "example", start)
    .with_options(&["command", "directory"])
    .with_format("pairs")
    .requiring("command", "PROGRAM")
    .left_off_since("it needs the `command` that turns each input into its output")
    .unconfined()
    .stateless();

const ADVICE: &str = "install it, or mend the option `command`";

struct Filter(Launch);

fn start(setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
    if !setup.options.contains_key("command") {
        return Err(refusal(
            "it needs the option `command`, such as `--set command=cmark`, or in refcheck.toml \
             `command = [\"cmark\"]` under `[options]`",
        ));
    }
    let launch = Launch::new(setup, "", Directory::Page)?;
    // Or else every example would fail for this one cause.
    match refcheck_process::find(launch.command().get_program()) {
        Some(_) => Ok(Box::new(Filter(launch))),
        None => Err(launch.cannot_start(&"there is no such program", ADVICE)),
    }
}

impl Engine for Filter {
    fn identity(&self) -> Identity {
        Identity::new(&["filter", &self.0.program], "0")
    }

    fn reset(&mut self, _: &Setup, construction: Option<&Value>) -> Result<(), Fault> {
        construction.map_or(Ok(()), |_| Err(refusal("a filter takes no constructions")))
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.run(&Request::new(input, limits))
    }

    fn run(&mut self, Request { input, limits, tags, .. }: &Request) -> Result<Outcome, Fault> {
        let mut command = self.0.command();
        command.env("REFCHECK_TAGS", tags);
        let end = if input.is_empty() || input.ends_with('\n') { "" } else { "\n" };
        let run =
            refcheck_process::run_once(command, [input, end].concat().as_bytes(), limits.timeout);
        let run = run.map_err(|error| self.0.cannot_start(&error, ADVICE))?;
        let (bytes, status) = run.map_err(|trouble| Fault::Limit(capture::explain(&trouble)))?;
        let output = capture::entries(&capture::decode(&bytes));
        let mut outcome = Outcome::new(Ok(String::new()), output, Vec::new());
        let crashed = || Fault::Limit(format!("the command died ({status})"));
        outcome.status = Some(status.code().ok_or_else(crashed)?);
        Ok(outcome)
    }
}
