//! The fixed limits. `docs/limits.md` states them for users.

use crate::Error;

/// Brackets inside each other in source text.
pub(crate) const BRACKET_DEPTH: usize = 10_000;
/// Calls in progress, built-in ones included.
pub(crate) const CALL_DEPTH: usize = 200_000;
/// Elements of a list, and parts of a value that is printed or approximated.
pub(crate) const ELEMENTS: usize = 20_000_000;
/// One operation on big numbers cannot be interrupted, so their size keeps it short.
pub(crate) const INTEGER_BITS: u64 = 1 << 21;
/// Lower still, since reducing a fraction takes quadratic time.
pub(crate) const DENOMINATOR_BITS: u64 = 1 << 16;
/// Lower again for a modular power, which takes cubic time.
pub(crate) const MODULAR_BITS: u64 = 1 << 13;
/// Bytes of one printed value.
pub(crate) const TEXT_BYTES: usize = 1 << 28;

pub(crate) fn check_elements(count: usize) -> Result<(), Error> {
    if count > ELEMENTS {
        return Err(Error::limit(format!("the value has more than {ELEMENTS} elements")));
    }
    Ok(())
}

pub(crate) fn number_too_large() -> Error {
    Error::limit("the exact number is too large".into())
}

/// Runs one level of a recursion, on a new stretch of stack if this one is nearly used up.
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
