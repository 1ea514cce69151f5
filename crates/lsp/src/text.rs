//! A text, and the protocol's positions in it: a line and a count of UTF-16 units, both from 0.

use std::ops::Range;

use serde_json::{Value, json};

/// It has `\n` line ends and no byte-order mark, whatever the editor's has.
pub(crate) struct Text {
    text: String,
    starts: Vec<usize>,
    line_end: &'static str,
    /// How many units the mark takes on the first line.
    mark: usize,
}

impl Text {
    pub(crate) fn new(original: &str) -> Self {
        let first_end = original.find(['\r', '\n']).map_or("", |at| &original[at..]);
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end));
        let body = original.strip_prefix('\u{feff}');
        let text = body.unwrap_or(original).replace("\r\n", "\n").replace('\r', "\n");
        let starts =
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { text, starts, line_end: line_end.unwrap_or("\n"), mark: body.is_some().into() }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// The bytes of a line, counted from 1, without its indentation and its end.
    pub(crate) fn line(&self, number: usize) -> Range<usize> {
        let (start, line) = self.line_at(number.saturating_sub(1));
        start + line.len() - line.trim_start().len()..start + line.len()
    }

    fn line_at(&self, index: usize) -> (usize, &str) {
        let start = self.starts.get(index).copied().unwrap_or(self.text.len());
        (start, self.text[start..].split('\n').next().unwrap_or_default())
    }

    /// The byte at `position`, or the nearest one before it.
    pub(crate) fn offset(&self, position: &Value) -> Option<usize> {
        let [index, units] =
            ["line", "character"].map(|key| usize::try_from(position[key].as_u64()?).ok());
        let (start, line) = self.line_at(index?);
        let mut left = units?.saturating_sub(if start == 0 { self.mark } else { 0 });
        let is_past = |c: char| left.checked_sub(c.len_utf16()).map(|rest| left = rest).is_none();
        Some(start + line.find(is_past).unwrap_or(line.len()))
    }

    pub(crate) fn range(&self, bytes: &Range<usize>) -> Value {
        let position = |offset: usize| {
            let offset = self.text.floor_char_boundary(offset);
            let line = self.starts.partition_point(|&start| start <= offset) - 1;
            let units = self.text[self.starts[line]..offset].encode_utf16().count();
            json!({"line": line, "character": units + if line == 0 { self.mark } else { 0 }})
        };
        json!({"start": position(bytes.start), "end": position(bytes.end)})
    }

    /// The edit that puts `new` in the place of `bytes`, with the editor's line ends.
    pub(crate) fn edit(&self, bytes: &Range<usize>, new: &str) -> Value {
        json!({"range": self.range(bytes), "newText": new.replace('\n', self.line_end)})
    }

    /// The text after a change of the editor's, which has a range unless it is the whole.
    pub(crate) fn changed(&self, change: &Value) -> Option<Self> {
        let new = change["text"].as_str()?;
        let [start, end] = ["start", "end"].map(|key| self.offset(&change["range"][key]));
        let Some((start, end)) = start.zip(end) else { return Some(Self::new(new)) };
        let text = Self::new(&[&self.text[..start], new, &self.text[end.max(start)..]].concat());
        Some(Self { line_end: self.line_end, mark: self.mark, ..text })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::Text;

    #[test]
    fn positions_count_utf_16_units_whatever_the_line_ends() {
        let text = Text::new("\u{feff}a\r\né𝔸b\r\n");
        let b = text.as_str().find('b').unwrap();
        let range =
            json!({"start": {"line": 0, "character": 1}, "end": {"line": 1, "character": 3}});
        assert_eq!(text.edit(&(0..b), "\n"), json!({"range": range, "newText": "\r\n"}));
        let offset =
            |line: u64, character: u64| text.offset(&json!({"line": line, "character": character}));
        assert_eq!(
            [offset(1, 3), offset(1, 2), offset(1, 99), offset(9, 0)],
            [b, b - 4, b + 1, b + 2].map(Some)
        );
        assert_eq!(
            text.changed(&json!({"range": range, "text": "c\r\n"})).unwrap().as_str(),
            "c\nb\n"
        );
    }
}
