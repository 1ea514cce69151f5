//! Strings, read where they are.

use cranelift_codegen::ir::condcodes::IntCC::{Equal, UnsignedLessThan};
use cranelift_codegen::ir::types::{I8, I16, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Loan, Owner};
use crate::kinds::Kinds;
use crate::layout::Tags;

impl Emitter<'_> {
    /// A character of the string whose units start at `first`.
    pub(super) fn character_at(&mut self, first: Value, offset: Value) -> Entry {
        let distance = self.b.ins().iadd(offset, offset);
        let address = self.b.ins().iadd(first, distance);
        let unit = self.unit(address);
        self.guard_word(unit, UnsignedLessThan, 256);
        let table = self.pointer(Address::Fixed(self.request.program.characters));
        let address = self.nth(table, unit);
        let payload = self.load(I64, address);
        self.character(payload, unit)
    }

    /// The string at the address `payload`, which outlives the program and is this one unit.
    pub(super) fn character(&mut self, payload: Value, unit: Value) -> Entry {
        self.characters.push((payload, unit));
        let (tag, seen) = (self.integer(Tags::OBJECT), Kinds::TEXT);
        Entry::Lent(Loan { payload, tag, owner: Owner::Program, seen, numbers: None })
    }

    /// Leaves the top as it is, if what it prints as cannot change.
    pub(super) fn printable(&mut self) -> Option<()> {
        let top = self.below(0);
        if !matches!(self.state.stack[top], Entry::Typed(_)) {
            self.state.stack[top].seen().are(Kinds::TEXT).then_some(())?;
            self.object_at(top, self.layout.text.kind);
        }
        Some(())
    }

    /// Whether two strings are equal. Mostly their lengths and first units settle that.
    pub(super) fn equal_texts(&mut self) -> Option<Value> {
        let positions = [self.below(1), self.below(0)];
        if !positions.iter().all(|&position| self.state.stack[position].seen().are(Kinds::TEXT)) {
            return None;
        }
        let [a, b] = positions.map(|position| self.known_unit(position));
        if let (Some(a), Some(b)) = (a, b) {
            return Some(self.b.ins().icmp(Equal, a, b));
        }
        if let Some(unit) = a.or(b) {
            let (length, start, _) = self.start_of(positions[usize::from(a.is_some())]);
            let (is_single, is_same) =
                (self.test(length, Equal, 1), self.b.ins().icmp(Equal, start, unit));
            return Some(self.b.ins().band(is_single, is_same));
        }
        let [(length, start, first), (other_length, other_start, other)] =
            positions.map(|position| self.start_of(position));
        let same_length = self.b.ins().icmp(Equal, length, other_length);
        let same_start = self.b.ins().icmp(Equal, start, other_start);
        let [single, several, whole, done] = [(); 4].map(|()| self.b.create_block());
        let (is_equal, is_single) =
            (self.b.append_block_param(done, I8), self.test(length, Equal, 1));
        self.b.ins().brif(is_single, single, &[], several, &[]);
        self.b.switch_to_block(single);
        let both = self.b.ins().band(same_length, same_start);
        self.jump(done, &[both]);
        self.b.switch_to_block(several);
        self.b.ins().brif(same_length, whole, &[], done, &[same_length.into()]);
        self.b.switch_to_block(whole);
        let all = self.call(self.request.helpers.same_units, &[first, other, length], I8);
        self.jump(done, &[all]);
        self.b.switch_to_block(done);
        Some(is_equal)
    }

    fn known_unit(&self, position: usize) -> Option<Value> {
        let Entry::Lent(loan) = &self.state.stack[position] else { return None };
        self.characters.iter().rfind(|(payload, _)| *payload == loan.payload).map(|known| known.1)
    }

    /// The length of a string, its first unit and the address of that. Even an empty one has room for it.
    fn start_of(&mut self, position: usize) -> (Value, Value, Value) {
        let text = self.object_at(position, self.layout.text.kind);
        let (first, length) = self.items(text, self.layout.text);
        (length, self.unit(first), first)
    }

    fn unit(&mut self, address: Value) -> Value {
        let unit = self.load(I16, Address::At(address, 0));
        self.b.ins().uextend(I64, unit)
    }
}
