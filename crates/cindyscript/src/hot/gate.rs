//! A place where machine code can take over, and when it is compiled.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cindyscript_native::{Code, Kinds};

use crate::vm::Jit;

/// The header of a loop, or the start of a function or an expression.
pub(super) struct Gate<R> {
    /// The kinds of what has been on the stack here.
    pub(super) stack: RefCell<Vec<Kinds>>,
    pub(super) code: RefCell<Option<Rc<Code<R>>>>,
    /// How many rounds the stepper has made since the last try to compile.
    pub(super) work: Cell<u32>,
    pub(super) tries: Cell<u32>,
    /// How much the unit had learnt by the last one.
    pub(super) lessons: Cell<u32>,
}

/// By so many rounds, the profile has seen the usual paths.
const FIRST_WAIT: u32 = 200;
/// An inner loop waits longer, since it is likely to be compiled with the outer one.
const INNER_WAIT: u32 = 3000;
/// [`Jit::Soon`] waits so many times less.
const HASTE: u32 = 50;

impl<R> Default for Gate<R> {
    fn default() -> Self {
        let (stack, code, work, tries, lessons) = Default::default();
        Self { stack, code, work, tries, lessons }
    }
}

impl<R> Gate<R> {
    /// Each wait is twice as long as the last, so compiling never takes most of the time.
    #[inline]
    pub(super) fn is_due(&self, is_root: bool, mode: Jit) -> bool {
        let wait = match (mode, self.tries.get()) {
            (Jit::Always, 0) => 0,
            (Jit::Always, tries) => 1 << (tries - 1).min(24),
            (_, 0) if !is_root => INNER_WAIT,
            (_, tries) => FIRST_WAIT << tries.min(20),
        };
        self.work.get() >= if mode == Jit::Soon { wait / HASTE } else { wait }
    }

    #[inline]
    pub(super) fn count_work(&self) {
        self.work.set(self.work.get().saturating_add(1));
    }
}
