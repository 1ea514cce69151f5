//! The conversation with the editor.

use std::collections::HashMap;
use std::error::Error;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use crossbeam_channel::{Sender, select};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use refcheck_doctest::Registration;
use refcheck_doctest::editor::{Finding, Results};
use serde_json::{Value, json};

use crate::job::{Job, News};
use crate::reference::Pages;
use crate::script::{Help, Manual};
use crate::state::Open;
use crate::worker::{Reply, Task};
use crate::{actions, document};

/// The setting that lets engines outside our sandbox run. Only the editor can give it.
const SETTING: &str = "runUnconfined";

/// Lint's findings wait this long for the examples, so that the diagnostics do not flicker.
const PATIENCE: Duration = Duration::from_millis(250);

/// After this, the diagnostics of an older text go, even if lint has yet to answer.
const LONGEST_LINT: Duration = Duration::from_secs(3);

const CODE_ACTION: &str = "textDocument/codeAction";

/// The protocol's numbers for the kinds of messages.
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;

struct Server<'a> {
    engines: &'a [Registration],
    manual: Manual,
    editor: Sender<Message>,
    news: Sender<News>,
    documents: HashMap<String, Open>,
    is_unconfined: bool,
}

/// Serves one editor on standard input and output. `manual` is CindyScript's reference.
pub fn serve(engines: &[Registration], manual: Pages) -> ExitCode {
    converse(engines, manual).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn converse(engines: &[Registration], manual: Pages) -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let (id, client) = connection.initialize_start()?;
    let about = json!({"name": "refcheck", "version": env!("CARGO_PKG_VERSION")});
    connection
        .initialize_finish(id, json!({"capabilities": capabilities(), "serverInfo": about}))?;
    let (sender, news) = crossbeam_channel::unbounded();
    let mut server = Server {
        engines,
        manual: Manual::new(manual),
        editor: connection.sender.clone(),
        news: sender,
        documents: HashMap::new(),
        is_unconfined: setting(&client["initializationOptions"]).unwrap_or(false),
    };
    loop {
        let due = server.documents.values().filter_map(|open| open.due).min();
        select! {
            recv(connection.receiver) -> message => match message.map_err(|_| "the editor has left")? {
                Message::Request(request) if connection.handle_shutdown(&request)? => break,
                Message::Request(request) => server.answer(request),
                Message::Notification(note) if note.method == "exit" => return Err("no shutdown came first".into()),
                Message::Notification(note) => _ = server.notice(&note),
                Message::Response(_) => {}
            },
            recv(news) -> news => server.receive(news?),
            recv(due.map_or_else(crossbeam_channel::never, crossbeam_channel::at)) -> _ => {
                let overdue = server.documents.iter().filter(|(_, open)| open.due == due);
                let uris: Vec<_> = overdue.map(|(uri, _)| uri.clone()).collect();
                uris.iter().for_each(|uri| server.publish(uri));
            }
        }
    }
    drop((server, connection));
    Ok(threads.join()?)
}

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "codeActionProvider": true,
        "codeLensProvider": {},
        "executeCommandProvider": {"commands": [actions::RUN]},
        "completionProvider": {},
        "hoverProvider": true,
        "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
        "definitionProvider": true,
        "documentSymbolProvider": true,
    })
}

/// Editors differ on whether settings come under the server's name.
fn setting(settings: &Value) -> Option<bool> {
    settings["refcheck"][SETTING].as_bool().or(settings[SETTING].as_bool())
}

impl Server<'_> {
    fn send(&self, message: impl Into<Message>) {
        // An editor that has left is noticed at the next message.
        let _ = self.editor.send(message.into());
    }

    fn show(&self, kind: u8, message: &str) {
        self.send(Notification::new(
            "window/showMessage".into(),
            json!({"type": kind, "message": message}),
        ));
    }

    fn notice(&mut self, Notification { method, params }: &Notification) -> Option<()> {
        if method == "workspace/didChangeConfiguration" {
            self.is_unconfined = setting(&params["settings"])?;
        }
        let (item, uri) = (&params["textDocument"], params["textDocument"]["uri"].as_str()?);
        match method.strip_prefix("textDocument/")? {
            "didOpen" => {
                let open = Open::new(uri, item["languageId"].as_str().unwrap_or_default());
                self.close(uri);
                self.documents.insert(uri.into(), open);
                self.edit(uri, item, std::slice::from_ref(item))
            }
            "didChange" => self.edit(uri, item, params["contentChanges"].as_array()?),
            "didSave" => {
                // It may be the configuration of the others, or a file that they include.
                let others: Vec<_> =
                    self.documents.keys().filter(|other| *other != uri).cloned().collect();
                others.iter().for_each(|other| _ = self.check(other, false, None));
                self.check(uri, self.is_unconfined, None)
            }
            "didClose" => self.close(uri),
            _ => None,
        }
    }

    fn edit(&mut self, uri: &str, item: &Value, changes: &[Value]) -> Option<()> {
        let open = self.documents.get_mut(uri)?;
        for change in changes {
            open.text = open.text.changed(change)?;
        }
        open.version = item["version"].clone();
        self.check(uri, false, None)
    }

    fn close(&mut self, uri: &str) -> Option<()> {
        let open = self.documents.remove(uri)?;
        open.waiting.into_iter().for_each(|request| self.answer(request));
        self.send(Notification::new(
            "textDocument/publishDiagnostics".into(),
            json!({"uri": uri, "diagnostics": []}),
        ));
        Some(())
    }

    /// Starts a check, which ends the one that is under way.
    fn check(&mut self, uri: &str, trusts: bool, line: Option<usize>) -> Option<()> {
        let open = self.documents.get_mut(uri)?;
        open.reread(self.engines);
        let task = Task {
            path: open.path.clone(),
            kind: open.kind,
            text: open.text.as_str().into(),
            trusts,
            line,
        };
        open.due = Some(Instant::now() + LONGEST_LINT);
        (open.job, open.asked) = (Some(Job::start(uri, task, &self.news)), line);
        Some(())
    }

    fn receive(&mut self, news: News) {
        let is_current =
            |open: &&mut Open| open.job.as_ref().is_some_and(|job| job.has_sent(&news));
        let Some(open) = self.documents.get_mut(&news.uri).filter(is_current) else { return };
        let results = match news.reply {
            Ok(Reply::Linted(findings, faults)) => {
                (open.linted, open.due) = ((findings, faults), Some(Instant::now() + PATIENCE));
                return;
            }
            Ok(Reply::Ran(results)) => results,
            Err(message) => {
                let error = Finding { line: 1, is_error: true, rule: None, message };
                Results { errors: vec![error], ..Results::default() }
            }
        };
        let verdict = match results.verdicts.iter().find_map(|(_, failure)| failure.as_ref()) {
            Some(failure) => (WARNING, format!("failed: {failure}")),
            None if results.verdicts.is_empty() => (WARNING, "did not run".into()),
            None => (INFORMATION, "passed".into()),
        };
        open.job = None;
        open.take_results(results);
        if let Some(line) = open.asked {
            self.show(verdict.0, &format!("The example on line {line} {}", verdict.1));
        }
        self.publish(&news.uri);
    }

    fn publish(&mut self, uri: &str) {
        let Some(open) = self.documents.get_mut(uri) else { return };
        open.due = None;
        let params =
            json!({"uri": uri, "version": open.version, "diagnostics": open.diagnostics()});
        let waiting = std::mem::take(&mut open.waiting);
        self.send(Notification::new("textDocument/publishDiagnostics".into(), params));
        waiting.into_iter().for_each(|request| self.respond(request));
    }

    /// A blessing needs results, so it waits for those that are about to come.
    fn answer(&mut self, request: Request) {
        let uri = request.params["textDocument"]["uri"].as_str().unwrap_or_default();
        match self
            .documents
            .get_mut(uri)
            .filter(|open| open.due.is_some() && request.method == CODE_ACTION)
        {
            Some(open) => open.waiting.push(request),
            None => self.respond(request),
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let help = |feature: &dyn Fn(&Help, usize) -> Option<Value>| {
            let Open { kind, text, spots, .. } = self.documents.get(uri)?;
            let units = document::units(*kind, text.as_str(), spots);
            feature(
                &Help::new(&self.manual, text, &units),
                text.offset(&params["position"]).unwrap_or(0),
            )
        };
        let result = match &*method {
            CODE_ACTION => actions::blessings(uri, &params["range"], &self.documents),
            "textDocument/codeLens" => {
                self.documents.get(uri).map(|open| actions::lenses(uri, open))
            }
            "textDocument/completion" => help(&|help, offset| help.completion(offset)),
            "textDocument/hover" => help(&|help, offset| help.hover(offset)),
            "textDocument/signatureHelp" => help(&|help, offset| help.signatures(offset)),
            "textDocument/definition" => help(&|help, offset| help.definition(uri, offset)),
            "textDocument/documentSymbol" => help(&|help, _| Some(help.symbols())),
            "workspace/executeCommand" if params["command"] == actions::RUN => {
                self.run_example(&params["arguments"]).map(|()| Value::Null)
            }
            _ => {
                let message = format!("refcheck does not offer `{method}`");
                return self.send(Response::new_err(id, ErrorCode::MethodNotFound as i32, message));
            }
        };
        self.send(Response::new_ok(id, result));
    }

    fn run_example(&mut self, arguments: &Value) -> Option<()> {
        let (uri, line) = (arguments[0].as_str()?, usize::try_from(arguments[1].as_u64()?).ok()?);
        let spot = self.documents.get(uri)?.spots.iter().find(|spot| spot.lines.contains(&line))?;
        if spot.is_sandboxed || self.is_unconfined {
            return self.check(uri, !spot.is_sandboxed, Some(line));
        }
        let message = format!(
            "This example would run with your rights. The setting `{SETTING}` allows that."
        );
        self.show(WARNING, &message);
        None
    }
}
