//! An interpreter that runs a driver of ours, which speaks the protocol of `docs/engines.md`.

use std::process::Command;
use std::time::Duration;

use refcheck_doctest::{Engine, Fault, Identity, Limits, Outcome, Request, Setup, SyntaxError};
use refcheck_process::{Peer, Unanswered};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

use crate::capture::{self, TIME_TO_START};
use crate::launch::{self, Launch, refusal};
use crate::recipe::Recipe;

pub(crate) struct Driven {
    peer: Peer,
    hello: Hello,
    /// What ends an example's output.
    end: String,
    /// What ends the part of it that the code before the last statement printed.
    lead_up: String,
    /// If the driver is to fork for each page: how it was started, and how another page would.
    forking: Option<(Recipe, Relaunch)>,
    /// That of the current page. It holds the temporary folder, so it is dropped last.
    launch: Option<Launch>,
}

type Relaunch = fn(&Setup) -> Result<Launch, Fault>;

/// What a driver writes once it has the streams to itself.
const READY: &[u8] = b"refcheck is ready";

/// What a page's handlers for its exit may take.
const TIME_TO_LEAVE: Duration = Duration::from_millis(500);

#[derive(Default, Deserialize)]
struct Hello {
    names: Vec<String>,
    version: String,
    /// Whether the page runs in a fork of the interpreter, which stays as it was for the next.
    #[serde(default)]
    is_fork: bool,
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
        relaunch: Option<Relaunch>,
    ) -> Result<Box<dyn Engine>, Fault> {
        let mut driven = Self {
            peer: Peer::new(launch.spawn(command, advice)?),
            hello: Hello::default(),
            end: capture::new_mark(),
            lead_up: capture::new_mark(),
            forking: relaunch.and_then(|relaunch| Some((Recipe::of(&launch)?, relaunch))),
            launch: None,
        };
        // A wrapper or a start-up file may print a banner first.
        let source = Value::from(driver).to_string();
        let loaded = driven.peer.child.exchange_until(source, READY, TIME_TO_START);
        if let Err(cause) = loaded.map_err(Unanswered::from).and_then(|()| driven.greet(&launch)) {
            let cause = format!("it {cause}\n{}", driven.peer.child.stop());
            return Err(launch.cannot_start(&cause.trim_end(), advice));
        }
        driven.launch = Some(launch);
        Ok(Box::new(driven))
    }

    /// Tells the driver of its page.
    fn greet(&mut self, launch: &Launch) -> Result<(), Unanswered> {
        let fork = self.forking.as_ref().and_then(|(recipe, _)| {
            Some(json!({
                "program": recipe.file.to_str()?,
                "is_pyenv": recipe.pyenv.is_some(),
                "directory": launch.directory().to_str()?,
                "page": launch.page.to_str()?,
            }))
        });
        let request = json!({
            "op": "hello",
            "protocol": 1,
            "end": self.end,
            "lead_up": self.lead_up,
            "folders": launch.folders(),
            "fork": fork,
        });
        self.hello = self.peer.ask(request, TIME_TO_START)?;
        // What was printed up to now belongs to no example.
        self.peer.child.take_log(self.end.as_bytes(), TIME_TO_START)?;
        Ok(())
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

    /// What the page has left running goes when the interpreter is dropped.
    fn leave_page(&mut self) -> bool {
        let mut limits = Limits::default();
        limits.timeout = TIME_TO_LEAVE;
        let has_left = self.hello.is_fork
            && self.ask::<IgnoredAny>(json!({"op": "leave"}), &limits).is_ok()
            && self.peer.child.is_alone();
        if has_left {
            self.launch = None;
        }
        has_left
    }

    fn enter_page(&mut self, setup: &Setup) -> bool {
        let Some((recipe, relaunch)) = &self.forking else { return false };
        let Ok(launch) = relaunch(setup) else { return false };
        let has_entered = Recipe::of(&launch).as_ref() == Some(recipe)
            && self.greet(&launch).is_ok()
            && self.hello.is_fork;
        self.launch = Some(launch);
        has_entered
    }
}
