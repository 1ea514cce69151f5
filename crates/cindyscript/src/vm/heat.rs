//! Finds the code that is worth more than closures. The layer `hot` takes it from there.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// When scripts are turned into machine code. What they do is the same in any case.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// Never. So it is also without the feature `jit`, and where the system does not allow it.
    Off,
    /// The loops and functions that run often.
    #[default]
    Hot,
    /// Everything at its first use. This is slow, and meant for testing.
    Always,
    /// As `Hot`, but after a few rounds, and also where it does not pay. This is for the fuzzer.
    #[doc(hidden)]
    Soon,
}

/// By so many rounds or calls, closures have taken about as long as compiling would.
const HOT: i64 = 3000;

/// How often a loop, a function or an expression has run.
#[derive(Default)]
pub(crate) struct Heat {
    count: Cell<i64>,
    /// What it was lowered to.
    pub(crate) unit: RefCell<Option<Weak<dyn Any>>>,
    /// How often it was.
    pub(crate) lowerings: Cell<u32>,
    /// The address of a function's machine code, or zero.
    pub(crate) entry: Cell<usize>,
}

/// Counts the changes to anything that lowered code takes for granted.
#[derive(Default, Clone)]
pub(crate) struct Epoch(Rc<Cell<u64>>);

pub(crate) struct Tiering {
    mode: Jit,
    threshold: i64,
    pub(crate) epoch: Epoch,
    /// How many pieces of machine code have been made.
    pub(crate) compilations: usize,
    /// The address of the stop flag, for machine code.
    pub(crate) stop: usize,
    /// What a script is unwinding with, while native frames are in the way.
    pub(crate) failure: Option<Box<dyn Any + Send>>,
}

impl Heat {
    /// Counts so many runs, and says whether it is hot now.
    #[inline(always)]
    pub(crate) fn warm(&self, tiering: &Tiering, runs: u32) -> bool {
        self.count.set(self.count.get() + i64::from(runs));
        self.count.get() >= tiering.threshold
    }

    /// Makes it hot again only after so many times the usual wait.
    pub(crate) fn cool(&self, waits: i64) {
        self.count.set(HOT.saturating_sub(waits.saturating_mul(HOT)));
    }
}

impl Epoch {
    #[inline]
    pub(crate) fn get(&self) -> u64 {
        self.0.get()
    }

    pub(crate) fn advance(&self) {
        self.0.set(self.0.get() + 1);
    }
}

impl Tiering {
    pub(super) fn new() -> Self {
        Self {
            mode: Jit::Off,
            threshold: i64::MAX,
            epoch: Epoch::default(),
            compilations: 0,
            stop: 0,
            failure: None,
        }
    }

    pub(crate) fn mode(&self) -> Jit {
        self.mode
    }

    pub(crate) fn set_mode(&mut self, mode: Jit) {
        self.mode = mode;
        self.threshold = match mode {
            Jit::Off => i64::MAX,
            Jit::Hot => HOT,
            Jit::Soon => 8,
            Jit::Always => 0,
        };
    }
}
