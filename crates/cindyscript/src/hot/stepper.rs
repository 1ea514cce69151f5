//! Runs a unit step by step, notes what it sees, and goes into machine code where there is some.

use std::cell::Cell;
use std::mem::take;

use cindyscript_math::real;
use cindyscript_native::{Departure, Machine, Op, Source, Test};

use super::unit::Unit;
use crate::ops::lists::Range;
use crate::value::Value;
use crate::vm::Vm;

impl Unit {
    /// Runs it from its start, and takes the values.
    #[inline]
    pub(super) fn run(&self, vm: &mut Vm, values: &mut [Value]) -> Value {
        if let (None, gate) = &self.gates[0]
            && let Some(code) = self.arrive(vm, None, gate, values)
        {
            let result = code.call(self, vm, values);
            vm.go_on_unwinding();
            return result;
        }
        let mut stack = self.spare_stack.take();
        stack.extend(values.iter_mut().map(take));
        self.step_from(vm, 0, stack, false)
    }

    /// With `has_left`, the first step is not given back to machine code.
    fn step_from(&self, vm: &mut Vm, start: usize, mut stack: Vec<Value>, has_left: bool) -> Value {
        // The step whose inlined calls an abort would be in.
        let current = &Cell::new(None::<usize>);
        let result = vm.finally(
            |vm| self.steps(vm, start, &mut stack, has_left, current),
            |vm| {
                current
                    .get()
                    .into_iter()
                    .for_each(|at| vm.note_abort(&self.tasks[at].surroundings.calls))
            },
        );
        stack.clear();
        self.spare_stack.set(stack);
        result
    }

    fn steps(
        &self,
        vm: &mut Vm,
        mut next: usize,
        stack: &mut Vec<Value>,
        mut has_left: bool,
        current: &Cell<Option<usize>>,
    ) -> Value {
        let number = |value: &Value| value.as_real().unwrap_or_default();
        loop {
            let (at, step, task) = (next, &self.program.steps[next], &self.tasks[next]);
            let (may_enter, top) = (!take(&mut has_left), stack.len().wrapping_sub(1));
            current.set(Some(at));
            self.learn(&step.is_reached, true);
            next += 1;
            let result = match step.op {
                Op::Constant(_) | Op::Character(..) => task.constant.clone(),
                Op::Copy(position) => stack[position].clone(),
                Op::Load(place) => {
                    let value =
                        self.with_variable(at, place, &mut stack.as_mut_slice().into(), |held| {
                            held.clone()
                        });
                    if value.is_unset() || value.is_deferred() {
                        self.learn(&step.is_stubborn, true);
                        self.perform(vm, at, stack)
                    } else {
                        value
                    }
                }
                Op::Store(place) => {
                    let value = stack.pop().unwrap_or_default();
                    value.unmark();
                    let assign = |held: &mut Value| std::mem::replace(held, value);
                    self.observe(
                        at,
                        self.with_variable(at, place, &mut stack.as_mut_slice().into(), assign)
                            .kinds(),
                    );
                    continue;
                }
                Op::Apply(..) | Op::Update(..) | Op::StoreItem(..) => self.perform(vm, at, stack),
                Op::Call { .. } => self.open_step(vm, at, stack),
                Op::Assume { end } if self.is_stale(vm) => {
                    next = end;
                    self.open_step(vm, at, stack)
                }
                Op::Unless { test, end } if !passes(test, &stack[top]) => {
                    next = end;
                    self.open_step(vm, at, stack)
                }
                Op::Item { source, base } => match (source, number(&stack[base + 3]) - 1.0) {
                    (Source::List, before) => stack[base]
                        .items()
                        .and_then(|items| items.get(before as usize))
                        .cloned()
                        .into(),
                    (_, before) => {
                        (before * number(&stack[base + 1]) + number(&stack[base])).into()
                    }
                },
                Op::Return => {
                    current.set(None);
                    return stack.pop().unwrap_or_default();
                }
                Op::Header { .. } => {
                    vm.watch.check();
                    current.set(None);
                    if let Some(departure) = self.enter_loop(vm, at, stack, may_enter) {
                        (next, has_left) = (departure.step, departure.blamed.is_some());
                    }
                    continue;
                }
                op => {
                    next = self.control(op, stack).unwrap_or(next);
                    continue;
                }
            };
            self.observe(at, result.kinds());
            stack.push(result);
        }
    }

    /// Performs a step that gives no result, and returns where it jumps to.
    fn control(&self, op: Op, stack: &mut Vec<Value>) -> Option<usize> {
        let number = |value: &Value| value.as_real().unwrap_or_default();
        match op {
            Op::Pop => _ = stack.pop(),
            Op::Slide(count) => _ = stack.drain(stack.len() - 1 - count..stack.len() - 1),
            Op::Jump(target) => return Some(target),
            Op::Branch { otherwise } => {
                return (stack.pop()?.as_bool() != Some(true)).then_some(otherwise);
            }
            Op::Next { base, end } => {
                let done = number(&stack[base + 3]);
                if done.partial_cmp(&number(&stack[base + 2])).is_none_or(|order| order.is_ge()) {
                    return Some(end);
                }
                stack[base + 3] = (done + 1.0).into();
            }
            Op::Begin { source, end } => {
                let top = stack.pop()?;
                let (first, count) = match source {
                    Source::Count => (Value::real(1.0), real::round(number(&top))),
                    Source::List => (top.clone(), top.items()?.len() as f64),
                    Source::Range if let Some(range) = Range::new(&stack.pop()?, &top) => {
                        (range.at(0), range.length as f64)
                    }
                    Source::Range => {
                        stack.push(Value::UNDEFINED);
                        return Some(end);
                    }
                };
                stack.extend([first, 1.0.into(), count.into(), 0.0.into()]);
            }
            _ => {}
        }
        None
    }

    fn perform(&self, vm: &mut Vm, at: usize, stack: &mut Vec<Value>) -> Value {
        let op = self.program.steps[at].op;
        let base = stack.len() - op.operands();
        let (locals, operands) = stack.split_at_mut(base);
        // A variable may have come to be watched, and then even printing reads its cell.
        let is_closed = !(self.is_stale(vm) && matches!(op, Op::Apply(..) | Op::Update(..)));
        match is_closed.then(|| self.try_step(vm, at, locals.into(), operands)).flatten() {
            Some(result) => {
                self.note_entry(at);
                stack.truncate(base);
                result
            }
            None => self.open_step(vm, at, stack),
        }
    }

    fn open_step(&self, vm: &mut Vm, at: usize, stack: &mut Vec<Value>) -> Value {
        let step = &self.program.steps[at];
        let base = stack.len() - step.op.operands();
        let (locals, operands) = stack.split_at_mut(base);
        self.learn(&step.has_opened, true);
        let result = self.tasks[at].perform_openly(vm, true, locals.into(), operands);
        stack.truncate(base);
        result
    }

    fn enter_loop(
        &self,
        vm: &mut Vm,
        header: usize,
        stack: &mut Vec<Value>,
        may_enter: bool,
    ) -> Option<Departure> {
        let (root, gate) =
            (&self.gates[0], &self.gates.iter().find(|(at, _)| *at == Some(header))?.1);
        if root.0 != Some(header) {
            root.1.count_work();
        }
        if !may_enter {
            self.note_stack(gate, stack);
            return None;
        }
        let departure = self.arrive(vm, Some(header), gate, stack)?.run_loop(self, vm, stack);
        vm.go_on_unwinding();
        self.depart(departure, gate, stack);
        Some(departure)
    }

    /// Runs the rest of a function or an expression whose code has left.
    pub(super) fn finish(&self, vm: &mut Vm, departure: Departure, stack: Vec<Value>) -> Value {
        let gate = &self.gates[0].1;
        self.depart(departure, gate, &stack);
        if departure.step == 0 {
            self.note_stack(gate, &stack);
        }
        // Other code calls it directly, and must come by the gate if that is to compile anew.
        if let Some(function) = &self.function {
            function.heat.entry.set(0);
        }
        self.step_from(vm, departure.step, stack, true)
    }
}

fn passes(test: Test, value: &Value) -> bool {
    match test {
        Test::Boolean => value.as_bool().is_some(),
        Test::Real => value.as_real().is_some(),
        Test::Number => value.as_number().is_some() && !value.is_object(),
        Test::List => value.as_list().is_some(),
        Test::Text => value.as_text().is_some(),
        Test::NoText => value.as_text().is_none(),
    }
}
