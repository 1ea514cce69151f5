//! An interpreter that runs a driver of ours, which speaks the protocol of `docs/engines.md`.

use std::process::Command;

use refcheck_doctest::{Engine, Fault, Identity, Limits, Outcome, Request, Setup, SyntaxError};
use refcheck_process::{Peer, Unanswered};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::capture::{self, TIME_TO_START};
use crate::launch::{self, Launch, refusal};

pub(crate) struct Driven {
    peer: Peer,
    hello: Hello,
    /// What ends an example's output.
    end: String,
    /// What ends the part of it that the code before the last statement printed.
    lead_up: String,
    /// Holds the temporary folder, so it is dropped last.
    _launch: Launch,
}

#[derive(Deserialize)]
struct Hello {
    names: Vec<String>,
    version: String,
}

#[derive(Deserialize)]
struct Evaluated {
    value: Option<String>,
    error: Option<String>,
    string: Option<String>,
    same: Option<bool>,
    /// What went through the interpreter's own standard output.
    printed: Option<String>,
}

#[derive(Deserialize)]
struct Checked {
    error: Option<String>,
    line: Option<usize>,
}

impl Driven {
    /// `command` must run the string that its first line of input holds, as JSON. So the `driver`
    /// gets through any wrapper that passes input on, and is no argument with line breaks.
    pub(crate) fn start(
        launch: Launch,
        command: Command,
        driver: &str,
        advice: &str,
    ) -> Result<Box<dyn Engine>, Fault> {
        let mut peer = Peer::new(launch.spawn(command, advice)?);
        let (end, lead_up) = (capture::new_mark(), capture::new_mark());
        let request = json!({"op": "hello", "protocol": 1, "end": end, "lead_up": lead_up, "folders": launch.folders()});
        let loaded = peer.child.exchange(Value::from(driver).to_string(), TIME_TO_START);
        match loaded.map_err(Unanswered::from).and_then(|_| peer.ask(request, TIME_TO_START)) {
            Ok(hello) => Ok(Box::new(Self { peer, hello, end, lead_up, _launch: launch })),
            Err(cause) => {
                let cause = format!("it {cause}\n{}", peer.child.stop());
                Err(launch.cannot_start(&cause.trim_end(), advice))
            }
        }
    }

    /// The reply or the driver's own fault, and what was printed meanwhile.
    fn ask<T: DeserializeOwned>(
        &mut self,
        request: Value,
        limits: &Limits,
    ) -> Result<(Result<T, String>, String), Fault> {
        let reply = match self.peer.ask(request, limits.timeout) {
            Ok(reply) => Ok(reply),
            Err(Unanswered::Declined(fault)) => Err(fault),
            Err(Unanswered::Trouble(trouble)) => {
                let fault = capture::ended(&mut self.peer.child, &trouble).to_string();
                return Err(Fault::Ended(fault.replace(&self.lead_up, "")));
            }
            Err(nonsense) => return Err(Fault::Ended(format!("the driver {nonsense}"))),
        };
        Ok((reply, capture::printed(&mut self.peer.child, &self.end)?))
    }
}

impl Engine for Driven {
    fn identity(&self) -> Identity {
        let names: Vec<_> = self.hello.names.iter().map(String::as_str).collect();
        Identity::new(&names, &self.hello.version)
    }

    /// Each page gets a new process, so there is nothing to forget.
    fn reset(&mut self, setup: &Setup, construction: Option<&Value>) -> Result<(), Fault> {
        launch::prepare(self, setup, construction)
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.run(&Request::new(input, limits))
    }

    fn run(&mut self, request: &Request) -> Result<Outcome, Fault> {
        let Request { input, mode, expected, tolerance, .. } = request;
        let mut message = json!({"op": "evaluate", "input": input, "mode": mode});
        if expected.is_some() {
            (message["expected"], message["tolerance"]) = (json!(expected), json!(tolerance));
        }
        let (reply, printed) = self.ask::<Evaluated>(message, &request.limits)?;
        let reply = reply.map_err(Fault::Limit)?;
        let on_screen = capture::entries(printed.rsplit(&self.lead_up).next().unwrap_or_default());
        let result = reply.error.map_or(Ok(reply.value.unwrap_or_default()), Err);
        let mut outcome = Outcome::new(result, on_screen, Vec::new());
        outcome.other_output = reply.printed.as_deref().map(capture::entries);
        (outcome.string, outcome.is_as_expected) = (reply.string, reply.same);
        Ok(outcome)
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        let (reply, _) = self.ask(json!({"op": "check", "input": input}), &Limits::default())?;
        let Checked { error, line } = reply.map_err(refusal)?;
        Ok(error.map(|message| SyntaxError::new(message, line)))
    }
}
