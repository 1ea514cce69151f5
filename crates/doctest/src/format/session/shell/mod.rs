//! The sessions of a shell.

mod unfinished;

use super::transcript::{Row, Rules, Transcript, trimmed};
use crate::compare::{self, Comparison, Mismatch, Part};
use crate::diagnostic::Finding;
use crate::engine::{Fault, Outcome};
use crate::example::{Case, Example, Expectation, Judge, Refusal};
use crate::format::contract::screen;
use crate::source::Edits;
use unfinished::Lexer;

pub(super) const PROMPT: &str = "$";
const CONTINUATION: &str = ">";

/// Each prompt looks this far for the end of its command.
const MAX_COMMAND_LINES: usize = 2000;

pub(super) struct Shell;

struct Screen(Transcript);

impl Rules for Shell {
    fn read(&self, rows: &[Row], is_plain: bool) -> Option<Transcript> {
        rows[0].after(PROMPT)?;
        // A command that never ends is left for the shell to reject, and takes no output with it.
        let inputs = command(rows, is_plain, true).or_else(|| command(rows, is_plain, false))?;
        Some(Transcript::up_to(PROMPT, rows, inputs, is_plain))
    }

    fn example(
        &self,
        transcript: Transcript,
        block: usize,
        _: &mut Vec<Finding>,
    ) -> Option<Example> {
        let (example, stated) = transcript.example(block);
        let is_example = !transcript.is_only_a_comment(&["#"]);
        is_example.then(|| example.expecting(stated, Screen(transcript)))
    }
}

/// The lines of the command on the first row. `must_end` takes any line while it is unfinished.
fn command(rows: &[Row], is_plain: bool, must_end: bool) -> Option<Vec<String>> {
    let (first, indent) = (&rows[0], rows[0].indent());
    let mut lines = vec![first.after(PROMPT)?.to_owned()];
    let mut lexer = Lexer::default();
    lexer.feed(&lines[0]);
    // In a here-document that is written with no prompts, a `>` is text.
    let mut has_bare_lines = false;
    for row in rows[1..].iter().take(MAX_COMMAND_LINES) {
        let is_open = must_end && lexer.is_unfinished();
        let prompted = row.after_aligned(CONTINUATION, first);
        let line = match prompted.filter(|_| !(has_bare_lines && lexer.is_in_text())) {
            Some(line) => line,
            None if !is_open || is_plain && !row.is_blank() && !row.text.starts_with(indent) => {
                break;
            }
            None => {
                has_bare_lines = true;
                row.text.strip_prefix(indent).unwrap_or(&row.text)
            }
        };
        lexer.feed(line);
        lines.push(line.into());
    }
    (!must_end || !lexer.is_unfinished()).then_some(lines)
}

impl Screen {
    /// The output that the page shows, and the status on a last line `[N]`.
    fn parts(&self) -> (Vec<&str>, Option<i32>) {
        let mut lines = self.0.meant();
        let status = lines.last().and_then(|line| status_on(line));
        lines.truncate(lines.len() - usize::from(status.is_some()));
        (trimmed(lines), status)
    }

    fn mismatches(&self, actual: &[&str], status: i32, comparison: Comparison) -> Vec<Mismatch> {
        let (expected, stated) = self.parts();
        // A command may also print `[1]` itself.
        if stated.is_some() && status == 0 && comparison.matches(&self.0.meant(), actual) {
            return Vec::new();
        }
        let mut mismatches = Vec::from_iter(comparison.mismatch(Part::Output, &expected, actual));
        if stated.map_or(status != 0 && expected.is_empty(), |stated| stated != status) {
            let [expected, actual] = [stated.unwrap_or(0), status].map(|code| format!("[{code}]"));
            mismatches.push(compare::rejection(Part::Status, &[&expected], &[&actual]));
        }
        mismatches
    }
}

fn status_on(line: &str) -> Option<i32> {
    line.trim_end().strip_prefix('[')?.strip_suffix(']')?.parse::<u8>().ok().map(i32::from)
}

fn status_of(outcome: &Outcome) -> i32 {
    outcome.status.unwrap_or(outcome.result.is_err().into())
}

impl Expectation for Screen {
    fn judge(&self, outcome: &Outcome, judge: &Judge) -> Result<Vec<Mismatch>, Fault> {
        let judged = outcome.readings().map(|output| {
            let actual = trimmed(screen(output, outcome, None));
            self.mismatches(&actual, status_of(outcome), judge.comparison)
        });
        Ok(judged.min_by_key(|mismatches| !mismatches.is_empty()).unwrap_or_default())
    }

    fn rewrite(&self, case: &Case) -> Result<Edits, Refusal> {
        if case.mismatches.is_empty() {
            return Ok(Edits::default());
        }
        let ((expected, stated), status) = (self.parts(), status_of(case.outcome));
        let actual = trimmed(screen(case.outcome.output_lines(), case.outcome, None));
        if expected.last().is_some_and(|line| line.starts_with("# ") && !actual.contains(line)) {
            let reason =
                "its last line may be a comment of yours: put `$ ` before that, or delete it";
            return Err(Refusal::Unsafe(reason.into()));
        }
        let mut wanted = case.comparison.reconcile(&expected, &actual);
        // Beside output, a page need not state the status.
        if stated == Some(status) || status != 0 && (stated.is_some() || wanted.is_empty()) {
            wanted.push(format!("[{status}]"));
        }
        self.0.rewrite(&wanted, "")
    }
}
