//! Ends a script that runs too long, too deep or too large.
//!
//! Such a script ends by unwinding. That keeps a `Result` out of every step of the interpreter, and
//! lets drop guards restore the variables.

use std::cell::Cell;
use std::mem::offset_of;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Error, ErrorKind};

/// How deep calls may nest.
pub(crate) const MAX_CALL_DEPTH: u32 = 100_000;
/// How many items a list may have, and how many one call may create.
pub(crate) const MAX_LIST_LENGTH: usize = 30_000_000;
/// How many UTF-16 units a string may have.
pub(crate) const MAX_TEXT_LENGTH: usize = 100_000_000;

/// The stack that is always left for the work between two checks.
const STACK_RESERVE: usize = 512 << 10;
const STACK_SEGMENT: usize = 8 << 20;
/// With this many segments the stack has 1 GiB.
const MAX_STACK_SEGMENTS: u32 = 128;

/// Ends the script with `error`.
#[cold]
pub(crate) fn abort(error: Error) -> ! {
    resume_unwind(Box::new(error))
}

/// Ends the script because it passed a limit.
#[cold]
pub(crate) fn exceeded(message: &str) -> ! {
    abort(Error::new(ErrorKind::Limit, message))
}

/// Runs `work`, which may [`abort`]. A real panic passes through.
pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        *payload.downcast::<Error>().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

/// `count` as the length of a list that is about to be made. NaN and negative counts are zero.
#[inline]
pub(crate) fn list_length(count: f64) -> usize {
    check_list_length(count as usize);
    count as usize
}

#[inline]
pub(crate) fn check_list_length(length: usize) {
    if length > MAX_LIST_LENGTH {
        too_long("list", MAX_LIST_LENGTH, "items");
    }
}

#[inline]
pub(crate) fn check_text_length(length: usize) {
    if length > MAX_TEXT_LENGTH {
        too_long("string", MAX_TEXT_LENGTH, "characters");
    }
}

#[cold]
#[inline(never)]
fn too_long(kind: &str, most: usize, parts: &str) -> ! {
    exceeded(&format!("A {kind} would have more than {most} {parts}"))
}

/// Runs one level of a recursion that must not fail, such as dropping a nested value.
#[inline]
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_RESERVE / 2, STACK_SEGMENT, work)
}

/// Watches the stop flag and the stack.
#[derive(Clone)]
pub(crate) struct Watch {
    pub(crate) stop: Arc<AtomicBool>,
    stack: Cell<Stack>,
}

#[derive(Clone, Copy)]
pub(crate) struct Stack {
    /// Below this address, the stack must be measured again.
    floor: usize,
    segments: u32,
}

impl Default for Watch {
    fn default() -> Self {
        Self { stop: Arc::default(), stack: Cell::new(Stack::UNMEASURED) }
    }
}

impl Watch {
    /// Where machine code finds the address below which the stack must be measured again.
    pub(crate) const FLOOR: usize = offset_of!(Self, stack) + offset_of!(Stack, floor);

    /// Ends the script if it was told to stop. Every loop that a script can make long calls this.
    #[inline(always)]
    pub(crate) fn check(&self) {
        if self.stop.load(Ordering::Relaxed) {
            interrupted();
        }
    }

    /// Runs one level of a recursion that a script can make deep.
    #[inline]
    pub(crate) fn descend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.check();
        if self.has_stack() {
            return work();
        }
        self.stack().extend(|extended| {
            let before = self.replace_stack(extended);
            let result = work();
            self.replace_stack(before);
            result
        })
    }

    #[inline(always)]
    pub(crate) fn has_stack(&self) -> bool {
        stack_address() > self.stack.get().floor
    }

    pub(crate) fn stack(&self) -> Stack {
        self.stack.get()
    }

    pub(crate) fn replace_stack(&self, stack: Stack) -> Stack {
        self.stack.replace(stack)
    }
}

impl Stack {
    pub(crate) const UNMEASURED: Self = Self { floor: usize::MAX, segments: 0 };

    /// Runs `work` with room to spare, on a new segment if need be.
    #[cold]
    pub(crate) fn extend<T>(self, work: impl FnOnce(Self) -> T) -> T {
        if self.segments >= MAX_STACK_SEGMENTS {
            exceeded("Calls or values are nested too deeply");
        }
        stacker::maybe_grow(2 * STACK_RESERVE, STACK_SEGMENT, || {
            let usable = stacker::remaining_stack().unwrap_or(0).saturating_sub(STACK_RESERVE);
            work(Self {
                floor: stack_address().saturating_sub(usable),
                segments: self.segments + 1,
            })
        })
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[cold]
#[inline(never)]
fn interrupted() -> ! {
    abort(Error::new(ErrorKind::Interrupted, "The script was interrupted"))
}
