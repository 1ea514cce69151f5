//! Works out the fewest edits that make one example true.

use super::judge::{comparison_for, lines_of};
use super::line::{Line, Lines, Marker};
use crate::compare::{Comparison, Part};
use crate::example::{Case, Refusal};
use crate::format::contract::margin;
use crate::source::{Edits, Slot};

/// The order in which new kinds of lines are written.
const MARKERS: [Marker; 5] =
    [Marker::Output, Marker::Trace, Marker::Pattern, Marker::Value, Marker::Error];

pub(super) struct Rewriter<'a> {
    pub lines: &'a Lines,
    pub case: &'a Case<'a>,
}

/// Which parts an example gets besides those that it checks already.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fill {
    Nothing,
    Value,
    ValueAndTrace,
}

impl Rewriter<'_> {
    pub(super) fn edits(&self) -> Result<Edits, Refusal> {
        let mut edits = Edits::default();
        if self.case.mismatches.is_empty() && !self.is_blank() {
            return Ok(edits);
        }
        self.spare_bullets()?;
        let value = self.case.outcome.result.as_ref().ok();
        let escaped = value.and_then(|value| pattern_for(value)).filter(|_| !self.value_stands());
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
        for (marker, lines) in MARKERS.into_iter().zip(wanted) {
            self.rewrite(&mut edits, marker, &lines);
        }
        Ok(edits)
    }

    /// Whether the author left it to us to write all expectations.
    fn is_blank(&self) -> bool {
        let expectations = &self.lines.expectations;
        expectations.iter().all(|line| is_placeholder(line.marker, &line.text))
            && (self.case.is_named || !expectations.is_empty())
    }

    fn differs(&self, part: Part) -> bool {
        self.case.mismatches.iter().any(|mismatch| mismatch.part == part)
    }

    /// Whether the `<` line is right as it is, as one with a wildcard can be for many lines.
    fn value_stands(&self) -> bool {
        self.lines.has(Marker::Value)
            && !self.lines.has(Marker::Pattern)
            && !self.differs(Part::Value)
    }

    /// An indented list in the prose reads as `*` lines of the example before it.
    fn spare_bullets(&self) -> Result<(), Refusal> {
        let output = self.case.outcome.output_lines();
        let lines: Vec<_> = self.lines.all().collect();
        let blocks: Vec<_> = lines.chunk_by(|left, right| left.block == right.block).collect();
        let is_foreign =
            |line: &&Line| line.marker == Marker::Output && !output.contains(&&*line.text);
        // Output that a page announces in prose comes before the value, and is printed.
        let comes_late = |index: usize| {
            let mut earlier = blocks[..index].iter().copied().flatten();
            output.is_empty() || earlier.any(|line| !line.marker.is_input())
        };
        let list =
            (1..blocks.len()).find(|&at| blocks[at].iter().all(is_foreign) && comes_late(at));
        match list.filter(|_| self.differs(Part::Output)) {
            None => Ok(()),
            Some(at) => Err(Refusal::Unsafe(format!(
                "the `*` lines from line {} on stand apart, and may be a list of yours: indent \
                 them less, or delete them",
                self.case.source.origin(blocks[at][0].number).line
            ))),
        }
    }

    /// The lines that `marker` should have. `escaped` is the pattern for a value that `<` cannot hold.
    fn wanted<'a>(&'a self, marker: Marker, escaped: Option<&'a str>, fill: Fill) -> Vec<&'a str> {
        let has = |marker| self.lines.has(marker);
        let keeps_pattern = has(Marker::Pattern) && !self.differs(Part::Pattern);
        // A value takes the place of an error that is gone.
        let checks_value = fill != Fill::Nothing
            || [Marker::Value, Marker::Pattern, Marker::Error].into_iter().any(has);
        let draws = has(Marker::Trace)
            || fill == Fill::ValueAndTrace && self.case.example.pragmas.picture.is_none();
        match marker {
            Marker::Pattern if keeps_pattern => self.lines.texts(marker),
            Marker::Pattern => escaped.filter(|_| checks_value).into_iter().collect(),
            Marker::Value if keeps_pattern && !self.differs(Part::Sample) => {
                self.lines.texts(marker)
            }
            Marker::Value if !checks_value || escaped.is_some() => Vec::new(),
            Marker::Trace if !draws => Vec::new(),
            _ => lines_of(self.case.outcome, marker),
        }
    }

    fn rewrite(&self, edits: &mut Edits, marker: Marker, wanted: &[&str]) {
        let source = self.case.source;
        let prefix = |line: &Line| &source.text()[source.range(line.number).start..line.offset];
        let beside = |line: &Line, text: &str| margin(prefix(line)) + &marker.write(text);
        let is_sample = marker == Marker::Value
            && self.lines.has(Marker::Pattern)
            && !self.differs(Part::Pattern);
        let comparison = if is_sample { Comparison::default() } else { self.case.comparison };
        let wanted =
            comparison_for(marker, comparison).reconcile(&self.lines.texts(marker), wanted);
        let old: Vec<_> = self.lines.marked(marker).collect();
        if let Some(first) = old.first() {
            let texts: Vec<_> = old.iter().map(|line| (line.number, &*line.text)).collect();
            return edits.rewrite(first.number - 1, &texts, &wanted, |text, slot| match slot {
                Slot::Replacing(index) => [prefix(old[index]), &marker.write(text)].concat(),
                Slot::Beside(index) => beside(old[index], text),
            });
        }
        // Output and drawing go before the value, as they happen before it.
        let is_early = |marker| matches!(marker, Marker::Output | Marker::Trace);
        let comes_later = |line: &&Line| is_early(marker) && !is_early(line.marker);
        let (model, before) = match self.lines.expectations.iter().find(comes_later) {
            Some(next) => (next, next.number - 1),
            None => {
                let last = self.lines.all().next_back().unwrap_or(&self.lines.inputs[0]);
                (last, last.number)
            }
        };
        edits.insert_after(before, wanted.iter().map(|text| beside(model, text)));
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
