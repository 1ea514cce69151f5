//! Guards, and the exits that they lead to.
//!
//! All guards between two changes to memory share a snapshot, and the interpreter repeats the steps
//! since. That also lets one test stand for a whole formula being finite.

use std::cell::Cell;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::builder::{Address, Emitter, Snapshot};
use super::state::{Entry, Typed, twins};
use crate::exit::{BLAMELESS, Exit, Saved};
use crate::kinds::Shape;
use crate::layout::{Tags, Words};

impl Emitter<'_> {
    /// Leaves unless `truth` holds.
    pub(super) fn guard(&mut self, truth: Value) {
        let door = self.door();
        self.unless(truth, door);
    }

    pub(super) fn guard_word(&mut self, word: Value, relation: IntCC, other: u64) {
        if relation != IntCC::Equal || self.constant(word) != Some(other) {
            let truth = self.test(word, relation, other);
            self.guard(truth);
        }
    }

    /// Leaves, and so ends the current block.
    pub(super) fn leave(&mut self) {
        let door = self.door();
        self.jump(door, &[]);
        self.snapshot = None;
        self.unchecked.clear();
    }

    /// Leaves before the next change to memory unless `x` is finite. It is not if one of `sources` is
    /// not, so those need no test of their own.
    pub(super) fn require_finite(&mut self, x: Value, sources: &[Value]) {
        self.take_snapshot();
        self.unchecked.retain(|(other, _)| !sources.contains(other));
        self.unchecked.push((x, self.blamed));
    }

    pub(super) fn is_unchecked(&self, x: Value) -> bool {
        self.unchecked.iter().any(|(other, _)| *other == x)
    }

    /// Must come before each change to memory, and before each branch.
    pub(super) fn commit(&mut self) {
        let (unchecked, blamed) = (std::mem::take(&mut self.unchecked), self.blamed);
        let mut zero = None;
        for (x, step) in unchecked.iter().copied() {
            // The difference is zero, or else NaN. A step's numbers share a test.
            let difference = self.b.ins().fsub(x, x);
            let sum = zero.map_or(difference, |zero| self.b.ins().fadd(zero, difference));
            zero = Some(sum);
            if unchecked.iter().rfind(|(_, other)| *other == step) == Some(&(x, step)) {
                self.blamed = step;
                let is_finite = self.b.ins().fcmp(FloatCC::Ordered, sum, sum);
                self.guard(is_finite);
                zero = None;
            }
        }
        (self.snapshot, self.blamed) = (None, blamed);
    }

    /// Emits all exits. `values` is what the code was started with, where the first snapshot has them.
    pub(super) fn emit_exits(&mut self, values: Value) -> Vec<Rc<Exit>> {
        let last = self.cold_block();
        let [exit, frame, blamed] = [(); 3].map(|()| self.b.append_block_param(last, I64));
        let mut exits = Vec::new();
        for (index, snapshot) in std::mem::take(&mut self.snapshots).into_iter().enumerate() {
            if snapshot.doors.is_empty() {
                continue;
            }
            let block = self.cold_block();
            let blamed = self.b.append_block_param(block, I64);
            for &(step, door) in &snapshot.doors {
                self.b.switch_to_block(door);
                let step = self.integer(step as u64);
                self.jump(block, &[step]);
            }
            self.b.switch_to_block(block);
            let exit = Rc::new(self.save(&snapshot));
            let address = self.integer(Rc::as_ptr(&exit).expose_provenance() as u64);
            let frame = if index == 0 { values } else { self.pointer(Address::of(0)) };
            self.jump(last, &[address, frame, blamed]);
            exits.push(exit);
        }
        self.b.switch_to_block(last);
        let (helpers, unit) = (&self.request.helpers, self.integer(self.request.unit as u64));
        let leave = self.request.header.map_or(helpers.leave_function, |_| helpers.leave_loop);
        let status = self.call(leave, &[self.machine, unit, exit, frame, values, blamed], I64);
        self.b.ins().return_(&[status]);
        exits
    }

    pub(super) fn take_snapshot(&mut self) -> usize {
        *self.snapshot.get_or_insert_with(|| {
            let stack = self.state.stack.clone();
            self.snapshots.push(Snapshot { step: self.at, stack, doors: Vec::new() });
            self.snapshots.len() - 1
        })
    }

    fn door(&mut self) -> Block {
        let index = self.take_snapshot();
        let known = self.snapshots[index].doors.iter().find(|(step, _)| *step == self.blamed);
        known.map(|entry| entry.1).unwrap_or_else(|| {
            let door = self.cold_block();
            self.snapshots[index].doors.push((self.blamed, door));
            door
        })
    }

    /// Spills what is in registers.
    fn save(&mut self, snapshot: &Snapshot) -> Exit {
        let mut spilled = Vec::new();
        let describe = |(position, entry): (usize, &Entry)| match entry {
            Entry::Stored(_) => Saved::Stored,
            Entry::Lent(loan) => match self.constant(loan.payload).zip(self.constant(loan.tag)) {
                Some((payload, tag)) => Saved::Constant(Words { payload, tag }),
                None => {
                    spilled.extend([loan.payload, loan.tag]);
                    Saved::Lent
                }
            },
            Entry::Typed(Typed { shape, parts, is_present, .. }) => {
                match (twins(&snapshot.stack, position).first(), is_present) {
                    (Some(&lower), _) if lower < position => Saved::Twin(lower),
                    (_, None)
                        if *shape == Shape::Real
                            && let Some(payload) = self.constant(parts[0]) =>
                    {
                        Saved::Constant(Words { payload, tag: Tags::REAL })
                    }
                    _ => {
                        spilled.extend(is_present.iter().chain(parts));
                        is_present.map_or(Saved::Parts(*shape), |_| Saved::Optional(*shape))
                    }
                }
            }
        };
        let stack = snapshot.stack.iter().enumerate().map(describe).collect();
        self.spill_words(&spilled);
        let (spill, blamed) = (self.request.program.height, Cell::new(BLAMELESS));
        Exit { step: snapshot.step, stack, spill, blamed }
    }

    /// Grows the frame, so that so many words fit after its values.
    pub(super) fn make_room_to_spill(&mut self, words: usize) {
        let needed = (2 * self.request.program.height + words) as u32 * 8;
        let size = &mut self.b.func.sized_stack_slots[self.frame].size;
        *size = needed.max(*size);
    }

    /// Writes them after the values of the frame.
    pub(super) fn spill_words(&mut self, words: &[Value]) {
        self.make_room_to_spill(words.len());
        for (index, &word) in words.iter().enumerate() {
            self.store(word, self.spill().plus(8 * index as i32));
        }
    }
}
