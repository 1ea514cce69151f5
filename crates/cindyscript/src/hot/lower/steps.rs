//! The steps so far, and what surrounds the next one.

use std::rc::Rc;

use cindyscript_native::{Op, Operation, Place, Program, Routine, Scope, Source, Step};
use cindyscript_syntax::ExprId;

use crate::compile::{Compiler, Use};
use crate::diagnostic::Script;
use crate::hot::task::{Surroundings, Task};
use crate::value::Value;
use crate::vm::{CallId, Function, Variable, Vm};

/// How a unit calls a function that it has not inlined.
pub(in crate::hot) type Call = fn(&mut Vm, &Rc<Function>, &mut [Value]) -> Value;

/// Each method that lowers something leaves one more value on the stack, or gives up with `None`.
pub(super) struct Lowering<'a> {
    pub(super) vm: &'a mut Vm,
    pub(super) script: Rc<Script>,
    pub(super) call: Call,
    pub(super) steps: Vec<Step>,
    tasks: Vec<Task>,
    pub(super) height: usize,
    greatest_height: usize,
    /// From the outermost, with their positions on the stack.
    pub(super) bindings: Vec<(usize, Rc<Variable>)>,
    /// What the next step does not look at, or what the function that it calls hides at once.
    pub(super) hidden: Vec<Rc<Variable>>,
    pub(super) calls: Vec<CallId>,
    /// The functions whose bodies it is in.
    pub(super) functions: Vec<Rc<Function>>,
    /// Those of the last step.
    latest: (Rc<Surroundings>, Rc<Scope>),
    pub(super) nesting: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) usage: Use,
    /// Whether its frame ends right after it, and with that any regional variable that it makes.
    pub(super) is_last: bool,
}

/// The time to compile grows faster than the count of steps.
const MAX_STEPS: usize = 4000;

impl Position {
    pub(super) const VALUE: Self = Self::inner(Use::Value);

    pub(super) const fn inner(usage: Use) -> Self {
        Self { usage, is_last: false }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn new(vm: &'a mut Vm, script: Rc<Script>, call: Call) -> Self {
        let (steps, tasks, bindings, hidden, calls, functions, latest) = Default::default();
        Self {
            vm,
            script,
            call,
            steps,
            tasks,
            height: 0,
            greatest_height: 0,
            bindings,
            hidden,
            calls,
            functions,
            latest,
            nesting: 0,
        }
    }

    pub(super) fn compile<T>(&mut self, work: impl FnOnce(&mut Compiler) -> T) -> T {
        work(&mut Compiler::new(self.vm, &self.script))
    }

    pub(super) fn variable(&mut self, id: ExprId) -> Option<Rc<Variable>> {
        self.compile(|compiler| compiler.variable(id))
    }

    pub(super) fn grow(&mut self, count: usize) {
        self.height += count;
        self.greatest_height = self.greatest_height.max(self.height);
    }

    /// Returns the index of the step.
    pub(super) fn emit(&mut self, op: Op, mut task: Task) -> Option<usize> {
        let (pops, pushes) = match op {
            Op::Store(_) | Op::Pop | Op::Branch { .. } => (1, 0),
            Op::Slide(count) => (count, 0),
            Op::Begin { source, .. } => (1 + usize::from(source == Source::Range), 4),
            Op::Assume { .. } | Op::Jump(_) | Op::Header { .. } | Op::Next { .. } | Op::Return => {
                (0, 0)
            }
            _ => (op.operands(), 1),
        };
        self.height -= pops;
        self.grow(pushes);
        self.update_surroundings();
        let (routine, kernels) = (task.attempt.as_ref().map(Routine::link), task.kernels);
        let step = Step { routine, kernels, ..Step::new(op, Rc::clone(&self.latest.1)) };
        step.has_opened.set(matches!(op, Op::Apply(..)) && task.attempt.is_none());
        task.surroundings = Rc::clone(&self.latest.0);
        self.steps.push(step);
        self.tasks.push(task);
        (self.steps.len() <= MAX_STEPS).then(|| self.steps.len() - 1)
    }

    pub(super) fn op(&mut self, op: Op) -> Option<usize> {
        self.emit(op, Task::default())
    }

    pub(super) fn apply(&mut self, operation: Operation, arity: usize, task: Task) -> Option<()> {
        self.emit(Op::Apply(operation, arity), task).map(drop)
    }

    pub(super) fn push(&mut self, constant: Value) -> Option<()> {
        let op = match constant.as_text().map(|text| &text[..]) {
            Some(&[unit]) => Op::Character(constant.words().payload, unit),
            _ => Op::Constant(constant.words()),
        };
        self.emit(op, Task { constant, ..Task::default() }).map(drop)
    }

    pub(super) fn slide(&mut self, count: usize) -> Option<()> {
        if count > 0 {
            self.op(Op::Slide(count))?;
        }
        Some(())
    }

    /// Makes a step that jumps forward go to the next one.
    pub(super) fn land(&mut self, step: usize) {
        let here = self.steps.len();
        if let Op::Assume { end }
        | Op::Unless { end, .. }
        | Op::Branch { otherwise: end }
        | Op::Jump(end)
        | Op::Begin { end, .. }
        | Op::Header { end }
        | Op::Next { end, .. } = &mut self.steps[step].op
        {
            *end = here;
        }
    }

    /// Makes the value at `position` that of the variable.
    pub(super) fn bind(&mut self, position: usize, variable: &Rc<Variable>) -> Option<()> {
        self.bindings.push((position, Rc::clone(variable)));
        (!variable.is_watched.get()).then_some(())
    }

    pub(super) fn place(&self, variable: &Rc<Variable>) -> Place {
        let binding = self.bindings.iter().rfind(|(_, bound)| Rc::ptr_eq(bound, variable));
        binding.map_or(Place::Cell(cell(variable)), |&(position, _)| Place::Local(position))
    }

    /// Tries `work`, and takes back its steps if it gives up.
    pub(super) fn tentatively(&mut self, work: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let (steps, bindings, calls, functions) =
            (self.steps.len(), self.bindings.len(), self.calls.len(), self.functions.len());
        let (height, nesting, script) = (self.height, self.nesting, Rc::clone(&self.script));
        let has_worked = work(self).is_some();
        if !has_worked {
            self.hidden.clear();
            self.steps.truncate(steps);
            self.tasks.truncate(steps);
            self.bindings.truncate(bindings);
            self.calls.truncate(calls);
            self.functions.truncate(functions);
            (self.height, self.nesting, self.script) = (height, nesting, script);
        }
        has_worked
    }

    /// Roughly how many closures' worth of time a run saves.
    pub(super) fn gain(&self) -> isize {
        let worth = |step: &Step| match step.op {
            Op::Apply(..) if step.has_opened.get() => -2 - step.scope.calls.len() as isize,
            Op::Apply(Operation::Other, _) if step.kernels.is_empty() => 0,
            Op::Apply(..) | Op::Update(..) | Op::Store(_) | Op::Branch { .. } => 1,
            Op::Header { .. } => 2,
            Op::StoreItem(..) | Op::Call { .. } => 3,
            _ => 0,
        };
        self.steps.iter().map(worth).sum()
    }

    pub(super) fn finish(self) -> (Program, Vec<Task>) {
        // A result may lie above the operands for a moment.
        let (height, characters) = (self.greatest_height + 1, self.vm.character_table());
        (Program { steps: self.steps, height, characters }, self.tasks)
    }

    fn update_surroundings(&mut self) {
        let is_innermost = |(position, variable): &&(usize, Rc<Variable>)| {
            self.place(variable) == Place::Local(*position)
        };
        let is_hidden = |(_, variable): &(usize, Rc<Variable>)| {
            self.hidden.iter().any(|other| Rc::ptr_eq(other, variable))
        };
        let (hidden, bindings): (Vec<_>, Vec<_>) =
            self.bindings.iter().filter(is_innermost).cloned().partition(is_hidden);
        let scope = Scope {
            bindings: bindings
                .iter()
                .map(|(position, variable)| (*position, cell(variable)))
                .collect(),
            calls: self.calls.iter().map(|call| call.word()).collect(),
        };
        let (known, known_scope) = &self.latest;
        let is_same =
            (&scope.bindings, &scope.calls) == (&known_scope.bindings, &known_scope.calls);
        if !(is_same && hidden.is_empty() && known.hidden.is_empty()) {
            self.latest = (
                Rc::new(Surroundings { calls: self.calls.clone(), bindings, hidden }),
                Rc::new(scope),
            );
        }
    }
}

fn cell(variable: &Variable) -> usize {
    std::ptr::from_ref(&variable.value).expose_provenance()
}
