//! Reads a page back as it would be after blessing, so that no result can break it.
//!
//! An output may hold anything: a closing fence, a prompt, the end of a comment. No format has to
//! foresee them all, since an edit is made only if it has just the intended effect.

use std::collections::HashMap;

use super::change::Change;
use crate::example::{Example, Refusal};
use crate::project::Loaded;
use crate::source;

/// Refuses those of `changes` that would not read back right.
pub(super) fn verify(loaded: &Loaded, changes: &mut [Change]) {
    if changes.is_empty() || reads_back(loaded, changes) {
        return;
    }
    if changes.len() > 1 {
        let (first, second) = changes.split_at_mut(changes.len() / 2);
        verify(loaded, first);
        verify(loaded, second);
        if reads_back(loaded, changes) {
            return;
        }
    }
    let reason = "the page cannot show this result, since it would read as something else there";
    for change in changes.iter_mut().filter(|change| change.edits.is_ok()) {
        change.edits = Err(Refusal::Impossible(reason.into()));
    }
}

fn reads_back(loaded: &Loaded, changes: &[Change]) -> bool {
    let changes = changes.iter().filter(|change| change.edits.is_ok());
    let by_file = loaded.source.in_files(changes.clone().flat_map(|change| &change.edits));
    let text = |(file, edits): (usize, Vec<_>)| {
        (file, source::apply(loaded.source.files[file].contents.text(), &edits))
    };
    let Some(new) = loaded.reread(by_file.into_iter().map(text).collect()) else { return false };
    let old = &loaded.readings[0].page;
    let changes: HashMap<_, _> = changes.map(|change| (&change.id, &change.proof)).collect();
    // A file that is included twice changes in both places, also when only one is blessed.
    let has_twin = |old: &Example| {
        let place = |line| (loaded.source.origin(line).file, loaded.source.origin(line).line);
        let mut all = loaded.readings[0].page.examples.iter();
        all.any(|other| changes.contains_key(&other.id) && place(other.line) == place(old.line))
    };
    let is_right = |(old, new): (&Example, &Example)| {
        let accepts = |(outcome, judge): &&(_, _)| {
            let verdict = new.expectation.as_ref().map(|stated| stated.judge(outcome, judge));
            verdict.is_some_and(|verdict| verdict.is_ok_and(|mismatches| mismatches.is_empty()))
        };
        let is_unchanged = || old.stated.shown == new.stated.shown || has_twin(old);
        (&old.input.shown, &old.heading) == (&new.input.shown, &new.heading)
            && changes.get(&old.id).map_or_else(is_unchanged, accepts)
    };
    old.examples.len() == new.examples.len()
        && new.diagnostics.len() <= old.diagnostics.len()
        && old.examples.iter().zip(&new.examples).all(is_right)
}
