//! Counts the owners of values, and ends loans before their owner changes.

use cranelift_codegen::ir::condcodes::IntCC::UnsignedGreaterThanOrEqual;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Loan, Owner, Typed, twins};
use crate::kinds::Kinds;
use crate::layout::Tags;

impl Emitter<'_> {
    /// Makes the frame own the value at `position`.
    pub(super) fn put_in_frame(&mut self, position: usize) {
        let (entry, address) = (self.state.stack[position].clone(), Address::of(position));
        let seen = entry.seen();
        match entry {
            Entry::Stored(_) => return,
            Entry::Lent(loan) => {
                self.commit();
                self.retain([loan.payload, loan.tag]);
                self.store_words([loan.payload, loan.tag], address);
            }
            Entry::Typed(typed) => {
                self.commit();
                self.write(&typed, address);
                for twin in twins(&self.state.stack, position) {
                    let ([payload, tag], owner) =
                        (self.load_words(address), Owner::Frame(position));
                    let numbers = typed.is_present.is_none().then(|| typed.clone());
                    self.state.stack[twin] =
                        Entry::Lent(Loan { payload, tag, owner, seen, numbers });
                }
            }
        }
        self.state.stack[position] = Entry::Stored(seen);
    }

    /// [`Self::object`], for the value at `position`.
    pub(super) fn object_at(&mut self, position: usize, kind: u64) -> Value {
        if let Entry::Typed(_) = self.state.stack[position] {
            self.put_in_frame(position);
        }
        let words = self.words(position);
        self.object(words, kind)
    }

    /// Ends the loans of owners that are about to change.
    pub(super) fn recall(&mut self, is_changing: impl Fn(Owner) -> bool) {
        self.recall_below(0, is_changing);
    }

    /// [`Self::recall`], but for so many operands, which are not needed after the change.
    pub(super) fn recall_below(&mut self, operands: usize, is_changing: impl Fn(Owner) -> bool) {
        for position in 0..self.state.stack.len() - operands {
            if let Entry::Lent(Loan { owner, .. }) = self.state.stack[position]
                && owner != Owner::Program
                && is_changing(owner)
            {
                self.put_in_frame(position);
            }
        }
    }

    /// Replaces so many values by the result, which may be a loan of one of them.
    pub(super) fn replace(&mut self, count: usize, result: Entry) {
        self.state.stack.push(result);
        self.slide(count);
    }

    pub(super) fn give(&mut self, count: usize, result: Typed) -> Option<()> {
        self.replace(count, Entry::Typed(result));
        Some(())
    }

    pub(super) fn pop(&mut self, count: usize) {
        self.give(count, Typed::undefined());
        self.state.stack.pop();
    }

    /// Drops so many values below the top.
    pub(super) fn slide(&mut self, count: usize) {
        let (top, base) = (self.below(0), self.below(count));
        if count == 0 {
            return;
        }
        let dropped = self.state.stack[base..top].to_vec();
        self.state.stack[base..top].fill(Entry::Stored(Kinds::NONE));
        // A result has no position of its own yet, so the frame has one to spare.
        self.recall(|owner| matches!(owner, Owner::Frame(position) if position >= base));
        for (position, entry) in (base..).zip(dropped) {
            if matches!(entry, Entry::Stored(_)) {
                self.release(Address::of(position));
            }
        }
        if matches!(self.state.stack[top], Entry::Stored(_)) {
            self.commit();
            let words = self.load_words(Address::of(top));
            self.store_words(words, Address::of(base));
        }
        self.state.stack.drain(base..top);
    }

    fn retain(&mut self, [payload, tag]: [Value; 2]) {
        let done = (self.constant(tag) != Some(Tags::OBJECT)).then(|| {
            let done = self.b.create_block();
            let is_object = self.test(tag, UnsignedGreaterThanOrEqual, Tags::DEFERRED);
            self.unless(is_object, done);
            done
        });
        let count = self.word(payload, self.layout.count);
        let count = self.b.ins().iadd_imm_s(count, 1);
        self.store(count, Address::At(payload, self.layout.count));
        done.into_iter().for_each(|done| self.flow_into(done));
    }

    /// Drops the value at `address`, of which nothing may be on loan.
    pub(super) fn release(&mut self, address: Address) {
        self.commit();
        let (done, last) = (self.b.create_block(), self.cold_block());
        let [payload, tag] = self.load_words(address);
        let is_object = self.test(tag, UnsignedGreaterThanOrEqual, Tags::DEFERRED);
        self.unless(is_object, done);
        let count = self.word(payload, self.layout.count);
        let count = self.b.ins().iadd_imm_s(count, -1);
        self.unless(count, last);
        self.store(count, Address::At(payload, self.layout.count));
        self.jump(done, &[]);
        self.b.switch_to_block(last);
        self.call_helper(self.request.helpers.release, &[payload]);
        self.flow_into(done);
    }

    pub(super) fn owner_of(&self, position: usize) -> Owner {
        match &self.state.stack[position] {
            Entry::Lent(loan) => loan.owner,
            _ => Owner::Frame(position),
        }
    }
}
