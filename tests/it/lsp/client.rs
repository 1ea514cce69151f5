//! The editor's side of the protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub struct Editor {
    pub sandbox: Sandbox,
    pub server: Child,
    messages: Receiver<Value>,
    /// The document that was opened last.
    pub uri: String,
    count: u64,
}

impl Editor {
    pub fn start(sandbox: Sandbox, options: Value) -> Self {
        let mut server = sandbox.command("refcheck lsp").spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || -> Option<()> {
            loop {
                let mut header = output.by_ref().lines().map_while(Result::ok);
                let length = header.next()?.strip_prefix("Content-Length: ")?.parse().ok()?;
                header.find(String::is_empty)?;
                let mut body = vec![0; length];
                output.read_exact(&mut body).ok()?;
                sender.send(serde_json::from_slice(&body).unwrap()).ok()?;
            }
        });
        let mut editor = Self { sandbox, server, messages, uri: String::new(), count: 0 };
        editor.request("initialize", json!({"capabilities": {}, "initializationOptions": options}));
        editor.notify("initialized", json!({}));
        editor
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (input, body) = (self.server.stdin.as_mut().unwrap(), message.to_string());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    pub fn next(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let next = || self.messages.recv_timeout(Duration::from_secs(30)).ok();
        std::iter::from_fn(next).find(is_wanted).expect("the message did not come")
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(json!({"id": id, "method": method, "params": params}));
        self.next(|message| message["id"] == id)["result"].take()
    }

    /// A request about a place in the document.
    pub fn ask(&mut self, method: &str, line: u32, character: u32) -> Value {
        let at = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri}, "position": at, "range": {"start": at, "end": at}});
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let path = self.sandbox.path(name).to_string_lossy().replace('\\', "/").replace(' ', "%20");
        self.uri = format!("file:///{}", path.trim_start_matches('/'));
        let item = json!({"uri": self.uri, "languageId": "", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn edit(&mut self, text: &str) {
        let params = json!({"textDocument": {"uri": self.uri, "version": 1}, "contentChanges": [{"text": text}]});
        self.notify("textDocument/didChange", params);
    }

    pub fn save(&mut self) {
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": self.uri}}));
    }

    /// Waits for diagnostics that start with the `expected` texts, each `LINE:FROM-TO MESSAGE`.
    #[track_caller]
    pub fn shows(&self, expected: &[&str]) {
        let describe = |found: &Value| {
            let (start, end) = (&found["range"]["start"], &found["range"]["end"]);
            format!(
                "{}:{}-{} {}",
                start["line"],
                start["character"],
                end["character"],
                found["message"].as_str().unwrap()
            )
        };
        self.next(|message| {
            let Some(all) = message["params"]["diagnostics"].as_array() else { return false };
            let all: Vec<_> = all.iter().map(describe).collect();
            println!("{all:?}");
            all.len() == expected.len()
                && all.iter().zip(expected).all(|(found, start)| found.starts_with(start))
        });
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
