//! One thread for the deadlines of all guards. It starts with the first deadline.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Alarm, Trip, lock};

static SCHEDULE: Mutex<Schedule> =
    Mutex::new(Schedule { entries: Vec::new(), wakes_at: None, is_watched: false });
static CHANGED: Condvar = Condvar::new();

/// Trips an alarm when its time is up, unless it is dropped before.
pub(super) struct Deadline<'a>(&'a Arc<Alarm>);

struct Schedule {
    entries: Vec<Entry>,
    wakes_at: Option<Instant>,
    is_watched: bool,
}

struct Entry {
    due: Instant,
    time: Duration,
    alarm: Arc<Alarm>,
}

impl<'a> Deadline<'a> {
    pub fn set(alarm: &'a Arc<Alarm>, time: Duration) -> Self {
        let Some(due) = Instant::now().checked_add(time) else { return Self(alarm) };
        let mut schedule = lock(&SCHEDULE);
        schedule.entries.push(Entry { due, time, alarm: alarm.clone() });
        if !schedule.is_watched {
            thread::spawn(watch);
            schedule.is_watched = true;
        }
        // Usually the thread already sleeps until an earlier deadline, and no system call is made.
        if schedule.wakes_at.is_none_or(|wakes_at| due < wakes_at) {
            schedule.wakes_at = Some(due);
            CHANGED.notify_one();
        }
        Self(alarm)
    }
}

impl Drop for Deadline<'_> {
    fn drop(&mut self) {
        lock(&SCHEDULE).entries.retain(|entry| !Arc::ptr_eq(&entry.alarm, self.0));
    }
}

/// Trips alarms while it holds the lock, so a dropped deadline can never hit a later run.
fn watch() {
    let mut schedule = lock(&SCHEDULE);
    loop {
        let now = Instant::now();
        for entry in schedule.entries.extract_if(.., |entry| entry.due <= now) {
            entry.alarm.trip(Trip::Time(entry.time));
        }
        let planned = schedule.wakes_at.filter(|&wakes_at| wakes_at > now);
        schedule.wakes_at = schedule.entries.iter().map(|entry| entry.due).chain(planned).min();
        schedule = match schedule.wakes_at {
            Some(due) => {
                CHANGED.wait_timeout(schedule, due - now).unwrap_or_else(PoisonError::into_inner).0
            }
            None => CHANGED.wait(schedule).unwrap_or_else(PoisonError::into_inner),
        };
    }
}
