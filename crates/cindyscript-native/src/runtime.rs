//! What code asks of the interpreter, and the functions through which it does.
//!
//! Unwinding cannot cross native frames. So each of these functions catches it, leaves it with the
//! machine, and returns a status, on which the code leaves.
//!
//! Invariant: code passes the machine and the unit that it was started and compiled with, and only
//! addresses of valid values, to which no reference lives. A value that it *gives* is not used again.
#![allow(unsafe_code)]

use std::any::Any;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use crate::exit::{Departure, Exit};
use crate::kinds::Grid;
use crate::layout::Layout;
use crate::program::Program;

/// The status of a step that is done, and of a function that has returned.
pub(crate) const DONE: usize = 0;
const LEAVE: usize = 1;

/// The interpreter's side of a program: a *unit*.
///
/// # Safety
///
/// A value must have the layout of [`crate::Words`] and own one count of its object, if it has one.
/// [`Self::layout`] must be true. Every address in the program must be valid for as long as the unit
/// lives, and the program must keep to what [`crate::Op`] says about the stack. Unless it is opened, a
/// step must change no variable but its own place, and no shared object unless it stores into one.
pub unsafe trait Runtime: Sized {
    /// The state that scripts run on.
    type Machine;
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

    /// Keeps what a step unwound with, until there is no native frame in its way.
    fn fail(&self, machine: &mut Self::Machine, step: Option<usize>, cause: Box<dyn Any + Send>);

    /// Whether it keeps such a thing.
    fn has_failed(machine: &Self::Machine) -> bool;

    /// Makes `place` a new list of these numbers. It may take over the old one. It must not unwind.
    fn pack(place: &mut Self::Value, grid: Grid, numbers: &[f64]);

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
    pub pack: usize,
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
            pack: address(pack::<R> as _),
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
    // SAFETY: by the invariant the operands are valid, and given if there is a result. The frame has
    // room for that.
    unsafe {
        let operands = slice::from_raw_parts_mut(frame.add(base), count);
        match catch_unwind(AssertUnwindSafe(|| unit.attempt(machine, step, locals, operands))) {
            Ok(Some(result)) => {
                ptr::drop_in_place(operands);
                frame.add(base).write(result);
                return DONE;
            }
            Ok(None) => {}
            Err(cause) => unit.fail(machine, Some(step), cause),
        }
    }
    LEAVE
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
    _: &mut R::Machine,
    _: &R,
    exit: &Exit,
    frame: *mut R::Value,
    stack: *mut R::Value,
    blamed: usize,
) -> usize {
    exit.blamed.set(blamed);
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
    exit.blamed.set(blamed);
    let mut stack = Vec::with_capacity(unit.program().height);
    // SAFETY: as in `leave_loop`. The caller gave its arguments, and left room for the result.
    unsafe {
        exit.rebuild(frame, stack.as_mut_ptr(), R::pack);
        stack.set_len(exit.height());
        if R::has_failed(machine) {
            result.write(R::Value::default());
            return LEAVE;
        }
        let rest = AssertUnwindSafe(|| unit.resume(machine, exit.departure(), stack));
        let outcome = catch_unwind(rest);
        finish(machine, unit, outcome, result)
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
        unit.fail(machine, None, cause);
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

unsafe extern "C" fn release<R: Runtime>(given: *mut R::Value) {
    // SAFETY: the invariant.
    unsafe { given.drop_in_place() }
}

unsafe extern "C" fn assign<R: Runtime>(variable: &mut R::Value, given: *const R::Value) {
    // SAFETY: the invariant.
    let value = unsafe { given.read() };
    R::prepare_assignment(&value);
    *variable = value;
}

unsafe extern "C" fn pack<R: Runtime>(
    place: &mut R::Value,
    rows: usize,
    columns: usize,
    numbers: *const f64,
) {
    let grid = Grid { rows: rows as u32, columns: columns as u32 };
    // SAFETY: the code has written as many numbers as the grid has.
    R::pack(place, grid, unsafe { slice::from_raw_parts(numbers, grid.size()) });
}
