//! A thread for each pipe, where the system cannot poll them.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{ChildStderr, ChildStdin, ChildStdout};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::{CHUNK, Log, Pipes};
use crate::family::lock;
use crate::trouble::{FLOOD, Trouble};

type Event = Result<Vec<u8>, Trouble>;

pub(crate) struct Threaded {
    requests: Option<Sender<String>>,
    events: Receiver<Event>,
    log: Arc<(Mutex<Log>, Condvar)>,
}

impl Pipes for Threaded {
    fn new(mut input: ChildStdin, output: ChildStdout, errors: ChildStderr) -> io::Result<Self> {
        let (requests, pending) = mpsc::channel::<String>();
        let (sender, events) = mpsc::sync_channel(1);
        let log = Arc::default();
        let (log_sender, shared_log) = (sender.clone(), Arc::clone(&log));
        thread::spawn(move || pending.iter().try_for_each(|line| input.write_all(line.as_bytes())));
        thread::spawn(move || read_replies(output, &sender));
        thread::spawn(move || read_log(errors, &shared_log, &log_sender));
        Ok(Self { requests: Some(requests), events, log })
    }

    fn send(&mut self, line: String) {
        let _ = self.requests.as_ref().map(|requests| requests.send(line));
    }

    fn close_input(&mut self) {
        self.requests = None;
    }

    fn receive(&mut self, timeout: Duration) -> Option<Event> {
        match self.events.recv_timeout(timeout) {
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Disconnected) => Some(Err(Trouble::Closed)),
            Err(RecvTimeoutError::Timeout) => None,
        }
    }

    fn log(&self, timeout: Duration, is_enough: impl Fn(&[u8]) -> bool) -> MutexGuard<'_, Log> {
        let (log, news) = &*self.log;
        let is_pending = |log: &mut Log| !log.is_closed() && !is_enough(&log.bytes);
        let waited = news.wait_timeout_while(lock(log), timeout, is_pending);
        waited.unwrap_or_else(PoisonError::into_inner).0
    }
}

fn read_replies(output: ChildStdout, events: &SyncSender<Event>) {
    let mut reader = BufReader::new(output);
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
    mut errors: ChildStderr,
    (log, news): &(Mutex<Log>, Condvar),
    events: &SyncSender<Event>,
) {
    let mut buffer = vec![0; CHUNK];
    while let Ok(count @ 1..) = errors.read(&mut buffer) {
        let mut log = lock(log);
        log.add(&buffer[..count]);
        if log.is_flooded {
            let _ = events.try_send(Err(Trouble::Flooded("error")));
        }
        news.notify_one();
    }
    lock(log).is_ended = true;
    news.notify_one();
}
