//! What is known of an open document.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::time::Instant;

use lsp_server::Request;
use refcheck_doctest::Registration;
use refcheck_doctest::editor::{Finding, Results, Spot};
use serde_json::{Value, json};

use crate::document::{self, Kind};
use crate::job::Job;
use crate::script::Fault;
use crate::text::Text;

pub(crate) struct Open {
    pub path: PathBuf,
    pub kind: Kind,
    pub text: Text,
    pub version: Value,
    pub spots: Vec<Spot>,
    /// The check that is under way.
    pub job: Option<Job>,
    /// The line of the example that the user asked to run in it.
    pub asked: Option<usize>,
    /// When to show what is known, if the check has not finished by then.
    pub due: Option<Instant>,
    /// Requests that need the results of that check.
    pub waiting: Vec<Request>,
    pub linted: (Vec<Finding>, Vec<Fault>),
    /// Those of the latest run, if it was one of this text.
    pub results: Results,
    /// How each example failed when it last ran, by its id. That changes with the example's own
    /// text, so a failure follows it through edits until it runs again.
    failures: HashMap<String, String>,
}

impl Open {
    pub(crate) fn new(uri: &str, language: &str) -> Self {
        let (path, kind) = document::locate(uri, language);
        let (version, spots, waiting, linted, results, failures) = Default::default();
        let text = Text::new("");
        Self {
            path,
            kind,
            text,
            version,
            spots,
            job: None,
            asked: None,
            due: None,
            waiting,
            linted,
            results,
            failures,
        }
    }

    /// Reads the text anew, and forgets what would point into the old one.
    pub(crate) fn reread(&mut self, engines: &[Registration]) {
        self.spots = document::spots(engines, &self.path, self.kind, self.text.as_str());
        (self.linted, self.results) = Default::default();
    }

    pub(crate) fn take_results(&mut self, results: Results) {
        for (id, failure) in &results.verdicts {
            self.failures.remove(id);
            self.failures.extend(failure.clone().map(|failure| (id.clone(), failure)));
        }
        // What is skipped by now, or could not run, has no verdict.
        let has_run = |spot: &Spot| results.verdicts.iter().any(|(id, _)| *id == spot.id);
        let stays = |spot: &Spot| {
            has_run(spot) || spot.is_live && (!spot.is_sandboxed || self.asked.is_some())
        };
        self.failures.retain(|id, _| self.spots.iter().any(|spot| spot.id == *id && stays(spot)));
        self.results = results;
    }

    pub(crate) fn diagnostics(&self) -> Vec<Value> {
        let diagnostic = |bytes: &Range<usize>,
                          is_error: bool,
                          code: Option<&str>,
                          message: &str| {
            let (range, severity) = (self.text.range(bytes), if is_error { 1 } else { 2 });
            let mut found = json!({"range": range, "severity": severity, "source": "refcheck", "message": message});
            code.into_iter().for_each(|code| found["code"] = code.into());
            found
        };
        let (findings, faults) = &self.linted;
        let is_new = |error: &&Finding| findings.iter().all(|other| other.message != error.message);
        let findings =
            findings.iter().chain(self.results.errors.iter().filter(is_new)).map(|found| {
                diagnostic(
                    &self.text.line(found.line),
                    found.is_error,
                    found.rule.as_deref(),
                    &found.message,
                )
            });
        let faults = faults
            .iter()
            .map(|fault| diagnostic(&fault.bytes, fault.is_error, None, &fault.message));
        let failures = self.spots.iter().filter_map(|spot| {
            Some(diagnostic(
                &self.text.line(spot.line),
                true,
                Some("failed"),
                self.failures.get(&spot.id)?,
            ))
        });
        failures.chain(findings).chain(faults).collect()
    }
}
