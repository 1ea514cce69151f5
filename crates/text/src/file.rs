//! A decoded file, which remembers enough to be written back as it was.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::encoding::{self, Encoding};
use crate::error::{DecodeError, EncodeError};

/// Reads and decodes the file at `path`.
pub fn read(path: impl AsRef<Path>) -> Result<TextFile, ReadError> {
    let path = path.as_ref();
    let bytes = std::fs::read(path).map_err(|error| ReadError::Io(path.into(), error))?;
    decode(&bytes).map_err(|error| ReadError::Decode(path.into(), error))
}

/// Decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<TextFile, DecodeError> {
    encoding::decode(bytes).map(TextFile::new)
}

/// Like [`decode`], for a kind of file that comes from DOS: one that is not Unicode is in code page
/// 437, unless its words make more sense in Windows-1252.
pub fn decode_dos(bytes: &[u8]) -> Result<TextFile, DecodeError> {
    encoding::decode_dos(bytes).map(TextFile::new)
}

/// Why a file could not be read. The message starts with the path.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system refused.
    #[error("{}: {}", .0.display(), .1)]
    Io(PathBuf, std::io::Error),
    /// The encoding is ambiguous or broken.
    #[error("{}:{}", .0.display(), .1)]
    Decode(PathBuf, DecodeError),
}

/// The text of a file, and how it was saved.
#[derive(Clone, Debug)]
pub struct TextFile {
    text: String,
    /// The text with its mark and its own line ends, where that differs from `text`.
    saved: Option<String>,
    encoding: Encoding,
}

/// A replacement of part of [`TextFile::text`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The bytes to replace. An empty range inserts.
    pub range: Range<usize>,
    /// The new text, with `\n` line ends.
    pub text: String,
}

impl TextFile {
    fn new((saved, encoding): (String, Encoding)) -> Self {
        match normalize(&saved) {
            Cow::Borrowed(same) if same.len() == saved.len() => {
                Self { text: saved, saved: None, encoding }
            }
            text => Self { text: text.into_owned(), saved: Some(saved), encoding },
        }
    }

    /// The text, with `\n` line ends and no byte-order mark.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The same as [`Self::text`], without a copy.
    pub fn into_text(self) -> String {
        self.text
    }

    /// Where Windows-1252 was assumed: the first character that another legacy encoding would read
    /// differently. Worth showing when the file then does not do what its author expects.
    pub fn assumption(&self) -> Option<DecodeError> {
        if self.encoding != Encoding::Windows1252 {
            return None;
        }
        let (offset, character) = self.text.char_indices().find(|(_, c)| !c.is_ascii())?;
        let message = format!(
            "the file is not UTF-8, so its encoding was taken to be Windows-1252, which has \
             `{character}` here; if that is wrong, save it as UTF-8"
        );
        Some(DecodeError::after(&self.text[..offset], message))
    }

    /// Whether the file's encoding can hold `text`.
    pub fn check(&self, text: &str) -> Result<(), EncodeError> {
        self.encoding.encode(text).map(drop)
    }

    /// The bytes of the file after `edits`; with none, the bytes that were decoded. New lines end
    /// as the line before them does.
    ///
    /// # Panics
    ///
    /// If the edits overlap, are not in ascending order, or split a character.
    pub fn encode(&self, edits: &[Edit]) -> Result<Vec<u8>, EncodeError> {
        let saved = self.saved.as_deref().unwrap_or(&self.text);
        let mut rest = saved.trim_start_matches('\u{feff}');
        let mut out = saved[..saved.len() - rest.len()].to_owned();
        let mut position = 0;
        for edit in edits {
            out += take(&mut rest, self.text[position..edit.range.start].len());
            take(&mut rest, self.text[edit.range.clone()].len());
            position = edit.range.end;
            out += &edit.text.replace('\n', line_end_near(saved, saved.len() - rest.len()));
        }
        self.encoding.encode(&(out + rest))
    }
}

fn normalize(saved: &str) -> Cow<'_, str> {
    let text = saved.trim_start_matches('\u{feff}');
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// Splits off the start of `saved` that is `length` bytes long once it is normalized.
fn take<'a>(saved: &mut &'a str, length: usize) -> &'a str {
    let mut end = 0;
    for _ in 0..length {
        end += if saved.as_bytes()[end..].starts_with(b"\r\n") { 2 } else { 1 };
    }
    let (taken, rest) = saved.split_at(end);
    *saved = rest;
    taken
}

fn line_end_near(saved: &str, offset: usize) -> &'static str {
    let ends = ['\r', '\n'];
    match saved[..offset].rfind(ends).or_else(|| saved.find(ends)) {
        Some(at) if saved[at..].starts_with("\r\n") || saved[..=at].ends_with("\r\n") => "\r\n",
        Some(at) if saved[at..].starts_with('\r') => "\r",
        _ => "\n",
    }
}
