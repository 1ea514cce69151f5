//! How a child can fail to answer.

use std::process::ExitStatus;
use std::time::Duration;

const FLOOD_MEGABYTES: usize = 64;

/// The most bytes that one answer may take.
pub(crate) const FLOOD: usize = FLOOD_MEGABYTES << 20;

/// What a child did in place of answering.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    /// It took longer than this.
    #[error("hung: it timed out after {} s", .0.as_secs_f64())]
    Hung(Duration),
    /// It ended.
    #[error("died ({0})")]
    Died(ExitStatus),
    /// It lives on, but cannot answer.
    #[error("closed its standard output")]
    Closed,
    /// It wrote too much to the stream of this name.
    #[error("flooded its standard {0} with over {FLOOD_MEGABYTES} MB")]
    Flooded(&'static str),
}
