//! Calls of the runtime and of other code.

use cranelift_codegen::ir::condcodes::IntCC::{Equal, UnsignedGreaterThan, UnsignedLessThan};
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Owner, Typed};
use crate::kinds::Kinds;
use crate::program::{Op, Operation, Place};
use crate::routine::DONE;

impl Emitter<'_> {
    /// Has the runtime perform the step, and goes on with the next.
    pub(super) fn delegate(&mut self) {
        if self.step().has_opened.get() {
            self.open(self.at + 1);
        } else {
            self.attempt();
        }
        self.settle();
    }

    /// Has the runtime perform the step in its scope, and goes on with the step `next`.
    pub(super) fn open(&mut self, next: usize) {
        let base = self.hand_over_all();
        let status = self.ask(self.request.helpers.open, base);
        self.receive(base, status, next);
    }

    /// Leaves the result in the frame.
    fn attempt(&mut self) {
        let (op, step) = (self.step().op, self.step());
        let base = self.hand_over();
        let place = match op {
            Op::StoreItem(_, 1)
                if self.state.stack[base + 1].seen().are(Kinds::RECORD)
                    && !step.is_stubborn.get() =>
            {
                None
            }
            Op::StoreItem(place, _) | Op::Update(_, place, _) | Op::Load(place) => Some(place),
            _ => None,
        };
        match place {
            Some(Place::Local(position)) => self.put_in_frame(position),
            Some(Place::Cell(address)) => self.state.learn(address, None),
            None => {}
        }
        if matches!(
            op,
            Op::StoreItem(..) | Op::Update(..) | Op::Apply(Operation::StoreField { .. }, _)
        ) {
            self.recall(|_| true);
        }
        if place.is_some() {
            self.ask_for_attempt(base)
        } else {
            self.call_routine(base)
        }
        self.state.stack.truncate(base);
        self.state.stack.push(Entry::Stored(step.seen.get()));
        self.at += 1;
    }

    /// Has the step's routine replace the operands, which are in the frame from `base` on.
    pub(super) fn call_routine(&mut self, base: usize) {
        let Some(link) = self.step().routine else { return self.ask_for_attempt(base) };
        let count = self.state.stack.len() - base;
        let [closure, count] = [link.closure, count].map(|word| self.integer(word as u64));
        let arguments = [self.machine, closure, self.pointer(Address::of(base)), count];
        let status = self.call_helper(link.function, &arguments);
        self.guard_word(status, Equal, DONE as u64);
        self.commit();
    }

    fn ask_for_attempt(&mut self, base: usize) {
        let status = self.ask(self.request.helpers.attempt, base);
        self.guard_word(status, Equal, DONE as u64);
        self.commit();
    }

    /// Calls a function's code directly. If it has none, or a limit is near, the runtime makes the call.
    pub(super) fn call_function(&mut self, entry: usize) {
        let (scope, layout, machine) = (&self.step().scope, self.layout, self.machine);
        let base = self.hand_over_all();
        let (slow, done) = (self.cold_block(), self.b.create_block());
        let status = self.b.append_block_param(done, I64);

        let code = self.load(I64, Address::Fixed(entry));
        self.unless(code, slow);
        let goes_on = self.goes_on();
        self.unless(goes_on, slow);
        let (top, floor) = (self.pointer(Address::of(0)), self.word(machine, layout.stack_floor));
        let has_stack = self.b.ins().icmp(UnsignedGreaterThan, top, floor);
        self.unless(has_stack, slow);
        let depth = self.load(I32, Address::At(machine, layout.depth));
        let deeper = self.b.ins().iadd_imm_u(depth, scope.calls.len() as i64);
        let room = self.load(I32, Address::At(machine, layout.call_room));
        let has_room = self.b.ins().icmp(UnsignedLessThan, deeper, room);
        self.unless(has_room, slow);

        let (table, index) = (self.word(machine, layout.calls), self.b.ins().uextend(I64, depth));
        let offset = self.b.ins().ishl_imm_u(index, 3);
        let row = self.b.ins().iadd(table, offset);
        for (index, &call) in scope.calls.iter().enumerate() {
            let call = self.integer(call);
            self.store(call, Address::At(row, 8 * index as i32));
        }
        self.store(deeper, Address::At(machine, layout.depth));
        self.swap_bindings();
        let arguments = self.pointer(Address::of(base));
        let returned = self.call_at(code, &[machine, arguments], I64);
        self.swap_bindings();
        self.store(depth, Address::At(machine, layout.depth));
        self.jump(done, &[returned]);

        self.b.switch_to_block(slow);
        let returned = self.ask(self.request.helpers.open, base);
        self.jump(done, &[returned]);
        self.b.switch_to_block(done);
        self.receive(base, status, self.at + 1);
        self.settle();
    }

    /// Whether the script has not been told to stop.
    pub(super) fn goes_on(&mut self) -> Value {
        let flag = self.word(self.machine, self.layout.stop);
        let flag = self.load(I8, Address::At(flag, 0));
        self.test(flag, Equal, 0)
    }

    fn ask(&mut self, helper: usize, base: usize) -> Value {
        let count = self.state.stack.len() - base;
        let [unit, step, base, count] =
            [self.request.unit, self.at, base, count].map(|word| self.integer(word as u64));
        let frame = self.pointer(Address::of(0));
        self.call(helper, &[self.machine, unit, step, frame, base, count], I64)
    }

    /// Readies the operands for being given away, and returns the position of the first.
    pub(super) fn hand_over(&mut self) -> usize {
        let base = self.state.stack.len() - self.step().op.operands();
        (base..self.state.stack.len()).for_each(|position| self.put_in_frame(position));
        self.recall(|owner| matches!(owner, Owner::Frame(position) if position >= base));
        self.commit();
        base
    }

    /// [`Self::hand_over`], for a step that may run any code.
    fn hand_over_all(&mut self) -> usize {
        self.step().scope.bindings.iter().for_each(|&(position, _)| self.put_in_frame(position));
        let base = self.hand_over();
        self.recall(|_| true);
        self.state.cells.clear();
        base
    }

    fn receive(&mut self, base: usize, status: Value, next: usize) {
        let seen = self.step().seen.get();
        self.state.stack.truncate(base);
        self.state.stack.push(Entry::Stored(seen));
        self.at = next;
        self.guard_word(status, Equal, DONE as u64);
    }

    /// Takes a result from the frame into registers, if it has always been one kind of scalar.
    fn settle(&mut self) {
        let (top, op) = (self.below(0), self.request.program.steps[self.blamed].op);
        let seen = self.state.stack[top].seen();
        if matches!(op, Op::StoreItem(..) | Op::Apply(Operation::StoreField { .. }, _)) {
            self.state.stack[top] = Entry::Typed(Typed::undefined());
        } else if seen != Kinds::NONE
            && let Some(typed) = self.read_scalar(Address::of(top), seen)
        {
            self.state.stack[top] = Entry::Typed(typed);
        }
    }

    fn swap_bindings(&mut self) {
        for &(position, cell) in &self.step().scope.bindings {
            let (local, cell) = (Address::of(position), self.near(Address::Fixed(cell)));
            let (inner, outer) = (self.load_words(local), self.load_words(cell));
            self.store_words(inner, cell);
            self.store_words(outer, local);
        }
    }
}
