//! Works out the fewest edits that make one example true. Pure.

use refcheck_text::Edit;
use similar::DiffTag;

use super::Change;
use crate::engine::Outcome;
use crate::judge::{self, Tolerance};
use crate::page::{Example, Line, Marker};
use crate::report::{Mismatch, Part};
use crate::run::PictureFile;

/// The order in which new kinds of lines are written.
const MARKERS: [Marker; 5] =
    [Marker::Output, Marker::Trace, Marker::Pattern, Marker::Value, Marker::Error];

/// An example, and how it fared.
pub(crate) struct Case<'a> {
    pub example: &'a Example,
    pub outcome: &'a Outcome,
    pub mismatches: &'a [Mismatch],
    pub tolerance: Tolerance,
    /// Whether the user asked for it by `PATH:LINE`.
    pub is_named: bool,
}

/// Which parts an example gets besides those that it checks already.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fill {
    Nothing,
    Value,
    ValueAndTrace,
}

impl Case<'_> {
    /// What must change in the page's `text` and in the picture, if anything.
    pub(crate) fn change(&self, text: &str, picture: Option<PictureFile>) -> Option<Change> {
        let needs_lines = self.mismatches.iter().any(|mismatch| mismatch.part != Part::Picture);
        let edits = if needs_lines || self.is_blank() { self.edits(text) } else { Ok(Vec::new()) };
        let is_needed = picture.is_some() || edits != Ok(Vec::new());
        is_needed.then(|| Change { line: self.example.line(), edits, picture })
    }

    /// Whether the author left it to us to write all expectations.
    fn is_blank(&self) -> bool {
        let expectations = &self.example.expectations;
        expectations.iter().all(|line| is_placeholder(line.marker, &line.text))
            && (self.is_named || !expectations.is_empty())
    }

    fn edits(&self, text: &str) -> Result<Vec<Edit>, &'static str> {
        let escaped = self.outcome.result.as_ref().ok().and_then(|value| pattern_for(value));
        let lines = |fill| MARKERS.map(|marker| self.wanted(marker, escaped.as_deref(), fill));
        let mut wanted = lines(if self.is_blank() { Fill::ValueAndTrace } else { Fill::Nothing });
        // With no expectation left, the input would run on into the next example's.
        if wanted.iter().all(Vec::is_empty) {
            wanted = lines(Fill::Value);
        }
        // An empty value looks like a placeholder, which the next blessing would fill.
        let mut kinds = MARKERS.iter().zip(&wanted);
        if kinds.all(|(&marker, lines)| lines.iter().all(|line| is_placeholder(marker, line))) {
            wanted = lines(Fill::ValueAndTrace);
        }
        if wanted.iter().flatten().any(|line| line.contains(['\r', '\n'])) {
            return Err("a line of a page cannot hold a carriage return or a line break");
        }
        let mut editor = Editor { text, edits: Vec::new() };
        for (marker, lines) in MARKERS.into_iter().zip(wanted) {
            self.rewrite(&mut editor, marker, &lines);
        }
        Ok(editor.finish())
    }

    /// The lines that `marker` should have. `escaped` is the pattern for a value that `<` cannot hold.
    fn wanted<'a>(&'a self, marker: Marker, escaped: Option<&'a str>, fill: Fill) -> Vec<&'a str> {
        let has = |marker| self.example.marked(marker).next().is_some();
        let differs = |part| self.mismatches.iter().any(|mismatch| mismatch.part == part);
        let keeps_pattern = has(Marker::Pattern) && !differs(Part::Pattern);
        // A value takes the place of an error that is gone.
        let checks_value = fill != Fill::Nothing
            || [Marker::Value, Marker::Pattern, Marker::Error].into_iter().any(has);
        let draws = has(Marker::Trace)
            || fill == Fill::ValueAndTrace && self.example.pragmas.picture.is_none();
        match marker {
            Marker::Pattern if keeps_pattern => self.example.texts(marker),
            Marker::Pattern => escaped.filter(|_| checks_value).into_iter().collect(),
            Marker::Value if keeps_pattern && !differs(Part::Sample) => self.example.texts(marker),
            Marker::Value if !checks_value || escaped.is_some() => Vec::new(),
            Marker::Trace if !draws => Vec::new(),
            _ => judge::lines_of(self.outcome, marker),
        }
    }

    fn rewrite(&self, editor: &mut Editor, marker: Marker, wanted: &[&str]) {
        let old: Vec<_> = self.example.marked(marker).collect();
        if old.is_empty() {
            // Output and drawing go before the value, as they happen before it.
            let comes_later = |line: &&Line| {
                matches!(marker, Marker::Output | Marker::Trace)
                    && !matches!(line.marker, Marker::Output | Marker::Trace)
            };
            match self.example.expectations.iter().find(comes_later) {
                Some(next) => editor.insert(next.range.start, next, marker, wanted),
                None => {
                    let last = self.example.lines().next_back().unwrap_or(&self.example.inputs[0]);
                    editor.insert(last.range.end + 1, last, marker, wanted);
                }
            }
            return;
        }
        let is_sample = marker == Marker::Value && self.example.marked(Marker::Pattern).count() > 0;
        let is_exact = matches!(marker, Marker::Pattern | Marker::Error)
            || is_sample && self.mismatches.iter().all(|mismatch| mismatch.part != Part::Pattern);
        let tolerance = if is_exact { Tolerance::Exact } else { self.tolerance };
        for step in judge::align(&self.example.texts(marker), wanted, tolerance) {
            let (tag, gone, new) = step.as_tag_tuple();
            if tag == DiffTag::Equal {
                continue;
            }
            let mut new = wanted[new].iter();
            for line in &old[gone.clone()] {
                editor.replace(line, new.next().copied());
            }
            match old[..gone.end].last() {
                Some(last) => editor.insert(last.range.end + 1, last, marker, new.as_slice()),
                None => editor.insert(old[0].range.start, old[0], marker, new.as_slice()),
            }
        }
    }
}

fn is_placeholder(marker: Marker, text: &str) -> bool {
    matches!(marker, Marker::Value | Marker::Trace) && text.is_empty()
}

/// The pattern that matches just `value`, if that has a line break.
fn pattern_for(value: &str) -> Option<String> {
    let escape = |character: char| match character {
        '\n' => "\\n".into(),
        '\r' => "\\r".into(),
        _ if "\\^$.|?*+()[]{}".contains(character) => format!("\\{character}"),
        _ => character.to_string(),
    };
    value.contains(['\n', '\r']).then(|| value.chars().map(escape).collect())
}

/// Edits whole lines, as if the last line of the text ended with a line break too.
struct Editor<'a> {
    text: &'a str,
    edits: Vec<Edit>,
}

impl Editor<'_> {
    fn replace(&mut self, line: &Line, text: Option<&str>) {
        self.edits.push(match text {
            Some(text) => {
                Edit { range: line.marker_offset..line.range.end, text: line.marker.write(text) }
            }
            None => Edit { range: line.range.start..line.range.end + 1, text: String::new() },
        });
    }

    /// Inserts lines that are indented as `model` is.
    fn insert(&mut self, offset: usize, model: &Line, marker: Marker, lines: &[&str]) {
        let prefix = &self.text[model.range.start..model.marker_offset];
        // A list's bullet is not repeated, but a quote's `>` is.
        let prefix = prefix.replace(|c| !matches!(c, '\t' | '>'), " ");
        let text: String =
            lines.iter().map(|line| format!("{prefix}{}\n", marker.write(line))).collect();
        if !text.is_empty() {
            self.edits.push(Edit { range: offset..offset, text });
        }
    }

    fn finish(mut self) -> Vec<Edit> {
        self.edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        self.edits.dedup_by(|next, edit| {
            let touches = edit.range.end == next.range.start;
            if touches {
                edit.range.end = next.range.end;
                edit.text += &next.text;
            }
            touches
        });
        // Where the last line has no line break, each line's break moves to its front.
        if let Some(last) = self.edits.last_mut().filter(|last| last.range.end > self.text.len()) {
            last.range = last.range.start - 1..self.text.len();
            last.text.insert(0, '\n');
            last.text.pop();
        }
        self.edits
    }
}
