//! The fixed limits. `docs/limits.md` states them for users.

/// Brackets inside each other, also after `define`s are replaced.
pub(crate) const BRACKET_DEPTH: usize = 1_000;
/// Tokens that the `define`s of one text may stand for.
pub(crate) const EXPANDED_TOKENS: usize = 2_000_000;
/// Files that include each other.
pub(crate) const INCLUDE_DEPTH: usize = 100;
/// Procedure calls in progress.
pub(crate) const CALL_DEPTH: usize = 100_000;
/// Words on the stack, and words in all variables.
pub(crate) const WORDS: usize = 50_000_000;
/// An index, a count of arguments and a `Printf` width must each fit a positive word.
pub(crate) const LARGEST_COUNT: usize = i16::MAX as usize;
/// Bytes that one `Prints` or `Printf` writes.
pub(crate) const LINE_BYTES: usize = 1 << 24;

/// Lets a walk over nested lists go one level down on a thread with any size of stack.
pub(crate) fn descend<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, walk)
}
