//! What one example needs.

use std::path::PathBuf;

use crate::engine::Outcome;
use crate::example::{Case, Judge, Refusal};
use crate::source::Edits;

pub(crate) struct Change {
    pub id: String,
    /// The example's line in the page.
    pub line: usize,
    pub edits: Result<Edits, Refusal>,
    pub picture: Option<PictureFile>,
    /// What the edited example must then accept.
    pub(super) proof: (Outcome, Judge),
}

/// What a picture file should hold.
pub(crate) struct PictureFile {
    pub path: PathBuf,
    pub svg: String,
}

impl Change {
    /// `None` if nothing needs to change.
    pub(crate) fn new(case: &Case, judge: Judge, picture: Option<PictureFile>) -> Option<Self> {
        let Case { example, source, .. } = case;
        let edits = example.expectation.as_ref()?.rewrite(case);
        // A mismatch that no edit mends is for the proof to find.
        if picture.is_none()
            && case.mismatches.is_empty()
            && edits.as_ref().is_ok_and(Edits::is_empty)
        {
            return None;
        }
        let edits = match (edits, example.input.crosses) {
            (_, Some(heading)) => Err(Refusal::Unsafe(format!(
                "its input runs on across the heading on line {}, so the expectation may be that \
                 of another example: end the first part with an expectation of its own",
                source.origin(heading).line
            ))),
            (Ok(edits), _) if edits.texts().any(|(_, line)| line.contains(['\r', '\n'])) => {
                let reason = "a line of a page cannot hold a carriage return or a line break";
                Err(Refusal::Impossible(reason.into()))
            }
            (edits, _) => edits,
        };
        // What the engine said of the old expectation does not hold for the new one.
        let proof = (Outcome { is_as_expected: None, ..case.outcome.clone() }, judge);
        Some(Self {
            id: example.id.clone(),
            line: source.page_line(example.line),
            edits,
            picture,
            proof,
        })
    }
}
