//! A loop, a function or an expression as a program for a stack machine.

use std::cell::{Cell, RefCell};
use std::mem::take;
use std::rc::Rc;

use cindyscript_native::{Backend, Code, Kinds, Layout, Locals, Op, Place, Program};

use super::gate::Gate;
use super::task::Task;
use crate::ops::store;
use crate::value::Value;
use crate::vm::{Function, Vm};

pub(super) struct Unit {
    pub(super) program: Program,
    /// One for each step.
    pub(super) tasks: Vec<Task>,
    /// The first is where the unit as a whole is compiled. `None` is the start of the program.
    pub(super) gates: Vec<(Option<usize>, Gate<Self>)>,
    pub(super) function: Option<Rc<Function>>,
    pub(super) epoch: u64,
    pub(super) workshop: Rc<Workshop>,
    /// How often the profile has changed.
    pub(super) lessons: Cell<u32>,
    /// Code that has been replaced, but may still be running further up the stack.
    pub(super) retired: RefCell<Vec<Rc<Code<Self>>>>,
    /// The memory of the last stack.
    pub(super) spare_stack: Cell<Vec<Value>>,
}

/// What all units of a machine share.
pub(super) struct Workshop {
    pub(super) backend: RefCell<Backend>,
    pub(super) layout: Layout,
    /// How many are running.
    pub(super) running: Cell<u32>,
}

const MAX_MOVES: u8 = 3;

impl Unit {
    #[inline]
    pub(super) fn is_stale(&self, vm: &Vm) -> bool {
        self.epoch != vm.tiering.epoch.get()
    }

    #[inline]
    pub(super) fn learn<T: Copy + PartialEq>(&self, known: &Cell<T>, fact: T) {
        if known.replace(fact) != fact {
            self.lessons.set(self.lessons.get() + 1);
        }
    }

    #[inline]
    pub(super) fn observe(&self, step: usize, kinds: Kinds) {
        let seen = &self.program.steps[step].seen;
        self.learn(seen, seen.get() | kinds);
    }

    /// Notes where a step has found its field. One that keeps moving is no lesson.
    pub(super) fn note_entry(&self, step: usize) {
        let (task, entry) = (&self.tasks[step], &self.program.steps[step].entry);
        if let Some(field) = task.field.as_ref().filter(|field| field.position.get() != entry.get())
            && task.moves.replace(task.moves.get().saturating_add(1)) < MAX_MOVES
        {
            self.learn(entry, field.position.get());
        }
    }

    /// Performs a step without its surroundings, if that can be done.
    #[inline(always)]
    pub(super) fn try_step(
        &self,
        vm: &mut Vm,
        step: usize,
        locals: Locals<Value>,
        operands: &mut [Value],
    ) -> Option<Value> {
        let task = &self.tasks[step];
        if task.variable.is_some() {
            return self.try_on_variable(vm, step, locals, operands);
        }
        task.attempt.as_ref()?.run(vm, operands)
    }

    #[inline(never)]
    fn try_on_variable(
        &self,
        vm: &mut Vm,
        step: usize,
        mut locals: Locals<Value>,
        operands: &mut [Value],
    ) -> Option<Value> {
        match self.program.steps[step].op {
            Op::StoreItem(place, _) => store::entry(vm, operands).or_else(|| {
                self.with_variable(step, place, &mut locals, |held| store::quickly(held, operands))
            }),
            // A name that has no value may be that of an element.
            Op::Load(Place::Cell(_)) => {
                let variable = self.tasks[step].variable.as_ref()?;
                variable
                    .value
                    .get_ready()
                    .or_else(|| vm.elements.named(&variable.name).filter(|_| !variable.is_set()))
            }
            Op::Update(_, place, _) => {
                self.with_variable(step, place, &mut locals, |held| {
                    store::vacate(held, &operands[0])
                });
                self.tasks[step].attempt.as_ref()?.run(vm, operands)
            }
            _ => None,
        }
    }

    /// Lets `work` at the value of the step's variable.
    #[inline(always)]
    pub(super) fn with_variable<T>(
        &self,
        step: usize,
        place: Place,
        locals: &mut Locals<Value>,
        work: impl FnOnce(&mut Value) -> T,
    ) -> T {
        match (place, &self.tasks[step].variable) {
            (Place::Local(position), _) => work(locals.at(position)),
            (Place::Cell(_), Some(variable)) => {
                let mut held = variable.value.replace(Value::UNDEFINED);
                let result = work(&mut held);
                variable.set(take(&mut held));
                result
            }
            (Place::Cell(_), None) => unreachable!("a step with a place has its variable"),
        }
    }
}
