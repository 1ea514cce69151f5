//! What the interpreter does for a step.

use std::any::Any;
use std::cell::Cell;
use std::panic::resume_unwind;
use std::rc::Rc;

use cindyscript_native::{Kernel, Locals, Machine, Routine};

use crate::value::{FieldName, Value};
use crate::vm::{CallId, Variable, Vm};

/// Gives a result without warning or running a script's code, or else changes nothing.
pub(super) type Attempt = Routine<Vm, Value>;
/// Gives a result in any case. It finds the variables and the calls as closures would.
pub(super) type Open = Box<dyn Fn(&mut Vm, &mut [Value]) -> Value>;

#[derive(Default)]
pub(super) struct Task {
    pub(super) surroundings: Rc<Surroundings>,
    pub(super) attempt: Option<Attempt>,
    pub(super) open: Option<Open>,
    /// The variable that the step reads or writes.
    pub(super) variable: Option<Rc<Variable>>,
    pub(super) field: Option<Rc<FieldName>>,
    /// How often the field was at another entry than before.
    pub(super) moves: Cell<u8>,
    pub(super) kernels: &'static [Kernel],
    /// The value that it pushes.
    pub(super) constant: Value,
    /// How often its guards have failed since it was compiled.
    pub(super) failures: Cell<u32>,
}

/// The calls that were inlined, and the variables that are on the stack.
#[derive(Default)]
pub(super) struct Surroundings {
    pub(super) calls: Vec<CallId>,
    /// Only the innermost binding of each.
    pub(super) bindings: Vec<(usize, Rc<Variable>)>,
    /// Those that the step does not look at, or that the called function hides at once unless `regional`
    /// has been redefined. Machine code keeps them in registers.
    pub(super) hidden: Vec<(usize, Rc<Variable>)>,
}

impl Task {
    /// For an operation that always has a result.
    pub(super) fn closed(run: impl Fn(&mut Vm, &mut [Value]) -> Value + 'static) -> Self {
        Self::default().or_quickly(
            #[inline(always)]
            move |vm, operands| Some(run(vm, operands)),
        )
    }

    pub(super) fn open(run: impl Fn(&mut Vm, &mut [Value]) -> Value + 'static) -> Self {
        Self { open: Some(Box::new(run)), ..Self::default() }
    }

    pub(super) fn or_quickly(
        self,
        attempt: impl Fn(&mut Vm, &mut [Value]) -> Option<Value> + 'static,
    ) -> Self {
        Self { attempt: Some(Routine::new(attempt)), ..self }
    }

    pub(super) fn with(self, kernels: &'static [Kernel]) -> Self {
        Self { kernels, ..self }
    }

    /// Performs it with each variable in its cell, and inside each call.
    pub(super) fn perform_openly(
        &self,
        vm: &mut Vm,
        shows_hidden: bool,
        mut locals: Locals<Value>,
        operands: &mut [Value],
    ) -> Value {
        let Surroundings { calls, bindings, hidden } = &*self.surroundings;
        let hidden = if shows_hidden { &hidden[..] } else { &[] };
        let mut swap = move || {
            for (position, variable) in bindings.iter().chain(hidden) {
                let local = locals.at(*position);
                *local = variable.value.replace(std::mem::take(local));
            }
        };
        swap();
        vm.finally(|vm| self.perform_in(vm, calls, operands), |_| swap())
    }

    fn perform_in(&self, vm: &mut Vm, calls: &[CallId], operands: &mut [Value]) -> Value {
        match (calls.split_first(), &self.open) {
            (Some((&call, inner)), _) => {
                vm.in_call(call, |vm| self.perform_in(vm, inner, operands))
            }
            (None, Some(open)) => open(vm, operands),
            (None, None) => {
                self.attempt.as_ref().and_then(|attempt| attempt.run(vm, operands)).into()
            }
        }
    }
}

impl Machine for Vm {
    fn fail(&mut self, cause: Box<dyn Any + Send>) {
        self.tiering.failure = Some(cause);
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.tiering.failure.is_some()
    }

    #[inline]
    fn go_on_unwinding(&mut self) {
        if let Some(cause) = self.tiering.failure.take() {
            resume_unwind(cause);
        }
    }
}
