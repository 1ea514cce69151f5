//! What can go wrong between bytes and text.

/// Why bytes cannot be read as text without guessing, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct DecodeError {
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The cause and the mend.
    pub message: String,
}

/// New text holds a character that the file's encoding lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file is in {1}, which has no `{0}`; save it as UTF-8")]
pub struct EncodeError(pub(crate) char, pub(crate) &'static str);

impl DecodeError {
    /// An error at the character that follows the text `before`.
    pub(crate) fn after(before: &str, message: String) -> Self {
        let before = before.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let last_line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        Self {
            line: before.matches(['\n', '\r']).count() + 1,
            column: last_line.chars().count() + 1,
            message,
        }
    }
}
