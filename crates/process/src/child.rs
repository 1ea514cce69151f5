//! A child process that answers a line with a line.
//!
//! Each of its pipes has a thread, so a child that never reads or never stops writing cannot block
//! the runner.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::family::{Apart, Family, lock};
use crate::trouble::{FLOOD, Trouble};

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
    requests: Option<Sender<String>>,
    events: Receiver<Result<Vec<u8>, Trouble>>,
    log: Arc<(Mutex<Log>, Condvar)>,
    /// Whether a request is unanswered.
    busy: bool,
}

/// What the child wrote to its standard error since the last request was answered.
#[derive(Default)]
struct Log {
    bytes: Vec<u8>,
    is_closed: bool,
}

impl Child {
    /// Starts `command` with all three streams piped.
    pub fn spawn(mut command: Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (family, (Some(mut stdin), Some(stdout), Some(stderr))) =
            Family::spawn(command, Apart::Session)?
        else {
            unreachable!("all three streams are piped");
        };
        let (requests, pending) = mpsc::channel::<String>();
        let (sender, events) = mpsc::sync_channel(1);
        let log = Arc::default();
        let (log_sender, shared_log) = (sender.clone(), Arc::clone(&log));
        thread::spawn(move || pending.iter().try_for_each(|line| stdin.write_all(line.as_bytes())));
        thread::spawn(move || read_replies(stdout, &sender));
        thread::spawn(move || read_log(stderr, &shared_log, &log_sender));
        Ok(Self { family: Some(family), requests: Some(requests), events, log, busy: false })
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
        let start = Instant::now();
        self.busy = true;
        // A child that has stopped reading is found out below.
        let _ = self.requests.as_ref().ok_or(Trouble::Closed)?.send(line + "\n");
        let mut exit = None;
        loop {
            match self.events.recv_timeout(timeout.saturating_sub(start.elapsed()).min(PULSE)) {
                Ok(Ok(line)) => {
                    self.busy = false;
                    return Ok(line);
                }
                Ok(Err(Trouble::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                    return Err(self.await_exit().map_or(Trouble::Closed, Trouble::Died));
                }
                Ok(Err(trouble)) => return Err(trouble),
                Err(RecvTimeoutError::Timeout) if !is_wanted() => {
                    self.busy = false;
                    return Err(Trouble::Closed);
                }
                Err(RecvTimeoutError::Timeout) => match exit {
                    Some(status) => return Err(Trouble::Died(status)),
                    None if start.elapsed() >= timeout => return Err(Trouble::Hung(timeout)),
                    // One more round lets a last reply arrive.
                    None => exit = self.family.as_ref().and_then(Family::status),
                },
            }
        }
    }

    /// Takes what the child wrote to its standard error before `end`, which it writes there ahead
    /// of each answer.
    pub fn take_log(&mut self, end: &[u8], timeout: Duration) -> Result<Vec<u8>, Trouble> {
        let (log, news) = &*self.log;
        let find = |log: &Log| log.bytes.windows(end.len()).rposition(|window| window == end);
        let is_pending = |log: &mut Log| !log.is_closed && find(log).is_none();
        let waited = news.wait_timeout_while(lock(log), timeout, is_pending);
        let (mut log, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let length = find(&log).ok_or(Trouble::Closed)?;
        Ok(log.bytes.drain(..length + end.len()).take(length).collect())
    }

    /// Forgets all but the end of the child's standard error.
    pub fn trim_log(&mut self) {
        let bytes = &mut lock(&self.log.0).bytes;
        bytes.drain(..bytes.len().saturating_sub(TAIL_BYTES));
    }

    /// Kills the child and all that it started, and returns the end of its standard error.
    pub fn stop(&mut self) -> String {
        self.requests = None;
        let (log, news) = &*self.log;
        if self.family.take().is_some() {
            drop(news.wait_timeout_while(lock(log), GRACE, |log| !log.is_closed));
        }
        let bytes = &lock(log).bytes;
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
        if self.requests.take().is_some() && !self.busy {
            self.await_exit();
        }
    }
}

fn read_replies(stdout: impl Read, events: &SyncSender<Result<Vec<u8>, Trouble>>) {
    let mut reader = BufReader::new(stdout);
    let trouble = loop {
        let mut line = Vec::new();
        match reader.by_ref().take(FLOOD as u64).read_until(b'\n', &mut line) {
            Ok(0) | Err(_) => break Trouble::Closed,
            Ok(FLOOD) => break Trouble::Flooded("output"),
            Ok(_) if events.send(Ok(line)).is_err() => return,
            Ok(_) => {}
        }
    };
    let _ = events.send(Err(trouble));
}

fn read_log(
    mut stderr: impl Read,
    (log, news): &(Mutex<Log>, Condvar),
    events: &SyncSender<Result<Vec<u8>, Trouble>>,
) {
    let mut buffer = vec![0; 1 << 16];
    while let Ok(count @ 1..) = stderr.read(&mut buffer) {
        let mut log = lock(log);
        log.bytes.extend(&buffer[..count]);
        if log.bytes.len() > FLOOD {
            let _ = events.try_send(Err(Trouble::Flooded("error")));
            break;
        }
        news.notify_one();
    }
    lock(log).is_closed = true;
    news.notify_one();
    // A pipe that we closed would end the child for another reason than its flood.
    let _ = io::copy(&mut stderr, &mut io::sink());
}
