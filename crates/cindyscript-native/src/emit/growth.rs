//! Lists and strings that grow in place.

use cranelift_codegen::ir::condcodes::IntCC::{Equal, UnsignedLessThan, UnsignedLessThanOrEqual};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Loan, Owner, Typed};
use super::variables::locate;
use crate::kinds::Kinds;
use crate::layout::{TAG, Tags};
use crate::program::{Operation, Place};

impl Emitter<'_> {
    /// Appends the result of a round to the list that its loop gathers.
    pub(super) fn collect(&mut self) -> Option<()> {
        let base = self.hand_over();
        let (full, done) = (self.cold_block(), self.b.create_block());
        let list = self.load(I64, Address::of(base));
        self.push_item(list, base + 1, full);
        self.jump(done, &[]);
        self.b.switch_to_block(full);
        self.call_routine(base);
        self.flow_into(done);
        self.state.stack.truncate(base);
        self.state.stack.push(Entry::Stored(self.step().seen.get()));
        Some(())
    }

    /// Does [`crate::Op::Update`] in the variable itself, if that holds the first operand.
    pub(super) fn update(
        &mut self,
        operation: Operation,
        place: Place,
        arity: usize,
    ) -> Option<()> {
        let (base, (variable, owner)) = (self.state.stack.len() - arity, locate(place));
        let (head, seen) = (&self.state.stack[base], self.step().seen.get());
        if matches!(head, Entry::Typed(_)) || !head.seen().are(Kinds::LISTS | Kinds::TEXT) {
            return None;
        }
        let local = if let Place::Local(position) = place { Some(position) } else { None };
        local.into_iter().chain(base + 1..base + arity).for_each(|at| self.put_in_frame(at));
        let (head, [held, tag]) = (self.words(base), self.load_words(variable));
        let is_held = self.b.ins().icmp(Equal, held, head[0]);
        self.guard(is_held);
        [head[1], tag].into_iter().for_each(|tag| self.guard_word(tag, Equal, Tags::OBJECT));
        self.commit();

        self.recall_below(arity, |other| {
            other == owner || matches!(other, Owner::Frame(at) if at >= base)
        });
        if let Entry::Stored(_) = self.state.stack[base] {
            self.release(Address::of(base));
        }
        let done = self.b.create_block();
        if let Operation::Append = operation {
            let other = self.cold_block();
            self.go_on_if_unshared_list(held, other);
            self.push_item(held, base + 1, other);
            self.jump(done, &[]);
            self.b.switch_to_block(other);
        }
        self.store_words([held, tag], Address::of(base));
        self.write(&Typed::undefined(), variable);
        self.state.stack[base] = Entry::Stored(seen);
        self.call_routine(base);
        let result = self.load_words(Address::of(base));
        self.store_words(result, variable);
        self.flow_into(done);

        self.state.stack.truncate(base);
        match place {
            Place::Local(position) => self.state.stack[position] = Entry::Stored(seen),
            Place::Cell(address) => self.state.learn(address, None),
        }
        let (payload, tag) = (self.load(I64, variable), self.load(I64, variable.plus(TAG)));
        self.state.stack.push(Entry::Lent(Loan { payload, tag, owner, seen, numbers: None }));
        self.updated = Some(payload);
        Some(())
    }

    fn go_on_if_unshared_list(&mut self, object: Value, otherwise: Block) {
        let kind = self.word(object, 0);
        let is_list = self.test(kind, Equal, self.layout.list.kind);
        self.unless(is_list, otherwise);
        let (others, attachments) =
            (self.difference(object, self.layout.count, 1), self.attachments(object));
        let hindrances = self.b.ins().bor(others, attachments);
        let is_free = self.test(hindrances, Equal, 0);
        self.unless(is_free, otherwise);
    }

    /// Moves the value at `position` from the frame to the end of the list, if that has room.
    fn push_item(&mut self, list: Value, position: usize, full: Block) {
        let sequence = self.layout.list;
        let (inside, outside, roomy) =
            (self.b.create_block(), self.b.create_block(), self.b.create_block());
        let [first, length] = [(); 2].map(|()| self.b.append_block_param(roomy, I64));
        let capacity = self.word(list, sequence.capacity);
        let is_inside = self.test(capacity, UnsignedLessThanOrEqual, sequence.room as u64);
        self.b.ins().brif(is_inside, inside, &[], outside, &[]);
        for (block, count) in [(inside, sequence.capacity), (outside, sequence.length)] {
            self.b.switch_to_block(block);
            let length = self.word(list, count);
            let (first, most) = if block == inside {
                (
                    self.pointer(Address::At(list, sequence.inside)),
                    self.integer(sequence.room as u64),
                )
            } else {
                let longest = self.integer(self.layout.longest_list as u64);
                (self.word(list, sequence.address), self.b.ins().umin(capacity, longest))
            };
            let has_room = self.b.ins().icmp(UnsignedLessThan, length, most);
            self.unless(has_room, full);
            let longer = self.b.ins().iadd_imm_u(length, 1);
            self.store(longer, Address::At(list, count));
            self.jump(roomy, &[first, length]);
        }
        self.b.switch_to_block(roomy);
        let (item, address) = (self.words(position), self.nth(first, length));
        self.store_words(item, address);
    }
}
