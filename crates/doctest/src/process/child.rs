//! A child process that answers a line with a line, and is trusted with nothing.
//!
//! Each of its pipes has a thread, so a child that never reads or never stops writing cannot block
//! the runner.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::family;

const FLOOD_MEGABYTES: usize = 64;
const FLOOD: usize = FLOOD_MEGABYTES << 20;
const TAIL_BYTES: usize = 2000;
const TAIL_LINES: usize = 15;

/// How often to look whether the child died while something that it started holds its pipes open.
const PULSE: Duration = Duration::from_millis(200);

pub(crate) struct Child {
    process: std::process::Child,
    requests: Option<Sender<String>>,
    events: Receiver<Event>,
    log: Arc<Mutex<Log>>,
    /// Taken when the child is stopped.
    log_reader: Option<JoinHandle<()>>,
    /// Whether a request is unanswered.
    busy: bool,
}

/// What a child did in place of answering.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Trouble {
    #[error("hung: it timed out after {} s", .0.as_secs_f64())]
    Hung(Duration),
    #[error("died ({0})")]
    Died(ExitStatus),
    #[error("closed its standard output")]
    Closed,
    #[error("flooded its standard {0} with over {FLOOD_MEGABYTES} MB")]
    Flooded(&'static str),
}

enum Event {
    Line(Vec<u8>),
    Trouble(Trouble),
}

/// The end of the child's standard error, and how much it wrote there since the last request.
#[derive(Default)]
struct Log {
    tail: Vec<u8>,
    written: usize,
}

impl Child {
    pub(crate) fn spawn(command: &mut Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = family::spawn(command)?;
        let (Some(mut stdin), Some(stdout), Some(stderr)) =
            (process.stdin.take(), process.stdout.take(), process.stderr.take())
        else {
            unreachable!("all three streams are piped");
        };
        let (requests, pending) = mpsc::channel::<String>();
        let (sender, events) = mpsc::sync_channel(1);
        let log = Arc::default();
        let (log_sender, shared_log) = (sender.clone(), Arc::clone(&log));
        thread::spawn(move || pending.iter().try_for_each(|line| stdin.write_all(line.as_bytes())));
        thread::spawn(move || read_replies(stdout, &sender));
        let log_reader = thread::spawn(move || read_log(stderr, &shared_log, &log_sender));
        let (requests, log_reader) = (Some(requests), Some(log_reader));
        Ok(Self { process, requests, events, log, log_reader, busy: false })
    }

    /// Sends one line and waits for one.
    pub(crate) fn exchange(&mut self, line: String, timeout: Duration) -> Result<Vec<u8>, Trouble> {
        let start = Instant::now();
        lock(&self.log).written = 0;
        self.busy = true;
        // A child that has stopped reading is found out below.
        let _ = self.requests.as_ref().ok_or(Trouble::Closed)?.send(line + "\n");
        let mut exit = None;
        loop {
            match self.events.recv_timeout(timeout.saturating_sub(start.elapsed()).min(PULSE)) {
                Ok(Event::Line(line)) => {
                    self.busy = false;
                    return Ok(line);
                }
                Ok(Event::Trouble(Trouble::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                    return Err(self.await_exit().map_or(Trouble::Closed, Trouble::Died));
                }
                Ok(Event::Trouble(trouble)) => return Err(trouble),
                Err(RecvTimeoutError::Timeout) => match exit {
                    Some(status) => return Err(Trouble::Died(status)),
                    None if start.elapsed() >= timeout => return Err(Trouble::Hung(timeout)),
                    // One more round lets a last reply arrive.
                    None => exit = self.process.try_wait().ok().flatten(),
                },
            }
        }
    }

    /// Kills the child and all that it started, and returns the end of its standard error.
    pub(crate) fn stop(&mut self) -> String {
        self.requests = None;
        if let Some(log_reader) = self.log_reader.take() {
            family::kill(&mut self.process);
            await_some(|| log_reader.is_finished().then_some(()));
        }
        let log = lock(&self.log);
        let tail = String::from_utf8_lossy(&log.tail);
        let lines: Vec<_> = tail.lines().collect();
        lines[lines.len().saturating_sub(TAIL_LINES)..].join("\n")
    }

    fn await_exit(&mut self) -> Option<ExitStatus> {
        await_some(|| self.process.try_wait().ok().flatten())
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // The end of its input lets an idle child leave by itself, and write what it still holds.
        if self.requests.take().is_some() && !self.busy {
            self.await_exit();
        }
        self.stop();
    }
}

/// Polls for up to half a second.
fn await_some<T>(mut poll: impl FnMut() -> Option<T>) -> Option<T> {
    (0..500).find_map(|_| {
        let result = poll();
        if result.is_none() {
            thread::sleep(Duration::from_millis(1));
        }
        result
    })
}

fn read_replies(stdout: impl Read, events: &SyncSender<Event>) {
    let mut reader = BufReader::new(stdout);
    let trouble = loop {
        let mut line = Vec::new();
        match reader.by_ref().take(FLOOD as u64).read_until(b'\n', &mut line) {
            Ok(0) | Err(_) => break Trouble::Closed,
            Ok(FLOOD) => break Trouble::Flooded("output"),
            Ok(_) if events.send(Event::Line(line)).is_err() => return,
            Ok(_) => {}
        }
    };
    let _ = events.send(Event::Trouble(trouble));
}

fn read_log(mut stderr: impl Read, log: &Mutex<Log>, events: &SyncSender<Event>) {
    let mut buffer = vec![0; 1 << 16];
    while let Ok(count @ 1..) = stderr.read(&mut buffer) {
        let mut log = lock(log);
        log.tail.extend(&buffer[count.saturating_sub(TAIL_BYTES)..count]);
        let surplus = log.tail.len().saturating_sub(TAIL_BYTES);
        log.tail.drain(..surplus);
        log.written += count;
        if log.written > FLOOD {
            let _ = events.try_send(Event::Trouble(Trouble::Flooded("error")));
        }
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
