//! Decides when a unit is compiled, and what is learnt when its code leaves.

use std::cell::Cell;
use std::rc::Rc;

use cindyscript_native::{Code, Departure, Kinds};

use super::gate::Gate;
use super::unit::Unit;
use crate::value::Value;
use crate::vm::{Jit, Vm};

impl Unit {
    /// The code to go on in, if there is some or it is time for some.
    #[inline]
    pub(super) fn arrive(
        &self,
        vm: &mut Vm,
        header: Option<usize>,
        gate: &Gate<Self>,
        stack: &[Value],
    ) -> Option<Rc<Code<Self>>> {
        if self.is_stale(vm) {
            return None;
        }
        let mode = vm.tiering.mode();
        if gate.is_due(header == self.gates[0].0, mode) {
            self.note_stack(gate, stack);
            let is_blind = mode == Jit::Always && gate.tries.get() == 0;
            self.compile(vm, header, gate, is_blind);
            if is_blind {
                // It runs once. The next time the stepper makes a profile.
                return gate.code.take();
            }
        }
        let code = gate.code.borrow().clone();
        match (&code, &self.function) {
            (None, _) => {
                self.note_stack(gate, stack);
                gate.count_work();
            }
            (Some(code), Some(function)) if header.is_none() => {
                function.heat.entry.set(code.address())
            }
            _ => {}
        }
        code
    }

    #[cold]
    fn compile(&self, vm: &mut Vm, header: Option<usize>, gate: &Gate<Self>, is_blind: bool) {
        let mut is_outdated =
            gate.code.borrow().is_none() || gate.lessons.get() != self.lessons.get();
        let most = self.tasks.iter().map(|task| task.failures.get()).max().unwrap_or(0);
        let is_puzzling = !is_outdated;
        for (step, task) in self.program.steps.iter().zip(&self.tasks) {
            if task.failures.take() > most / 4 && is_puzzling && !step.is_stubborn.replace(true) {
                is_outdated = true;
            }
        }
        gate.work.set(0);
        gate.tries.set(gate.tries.get() + 1);
        gate.lessons.set(self.lessons.get());
        if !is_outdated {
            return;
        }
        let code = self.workshop.backend.borrow_mut().compile(
            self,
            header,
            &gate.stack.borrow(),
            is_blind,
        );
        let Some(code) = code else { return };
        vm.tiering.compilations += 1;
        self.retired.borrow_mut().extend(gate.code.replace(Some(Rc::new(code))));
    }

    pub(super) fn note_stack(&self, gate: &Gate<Self>, stack: &[Value]) {
        let mut kinds = gate.stack.borrow_mut();
        kinds.resize(stack.len(), Kinds::NONE);
        for (seen, value) in kinds.iter_mut().zip(stack) {
            let all = *seen | value.kinds();
            self.learn(Cell::from_mut(seen), all);
        }
    }

    pub(super) fn depart(&self, departure: Departure, gate: &Gate<Self>, stack: &[Value]) {
        let Some(blamed) = departure.blamed else { return };
        let failures = &self.tasks[blamed].failures;
        failures.set(failures.get().saturating_add(1));
        gate.count_work();
        // The step is done, and it is its result that did not fit.
        if let Some(result) = stack.last().filter(|_| departure.step == blamed + 1) {
            self.observe(blamed, result.kinds());
        }
    }
}
