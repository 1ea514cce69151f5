//! The sessions of Node, and of any interpreter that prints a value after each input.

use super::transcript::{Row, Rules, Transcript, trimmed};
use crate::compare::{Mismatch, Part};
use crate::diagnostic::Finding;
use crate::engine::{Fault, Outcome};
use crate::example::{Case, Example, Expectation, Judge, Refusal, Stated};
use crate::format::contract::screen;
use crate::source::Edits;

/// How Node announces an error.
const UNCAUGHT: &str = "Uncaught ";

pub(super) struct Repl<'a> {
    pub prompt: &'a str,
    pub continuation: &'a str,
    pub void: Option<&'static str>,
}

struct Screen {
    transcript: Transcript,
    void: Option<&'static str>,
}

impl Rules for Repl<'_> {
    fn read(&self, rows: &[Row], is_plain: bool) -> Option<Transcript> {
        let first = rows[0].after(self.prompt)?;
        // Older Nodes add two dots for each open bracket.
        let deeper = (0..8).map(|depth| self.continuation.to_owned() + &"..".repeat(depth));
        let prompts: Vec<_> = deeper.take(if self.continuation == "..." { 8 } else { 1 }).collect();
        let more = rows[1..].iter().map_while(|row| {
            let mut prompts = prompts.iter().filter(|prompt| !prompt.is_empty());
            prompts.find_map(|prompt| row.after_aligned(prompt, &rows[0]))
        });
        let inputs = std::iter::once(first).chain(more).map(str::to_owned).collect();
        Some(Transcript::up_to(self.prompt, rows, inputs, is_plain))
    }

    fn example(
        &self,
        transcript: Transcript,
        block: usize,
        _: &mut Vec<Finding>,
    ) -> Option<Example> {
        if transcript.is_only_a_comment(&["//", "# "]) {
            return None;
        }
        let (example, stated) = transcript.example(block);
        let value = Some(stated.output.join("\n")).filter(|text| !text.is_empty());
        Some(example.expecting(Stated { value, ..stated }, Screen { transcript, void: self.void }))
    }
}

impl Screen {
    /// What the page says and what happened, in the same style.
    fn sides<'a>(&'a self, outcome: &'a Outcome) -> [Vec<&'a str>; 2] {
        let mut expected = self.transcript.meant();
        let shows_void = expected.last().copied() == self.void;
        let output = outcome.output_lines();
        let error_at = output.len();
        let mut actual = screen(output, outcome, self.void.filter(|_| !shows_void));
        if outcome.result.is_err() {
            // A stack differs from one version and machine to the next.
            while expected.pop_if(|line| line.starts_with("    at ")).is_some() {}
            if let Some(error) = actual.get_mut(error_at)
                && let Some(bare) = error.strip_prefix(UNCAUGHT)
                && expected.get(error_at) == Some(&bare)
            {
                *error = bare;
            }
        }
        [expected, trimmed(actual)]
    }
}

impl Expectation for Screen {
    fn judge(&self, outcome: &Outcome, judge: &Judge) -> Result<Vec<Mismatch>, Fault> {
        let [expected, actual] = self.sides(outcome);
        let means_the_same = outcome.is_as_expected == Some(true) && outcome.output.is_empty();
        let mismatch = judge.comparison.mismatch(Part::Shown, &expected, &actual);
        Ok(mismatch.filter(|_| !means_the_same).into_iter().collect())
    }

    fn rewrite(&self, case: &Case) -> Result<Edits, Refusal> {
        if case.mismatches.is_empty() {
            return Ok(Edits::default());
        }
        let [expected, actual] = self.sides(case.outcome);
        self.transcript.rewrite(&case.comparison.reconcile(&expected, &actual), "")
    }
}
