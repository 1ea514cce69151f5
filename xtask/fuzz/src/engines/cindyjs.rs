//! CindyJS, through the adapter that `refcheck` uses.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};

use super::Engine;
use crate::outcome::{End, Outcome};
use crate::program::Program;

/// For a program. It is long, so that a busy machine does not pass for a hang.
const PATIENCE: Duration = Duration::from_secs(20);
/// For any other request, which must be answered.
const LONG_PATIENCE: Duration = Duration::from_secs(120);

pub struct CindyJs {
    adapter: PathBuf,
    build: PathBuf,
    node: Child,
    requests: ChildStdin,
    replies: Receiver<String>,
    builtins: Vec<(String, usize)>,
    has_construction: bool,
}

impl CindyJs {
    pub fn start(adapter: &Path, build: &Path) -> Result<Self> {
        let mut node = Command::new("node");
        // Instances are short-lived, so optimising their code is wasted.
        node.arg("--no-opt").arg(adapter).stdin(Stdio::piped()).stdout(Stdio::piped());
        // CindyJS also complains there, which is no part of an outcome.
        let mut node = node.stderr(Stdio::null()).spawn().context("cannot start `node`")?;
        let (requests, output) =
            node.stdin.take().zip(node.stdout.take()).context("node has no pipes")?;
        let (sender, replies) = mpsc::channel();
        let mut lines = BufReader::new(output).lines().map_while(Result::ok);
        thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
        let mut peer = Self {
            adapter: adapter.into(),
            build: build.into(),
            node,
            requests,
            replies,
            builtins: Vec::new(),
            has_construction: false,
        };
        let hello = peer.demand(&json!({"op": "hello", "options": {"path": build}}))?;
        let builtin = |entry: &Value| {
            Some((entry["name"].as_str()?.to_owned(), entry["arity"].as_u64()? as usize))
        };
        peer.builtins =
            hello["builtins"].as_array().into_iter().flatten().filter_map(builtin).collect();
        ensure!(!peer.builtins.is_empty(), "the adapter lists no builtins");
        Ok(peer)
    }

    pub fn builtins(&self) -> &[(String, usize)] {
        &self.builtins
    }

    fn evaluate(&mut self, program: &Program) -> Result<Outcome> {
        match self.ask(&json!({"op": "evaluate", "input": program.source()}), PATIENCE)? {
            Some(reply) => outcome(&reply),
            None => {
                *self = Self::start(&self.adapter, &self.build)?;
                Ok(Outcome { output: Vec::new(), trace: Vec::new(), end: End::Endless })
            }
        }
    }

    fn demand(&mut self, request: &Value) -> Result<Value> {
        let reply = self.ask(request, LONG_PATIENCE)?.context("the adapter does not answer")?;
        ensure!(reply["fault"].is_null(), "the adapter refuses {request}: {}", reply["fault"]);
        Ok(reply)
    }

    /// The reply, unless the time runs out.
    fn ask(&mut self, request: &Value, patience: Duration) -> Result<Option<Value>> {
        let line = format!("{request}\n");
        self.requests.write_all(line.as_bytes()).context("the adapter has ended")?;
        match self.replies.recv_timeout(patience) {
            Ok(line) => serde_json::from_str(&line).context("the adapter's reply is no JSON"),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => bail!("the adapter has ended on {request}"),
        }
    }
}

impl Engine for CindyJs {
    fn run(&mut self, program: &Program) -> Result<Outcome> {
        self.demand(&json!({"op": "reset", "options": {}, "construction": program.construction}))?;
        self.has_construction = !program.construction.is_empty();
        self.evaluate(program)
    }

    /// A new instance costs more than most programs do.
    fn run_in_haste(&mut self, program: &Program) -> Result<Outcome> {
        let needs_own = self.has_construction || !program.construction.is_empty();
        if needs_own { self.run(program) } else { self.evaluate(program) }
    }
}

impl Drop for CindyJs {
    fn drop(&mut self) {
        _ = self.node.kill().and_then(|()| self.node.wait());
    }
}

fn outcome(reply: &Value) -> Result<Outcome> {
    let text = |key: &str| reply[key].as_str().map(str::to_owned);
    let lines = |key: &str| {
        let texts = reply[key].as_array().into_iter().flatten().filter_map(Value::as_str);
        texts.flat_map(|text| text.split('\n')).map(str::to_owned).collect()
    };
    let end = match (text("value"), text("error"), text("fault")) {
        (Some(value), None, None) => End::Value(value),
        (None, Some(error), None) if error.starts_with("CindyScriptParseError") => {
            End::Error(error)
        }
        (None, Some(error), None) => End::Threw(error),
        (None, None, Some(fault)) if fault.contains("printed and drew more than") => End::Endless,
        _ => bail!("the adapter's reply is no outcome: {reply}"),
    };
    Ok(Outcome { output: lines("output"), trace: lines("trace"), end })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_of_the_adapter_is_no_outcome() {
        for reply in [json!({}), json!({"fault": "CindyJS threw TypeError"}), json!({"value": 1})] {
            assert!(outcome(&reply).is_err(), "{reply}");
        }
        let thrown = outcome(&json!({"error": "TypeError"})).unwrap();
        assert!(matches!(thrown.end, End::Threw(_)));
    }
}
