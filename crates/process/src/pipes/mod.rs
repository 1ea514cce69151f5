//! The three pipes of a child. One that never reads or never stops writing cannot block the runner.

mod drain;
#[cfg(unix)]
mod polled;
#[cfg(all(unix, test))]
mod tests;
#[cfg(any(not(unix), test))]
mod threaded;

use std::io;
use std::process::{ChildStderr, ChildStdin, ChildStdout};
use std::sync::MutexGuard;
use std::time::Duration;

pub(crate) use self::drain::{Drain, NativeDrain};
use crate::trouble::{FLOOD, Trouble};

#[cfg(unix)]
pub(crate) type Native = polled::Polled;
#[cfg(not(unix))]
pub(crate) type Native = threaded::Threaded;

/// How much one read takes.
const CHUNK: usize = 1 << 16;

pub(crate) trait Pipes: Sized {
    fn new(input: ChildStdin, output: ChildStdout, errors: ChildStderr) -> io::Result<Self>;

    /// Never waits. What a child that has stopped reading is sent is lost.
    fn send(&mut self, line: String);

    fn close_input(&mut self);

    /// The next line of output, unless it takes longer than `timeout`.
    fn receive(&mut self, timeout: Duration) -> Option<Result<Vec<u8>, Trouble>>;

    /// The log, once it `is_enough`, is closed or has taken `timeout`.
    fn log(&self, timeout: Duration, is_enough: impl Fn(&[u8]) -> bool) -> MutexGuard<'_, Log>;
}

/// What the child wrote to its standard error, and nobody has taken yet.
#[derive(Default)]
pub(crate) struct Log {
    pub bytes: Vec<u8>,
    is_ended: bool,
    is_flooded: bool,
}

impl Log {
    /// A flood is still read: a pipe that we closed would end the child for another reason.
    fn add(&mut self, bytes: &[u8]) {
        if !self.is_flooded {
            self.bytes.extend(bytes);
            self.is_flooded = self.bytes.len() > FLOOD;
        }
    }

    fn is_closed(&self) -> bool {
        self.is_ended || self.is_flooded
    }
}
