//! Binds variables for a while. Each binding is undone also when the script is aborted.

use std::cell::Cell;
use std::rc::Rc;

use super::{CallId, Variable, Vm};
use crate::value::Value;

pub(super) struct Shadowed {
    variable: Rc<Variable>,
    value: Value,
    restored_at: Option<u32>,
}

impl Vm {
    /// Runs `work` and then `cleanup`, also when `work` aborts.
    #[inline(always)]
    pub(crate) fn finally<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> T,
        cleanup: impl FnOnce(&mut Self),
    ) -> T {
        let guard = Finally { vm: self, cleanup: Some(cleanup) };
        work(guard.vm)
    }

    /// Runs `work`, at whose end its regional variables go.
    #[inline(always)]
    pub(crate) fn in_frame<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.in_call(CallId::none(), work)
    }

    /// [`Self::in_frame`], for the call of a function.
    #[inline(always)]
    pub(crate) fn in_call<T>(&mut self, call: CallId, work: impl FnOnce(&mut Self) -> T) -> T {
        self.calls.enter(self.depth, call);
        let (mark, has_returned) = (self.shadowed.len(), &Cell::new(false));
        self.depth += 1;
        let leave = move |vm: &mut Self| {
            if !has_returned.get() {
                vm.calls.aborted_at = vm.calls.aborted_at.max(vm.depth);
            }
            vm.depth -= 1;
            if vm.shadowed.len() > mark {
                vm.unshadow(mark);
            }
        };
        let work = |vm: &mut Self| {
            let result = vm.descend(work);
            has_returned.set(true);
            result
        };
        self.finally(work, leave)
    }

    /// Runs `work` in the current frame, but ends its regional variables with it.
    pub(crate) fn as_last_of_frame<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.shadowed.len();
        self.finally(work, |vm| vm.unshadow(mark))
    }

    /// Notes that the script is aborted inside these calls, which were inlined.
    pub(crate) fn note_abort(&mut self, calls: &[CallId]) {
        if self.calls.aborted_at == 0 {
            (self.depth..).zip(calls).for_each(|(depth, &call)| self.calls.enter(depth, call));
            self.calls.aborted_at = self.depth + calls.len() as u32;
        }
    }

    /// Gives `variable` a value until the current function ends.
    #[inline]
    pub(crate) fn shadow(&mut self, variable: &Rc<Variable>, value: Value) {
        let hidden = variable.value.replace(value);
        // Only the first hidden value comes back, so `regional` in a loop needs no more memory.
        if !self.is_shadowed_here(variable) {
            let restored_at = variable.restored_at.replace(Some(self.depth));
            self.shadowed.push(Shadowed {
                variable: Rc::clone(variable),
                value: hidden,
                restored_at,
            });
        }
    }

    #[inline]
    pub(crate) fn is_shadowed_here(&self, variable: &Variable) -> bool {
        variable.restored_at.get() == Some(self.depth)
    }

    /// Runs `work` with a fresh run `variable`, which it may set as often as it likes.
    #[inline(always)]
    pub(crate) fn with_run_variable<T>(
        &mut self,
        variable: &Variable,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mark = self.shadowed.len();
        let hidden = variable.value.replace(Value::UNDEFINED);
        self.finally(work, |vm| {
            // If the loop made it regional, the end of the function must restore the outer value.
            match vm.shadowed[mark..]
                .iter_mut()
                .find(|entry| std::ptr::eq(&*entry.variable, variable))
            {
                Some(entry) => entry.value = hidden,
                None => variable.set(hidden),
            }
        })
    }

    fn unshadow(&mut self, mark: usize) {
        while self.shadowed.len() > mark
            && let Some(Shadowed { variable, value, restored_at }) = self.shadowed.pop()
        {
            variable.set(value);
            variable.restored_at.set(restored_at);
        }
    }
}

struct Finally<'a, F: FnOnce(&mut Vm)> {
    vm: &'a mut Vm,
    cleanup: Option<F>,
}

impl<F: FnOnce(&mut Vm)> Drop for Finally<'_, F> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(cleanup) = self.cleanup.take() {
            cleanup(self.vm);
        }
    }
}
