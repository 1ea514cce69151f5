//! What became of one example. The JSON report stores these types.

use serde::{Deserialize, Serialize};

use crate::compare::Mismatch;
use crate::example::{Example, Input, Step};
use crate::show;
use crate::source::Source;

/// How many lines of a long input are kept, from its start and from its end.
const INPUT_LINES: [usize; 2] = [8, 22];
const INPUT_WIDTH: usize = 200;
/// A construction is the scene, and hardly ever the cause.
const CONSTRUCTION_LINES: usize = 3;
const CONSTRUCTION_WIDTH: usize = 100;

#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub id: String,
    pub line: usize,
    pub heading: String,
    /// As the page writes it.
    pub input: Vec<String>,
    /// What tells it best, if that is not its first line after `>`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The file and the line, for an example that the page includes at `line`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub included: Option<(String, usize)>,
    pub verdict: Verdict,
    /// Whether the baseline lists the example, or the page says that it fails.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub known: bool,
    /// The reason that the page gives for that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fails: Option<String>,
    /// Why it did not run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Box<Failure>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Passed,
    Failed,
    Skipped,
    /// The engine was lost earlier on the page. Counts as skipped.
    NotRun,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Failure {
    /// Why there is no outcome to compare.
    pub fault: Option<String>,
    pub mismatches: Vec<Mismatch>,
    pub notes: Vec<String>,
    pub rerun: String,
}

impl Record {
    pub(crate) fn new(example: &Example, source: &Source, verdict: Verdict) -> Self {
        let origin = source.origin(example.line);
        let file = source.files.get(origin.file).filter(|_| origin.file > 0);
        Self {
            id: example.id.clone(),
            line: origin.page_line,
            heading: example.heading.to_string(),
            input: excerpt(&example.input),
            title: example.input.title.as_ref().map(|title| show::clip(title.trim(), 100)),
            included: file.map(|file| (file.name.clone(), origin.line)),
            verdict,
            known: false,
            fails: None,
            reason: None,
            failure: None,
        }
    }

    /// A new failure does, and so does a known one that now passes.
    pub(crate) fn fails_the_run(&self) -> bool {
        matches!((self.verdict, self.known), (Verdict::Failed, false) | (Verdict::Passed, true))
    }

    /// The start of the input, on one short line.
    pub(crate) fn title(&self) -> String {
        let first = self.input.iter().find_map(|line| line.strip_prefix('>'));
        let first = self.title.as_deref().or(first);
        let first = first.or(self.input.first().map(String::as_str)).unwrap_or_default();
        show::code(&show::clip(first.trim(), 60))
    }

    /// What became of the example, on one line.
    pub(crate) fn summary(&self) -> String {
        let text = match (&self.failure, &self.reason) {
            (Some(failure), _) => match &failure.fault {
                Some(fault) => fault.lines().next().unwrap_or_default().into(),
                None => {
                    failure.mismatches.iter().map(Mismatch::headline).collect::<Vec<_>>().join("; ")
                }
            },
            (None, Some(reason)) => show::clip(reason, show::WIDTH),
            _ if self.fails.is_some() => "the page says that this fails, but it passes now".into(),
            _ if self.known => "the baseline lists this example, but it passes now".into(),
            _ => "passed".into(),
        };
        match self.fails.as_ref().filter(|reason| !reason.is_empty()) {
            Some(reason) => show::code(&format!("{text} (fails: {reason})")),
            None => show::code(&text),
        }
    }
}

/// The lines that matter most, each of a readable length.
fn excerpt(input: &Input) -> Vec<String> {
    let is_scene =
        |index: usize| input.lines.get(index).is_some_and(|l| l.step == Step::Construction);
    let numbered: Vec<_> = input.shown.iter().enumerate().collect();
    let mut lines = Vec::new();
    for run in numbered.chunk_by(|left, right| is_scene(left.0) == is_scene(right.0)) {
        let (width, count) = match is_scene(run[0].0) {
            true => (CONSTRUCTION_WIDTH, CONSTRUCTION_LINES),
            false => (INPUT_WIDTH, run.len()),
        };
        lines.extend(run.iter().take(count).map(|(_, line)| show::clip(line, width)));
        lines.extend((run.len() > count).then(|| gap(run.len() - count)));
    }
    let [head, tail] = INPUT_LINES;
    if lines.len() > head + tail + 1 {
        let left_out = head..lines.len() - tail;
        lines.splice(left_out.clone(), [gap(left_out.len())]);
    }
    lines
}

fn gap(count: usize) -> String {
    format!("… {}", show::counted(count, "more line"))
}
