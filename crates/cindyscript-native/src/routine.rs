//! Work of the interpreter that code calls directly, through a function made for that very closure.
#![allow(unsafe_code)]

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

/// The status of a step that is done, and of a function that has returned.
pub(crate) const DONE: usize = 0;
pub(crate) const LEAVE: usize = 1;

/// The state that scripts run on.
pub trait Machine {
    /// Keeps what a step unwound with, until there is no native frame in its way.
    fn fail(&mut self, cause: Box<dyn Any + Send>);

    /// Whether it keeps such a thing.
    fn has_failed(&self) -> bool;

    /// Goes on unwinding with it, if so.
    fn go_on_unwinding(&mut self);
}

/// Gives the result for some operands without its step's scope, or else changes nothing.
pub struct Routine<M, V> {
    closure: Box<dyn Any>,
    /// The closure's only caller, into which it is inlined for that reason.
    function: unsafe extern "C" fn(&mut M, *const (), *mut V, usize) -> usize,
}

/// How code calls a routine. It is good for as long as that lives.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub(crate) function: usize,
    pub(crate) closure: usize,
}

impl<M: Machine, V: Default> Routine<M, V> {
    /// `work` may take the operands.
    pub fn new<F: Fn(&mut M, &mut [V]) -> Option<V> + 'static>(work: F) -> Self {
        Self { closure: Box::new(work), function: call::<M, V, F> }
    }

    /// Calls it from the interpreter. With a result, it has taken the operands.
    #[inline]
    pub fn run(&self, machine: &mut M, operands: &mut [V]) -> Option<V> {
        let (mut room, count) = (V::default(), operands.len());
        let first = if count == 0 { &raw mut room } else { operands.as_mut_ptr() };
        // SAFETY: the function is the one for this closure. The operands that it drops are made anew.
        unsafe {
            if (self.function)(machine, (&raw const *self.closure).cast(), first, count) != DONE {
                machine.go_on_unwinding();
                return None;
            }
            (1..count).for_each(|position| first.add(position).write(V::default()));
            Some(first.replace(V::default()))
        }
    }

    /// See [`Link`].
    pub fn link(&self) -> Link {
        let function = (self.function as *const ()).expose_provenance();
        Link { function, closure: (&raw const *self.closure).expose_provenance() }
    }
}

unsafe extern "C" fn call<M: Machine, V, F: Fn(&mut M, &mut [V]) -> Option<V>>(
    machine: &mut M,
    closure: *const (),
    first: *mut V,
    count: usize,
) -> usize {
    // SAFETY: callers pass the routine's own closure, and operands as that function asks for them.
    unsafe {
        let work = &*closure.cast::<F>();
        replace_operands(
            machine,
            first,
            count,
            #[inline(always)]
            |machine, operands| work(machine, operands),
        )
    }
}

/// Replaces the operands by the result. If the code must leave, they stay.
///
/// # Safety
///
/// The operands are valid, and are not used again if there is a result. There is room for that.
#[inline(always)]
pub(crate) unsafe fn replace_operands<M: Machine, V>(
    machine: &mut M,
    first: *mut V,
    count: usize,
    work: impl FnOnce(&mut M, &mut [V]) -> Option<V>,
) -> usize {
    // SAFETY: the caller's promise.
    let run = || unsafe {
        let operands = slice::from_raw_parts_mut(first, count);
        let Some(result) = work(machine, operands) else { return LEAVE };
        operands.iter_mut().for_each(|operand| ptr::drop_in_place(operand));
        first.write(result);
        DONE
    };
    catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|cause| {
        machine.fail(cause);
        LEAVE
    })
}
