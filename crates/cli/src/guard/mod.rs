//! Runs an interpreter under a deadline and a memory cap.
//!
//! The guard never stops anything by force. It sets a flag that the interpreter polls, and says
//! afterwards why it did.

mod memory;
mod output;
mod recycling;
mod watchdog;

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub use memory::Allocator;
pub(crate) use output::Output;
use refcheck_doctest::{Fault, Limits};

/// Watches over one interpreter, on the thread that made it.
pub(crate) struct Guard {
    alarm: Arc<Alarm>,
    /// What the thread held before the interpreter existed.
    baseline: memory::Baseline,
}

/// What one run may use.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub time: Option<Duration>,
    /// Bytes, including those that the interpreter has kept from earlier runs.
    pub memory: usize,
}

/// Why a run was told to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trip {
    Time(Duration),
    Memory(usize),
    /// It printed more than is kept, or its output has nowhere to go.
    Output,
    CtrlC,
}

/// Stops a run, from any thread.
#[derive(Default)]
pub(crate) struct Alarm {
    stop: Arc<AtomicBool>,
    cause: Mutex<Option<Trip>>,
}

impl Guard {
    /// Make the guard before its interpreter, and after dropping the one that it replaces.
    pub fn new() -> Self {
        Self { alarm: Arc::default(), baseline: memory::Baseline::now() }
    }

    /// The flag to give to the interpreter.
    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.alarm.stop.clone()
    }

    pub fn alarm(&self) -> Arc<Alarm> {
        self.alarm.clone()
    }

    /// Returns what `work` returns, and the first limit that it went past. After a trip the result
    /// may be incomplete, even if it looks fine.
    pub fn run<T>(&self, budget: Budget, work: impl FnOnce() -> T) -> (T, Option<Trip>) {
        self.alarm.clear();
        let deadline = budget.time.map(|time| watchdog::Deadline::set(&self.alarm, time));
        let (result, is_full) =
            memory::capped(&self.alarm.stop, self.baseline, budget.memory, work);
        drop(deadline);
        (result, is_full.then_some(Trip::Memory(budget.memory)).or(self.alarm.clear()))
    }

    /// Runs one example for an engine.
    pub fn example<T>(&self, limits: &Limits, work: impl FnOnce() -> T) -> Result<T, Fault> {
        match self.run(Budget { time: Some(limits.timeout), memory: limits.memory }, work) {
            (result, None) => Ok(result),
            (_, Some(Trip::Time(time))) => Err(Fault::TimeOut(time)),
            (_, Some(trip)) => Err(Fault::Limit(trip.to_string())),
        }
    }
}

impl Alarm {
    pub fn trip(&self, cause: Trip) {
        let mut first = lock(&self.cause);
        first.get_or_insert(cause);
        self.stop.store(true, Ordering::Relaxed);
    }

    fn clear(&self) -> Option<Trip> {
        let mut cause = lock(&self.cause);
        self.stop.store(false, Ordering::Relaxed);
        cause.take()
    }
}

impl fmt::Display for Trip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time(time) => Fault::TimeOut(*time).fmt(f),
            Self::Memory(bytes) => write!(f, "used more than {} MiB of memory", bytes >> 20),
            Self::Output => {
                write!(f, "wrote more than {} lines or {} MiB", output::LINES, output::BYTES >> 20)
            }
            Self::CtrlC => f.write_str("interrupted"),
        }
    }
}

/// Nothing here leaves its data half changed, so a lock is good even after a panic.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;
    use std::thread;

    use super::*;

    #[global_allocator]
    static ALLOCATOR: Allocator = Allocator;

    const MIB: usize = 1 << 20;
    const ROOMY: Budget = Budget { time: Some(Duration::from_secs(60)), memory: 64 * MIB };

    #[test]
    fn a_short_deadline_holds_after_a_long_one_and_leaves_no_trace() {
        let (guard, time) = (Guard::new(), Duration::from_millis(20));
        let stop = guard.stop_flag();
        assert_eq!(guard.run(ROOMY, || 1), (1, None));
        let spin = || {
            while !stop.load(Ordering::Relaxed) {
                thread::yield_now();
            }
        };
        assert_eq!(guard.run(Budget { time: Some(time), ..ROOMY }, spin).1, Some(Trip::Time(time)));
        assert_eq!(guard.run(ROOMY, || stop.load(Ordering::Relaxed)), (false, None));
    }

    #[test]
    fn memory_counts_what_is_kept_and_not_what_is_freed() {
        let guard = Guard::new();
        let take = || black_box(vec![0u8; 40 * MIB]);
        assert_eq!(guard.run(ROOMY, || (0..5).for_each(|_| drop(take()))).1, None);
        let (kept, trip) = guard.run(ROOMY, take);
        assert_eq!(trip, None);
        assert_eq!(guard.run(ROOMY, take).1, Some(Trip::Memory(64 * MIB)));
        drop(kept);
        assert_eq!(guard.run(ROOMY, take).1, None);
    }

    #[test]
    fn a_cap_ends_with_its_work_also_after_a_panic_or_inside_another() {
        let take = || drop(black_box(vec![0u8; 100 * MIB]));
        let (outer, inner) = (Guard::new(), Guard::new());
        let panics = std::panic::AssertUnwindSafe(|| inner.run(ROOMY, || panic!("on purpose")));
        assert!(std::panic::catch_unwind(panics).is_err());
        take();
        assert!(!inner.stop_flag().load(Ordering::Relaxed));
        let nested = || {
            assert_eq!(inner.run(ROOMY, || ()).1, None);
            take();
        };
        assert_eq!(outer.run(ROOMY, nested).1, Some(Trip::Memory(64 * MIB)));
    }

    #[test]
    fn another_threads_memory_does_not_count() {
        let elsewhere = || thread::spawn(|| black_box(vec![0u8; 100 * MIB]).len()).join().unwrap();
        assert_eq!(Guard::new().run(ROOMY, elsewhere), (100 * MIB, None));
    }

    #[test]
    fn the_longest_timeout_does_not_overflow_the_clock() {
        assert_eq!(Guard::new().run(Budget { time: Some(Duration::MAX), ..ROOMY }, || ()).1, None);
    }
}
