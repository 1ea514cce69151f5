//! Engines in other processes, which speak JSON lines. `docs/engines.md` defines the protocol.

pub(crate) mod child;
mod family;

use std::collections::BTreeMap;
use std::process::Command;
use std::time::Duration;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

use crate::engine::{Builtin, Engine, Fault, Identity, Limits, Outcome, Setup, SyntaxError};
use child::Child;

const PROTOCOL: u64 = 1;

/// A short limit on examples must not keep a runtime from starting.
const LEAST_TIME_TO_START: Duration = Duration::from_secs(5);

/// An engine in a child process. Dropping it ends that process and all that it started.
pub struct ProcessEngine {
    child: Child,
    hello: Hello,
    last_id: u64,
    /// The time allowed for everything but examples.
    patience: Duration,
}

impl ProcessEngine {
    /// Starts `command` and greets it. A program that cannot be started is a [`Fault::Refused`].
    ///
    /// From then on, Ctrl-C ends the engines and then this process.
    pub fn start(mut command: Command, setup: &Setup) -> Result<Self, Fault> {
        let child = Child::spawn(&mut command).map_err(|error| {
            let program = command.get_program().to_string_lossy();
            Fault::Refused(format!("cannot start `{program}`: {error}"))
        })?;
        let patience = setup.limits.timeout.max(LEAST_TIME_TO_START);
        let mut engine = Self { child, hello: Hello::default(), last_id: 0, patience };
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
        mut request: Value,
        timeout: Duration,
        declined: fn(String) -> Fault,
    ) -> Result<T, Fault> {
        self.last_id += 1;
        request["id"] = self.last_id.into();
        // Some line readers also break at these two separators.
        let line =
            request.to_string().replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029");
        let line = self.child.exchange(line, timeout);
        let line = line.map_err(|trouble| self.lose(&trouble.to_string()))?;
        let cause = match serde_json::from_slice::<Envelope>(&line) {
            Ok(Envelope { id, .. }) if id != self.last_id => {
                format!("the reply to request {} has the id {id}", self.last_id)
            }
            Ok(Envelope { fault: Some(message), .. }) => return Err(declined(message)),
            Ok(_) => match serde_json::from_slice(&line) {
                Ok(reply) => return Ok(reply),
                Err(error) => error.to_string(),
            },
            Err(error) => error.to_string(),
        };
        let start = String::from_utf8_lossy(&line[..line.len().min(200)]);
        Err(self.lose(&format!("wrote nonsense ({cause}): {}", start.trim_end())))
    }

    fn lose(&mut self, what_it_did: &str) -> Fault {
        Fault::Lost(match self.child.stop().trim_end() {
            "" => format!("the engine {what_it_did}"),
            tail => format!("the engine {what_it_did}\nits standard error ends with:\n{tail}"),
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
        let request = json!({
            "op": "evaluate",
            "input": input,
            "timeout": limits.timeout.as_secs_f64(),
            "memory": limits.memory,
        });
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

#[derive(Deserialize)]
struct Envelope {
    id: u64,
    fault: Option<String>,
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
