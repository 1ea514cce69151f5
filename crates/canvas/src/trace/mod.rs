//! The trace: calls as lines of text, and back.

mod gaps;
mod record;
mod replay;

pub use record::Trace;
pub use replay::Replay;
