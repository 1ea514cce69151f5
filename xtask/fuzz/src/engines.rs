//! Runs a program here, and on CindyJS through the adapter that `refcheck` uses.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use cindyscript::{Canvas, Diagnostic, ErrorKind, Host, Interpreter};
use refcheck_canvas::Trace;
use serde_json::{Value, json};

use crate::program::Program;

const OUR_TIME: Duration = Duration::from_secs(1);
const PEER_TIME: Duration = Duration::from_secs(4);

#[derive(Clone)]
pub struct Outcome {
    /// The value, or the error.
    pub result: Result<String, String>,
    pub output: Vec<String>,
    pub trace: Vec<String>,
    pub is_stopped: bool,
}

impl Outcome {
    /// The lines of an example, in the order in which they came about as far as that is known.
    pub fn lines(&self) -> Vec<String> {
        let result = self
            .result
            .as_ref()
            .map_or_else(|error| format!("! {error}"), |value| format!("< {value}"));
        let output = self.output.iter().map(|line| format!("* {line}"));
        output.chain(self.trace.iter().map(|line| format!("D {line}"))).chain([result]).collect()
    }

    pub fn as_expectations(&self) -> String {
        self.lines().iter().map(|line| format!("    {line}\n")).collect()
    }

    /// The first line that differs, and what `other` has in its place.
    pub fn first_unlike(&self, other: &Self) -> Option<(String, String)> {
        self.lines().into_iter().zip(other.lines()).find(|(a, b)| !crate::verdict::is_close(a, b))
    }
}

struct Recorder(Vec<String>, Trace);

impl Host for Recorder {
    fn print(&mut self, text: &str) {
        self.0.extend(text.split('\n').map(str::to_owned));
    }

    fn println(&mut self, text: &str) {
        self.print(text);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        self.print(warning.message());
    }

    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        Some(&mut self.1)
    }
}

pub fn ours(program: &Program) -> Outcome {
    let mut interpreter = Interpreter::new(Recorder(Vec::new(), Trace::with_limit(1 << 20)));
    let (stop, (_running, ended)) = (Arc::new(AtomicBool::new(false)), mpsc::channel::<()>());
    interpreter.set_stop_flag(Arc::clone(&stop));
    thread::spawn(move || stop.store(ended.recv_timeout(OUR_TIME).is_err(), Ordering::Relaxed));
    let result = (interpreter.load_construction(&program.construction.clone().into()))
        .and_then(|()| interpreter.eval(&program.source()))
        .and_then(|value| interpreter.show(&value));
    let is_stopped = result
        .as_ref()
        .is_err_and(|error| matches!(error.kind(), ErrorKind::Limit | ErrorKind::Interrupted));
    let Recorder(output, trace) = interpreter.host_mut();
    let (output, trace) =
        (std::mem::take(output), trace.take().lines().map(str::to_owned).collect());
    Outcome { result: result.map_err(|error| error.to_string()), output, trace, is_stopped }
}

pub struct Peer {
    adapter: PathBuf,
    build: PathBuf,
    node: Child,
    requests: ChildStdin,
    replies: Receiver<String>,
    builtins: Vec<(String, usize)>,
}

impl Peer {
    pub fn start(adapter: &Path, build: &Path) -> Result<Self> {
        let mut node = Command::new("node");
        // Each program gets a new instance, so optimising its code is wasted.
        node.arg("--no-opt")
            .arg(adapter)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut node = node.spawn().context("cannot start `node`")?;
        let (requests, output) =
            node.stdin.take().zip(node.stdout.take()).context("node has no pipes")?;
        let (sender, replies) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(output)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        let mut peer = Self {
            adapter: adapter.into(),
            build: build.into(),
            node,
            requests,
            replies,
            builtins: Vec::new(),
        };
        let hello = peer
            .ask(&json!({"op": "hello", "options": {"path": build}}))
            .context("CindyJS does not answer")?;
        let builtin = |entry: &Value| {
            Some((entry["name"].as_str()?.to_owned(), entry["arity"].as_u64()? as usize))
        };
        peer.builtins = hello["builtins"]
            .as_array()
            .context(hello.to_string())?
            .iter()
            .filter_map(builtin)
            .collect();
        Ok(peer)
    }

    pub fn builtins(&self) -> &[(String, usize)] {
        &self.builtins
    }

    pub fn run(&mut self, program: &Program) -> Result<Outcome> {
        let reset =
            self.ask(&json!({"op": "reset", "options": {}, "construction": program.construction}));
        let reply = match reset {
            Some(reset) if reset["fault"].is_null() => {
                self.ask(&json!({"op": "evaluate", "input": program.source()}))
            }
            failed => failed,
        };
        if reply.is_none() {
            *self = Self::start(&self.adapter, &self.build)?;
        }
        let reply = reply.unwrap_or_else(|| json!({"fault": "CindyJS hangs or dies"}));
        let text = |key: &str| reply[key].as_str().map(str::to_owned);
        let lines = |key: &str| {
            let texts = reply[key].as_array().into_iter().flatten().filter_map(Value::as_str);
            texts.flat_map(|text| text.split('\n')).map(str::to_owned).collect()
        };
        let result =
            text("value").ok_or_else(|| text("error").or(text("fault")).unwrap_or_default());
        Ok(Outcome { result, output: lines("output"), trace: lines("trace"), is_stopped: false })
    }

    fn ask(&mut self, request: &Value) -> Option<Value> {
        self.requests.write_all(format!("{request}\n").as_bytes()).ok()?;
        serde_json::from_str(&self.replies.recv_timeout(PEER_TIME).ok()?).ok()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        _ = self.node.kill().and_then(|()| self.node.wait());
    }
}
