//! `~` patterns: JavaScript regular expressions that must match a whole value.
//!
//! Such a match may backtrack for years, and cannot be interrupted. So it runs here only where its
//! work has a small bound, and otherwise in a copy of this program that can be killed.

use std::io::{self, BufRead};
use std::process::Command;
use std::time::Duration;

use crate::engine::Fault;
use crate::process::child::{Child, Trouble};

/// The hidden subcommand under which this program runs [`serve_pattern`].
pub(crate) const SERVE_PATTERN: &str = "match-pattern";

const TIME_LIMIT: Duration = Duration::from_secs(3);
const MAX_STEPS_IN_PROCESS: f64 = 1e7;

/// The compiler recurses over groups, and takes quadratic time over alternatives.
const MAX_PARTS: usize = 500;

pub(crate) struct Pattern<'a> {
    source: &'a str,
    regex: regress::Regex,
}

impl<'a> Pattern<'a> {
    pub(crate) fn new(source: &'a str) -> Result<Self, String> {
        for (sign, parts) in [("(", "groups"), ("|", "alternatives")] {
            let escaped = source.matches(&format!("\\{sign}")).count();
            if source.matches(sign).count() - escaped > MAX_PARTS {
                return Err(format!("it has over {MAX_PARTS} {parts}"));
            }
        }
        let compile = |source: &str| regress::Regex::new(source).map_err(|error| error.to_string());
        // `a)(b` would be valid once it is wrapped.
        compile(source)?;
        Ok(Self { source, regex: compile(&format!("^(?:{source})$"))? })
    }

    pub(crate) fn matches(&self, value: &str) -> Result<bool, Fault> {
        if worst_case_steps(self.source, value.len()) <= MAX_STEPS_IN_PROCESS {
            return Ok(self.regex.find(value).is_some());
        }
        let failed = |cause: String| Fault::Limit(format!("cannot match the `~` pattern: {cause}"));
        let mut child = std::env::current_exe()
            .and_then(|program| Child::spawn(Command::new(program).arg(SERVE_PATTERN)))
            .map_err(|error| failed(error.to_string()))?;
        match child.exchange(serde_json::json!([self.source, value]).to_string(), TIME_LIMIT) {
            Ok(reply) => serde_json::from_slice(&reply).map_err(|error| failed(error.to_string())),
            Err(Trouble::Hung(_)) => Err(Fault::Limit(format!(
                "the `~` pattern timed out after {} s of backtracking; avoid nested repetition \
                 such as `(a+)+`",
                TIME_LIMIT.as_secs()
            ))),
            Err(trouble) => Err(failed(format!("the matcher {trouble}"))),
        }
    }
}

/// Reads `[pattern, value]` from standard input, and returns the line that says whether it matches.
pub(crate) fn serve_pattern() -> Result<String, String> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line).map_err(|error| error.to_string())?;
    let [source, value]: [String; 2] = serde_json::from_str(&line).map_err(|e| e.to_string())?;
    Ok(format!("{}\n", Pattern::new(&source)?.regex.find(&value).is_some()))
}

/// An upper bound: each repetition can end anywhere, and each choice doubles the paths.
fn worst_case_steps(pattern: &str, length: usize) -> f64 {
    let ends = length as f64 + 1.0;
    let mut steps = ends.max(pattern.len() as f64);
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            ')' if matches!(characters.peek(), Some('*' | '+' | '{')) => return f64::INFINITY,
            '*' | '+' | '{' => steps *= ends,
            '?' | '|' => steps *= 2.0,
            _ => {}
        }
    }
    steps
}
