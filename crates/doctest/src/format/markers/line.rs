//! A line that starts with a marker.

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub number: usize,
    /// Lines with no blank line between them have the same block number.
    pub block: usize,
    pub marker: Marker,
    /// What follows the marker and its space.
    pub text: String,
    /// Where in the source the marker stands.
    pub offset: usize,
}

/// The lines of one example.
#[derive(Default)]
pub(super) struct Lines {
    /// There is at least one.
    pub inputs: Vec<Line>,
    pub expectations: Vec<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Marker {
    Input = b'>',
    Construction = b'G',
    Event = b'E',
    Value = b'<',
    Pattern = b'~',
    Output = b'*',
    Error = b'!',
    Trace = b'D',
    Pragma = b'-',
    JavaScript = b'J',
    Text = b'T',
}

impl Lines {
    pub(super) fn all(&self) -> impl DoubleEndedIterator<Item = &Line> {
        self.inputs.iter().chain(&self.expectations)
    }

    pub(super) fn marked(&self, marker: Marker) -> impl Iterator<Item = &Line> {
        self.all().filter(move |line| line.marker == marker)
    }

    pub(super) fn has(&self, marker: Marker) -> bool {
        self.marked(marker).next().is_some()
    }

    pub(super) fn texts(&self, marker: Marker) -> Vec<&str> {
        self.marked(marker).map(|line| line.text.as_str()).collect()
    }
}

impl Marker {
    pub(super) fn from_char(character: char) -> Option<Self> {
        use Marker::*;
        [Input, Construction, Event, Value, Pattern, Output, Error, Trace, Pragma, JavaScript, Text]
            .into_iter()
            .find(|marker| marker.symbol() == character)
    }

    pub(super) fn is_input(self) -> bool {
        matches!(self, Self::Input | Self::Construction | Self::Event)
    }

    fn symbol(self) -> char {
        char::from(self as u8)
    }

    /// Splits a line that starts with a marker and a space, or is a marker alone.
    pub(super) fn split(line: &str) -> Option<(Self, &str)> {
        let (&[first] | &[first, b' ', ..]) = line.as_bytes() else { return None };
        Some((Self::from_char(first.into())?, line.get(2..).unwrap_or_default()))
    }

    /// The line that holds `text` after this marker.
    pub(super) fn write(self, text: &str) -> String {
        let space = if text.is_empty() { "" } else { " " };
        [self.symbol().encode_utf8(&mut [0; 4]), space, text].concat()
    }
}
