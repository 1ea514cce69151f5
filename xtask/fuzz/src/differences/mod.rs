//! Recognises the entries of `ref-docs/cindyscript/differences.md`. A function's name excuses nothing.

mod mends;
mod signs;

pub use self::mends::{MENDS, UNSIGNED_ZEROS};
pub use self::signs::explaining;
