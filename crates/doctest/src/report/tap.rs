//! The Test Anything Protocol, version 13.

use super::console;
use super::model::Report;
use super::record::Verdict;
use crate::show::{self, say};

pub(crate) fn render(report: &Report) -> String {
    let mut out =
        format!("TAP version 13\n1..{}\n", report.records().count() + report.errors().count());
    let mut number = 0;
    for (page, run, record) in report.records() {
        number += 1;
        let name = escape(&format!("{} {}", report.place(page, run, record), record.heading));
        let summary = record.summary();
        match record.verdict {
            _ if record.fails_the_run() => {
                say!(out, "not ok {number} - {name}");
                out += &yaml(&summary, &console::details(record));
            }
            Verdict::Passed => say!(out, "ok {number} - {name}"),
            // This directive is the protocol's word for a known failure.
            Verdict::Failed => say!(out, "not ok {number} - {name} # TODO {}", escape(&summary)),
            _ => say!(out, "ok {number} - {name} # SKIP {}", escape(&summary)),
        }
    }
    for error in report.errors() {
        number += 1;
        say!(out, "not ok {number} - {}", escape(error.path.as_deref().unwrap_or("refcheck")));
        out += &yaml(&show::code(&error.message), &error.render());
    }
    out
}

fn escape(text: &str) -> String {
    show::code(text).replace('\\', "\\\\").replace('#', "\\#")
}

/// A JSON string is a YAML one too, and stays on its line.
fn yaml(message: &str, details: &str) -> String {
    let [message, details] = [message, &show::plain(details)].map(serde_json::Value::from);
    format!("  ---\n  message: {message}\n  details: {details}\n  ...\n")
}
