//! Matches `~` patterns within a time limit.
//!
//! A match cannot be interrupted. So it runs here only where its work has a small bound, and
//! otherwise in a copy of this program that can be killed.

use std::io::{self, BufRead};
use std::process::Command;
use std::time::Duration;

use refcheck_process::{Child, Trouble};

use crate::compare::Pattern;
use crate::engine::Fault;

/// The hidden subcommand under which this program runs [`serve`].
pub(crate) const SUBCOMMAND: &str = "match-pattern";

const TIME_LIMIT: Duration = Duration::from_secs(3);

pub(crate) fn matches(pattern: &Pattern, value: &str) -> Result<bool, Fault> {
    if pattern.is_quick_for(value) {
        return Ok(pattern.matches(value));
    }
    let failed = |cause: String| Fault::Limit(format!("cannot match the `~` pattern: {cause}"));
    let start = |program| {
        let mut command = Command::new(program);
        command.arg(SUBCOMMAND);
        Child::spawn(command)
    };
    let mut child =
        std::env::current_exe().and_then(start).map_err(|error| failed(error.to_string()))?;
    match child.exchange(serde_json::json!([pattern.source, value]).to_string(), TIME_LIMIT) {
        Ok(reply) => serde_json::from_slice(&reply).map_err(|error| failed(error.to_string())),
        Err(Trouble::Hung(_)) => Err(Fault::Limit(format!(
            "the `~` pattern timed out after {} s of backtracking; avoid nested repetition \
             such as `(a+)+`",
            TIME_LIMIT.as_secs()
        ))),
        Err(trouble) => Err(failed(format!("the matcher {trouble}"))),
    }
}

/// Reads `[pattern, value]` from standard input, and returns the line that says whether it matches.
pub(crate) fn serve() -> Result<String, String> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line).map_err(|error| error.to_string())?;
    let [source, value]: [String; 2] = serde_json::from_str(&line).map_err(|e| e.to_string())?;
    Ok(format!("{}\n", Pattern::new(&source)?.matches(&value)))
}
