//! Stops a program that has blown up.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::thread;
use std::time::Duration;

/// It looks at the clock by itself, since waking it for each program would take longer than most do.
const TICK: Duration = Duration::from_millis(5);

pub struct Watchdog {
    stop: Arc<AtomicBool>,
    ticks_left: Arc<AtomicU32>,
}

impl Watchdog {
    pub fn new() -> Self {
        let (stop, ticks_left) = (Arc::<AtomicBool>::default(), Arc::<AtomicU32>::default());
        let (flag, ticks) = (Arc::clone(&stop), Arc::downgrade(&ticks_left));
        thread::spawn(move || {
            while let Some(ticks) = ticks.upgrade() {
                if ticks.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)) == Ok(1) {
                    flag.store(true, Relaxed);
                }
                drop(ticks);
                thread::sleep(TICK);
            }
        });
        Self { stop, ticks_left }
    }

    /// A flag that is set after about so long.
    pub fn start(&self, patience: Duration) -> Arc<AtomicBool> {
        self.ticks_left.store(1 + patience.div_duration_f32(TICK) as u32, Relaxed);
        self.stop.store(false, Relaxed);
        Arc::clone(&self.stop)
    }
}
