//! Changes to whole lines of a source, and what they come to in each of its files.

use std::collections::BTreeMap;

use refcheck_text::Edit;
use similar::{Algorithm, DiffTag};

use super::Source;

/// After this, a diff is still right but no longer the shortest.
const PATIENCE: std::time::Duration = std::time::Duration::from_secs(1);

/// What happens to the lines of a source, by their numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edits(BTreeMap<usize, Fate>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Fate {
    /// `Some(None)` removes the line.
    replacement: Option<Option<String>>,
    followers: Vec<String>,
}

impl Edits {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn replace(&mut self, line: usize, text: Option<String>) {
        self.0.entry(line).or_default().replacement = Some(text);
    }

    pub(crate) fn insert_after(&mut self, line: usize, texts: impl IntoIterator<Item = String>) {
        for text in texts {
            self.0.entry(line).or_default().followers.push(text);
        }
    }

    /// Turns the `old` lines into the `new` ones with the fewest changes. Each old one has its
    /// number and what it says. `write` gives the line that says a new text, with the index of the
    /// old one that it replaces, or else of its neighbour. Lines that precede all go after `before`.
    pub(crate) fn rewrite(
        &mut self,
        before: usize,
        old: &[(usize, &str)],
        new: &[impl AsRef<str>],
        write: impl Fn(&str, Slot) -> String,
    ) {
        let texts: Vec<_> = old.iter().map(|&(_, text)| text).collect();
        let new: Vec<_> = new.iter().map(AsRef::as_ref).collect();
        let deadline = Some(std::time::Instant::now() + PATIENCE);
        for step in similar::capture_diff_slices_deadline(Algorithm::Myers, &texts, &new, deadline)
        {
            let (tag, gone, come) = step.as_tag_tuple();
            if tag == DiffTag::Equal {
                continue;
            }
            let mut come = new[come].iter();
            for index in gone.clone() {
                let text = come.next().map(|text| write(text, Slot::Replacing(index)));
                self.replace(old[index].0, text);
            }
            let last = gone.end.checked_sub(1);
            let slot = Slot::Beside(last.unwrap_or(0));
            let line = last.map_or(before, |last| old[last].0);
            self.insert_after(line, come.map(|text| write(text, slot)));
        }
    }

    /// Each line that is written, with the number of the old one at or after which it goes.
    pub(crate) fn texts(&self) -> impl Iterator<Item = (usize, &String)> {
        self.0.iter().flat_map(|(&line, fate)| {
            fate.replacement.iter().flatten().chain(&fate.followers).map(move |text| (line, text))
        })
    }
}

/// Where a new line goes, by the index of an old one.
#[derive(Clone, Copy)]
pub(crate) enum Slot {
    Replacing(usize),
    Beside(usize),
}

impl Source {
    /// The edits of each file that `all` change, by its index, in ascending order.
    pub(crate) fn in_files<'a>(
        &self,
        all: impl IntoIterator<Item = &'a Edits>,
    ) -> BTreeMap<usize, Vec<Edit>> {
        let mut by_file = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (&number, fate) in all.into_iter().flat_map(|edits| &edits.0) {
            let origin = self.origin(number);
            let added = &self.line(number)[..origin.indent];
            let own = |text: &String| text.strip_prefix(added).unwrap_or(text).to_owned();
            let replacement = fate.replacement.as_ref().map(|text| text.as_ref().map(own));
            let fate = Fate { replacement, followers: fate.followers.iter().map(own).collect() };
            // A file that is included twice gets each change once.
            by_file.entry(origin.file).or_default().entry(origin.line).or_insert(fate);
        }
        let edits = |(file, fates): (usize, _)| {
            (file, in_bytes(&Self::new(self.files[file].contents.text()), fates))
        };
        by_file.into_iter().map(edits).collect()
    }
}

/// Works as if the last line ended with a line break too, and makes up for that at the end.
fn in_bytes(file: &Source, fates: BTreeMap<usize, Fate>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (number, fate) in fates {
        let line = file.range(number);
        match fate.replacement {
            None => {}
            Some(None) => edits.push(Edit { range: line.start..line.end + 1, text: String::new() }),
            Some(Some(text)) => edits.push(Edit { range: line.clone(), text }),
        }
        if !fate.followers.is_empty() {
            let text = fate.followers.join("\n") + "\n";
            edits.push(Edit { range: line.end + 1..line.end + 1, text });
        }
    }
    edits.dedup_by(|next, edit| {
        let touches = edit.range.end == next.range.start;
        if touches {
            edit.range.end = next.range.end;
            edit.text += &next.text;
        }
        touches
    });
    // Where the last line has no line break, each line's break moves to its front.
    let length = file.text().len();
    if let Some(last) = edits.last_mut().filter(|last| last.range.end > length) {
        if last.range.start > 0 {
            last.range.start -= 1;
            last.text.insert(0, '\n');
        }
        last.range.end = length;
        last.text.pop();
    }
    edits
}

/// `text` after `edits`, which are in ascending order.
pub(crate) fn apply(text: &str, edits: &[Edit]) -> String {
    let mut new = String::with_capacity(text.len());
    let mut position = 0;
    for edit in edits {
        new.extend([&text[position..edit.range.start], &edit.text]);
        position = edit.range.end;
    }
    new + &text[position..]
}
