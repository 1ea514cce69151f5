//! Counts of verdicts.

use std::fmt;

use serde::Serialize;

use super::record::{Record, Verdict};
use crate::show;

#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Totals {
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
    /// Of the failed, those that the baseline lists or a page marks.
    pub known: usize,
    /// Of the passed, those that the baseline lists or a page marks.
    pub fixed: usize,
    /// Of the skipped, those after a lost engine.
    pub not_run: usize,
    /// Of the known and of the fixed, those that a page marks.
    #[serde(skip)]
    marked: [usize; 2],
}

impl Totals {
    pub(crate) fn fail_the_run(self) -> bool {
        self.failed > self.known || self.fixed > 0
    }

    /// What the three main counts do not tell.
    pub(crate) fn remarks(self) -> Vec<String> {
        let remarks = [
            (self.known - self.marked[0], "known failure", "in the baseline"),
            (self.marked[0], "known failure", "marked with `fails`"),
            (self.marked[1], "example", "marked with `fails` passed; delete such pragmas"),
            (
                self.fixed - self.marked[1],
                "listed failure",
                "passed; --update-baseline takes such examples off the list",
            ),
            (self.not_run, "example", "not run after an engine was lost, and counted as skipped"),
        ];
        let remarks = remarks.into_iter().filter(|&(count, ..)| count > 0);
        remarks
            .map(|(count, noun, rest)| format!("{} {rest}", show::counted(count, noun)))
            .collect()
    }
}

impl<'a> FromIterator<&'a Record> for Totals {
    fn from_iter<T: IntoIterator<Item = &'a Record>>(records: T) -> Self {
        let mut totals = Self::default();
        for record in records {
            let (count, part, is_part) = match record.verdict {
                Verdict::Passed => (&mut totals.passed, &mut totals.fixed, record.known),
                Verdict::Failed => (&mut totals.failed, &mut totals.known, record.known),
                verdict => (&mut totals.skipped, &mut totals.not_run, verdict == Verdict::NotRun),
            };
            *count += 1;
            *part += usize::from(is_part);
            if record.known && record.fails.is_some() {
                totals.marked[0] += usize::from(record.verdict == Verdict::Failed);
                totals.marked[1] += usize::from(record.verdict == Verdict::Passed);
            }
        }
        totals
    }
}

/// The last line of a run, which scripts read.
impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed, {} skipped", self.passed, self.failed, self.skipped)
    }
}
