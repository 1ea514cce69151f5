//! What code asks of the interpreter, and the functions through which it does.
//!
//! Unwinding cannot cross native frames. So each of these functions catches it, leaves it with the
//! machine, and returns a status, on which the code leaves.
//!
//! Invariant: code passes the machine and the unit that it was started and compiled with, and only
//! addresses of valid values, to which no reference lives. A value that it *gives* is not used again.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use crate::exit::{Departure, Exit};
use crate::kinds::Grid;
use crate::layout::{Layout, Tags, Words};
use crate::program::Program;
use crate::routine::{DONE, LEAVE, Machine, replace_operands};

/// The interpreter's side of a program: a *unit*.
///
/// # Safety
///
/// A value must have the layout of [`crate::Words`] and own one count of its object, if it has one.
/// [`Self::layout`] must be true. Every address in the program must be valid for as long as the unit
/// lives, a step's routine must be one for this machine and these values, and the program must keep to what [`crate::Op`] says about the stack. Unless it is opened, a
/// step must change no variable but its own place, and no shared object unless it stores into one.
pub unsafe trait Runtime: Sized {
    /// The state that scripts run on.
    type Machine: Machine;
    /// A value, which is `___` by default.
    type Value: Default + Clone;

    /// Where things are.
    fn layout(&self) -> &Layout;

    /// What it runs.
    fn program(&self) -> &Program;

    /// Performs a step without its scope. If that cannot be done, it changes nothing.
    fn attempt(
        &self,
        machine: &mut Self::Machine,
        step: usize,
        locals: Locals<Self::Value>,
        operands: &mut [Self::Value],
    ) -> Option<Self::Value>;

    /// Performs a step in its scope.
    fn open(
        &self,
        machine: &mut Self::Machine,
        step: usize,
        locals: Locals<Self::Value>,
        operands: &mut [Self::Value],
    ) -> Self::Value;

    /// Whether the functions are still those that the program was made for.
    fn is_current(&self, machine: &Self::Machine) -> bool;

    /// Runs the rest of a function whose code has left.
    fn resume(
        &self,
        machine: &mut Self::Machine,
        departure: Departure,
        stack: Vec<Self::Value>,
    ) -> Self::Value;

    /// Tells the machine that it was this step that failed, unless it knows of one further in.
    fn blame(&self, machine: &mut Self::Machine, step: usize);

    /// A new list of these numbers. It must not unwind.
    fn pack(grid: Grid, numbers: &[f64]) -> Self::Value;

    /// Readies a value for being assigned to a variable. It must not unwind.
    fn prepare_assignment(value: &Self::Value);
}

/// The part of the stack below a step's operands.
pub struct Locals<'a, V> {
    first: *mut V,
    count: usize,
    stack: PhantomData<&'a mut [V]>,
}

impl<'a, V> From<&'a mut [V]> for Locals<'a, V> {
    #[inline]
    fn from(values: &'a mut [V]) -> Self {
        Self { first: values.as_mut_ptr(), count: values.len(), stack: PhantomData }
    }
}

impl<V> Locals<'_, V> {
    /// The step's own place, or in an opened step one of its bindings. Code keeps the rest elsewhere,
    /// and a [`Runtime`] must not ask for it.
    #[inline]
    pub fn at(&mut self, position: usize) -> &mut V {
        assert!(position < self.count);
        // SAFETY: it is in bounds, and code has written those values that the runtime may ask for.
        unsafe { &mut *self.first.add(position) }
    }
}

/// The addresses of the functions below, for one runtime.
pub(crate) struct Helpers {
    pub attempt: usize,
    pub open: usize,
    pub leave_loop: usize,
    pub leave_function: usize,
    pub release: usize,
    pub assign: usize,
    /// For each of [`Grid::ALL`].
    pub pack: [usize; 6],
    pub same_units: usize,
}

impl Helpers {
    pub fn of<R: Runtime>() -> Self {
        let address = |function: *const ()| function.expose_provenance();
        Self {
            attempt: address(attempt::<R> as _),
            open: address(open::<R> as _),
            leave_loop: address(leave_loop::<R> as _),
            leave_function: address(leave_function::<R> as _),
            release: address(release::<R> as _),
            assign: address(assign::<R> as _),
            pack: [
                pack::<R, 0>,
                pack::<R, 1>,
                pack::<R, 2>,
                pack::<R, 3>,
                pack::<R, 4>,
                pack::<R, 5>,
            ]
            .map(|function| address(function as _)),
            same_units: address(same_units as _),
        }
    }
}

/// Replaces the operands, which start at `base`, by the result. If the code must leave, they stay.
unsafe extern "C" fn attempt<R: Runtime>(
    machine: &mut R::Machine,
    unit: &R,
    step: usize,
    frame: *mut R::Value,
    base: usize,
    count: usize,
) -> usize {
    let locals = Locals { first: frame, count: base, stack: PhantomData };
    let work = |machine: &mut _, operands: &mut _| unit.attempt(machine, step, locals, operands);
    // SAFETY: by the invariant the operands are valid, and given if there is a result. The frame has
    // room for that.
    unsafe { replace_operands(machine, frame.add(base), count, work) }
}

/// Replaces the operands by the result, which is `___` after a failure.
unsafe extern "C" fn open<R: Runtime>(
    machine: &mut R::Machine,
    unit: &R,
    step: usize,
    frame: *mut R::Value,
    base: usize,
    count: usize,
) -> usize {
    let locals = Locals { first: frame, count: base, stack: PhantomData };
    // SAFETY: as in `attempt`.
    unsafe {
        let operands = slice::from_raw_parts_mut(frame.add(base), count);
        let result = catch_unwind(AssertUnwindSafe(|| unit.open(machine, step, locals, operands)));
        ptr::drop_in_place(operands);
        finish(machine, unit, result, frame.add(base))
    }
}

/// Rebuilds the stack in `stack`, and returns what [`crate::Code::run_loop`] needs to know.
unsafe extern "C" fn leave_loop<R: Runtime>(
    machine: &mut R::Machine,
    unit: &R,
    exit: &Exit,
    frame: *mut R::Value,
    stack: *mut R::Value,
    blamed: usize,
) -> usize {
    note_blame(machine, unit, exit, blamed);
    // SAFETY: the code wrote the frame for this exit, and `stack` has room for the program's height.
    unsafe { exit.rebuild(frame, stack, R::pack) };
    ptr::from_ref(exit).expose_provenance()
}

/// Has the interpreter finish the function, and writes its result.
unsafe extern "C" fn leave_function<R: Runtime>(
    machine: &mut R::Machine,
    unit: &R,
    exit: &Exit,
    frame: *mut R::Value,
    result: *mut R::Value,
    blamed: usize,
) -> usize {
    note_blame(machine, unit, exit, blamed);
    let mut stack = Vec::with_capacity(unit.program().height);
    // SAFETY: as in `leave_loop`. The caller gave its arguments, and left room for the result.
    unsafe {
        exit.rebuild(frame, stack.as_mut_ptr(), R::pack);
        stack.set_len(exit.height());
        if machine.has_failed() {
            result.write(R::Value::default());
            return LEAVE;
        }
        let rest = AssertUnwindSafe(|| unit.resume(machine, exit.departure(), stack));
        let outcome = catch_unwind(rest);
        finish(machine, unit, outcome, result)
    }
}

fn note_blame<R: Runtime>(machine: &mut R::Machine, unit: &R, exit: &Exit, blamed: usize) {
    exit.blamed.set(blamed);
    if let Some(step) = exit.departure().blamed.filter(|_| machine.has_failed()) {
        unit.blame(machine, step);
    }
}

/// `place` must be free for a value.
#[inline(always)]
unsafe fn finish<R: Runtime>(
    machine: &mut R::Machine,
    unit: &R,
    outcome: std::thread::Result<R::Value>,
    place: *mut R::Value,
) -> usize {
    let goes_on = outcome.is_ok() && unit.is_current(machine);
    let value = outcome.unwrap_or_else(|cause| {
        machine.fail(cause);
        R::Value::default()
    });
    // SAFETY: the caller's promise.
    unsafe { place.write(value) };
    if goes_on { DONE } else { LEAVE }
}

unsafe extern "C" fn same_units(a: *const u16, b: *const u16, length: usize) -> u8 {
    // SAFETY: both are the units of strings of this length.
    unsafe { (slice::from_raw_parts(a, length) == slice::from_raw_parts(b, length)).into() }
}

unsafe extern "C" fn release<R: Runtime>(object: u64) {
    // SAFETY: the invariant.
    drop(unsafe { given::<R>(Words { payload: object, tag: Tags::OBJECT }) });
}

/// The value comes in registers, as reading at once what was written word by word stalls the processor.
unsafe extern "C" fn assign<R: Runtime>(variable: &mut R::Value, payload: u64, tag: u64) {
    // SAFETY: the invariant.
    let value = unsafe { given::<R>(Words { payload, tag }) };
    R::prepare_assignment(&value);
    drop(std::mem::replace(variable, value));
}

/// The words are those of a value that is given.
#[inline(always)]
unsafe fn given<R: Runtime>(words: Words) -> R::Value {
    // SAFETY: a value has that layout.
    unsafe { std::mem::transmute_copy(&words) }
}

unsafe extern "C" fn pack<R: Runtime, const GRID: usize>(
    place: &mut R::Value,
    numbers: *const f64,
) {
    let grid = Grid::ALL[GRID];
    // The new list is then likely to get the memory of the old.
    drop(std::mem::take(place));
    // SAFETY: the code has written as many numbers as the grid has, and `___` needs no drop.
    unsafe { ptr::write(place, R::pack(grid, slice::from_raw_parts(numbers, grid.size()))) };
}
