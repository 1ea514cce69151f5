//! The thread that asks works the pipes itself. Waking other threads would take longer than most
//! examples do.

use std::io::{self, ErrorKind, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::process::{ChildStderr, ChildStdin, ChildStdout};
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::thread;
use std::time::{Duration, Instant};

use rustix::buffer::spare_capacity;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::ioctl_fionbio;

use super::{CHUNK, Log, Pipes};
use crate::family::lock;
use crate::trouble::{FLOOD, Trouble};

/// For so long only the reply wakes us. The pipe holds what a quick example prints.
const PATIENCE: Duration = Duration::from_millis(5);

/// How often the log is read while nobody asks, so that a job in the background can go on writing.
const IDLE_PULSE: Duration = Duration::from_millis(50);

pub(crate) struct Polled {
    input: Option<ChildStdin>,
    unsent: io::Cursor<Vec<u8>>,
    output: Option<ChildStdout>,
    received: Vec<u8>,
    /// How much of that has no line break.
    searched: usize,
    errors: Arc<Errors>,
}

struct Errors {
    pipe: ChildStderr,
    log: Mutex<Log>,
}

impl Pipes for Polled {
    fn new(input: ChildStdin, output: ChildStdout, pipe: ChildStderr) -> io::Result<Self> {
        let all = [input.as_fd(), output.as_fd(), pipe.as_fd()];
        all.into_iter().try_for_each(|pipe| ioctl_fionbio(pipe, true))?;
        let errors = Arc::new(Errors { pipe, log: Mutex::default() });
        let watched = Arc::downgrade(&errors);
        thread::Builder::new().spawn(move || read_while_idle(&watched))?;
        let (unsent, received, searched) = Default::default();
        Ok(Self { input: Some(input), unsent, output: Some(output), received, searched, errors })
    }

    fn send(&mut self, line: String) {
        self.unsent.get_mut().extend(line.as_bytes());
        self.write();
    }

    fn close_input(&mut self) {
        self.input = None;
    }

    fn receive(&mut self, timeout: Duration) -> Option<Result<Vec<u8>, Trouble>> {
        let (start, mut is_late) = (Instant::now(), false);
        loop {
            if let Some(event) = self.take_line() {
                return Some(event);
            }
            let waited = start.elapsed();
            let rest = timeout.saturating_sub(waited);
            // Even with no time left, what has arrived is looked at once.
            if std::mem::replace(&mut is_late, rest.is_zero()) {
                return None;
            }
            let is_slow = waited >= PATIENCE;
            let (is_ended, is_flooded) = {
                let log = if is_slow { self.errors.read() } else { lock(&self.errors.log) };
                (log.is_ended, log.is_flooded)
            };
            if is_flooded {
                return Some(Err(Trouble::Flooded("error")));
            }
            let input = self.input.as_ref().filter(|_| !self.unsent.get_ref().is_empty());
            let pipes = [
                input.map(|input| (input.as_fd(), PollFlags::OUT)),
                self.output.as_ref().map(|output| (output.as_fd(), PollFlags::IN)),
                (is_slow && !is_ended).then(|| (self.errors.pipe.as_fd(), PollFlags::IN)),
            ];
            wait(pipes.into_iter().flatten(), if is_slow { rest } else { rest.min(PATIENCE) });
            self.write();
            self.read();
        }
    }

    fn log(&self, timeout: Duration, is_enough: impl Fn(&[u8]) -> bool) -> MutexGuard<'_, Log> {
        let start = Instant::now();
        let mut log = self.errors.read();
        // The lock stays, or the idle reader could take what we wait for.
        while let Some(rest) = timeout.checked_sub(start.elapsed())
            && !log.is_closed()
            && !is_enough(&log.bytes)
        {
            wait([(self.errors.pipe.as_fd(), PollFlags::IN)], rest);
            self.errors.read_into(&mut log);
        }
        log
    }
}

impl Polled {
    fn write(&mut self) {
        let rest = &self.unsent.get_ref()[self.unsent.position() as usize..];
        match self.input.as_mut().filter(|_| !rest.is_empty()).map(|input| input.write(rest)) {
            Some(Ok(count)) if count < rest.len() => {
                self.unsent.set_position(self.unsent.position() + count as u64);
            }
            Some(Err(error)) if is_temporary(&error) => {}
            _ => self.unsent = io::Cursor::default(),
        }
    }

    fn read(&mut self) {
        let Some(output) = &self.output else { return };
        self.received.reserve(1024);
        match rustix::io::read(output, spare_capacity(&mut self.received)) {
            Ok(1..) => {}
            Err(error) if is_temporary(&error.into()) => {}
            _ => self.output = None,
        }
    }

    /// The last line of all needs no line break.
    fn take_line(&mut self) -> Option<Result<Vec<u8>, Trouble>> {
        let length = match self.received[self.searched..].iter().position(|&byte| byte == b'\n') {
            Some(at) => self.searched + at + 1,
            None if self.received.len() >= FLOOD => return Some(Err(Trouble::Flooded("output"))),
            None if self.output.is_some() => {
                self.searched = self.received.len();
                return None;
            }
            None if self.received.is_empty() => return Some(Err(Trouble::Closed)),
            None => self.received.len(),
        };
        self.searched = 0;
        let rest = self.received.split_off(length);
        Some(Ok(std::mem::replace(&mut self.received, rest)))
    }
}

impl Errors {
    fn read(&self) -> MutexGuard<'_, Log> {
        let mut log = lock(&self.log);
        self.read_into(&mut log);
        log
    }

    /// Takes what the pipe holds, and says how much that was.
    fn read_into(&self, log: &mut Log) -> usize {
        let mut buffer = [std::mem::MaybeUninit::uninit(); CHUNK];
        match rustix::io::read(&self.pipe, &mut buffer) {
            Ok((bytes, _)) if !bytes.is_empty() => {
                log.add(bytes);
                return bytes.len();
            }
            Err(error) if is_temporary(&error.into()) => {}
            _ => log.is_ended = true,
        }
        0
    }
}

/// Keeps up with a writer for as long as that does not pause.
fn read_while_idle(errors: &Weak<Errors>) {
    loop {
        thread::sleep(IDLE_PULSE);
        while let Some(errors) = errors.upgrade()
            && errors.read_into(&mut lock(&errors.log)) >= CHUNK / 8
        {
            thread::sleep(Duration::from_micros(200));
        }
        if errors.strong_count() == 0 {
            return;
        }
    }
}

/// Says whether a pipe is ready. It returns early for a signal too, so callers look again.
pub(super) fn wait<'a>(
    pipes: impl IntoIterator<Item = (BorrowedFd<'a>, PollFlags)>,
    timeout: Duration,
) -> bool {
    let watch = |(pipe, flags)| PollFd::from_borrowed_fd(pipe, flags);
    let mut pipes: Vec<_> = pipes.into_iter().map(watch).collect();
    poll(&mut pipes, Timespec::try_from(timeout).ok().as_ref()).is_ok_and(|ready| ready > 0)
}

pub(super) fn is_temporary(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}
