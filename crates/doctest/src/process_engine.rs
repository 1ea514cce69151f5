//! Engines in other processes, which speak JSON lines. `docs/engines.md` defines the protocol.

use std::collections::BTreeMap;
use std::process::Command;
use std::time::Duration;

use refcheck_process::{Child, Peer, Unanswered};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

use crate::engine::{
    Builtin, Engine, Fault, Identity, Limits, Mode, Outcome, Request, Setup, SyntaxError,
};

const PROTOCOL: u64 = 1;

/// A short limit on examples must not keep a runtime from starting.
const LEAST_TIME_TO_START: Duration = Duration::from_secs(5);

/// An engine in a child process. Dropping it ends that process and all that it started.
pub struct ProcessEngine {
    peer: Peer,
    hello: Hello,
    /// The time allowed for everything but examples.
    patience: Duration,
}

impl ProcessEngine {
    /// Starts `command` and greets it. A program that cannot be started is a [`Fault::Refused`].
    ///
    /// From then on, Ctrl-C ends the engines and then this process.
    pub fn start(command: Command, setup: &Setup) -> Result<Self, Fault> {
        let program = command.get_program().to_string_lossy().into_owned();
        let child = Child::spawn(command)
            .map_err(|error| Fault::Refused(format!("cannot start `{program}`: {error}")))?;
        let patience = setup.limits.timeout.max(LEAST_TIME_TO_START);
        let mut engine = Self { peer: Peer::new(child), hello: Hello::default(), patience };
        let request = json!({"op": "hello", "protocol": PROTOCOL, "options": setup.options});
        engine.hello = engine.ask(request, patience, Fault::Refused)?;
        match engine.hello.protocol {
            PROTOCOL => Ok(engine),
            other => Err(Fault::Refused(format!(
                "the engine speaks protocol {other}, and this refcheck speaks {PROTOCOL}"
            ))),
        }
    }

    /// Sends `request` and reads its reply. `declined` wraps a fault that the engine reports itself.
    fn ask<T: DeserializeOwned>(
        &mut self,
        request: Value,
        timeout: Duration,
        declined: fn(String) -> Fault,
    ) -> Result<T, Fault> {
        self.peer.child.trim_log();
        self.peer.ask(request, timeout).map_err(|cause| match cause {
            Unanswered::Declined(message) => declined(message),
            _ => Fault::Lost(match self.peer.child.stop().trim_end() {
                "" => format!("the engine {cause}"),
                tail => format!("the engine {cause}\nits standard error ends with:\n{tail}"),
            }),
        })
    }
}

impl Engine for ProcessEngine {
    fn identity(&self) -> Identity {
        let Hello { names, version, version_aliases, .. } = &self.hello;
        let aliases = version_aliases.clone().into_iter().collect();
        Identity { names: names.clone(), version: version.clone(), aliases }
    }

    fn builtins(&self) -> Vec<Builtin> {
        self.hello.builtins.clone()
    }

    fn reset(&mut self, setup: &Setup, construction: Option<&Value>) -> Result<(), Fault> {
        let request =
            json!({"op": "reset", "options": setup.options, "construction": construction});
        self.ask::<IgnoredAny>(request, self.patience, Fault::Refused).map(drop)
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.run(&Request::new(input, limits))
    }

    fn run(&mut self, Request { input, limits, mode, .. }: &Request) -> Result<Outcome, Fault> {
        let mut request = json!({
            "op": "evaluate",
            "input": input,
            "timeout": limits.timeout.as_secs_f64(),
            "memory": limits.memory,
        });
        if *mode != Mode::Program {
            request["mode"] = json!(mode);
        }
        let reply: Evaluated = self.ask(request, limits.timeout, Fault::Limit)?;
        let result = reply.error.map_or(Ok(reply.value.unwrap_or_default()), Err);
        Ok(Outcome::new(result, reply.output.unwrap_or_default(), reply.trace.unwrap_or_default()))
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        if !self.hello.check {
            return Ok(None);
        }
        let request = json!({"op": "check", "input": input});
        let Checked { error, line } = self.ask(request, self.patience, Fault::Limit)?;
        Ok(error.map(|message| SyntaxError::new(message, line)))
    }
}

#[derive(Default, Deserialize)]
struct Hello {
    protocol: u64,
    names: Vec<String>,
    version: String,
    #[serde(default)]
    version_aliases: BTreeMap<String, String>,
    #[serde(default)]
    builtins: Vec<Builtin>,
    #[serde(default)]
    check: bool,
}

#[derive(Deserialize)]
struct Evaluated {
    value: Option<String>,
    error: Option<String>,
    output: Option<Vec<String>>,
    trace: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Checked {
    error: Option<String>,
    line: Option<usize>,
}
