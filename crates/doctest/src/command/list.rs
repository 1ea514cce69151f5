//! `refcheck list`.

use std::path::Path;

use serde_json::{Value, json};

use super::args::{PageArgs, SelectionArgs};
use super::{App, Result, Status, output};
use crate::diagnostic::Diagnostic;
use crate::example::Example;
use crate::project::Reading;
use crate::report::github;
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
        let mut collection = pages.collect();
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
            let (Reading { lineup, page }, source) = (&loaded.readings[0], &loaded.source);
            let is_run = page.has_expectations();
            for example in page.counted().filter(|example| plan.selects(entry, source, example)) {
                let place = (&*entry.name, source.page_line(example.line));
                let (skip, engine) =
                    (plan.reason_to_skip(example, is_run), &lineup.engines[example.engine]);
                match json {
                    Some(_) => listed.push(as_json(place, &engine.name, example, skip)),
                    None => self.terminal.print(&as_text(place, example, skip)),
                }
            }
            diagnostics.extend(loaded.diagnostics);
        }
        self.terminal.diagnose(&diagnostics);
        if let Some(path) = json {
            let text = format!("{:#}\n", json!({"version": VERSION, "examples": listed}));
            self.terminal.write(path, &text, github::IN_JSON)?;
        }
        Ok(if diagnostics.iter().any(Diagnostic::is_error) {
            Status::Trouble
        } else {
            Status::Well
        })
    }
}

fn as_text((path, line): (&str, usize), example: &Example, skip: Option<String>) -> String {
    let place = show::visible(&format!("{path}:{line}"));
    let skip = skip.map(|reason| format!(" (skipped: {reason})")).unwrap_or_default();
    let mut out =
        format!("{BOLD}{place}{BOLD:#}{}\n", show::code(&format!("  {}{skip}", example.heading)));
    for line in example.input.shown.iter().chain(&example.stated.shown) {
        say!(out, "    {}", show::visible(line));
    }
    out
}

fn as_json(
    (path, line): (&str, usize),
    engine: &str,
    example: &Example,
    skip: Option<String>,
) -> Value {
    let Example { input, stated, pragmas, .. } = example;
    json!({
        "path": path,
        "line": line,
        "id": example.id,
        "heading": *example.heading,
        "engine": engine,
        "input": input.code(),
        "construction": input.construction,
        "value": stated.value,
        "pattern": stated.pattern.as_ref().map(|(_, pattern)| pattern),
        "output": stated.output,
        "error": stated.error,
        "trace": Some(&stated.trace).filter(|lines| !lines.is_empty()),
        "skip": skip,
        "conditions": pragmas.conditions().collect::<Vec<_>>(),
        "tolerance": pragmas.tolerance,
        "picture": pragmas.picture.as_ref().map(|picture| &picture.text),
    })
}
