//! A child process that answers a line with a line.

use std::io;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::family::{Apart, Family};
use crate::pipes::{Native, Pipes};
use crate::trouble::Trouble;

const TAIL_BYTES: usize = 2000;
const TAIL_LINES: usize = 15;

/// How often to look whether the child died while something that it started holds its pipes open.
const PULSE: Duration = Duration::from_millis(100);

/// How long to wait for what should follow at once.
const GRACE: Duration = Duration::from_millis(500);

/// A running child. Dropping it ends the child and all that it started.
pub struct Child {
    /// Taken when the child is stopped.
    family: Option<Family>,
    pipes: Native,
    /// Whether a request is unanswered.
    busy: bool,
}

impl Child {
    /// Starts `command` with all three streams piped.
    pub fn spawn(mut command: Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (family, (Some(stdin), Some(stdout), Some(stderr))) =
            Family::spawn(command, Apart::Session)?
        else {
            unreachable!("all three streams are piped");
        };
        Ok(Self { family: Some(family), pipes: Native::new(stdin, stdout, stderr)?, busy: false })
    }

    /// Sends `line` and waits for one.
    pub fn exchange(&mut self, line: String, timeout: Duration) -> Result<Vec<u8>, Trouble> {
        self.exchange_while(line, timeout, || true)
    }

    /// The same, for as long as the answer `is_wanted`. Once it is not, the child counts as closed,
    /// and may leave by itself at the end of its input.
    pub fn exchange_while(
        &mut self,
        line: String,
        timeout: Duration,
        is_wanted: impl Fn() -> bool,
    ) -> Result<Vec<u8>, Trouble> {
        self.pipes.send(line + "\n");
        self.receive(timeout, is_wanted)
    }

    /// Sends `line`, and passes over what comes until a line ends with `end`.
    pub fn exchange_until(
        &mut self,
        line: String,
        end: &[u8],
        timeout: Duration,
    ) -> Result<(), Trouble> {
        let start = Instant::now();
        let mut answer = self.exchange(line, timeout)?;
        while !answer.trim_ascii_end().ends_with(end) {
            let rest = timeout.checked_sub(start.elapsed()).ok_or(Trouble::Hung(timeout))?;
            answer = self.receive(rest, || true)?;
        }
        Ok(())
    }

    fn receive(
        &mut self,
        timeout: Duration,
        is_wanted: impl Fn() -> bool,
    ) -> Result<Vec<u8>, Trouble> {
        let start = Instant::now();
        self.busy = true;
        let family = self.family.as_ref().ok_or(Trouble::Closed)?;
        let mut exit = None;
        loop {
            match self.pipes.receive(timeout.saturating_sub(start.elapsed()).min(PULSE)) {
                Some(Ok(line)) => {
                    self.busy = false;
                    return Ok(line);
                }
                Some(Err(Trouble::Closed)) => {
                    return Err(self.await_exit().map_or(Trouble::Closed, Trouble::Died));
                }
                Some(Err(trouble)) => return Err(trouble),
                None if !is_wanted() => {
                    self.busy = false;
                    return Err(Trouble::Closed);
                }
                None => match exit {
                    Some(status) => return Err(Trouble::Died(status)),
                    None if start.elapsed() >= timeout => return Err(Trouble::Hung(timeout)),
                    // One more round lets a last reply arrive.
                    None => exit = family.status(),
                },
            }
        }
    }

    /// Takes what the child wrote to its standard error before `end`, which it writes there ahead
    /// of each answer.
    pub fn take_log(&mut self, end: &[u8], timeout: Duration) -> Result<Vec<u8>, Trouble> {
        let find = |log: &[u8]| log.windows(end.len()).rposition(|window| window == end);
        let mut log = self.pipes.log(timeout, |log| find(log).is_some());
        let length = find(&log.bytes).ok_or(Trouble::Closed)?;
        Ok(log.bytes.drain(..length + end.len()).take(length).collect())
    }

    /// Forgets all but the end of the child's standard error.
    pub fn trim_log(&mut self) {
        let bytes = &mut self.pipes.log(Duration::ZERO, |_| true).bytes;
        bytes.drain(..bytes.len().saturating_sub(TAIL_BYTES));
    }

    /// Whether it is certain that all that the child started has ended.
    pub fn is_alone(&self) -> bool {
        self.family.as_ref().is_some_and(Family::is_child_alone)
    }

    /// Kills the child and all that it started, and returns the end of its standard error.
    pub fn stop(&mut self) -> String {
        self.pipes.close_input();
        let was_running = self.family.take().is_some();
        let bytes = &self.pipes.log(GRACE, |_| !was_running).bytes;
        let tail = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(TAIL_BYTES)..]);
        let lines: Vec<_> = tail.lines().collect();
        lines[lines.len().saturating_sub(TAIL_LINES)..].join("\n")
    }

    fn await_exit(&self) -> Option<ExitStatus> {
        let (family, start) = (self.family.as_ref()?, Instant::now());
        loop {
            match family.status() {
                None if start.elapsed() < GRACE => thread::sleep(Duration::from_micros(300)),
                status => return status,
            }
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // The end of its input lets an idle child leave by itself, and write what it still holds.
        self.pipes.close_input();
        if !self.busy {
            self.await_exit();
        }
    }
}
