//! `refcheck list`.

use std::path::Path;

use serde_json::{Value, json};

use super::args::{PageArgs, SelectionArgs};
use super::{App, Result, Status, output};
use crate::diagnostic::Diagnostic;
use crate::page::{Example, Marker};
use crate::project;
use crate::run::{self, Plan};
use crate::show::{self, BOLD, say};

const VERSION: u64 = 1;

impl App<'_> {
    pub(super) fn list(
        &mut self,
        pages: &PageArgs,
        selection: &SelectionArgs,
        json: Option<&Path>,
    ) -> Result {
        json.map(output::refuse_page).transpose()?;
        let mut collection = project::collect(&pages.paths());
        collection.keep_shard(selection.shard);
        let project = self.project(pages);
        let plan = Plan {
            filter: selection.filter.as_ref().map(|filter| &filter.regex),
            ..Plan::default()
        };
        let mut diagnostics = collection.errors;
        let mut listed = Vec::new();
        for entry in &collection.entries {
            let Ok(loaded) = project.load(entry).map_err(|error| diagnostics.push(*error)) else {
                continue;
            };
            diagnostics.extend(run::unmatched_lines(entry, &loaded));
            let is_run = loaded.page.has_expectations();
            for example in
                loaded.page.examples.iter().filter(|example| plan.selects(entry, example))
            {
                let skip = plan.reason_to_skip(example, is_run);
                match json {
                    Some(_) => {
                        listed.push(as_json(&entry.name, &loaded.engines[0].name, example, skip))
                    }
                    None => self.terminal.print(&as_text(&entry.name, example, skip)),
                }
            }
            diagnostics.extend(loaded.page.diagnostics);
        }
        self.terminal.diagnose(&diagnostics);
        if let Some(path) = json {
            self.terminal
                .write(path, &format!("{:#}\n", json!({"version": VERSION, "examples": listed})))?;
        }
        Ok(if diagnostics.iter().any(Diagnostic::is_error) {
            Status::Trouble
        } else {
            Status::Well
        })
    }
}

fn as_text(path: &str, example: &Example, skip: Option<String>) -> String {
    let place = show::visible(&format!("{path}:{}", example.line()));
    let skip = skip.map(|reason| format!(" (skipped: {reason})")).unwrap_or_default();
    let mut out =
        format!("{BOLD}{place}{BOLD:#}{}\n", show::code(&format!("  {}{skip}", example.heading)));
    for line in example.lines() {
        say!(out, "    {}", show::visible(&line.marker.write(&line.text)));
    }
    out
}

fn as_json(path: &str, engine: &str, example: &Example, skip: Option<String>) -> Value {
    let joined = |marker| {
        Some(example.texts(marker)).filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n"))
    };
    json!({
        "path": path,
        "line": example.line(),
        "id": example.id,
        "heading": *example.heading,
        "engine": engine,
        "input": example.input(),
        "construction": example.construction,
        "value": joined(Marker::Value),
        "pattern": joined(Marker::Pattern),
        "output": example.texts(Marker::Output),
        "error": joined(Marker::Error),
        "trace": Some(example.texts(Marker::Trace)).filter(|lines| !lines.is_empty()),
        "skip": skip,
        "conditions": example.pragmas.conditions().collect::<Vec<_>>(),
        "tolerance": example.pragmas.tolerance,
        "picture": example.pragmas.picture.as_ref().map(|picture| &picture.path),
    })
}
