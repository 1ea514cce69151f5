//! The process that checks one version of one document.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::thread;

use refcheck_doctest::editor::{Finding, OpenPage, Results};
use refcheck_doctest::{Painter, Registration};
use serde::{Deserialize, Serialize};

use crate::document::{self, Kind};
use crate::script::{self, Fault};

/// Interpreters and parsers recurse.
const STACK: usize = 64 << 20;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Task {
    pub path: PathBuf,
    pub kind: Kind,
    pub text: String,
    /// Whether engines outside our sandbox may run.
    pub trusts: bool,
    /// The one example to run.
    pub line: Option<usize>,
}

/// A task takes two steps, since the second may never end.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Step {
    Lint,
    Run,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    Linted(Vec<Finding>, Vec<Fault>),
    Ran(Results),
}

/// Answers each step on standard input. When that ends, so does all that a page has started.
pub fn work(engines: &[Registration], painter: Option<&dyn Painter>) -> ExitCode {
    thread::scope(|scope| {
        for line in io::stdin().lines().map_while(Result::ok) {
            let Ok((step, task)) = serde_json::from_str(&line) else { break };
            let answer = move || {
                let reply = serde_json::json!(perform(step, &task, engines, painter));
                let _ = writeln!(io::stdout(), "{reply}");
            };
            // A thread that dies in silence would leave the server waiting.
            let guarded = move || {
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(answer)).map_err(|_| leave(2))
            };
            if thread::Builder::new().stack_size(STACK).spawn_scoped(scope, guarded).is_err() {
                break;
            }
        }
        leave(0)
    })
}

fn leave(status: i32) -> ! {
    refcheck_process::end_all();
    std::process::exit(status)
}

fn perform(
    step: Step,
    task: &Task,
    engines: &[Registration],
    painter: Option<&dyn Painter>,
) -> Reply {
    let Task { path, kind, text, trusts, line } = task;
    let page = (*kind == Kind::Page).then(|| OpenPage::new(engines, path, text)).flatten();
    match step {
        Step::Lint => {
            let units = document::units(
                *kind,
                text,
                &page.as_ref().map(OpenPage::spots).unwrap_or_default(),
            );
            let findings = page.map(|page| page.lint(*trusts)).unwrap_or_default();
            Reply::Linted(findings, script::faults(path, *kind, text, &units))
        }
        Step::Run => {
            Reply::Ran(page.map(|page| page.run(painter, *trusts, *line)).unwrap_or_default())
        }
    }
}
