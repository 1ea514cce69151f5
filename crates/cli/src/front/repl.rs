//! The read-eval-print loop.

use std::io::{self, BufRead, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Context;

use super::editor::{Editor, Input};
use super::session::Session;
use super::{Console, Diagnostic, Language, Manual, manual};
use crate::guard::Trip;

const HELP: &str = "\
:help NAME   show the reference for a function, an operator or a page
:quit        leave, as Ctrl-D does
Tab completes a name. Ctrl-C stops the running command, or drops the one being typed.";

/// The exit status of a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

pub(super) fn run<L: Language>(
    session: &mut Session<L>,
    manual: Manual,
    console: &Console,
) -> anyhow::Result<()> {
    let mut editor = io::stdin().is_terminal().then(|| Editor::new(L::NAME)).transpose()?;
    let is_running = catch_ctrl_c(session, editor.is_some())?;
    if editor.is_some() {
        let version = env!("CARGO_PKG_VERSION");
        console.print_line(&format!("{} {version}. Type :help for help.", L::NAME));
    }
    let (mut command, mut count, mut has_ended) = (String::new(), 0, false);
    while !has_ended && !console.is_closed() {
        console.flush();
        let input = match &mut editor {
            Some(editor) => editor.read(command.is_empty(), session.language.names())?,
            None => read_piped_line()?,
        };
        match input {
            Input::Line(line) => command.extend([&line, "\n"]),
            Input::Cancel => command.clear(),
            Input::End => has_ended = true,
        }
        let text = command.trim();
        if !text.is_empty() && !text.starts_with(':') && !has_ended && L::is_unfinished(&command) {
            continue;
        }
        if let Some(editor) = &mut editor {
            editor.remember(text);
        }
        if let Some(directive) = text.strip_prefix(':') {
            has_ended |= obey(directive, manual, console);
        } else if !text.is_empty() {
            count += 1;
            let source = console.add_source(format!("<input {count}>"), command.as_str());
            is_running.store(true, Ordering::Relaxed);
            session.run(&source, true);
            is_running.store(false, Ordering::Relaxed);
            console.end_line();
        }
        command.clear();
    }
    Ok(())
}

/// Returns a flag that tells the handler whether a command is running.
fn catch_ctrl_c<L>(session: &Session<L>, is_interactive: bool) -> anyhow::Result<Arc<AtomicBool>> {
    let is_running = Arc::new(AtomicBool::new(false));
    let (alarm, running) = (session.guard.alarm(), is_running.clone());
    let handler = move || {
        if running.load(Ordering::Relaxed) {
            alarm.trip(Trip::CtrlC);
        } else if !is_interactive {
            // Waiting on a pipe, there is no other way out.
            std::process::exit(INTERRUPTED);
        }
    };
    ctrlc::set_handler(handler).context("cannot catch Ctrl-C")?;
    Ok(is_running)
}

fn read_piped_line() -> anyhow::Result<Input> {
    let mut bytes = Vec::new();
    if io::stdin().lock().read_until(b'\n', &mut bytes).context("cannot read standard input")? == 0
    {
        return Ok(Input::End);
    }
    let line = refcheck_text::decode(&bytes).map_err(|error| anyhow::anyhow!(error.message));
    let line = line.context("cannot read standard input")?;
    Ok(Input::Line(line.text().trim_end_matches('\n').to_owned()))
}

/// Carries out what follows a colon. Returns true to leave.
fn obey(directive: &str, manual: Manual, console: &Console) -> bool {
    let (word, topic) = directive.split_once(char::is_whitespace).unwrap_or((directive, ""));
    let fail = |message, help| console.report(&Diagnostic::error(message).with_help(help));
    match (word, topic.trim()) {
        ("quit" | "q" | "exit", "") => return true,
        ("help" | "h", "") => {
            let pages: Vec<_> = manual.iter().map(|&(name, _)| name).collect();
            console.print_line(&format!("{HELP}\nPages: {}", pages.join(", ")));
        }
        ("help" | "h", topic) => match manual::look_up(manual, topic) {
            Some(text) => console.print_line(&text),
            None => fail(
                format!("the reference has nothing on `{topic}`"),
                manual::nearest(manual, topic).map(|name| format!("did you mean `{name}`?")),
            ),
        },
        _ => fail(format!("unknown command `:{directive}`"), Some("`:help` lists them".into())),
    }
    false
}
