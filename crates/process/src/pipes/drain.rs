//! Reads one pipe to its end, without ever waiting longer than it is told to.

use std::io::PipeReader;
use std::time::Duration;

use crate::trouble::FLOOD;

#[cfg(unix)]
pub(crate) type NativeDrain = Polled;
#[cfg(not(unix))]
pub(crate) type NativeDrain = Threaded;

pub(crate) trait Drain {
    fn new(pipe: PipeReader) -> Self;

    /// All that was written, or its first [`FLOOD`] bytes, unless that takes longer than `timeout`.
    fn finish(&mut self, timeout: Duration) -> Option<Vec<u8>>;
}

/// Starting a thread would add much to the time of a quick command.
#[cfg(unix)]
pub(crate) struct Polled {
    pipe: PipeReader,
    bytes: Vec<u8>,
}

#[cfg(unix)]
impl Drain for Polled {
    fn new(pipe: PipeReader) -> Self {
        Self { pipe, bytes: Vec::new() }
    }

    fn finish(&mut self, timeout: Duration) -> Option<Vec<u8>> {
        use std::os::fd::AsFd;

        use rustix::buffer::spare_capacity;
        use rustix::event::PollFlags;

        use super::polled::{is_temporary, wait};

        let start = std::time::Instant::now();
        while self.bytes.len() < FLOOD {
            if !wait([(self.pipe.as_fd(), PollFlags::IN)], timeout.checked_sub(start.elapsed())?) {
                continue;
            }
            self.bytes.reserve(1024);
            match rustix::io::read(&self.pipe, spare_capacity(&mut self.bytes)) {
                Ok(1..) => {}
                Err(error) if is_temporary(&error.into()) => {}
                _ => break,
            }
        }
        self.bytes.truncate(FLOOD);
        Some(std::mem::take(&mut self.bytes))
    }
}

#[cfg(any(not(unix), test))]
pub(crate) struct Threaded(std::sync::mpsc::Receiver<Vec<u8>>);

#[cfg(any(not(unix), test))]
impl Drain for Threaded {
    fn new(pipe: PipeReader) -> Self {
        use std::io::Read;

        let (sender, finished) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = Vec::new();
            let _ = pipe.take(FLOOD as u64).read_to_end(&mut bytes);
            sender.send(bytes)
        });
        Self(finished)
    }

    fn finish(&mut self, timeout: Duration) -> Option<Vec<u8>> {
        self.0.recv_timeout(timeout).ok()
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, Write};

    use super::*;

    fn check<D: Drain>() {
        let (short, long) = (Duration::from_millis(20), Duration::from_secs(60));
        let (pipe, mut writer) = io::pipe().unwrap();
        let mut drain = D::new(pipe);
        writer.write_all(b"early, ").unwrap();
        assert_eq!(drain.finish(short), None);
        writer.write_all(b"late").unwrap();
        drop(writer);
        assert_eq!(drain.finish(long).unwrap(), b"early, late");

        let (pipe, mut writer) = io::pipe().unwrap();
        std::thread::spawn(move || io::copy(&mut io::repeat(0), &mut writer));
        assert_eq!(D::new(pipe).finish(long).unwrap().len(), FLOOD);
    }

    #[test]
    fn each_way_waits_for_the_end_or_a_flood() {
        check::<NativeDrain>();
        check::<Threaded>();
    }
}
