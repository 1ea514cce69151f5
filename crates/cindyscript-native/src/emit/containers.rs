//! Lists and dictionaries, read and changed where they are.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::condcodes::IntCC::{
    Equal, NotEqual, UnsignedGreaterThan, UnsignedLessThan,
};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Fact, Loan, Owner, Typed};
use super::variables::locate;
use crate::kinds::{Grid, Kinds, Shape};
use crate::layout::{Sequence, TAG, Tags, VALUE};
use crate::program::Place;

/// Adding this to a whole number leaves it in the low bits.
const NO_FRACTION: f64 = (1u64 << 52) as f64;

/// The offset of any entry up to this one fits an instruction.
const MAX_ENTRY: usize = 1 << 20;

impl Emitter<'_> {
    /// The offset for an index from 1 on, and the whole number that it stands for.
    pub(super) fn offset(&mut self, index: Value) -> (Value, Value) {
        let shift = self.float(NO_FRACTION);
        let shifted = self.b.ins().fadd(index, shift);
        let (bits, base) = (self.bits(shifted), self.integer(NO_FRACTION.to_bits() + 1));
        (self.b.ins().isub(bits, base), self.b.ins().fsub(shifted, shift))
    }

    pub(super) fn take(&mut self) -> Option<()> {
        let base = self.below(1);
        let index = self.index(base + 1)?;
        let known =
            self.known(index).filter(|x| x.fract() == 0.0 && *x >= 1.0).map(|x| x as usize - 1);
        if let Some(number) = known.and_then(|offset| self.coordinate(base, offset)) {
            return self.give(2, number);
        }
        let seen = self.state.stack[base].seen();
        let item = if seen.are(Kinds::LISTS) {
            let list = self.object_at(base, self.layout.list.kind);
            let (first, offset) = self.indexed(list, self.layout.list, index);
            let address = self.nth(first, offset);
            self.read(address, self.step().seen.get(), self.owner_of(base))
        } else if seen.are(Kinds::TEXT) {
            let text = self.object_at(base, self.layout.text.kind);
            let (first, offset) = self.indexed(text, self.layout.text, index);
            self.character_at(first, offset)
        } else {
            return None;
        };
        self.replace(2, item);
        Some(())
    }

    pub(super) fn field(&mut self, key: u64, axis: Option<usize>) -> Option<()> {
        let (top, seen) = (self.below(0), self.step().seen.get());
        let owner = self.state.stack[top].seen();
        if let Some(number) = axis.and_then(|axis| self.coordinate(top, axis)) {
            return self.give(1, number);
        }
        let address = match (owner.grid(), axis) {
            _ if owner.are(Kinds::RECORD) => self.entry(top, key),
            (Some(Grid { rows: 0, columns }), Some(axis)) if axis < columns as usize => {
                let list = self.object_at(top, self.layout.list.kind);
                if columns != 2 {
                    let attachments = self.attachments(list);
                    self.guard_word(attachments, Equal, 0);
                }
                self.exactly(list, columns as usize).plus(axis as i32 * VALUE)
            }
            _ => return None,
        };
        let value = self.read(address, seen, self.owner_of(top));
        if let Entry::Lent(loan) = &value {
            self.guard_word(loan.tag, NotEqual, Tags::DEFERRED);
        }
        self.replace(1, value);
        Some(())
    }

    pub(super) fn store_field(&mut self, key: u64) -> Option<()> {
        let Entry::Typed(value) = self.state.stack[self.below(1)].clone() else { return None };
        let grid = self.fresh_grid(self.below(1));
        let is_scalar =
            !value.is_grid() && value.shape != Shape::Undefined && value.is_present.is_none();
        if !(is_scalar || grid.is_some())
            || !self.state.stack[self.below(0)].seen().are(Kinds::RECORD)
        {
            return None;
        }
        let address = self.entry(self.below(0), key);
        if is_scalar {
            self.overwrite(&value, address);
        } else {
            self.recall_below(2, |_| true);
            self.assign_grid(&value, address);
        }
        self.give(2, Typed::undefined())
    }

    /// Changes an item in place, if the variable alone holds the lists that lead to it.
    pub(super) fn store_item(&mut self, place: Place, indices: usize) -> Option<()> {
        let (base, (variable, owner)) = (self.below(indices + 1), locate(place));
        let positions = base + 2..base + 2 + indices;
        let indices: Vec<_> =
            positions.map(|position| self.index(position)).collect::<Option<_>>()?;
        let is_in_memory = match place {
            Place::Local(position) => matches!(self.state.stack[position], Entry::Stored(_)),
            Place::Cell(_) => true,
        };
        if !is_in_memory || !self.state.stack[base + 1].seen().are(Kinds::LISTS) {
            return None;
        }
        let grid = self.fresh_grid(base);
        let scalar = match self.state.stack[base].clone() {
            Entry::Typed(typed) if !typed.is_grid() => Some(typed),
            _ => None,
        };
        if grid.is_none() && scalar.is_none() {
            self.put_in_frame(base);
        }
        self.recall_below(indices.len() + 2, |other| {
            other == owner || other == Owner::Frame(base + 1)
        });
        let mut list = self.object_at(base + 1, self.layout.list.kind);
        let [held, tag] = self.load_words(variable);
        let is_held = self.b.ins().icmp(Equal, held, list);
        self.guard(is_held);
        self.guard_word(tag, Equal, Tags::OBJECT);
        let mut owners = 1 + u64::from(matches!(self.state.stack[base + 1], Entry::Stored(_)));
        let mut address = variable;
        for (level, &index) in indices.iter().enumerate() {
            if level > 0 {
                let words = self.load_words(address);
                (list, owners) = (self.object(words, self.layout.list.kind), 1);
            }
            let (others, attachments) =
                (self.difference(list, self.layout.count, owners), self.attachments(list));
            let hindrances = self.b.ins().bor(others, attachments);
            self.guard_word(hindrances, Equal, 0);
            let (first, offset) = self.indexed(list, self.layout.list, index);
            address = self.nth(first, offset);
        }
        match (scalar, grid) {
            (Some(scalar), _) => self.overwrite(&scalar, address),
            (_, Some(grid)) => self.assign_grid(&grid, address),
            _ => {
                self.recall_below(indices.len() + 2, |other| other == Owner::Frame(base));
                self.release(address);
                let words = self.words(base);
                self.store_words(words, address);
                self.state.stack[base] = Entry::Typed(Typed::undefined());
            }
        }
        if let Place::Cell(cell) = place {
            self.state.learn(cell, None);
        }
        self.give(indices.len() + 2, Typed::undefined())
    }

    pub(super) fn length(&mut self) -> Option<Typed> {
        let (top, layout) = (self.below(0), self.layout);
        if let Entry::Typed(typed) = &self.state.stack[top] {
            let Shape::Grid(grid) = typed.shape else { return None };
            self.view(top);
            return Some(Typed::real(self.float(grid.columns.into())));
        }
        let seen = self.state.stack[top].seen();
        let sequence = if seen.are(Kinds::TEXT) {
            layout.text
        } else {
            Some(layout.list).filter(|_| seen.are(Kinds::LISTS))?
        };
        let object = self.object_at(top, sequence.kind);
        let (_, length) = self.items(object, sequence);
        Some(Typed::real(self.b.ins().fcvt_from_sint(F64, length)))
    }

    /// Whether a list is equal to the literal `[]`.
    pub(super) fn equal_to_empty(&mut self) -> Option<Value> {
        let (list, literal) = (&self.state.stack[self.below(1)], &self.state.stack[self.below(0)]);
        if matches!(list, Entry::Typed(_))
            || !list.seen().are(Kinds::LISTS)
            || literal.seen() != Kinds::EMPTY
        {
            return None;
        }
        let [list, literal] =
            [1, 0].map(|count| self.object_at(self.below(count), self.layout.list.kind));
        self.exactly(literal, 0);
        let (_, length) = self.items(list, self.layout.list);
        Some(self.test(length, Equal, 0))
    }

    /// A number of a vector that is in registers.
    fn coordinate(&mut self, position: usize, offset: usize) -> Option<Typed> {
        let (Entry::Typed(typed) | Entry::Lent(Loan { numbers: Some(typed), .. })) =
            &self.state.stack[position]
        else {
            return None;
        };
        // A stored list of three may since have become a point.
        let is_plain =
            matches!(self.state.stack[position], Entry::Typed(_)) || typed.parts.len() != 3;
        let is_vector = matches!(typed.shape, Shape::Grid(Grid { rows: 0, .. }));
        let number = *typed.parts.get(offset).filter(|_| is_vector && is_plain)?;
        self.view(position).map(|_| Typed::real(number))
    }

    fn index(&mut self, position: usize) -> Option<Value> {
        let is_real =
            matches!(self.state.stack[position], Entry::Typed(Typed { shape: Shape::Real, .. }));
        is_real.then(|| self.view(position))?.map(|index| index.parts[0])
    }

    /// The first item and the offset, for a whole index that it has.
    fn indexed(&mut self, object: Value, sequence: Sequence, index: Value) -> (Value, Value) {
        let (first, length) = self.items(object, sequence);
        let offset = match self.known(index).filter(|x| x.fract() == 0.0 && x.abs() < 1e9) {
            Some(from_end @ ..0.0) => self.b.ins().iadd_imm_s(length, from_end as i64),
            Some(index) => self.integer((index as u64).wrapping_sub(1)),
            None => {
                let (offset, whole) = self.offset(index);
                if !self.is_whole(index) {
                    // Rounding down is what the interpreter does too.
                    let is_floor = self.b.ins().fcmp(FloatCC::LessThanOrEqual, whole, index);
                    self.guard(is_floor);
                }
                offset
            }
        };
        let is_inside = self.b.ins().icmp(UnsignedLessThan, offset, length);
        self.guard(is_inside);
        (first, offset)
    }

    /// The value of a dictionary's entry, if that is where the name was last found.
    fn entry(&mut self, record: usize, key: u64) -> Address {
        let layout = self.layout;
        let record = self.object_at(record, layout.record_kind);
        let known = self.state.facts.iter().find_map(|fact| match *fact {
            Fact::Entry { record: other, key: name, first, offset }
                if (other, name) == (record, key) =>
            {
                Some((first, offset))
            }
            _ => None,
        });
        let (first, offset) = known.unwrap_or_else(|| {
            let position = self.step().entry.get().min(MAX_ENTRY);
            let count = self.word(record, layout.entry_count);
            self.guard_word(count, UnsignedGreaterThan, position as u64);
            let (first, offset) =
                (self.word(record, layout.entries), position as i32 * layout.entry_size);
            let found = self.word(first, offset + layout.entry_key);
            self.guard_word(found, Equal, key);
            self.state.facts.push(Fact::Entry { record, key, first, offset });
            (first, offset)
        });
        Address::At(first, offset + layout.entry_value)
    }

    /// Writes a scalar over another.
    fn overwrite(&mut self, scalar: &Typed, address: Address) {
        let tag = self.load(I64, address.plus(TAG));
        self.guard_word(tag, UnsignedLessThan, Tags::DEFERRED);
        self.commit();
        self.write(scalar, address);
    }
}
