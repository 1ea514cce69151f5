//! Python's sessions, read as its `doctest` module reads them.

mod flags;
mod want;

use serde_json::Value;

use super::transcript::{Row, Rules, Transcript};
use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::document::is_fence;
use crate::example::{Example, Given, Stated};
use crate::format::contract::Dialect;
use flags::Flags;
use want::Want;

pub(super) const PROMPT: &str = ">>>";
const CONTINUATION: &str = "...";

/// Markup that ends an expectation, as a closing fence does.
const CLOSERS: [&str; 3] = ["-->", "</pre>", "</code></pre>"];

pub(super) struct Python {
    flags: Flags,
    void: Option<&'static str>,
}

impl Python {
    pub(super) fn new(dialect: &Dialect) -> Result<Self, String> {
        let names: Vec<_> = match dialect.options.get("flags") {
            None => Vec::new(),
            Some(Value::Array(names)) => names.iter().map(|n| n.as_str().unwrap_or("?")).collect(),
            Some(other) => other.as_str().unwrap_or("?").split([',', ' ']).collect(),
        };
        let mut flags = Flags::default();
        match names.iter().find(|name| !name.is_empty() && !flags.set(name, true)) {
            None => Ok(Self { flags, void: dialect.void }),
            Some(name) => {
                Err(format!("the option `flags` has `{name}`, but takes {}", flags::NAMES))
            }
        }
    }
}

impl Rules for Python {
    fn reads_prose(&self) -> bool {
        true
    }

    fn expands_tabs(&self) -> bool {
        true
    }

    fn read(&self, rows: &[Row], _: bool) -> Option<Transcript> {
        let first = &rows[0];
        let code = first.after(PROMPT)?;
        let more = rows[1..].iter().map_while(|row| row.after_aligned(CONTINUATION, first));
        let inputs: Vec<_> = std::iter::once(code).chain(more).map(str::to_owned).collect();
        let is_result = |row: &&Row| {
            let text = row.text.trim_matches(' ');
            let is_markup = row.is_in_prose
                && (CLOSERS.contains(&text) || is_fence(text) && text.starts_with('`'));
            !text.is_empty()
                && !text.starts_with(PROMPT)
                && !is_markup
                && row.text.starts_with(first.indent())
        };
        let results = rows[inputs.len()..].iter().take_while(is_result).count();
        Some(Transcript::new(rows, inputs, results))
    }

    fn example(
        &self,
        transcript: Transcript,
        block: usize,
        findings: &mut Vec<Finding>,
    ) -> Option<Example> {
        if transcript.is_only_a_comment(&["#"]) {
            return None;
        }
        let mut flags = self.flags;
        for (line, code) in &transcript.inputs {
            for word in flags.read(code) {
                let warning =
                    Diagnostic::warning(format!("`{word}` is unknown, and has no effect"));
                let help = format!("write `+` or `-` before one of {}", flags::NAMES);
                findings.push((*line, warning.rule(Rule::UnknownPragma, help)));
            }
        }
        let (mut example, stated) = transcript.example(block);
        let line = example.line;
        example.pragmas.skip = flags.skip.then(|| Given { line, text: "doctest: +SKIP".into() });
        let want = Want { transcript, flags, void: self.void };
        let stated = match want.exception() {
            Some(lines) => Stated { error: Some(lines.join("\n")), output: Vec::new(), ..stated },
            None => stated,
        };
        Some(example.expecting(stated, want))
    }
}
