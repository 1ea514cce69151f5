//! Constants and variables.

use cranelift_codegen::ir::condcodes::IntCC::{Equal, UnsignedGreaterThan, UnsignedLessThan};
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Loan, Owner, Typed, twins};
use crate::kinds::{Grid, Kinds, Shape};
use crate::layout::{TAG, Tags, VALUE, Words};
use crate::program::Place;

impl Emitter<'_> {
    pub(super) fn push_constant(&mut self, Words { payload, tag }: Words) {
        let number = |emitter: &mut Self, shape| {
            Entry::Typed(Typed::new(shape, &[emitter.float(f64::from_bits(payload))]))
        };
        let entry = match tag {
            Tags::REAL => number(self, Shape::Real),
            Tags::ANGLE => number(self, Shape::Angle),
            Tags::UNDEFINED => Entry::Typed(Typed::undefined()),
            Tags::FALSE | Tags::TRUE => {
                Entry::Typed(Typed::boolean(self.b.ins().iconst(I8, i64::from(tag == Tags::TRUE))))
            }
            _ => {
                let (payload, tag, seen) =
                    (self.integer(payload), self.integer(tag), self.step().seen.get());
                Entry::Lent(Loan { payload, tag, owner: Owner::Program, seen, numbers: None })
            }
        };
        self.state.stack.push(entry);
    }

    /// The value at `position` once more.
    pub(super) fn copy(&mut self, position: usize) -> Entry {
        let seen = self.step().seen.get();
        match self.state.stack[position].clone() {
            Entry::Stored(_) => self.read(Address::of(position), seen, Owner::Frame(position)),
            Entry::Lent(loan) => Entry::Lent(Loan { seen, ..loan }),
            Entry::Typed(mut typed) => {
                if seen != Kinds::NONE && !seen.include(Kinds::UNDEFINED) {
                    typed.is_present.take().into_iter().for_each(|truth| self.guard(truth));
                }
                Entry::Typed(typed)
            }
        }
    }

    pub(super) fn load_variable(&mut self, place: Place) {
        let seen = self.step().seen.get();
        let entry = match place {
            Place::Local(position) => self.copy(position),
            Place::Cell(address) => match self.state.cell(address).cloned() {
                Some(numbers) if numbers.is_grid() => {
                    let (payload, tag) =
                        (self.load(I64, Address::Fixed(address)), self.integer(Tags::OBJECT));
                    let owner = Owner::Cell(address);
                    Entry::Lent(Loan { payload, tag, owner, seen, numbers: Some(numbers) })
                }
                Some(typed) => Entry::Typed(typed),
                None => self.read(Address::Fixed(address), seen, Owner::Cell(address)),
            },
        };
        let entry = match (entry, place) {
            (Entry::Typed(typed), Place::Cell(address)) => {
                self.state.learn(address, Some(typed.clone()));
                Entry::Typed(typed)
            }
            (Entry::Lent(loan), _) if self.constant(loan.tag) == Some(Tags::OBJECT) => {
                Entry::Lent(loan)
            }
            (Entry::Lent(loan), _) if seen != Kinds::NONE && !seen.include(Kinds::SCALARS) => {
                self.guard_object([loan.payload, loan.tag]);
                Entry::Lent(Loan { tag: self.integer(Tags::OBJECT), ..loan })
            }
            (Entry::Lent(loan), _) => {
                // It must be neither unset nor deferred.
                let beyond = self.b.ins().iadd_imm_s(loan.tag, Tags::UNSET.wrapping_neg() as i64);
                self.guard_word(beyond, UnsignedGreaterThan, 1);
                Entry::Lent(loan)
            }
            (entry, _) => entry,
        };
        self.state.stack.push(entry);
    }

    pub(super) fn store_variable(&mut self, place: Place) {
        let (top, replaced) = (self.below(0), self.step().seen.get());
        let (address, owner) = locate(place);
        let is_in_memory = match place {
            Place::Local(position) => matches!(self.state.stack[position], Entry::Stored(_)),
            Place::Cell(_) => true,
        };
        let fresh_grid = self.fresh_grid(top);
        match (self.state.stack[top].clone(), place) {
            (Entry::Lent(loan), _) if loan.owner == owner && Some(loan.payload) == self.updated => {
            }
            // The list that is there is reused.
            (_, _)
                if let Some(grid) = &fresh_grid
                    && is_in_memory
                    && (replaced.include(Kinds::LISTS) || matches!(place, Place::Cell(_))) =>
            {
                self.recall(|other| other == owner);
                self.assign_grid(grid, address);
                if let Place::Cell(cell) = place {
                    self.state.learn(cell, fresh_grid);
                }
            }
            (Entry::Typed(typed), Place::Local(position)) => {
                if is_in_memory {
                    self.empty(address, owner, replaced);
                }
                self.state.stack[position] = Entry::Typed(typed);
            }
            (Entry::Typed(typed), Place::Cell(cell)) if !typed.is_grid() => {
                let (old, address) =
                    (self.state.cell(cell).map(|old| old.shape), self.near(address));
                if old.is_none_or(|old| matches!(old, Shape::Grid(_))) {
                    self.empty(address, owner, replaced);
                }
                self.commit();
                match (old, typed.shape, typed.is_present) {
                    (Some(Shape::Real), Shape::Real, None) => self.store(typed.parts[0], address),
                    _ => self.write(&typed, address),
                }
                self.state.learn(cell, Some(typed));
            }
            (entry, _) => {
                self.put_in_frame(top);
                self.recall(|other| other == owner || other == Owner::Frame(top));
                self.commit();
                match place {
                    Place::Cell(cell) => self.state.learn(cell, None),
                    Place::Local(position) => {
                        if !matches!(self.state.stack[position], Entry::Stored(_)) {
                            self.write(&Typed::undefined(), address);
                        }
                        self.state.stack[position] = Entry::Stored(entry.seen());
                    }
                }
                let [payload, tag] = self.words(top);
                let arguments = [self.pointer(address), payload, tag];
                self.call(self.request.helpers.assign, &arguments, I64);
            }
        }
        self.state.stack.pop();
    }

    /// The grid at `position`, if it is surely there and nothing else stands for the same list.
    pub(super) fn fresh_grid(&self, position: usize) -> Option<Typed> {
        let Entry::Typed(typed) = &self.state.stack[position] else { return None };
        let is_alone = twins(&self.state.stack, position).is_empty();
        (typed.is_grid() && typed.is_present.is_none() && is_alone).then(|| typed.clone())
    }

    /// Assigns a grid to the value at `address`, of which nothing may be on loan.
    pub(super) fn assign_grid(&mut self, typed: &Typed, address: Address) {
        self.commit();
        let (layout, count) = (self.layout, typed.parts.len());
        if typed.shape != Shape::Grid(Grid::vector(count)) || count > layout.list.room {
            return self.pack(typed, address);
        }
        // Mostly it is the last such vector, and nothing else holds that.
        let (other, done) = (self.cold_block(), self.b.create_block());
        let [list, tag] = self.load_words(address);
        let is_object = self.test(tag, Equal, Tags::OBJECT);
        self.unless(is_object, other);
        let mut differences = self.difference(list, layout.count, 1);
        for (offset, wanted) in [(0, layout.list.kind), (layout.list.capacity, count as u64)] {
            let difference = self.difference(list, offset, wanted);
            differences = self.b.ins().bor(differences, difference);
        }
        let attachments = self.attachments(list);
        differences = self.b.ins().bor(differences, attachments);
        let first = Address::At(list, layout.list.inside);
        for index in 0..count as i32 {
            let tag = self.load(I64, first.plus(index * VALUE + TAG));
            differences = self.b.ins().bor(differences, tag);
        }
        let fits = self.test(differences, Equal, 0);
        self.unless(fits, other);
        for (index, &part) in typed.parts.iter().enumerate() {
            self.store(part, first.plus(index as i32 * VALUE));
        }
        self.jump(done, &[]);
        self.b.switch_to_block(other);
        self.pack(typed, address);
        self.flow_into(done);
    }

    /// A word that is zero if a list has neither a usage nor user data.
    pub(super) fn attachments(&mut self, list: Value) -> Value {
        let usage = self.load(I8, Address::At(list, self.layout.usage));
        let usage = self.b.ins().uextend(I64, usage);
        let usage = self.b.ins().bxor_imm_u(usage, i64::from(self.layout.no_usage));
        let label = self.word(list, self.layout.label);
        self.b.ins().bor(usage, label)
    }

    /// A word that is zero if the object has `wanted` at this offset.
    pub(super) fn difference(&mut self, object: Value, offset: i32, wanted: u64) -> Value {
        let word = self.word(object, offset);
        if wanted == 0 { word } else { self.b.ins().bxor_imm_u(word, wanted as i64) }
    }

    /// Makes sure that the value at `address` owns nothing, so that it can be written over.
    fn empty(&mut self, address: Address, owner: Owner, replaced: Kinds) {
        if replaced.are(Kinds::SCALARS) {
            let tag = self.load(I64, address.plus(TAG));
            self.guard_word(tag, UnsignedLessThan, Tags::DEFERRED);
            // A loan of a scalar needs no owner.
            for entry in &mut self.state.stack {
                if let Entry::Lent(loan) = entry
                    && loan.owner == owner
                {
                    loan.owner = Owner::Program;
                }
            }
        } else {
            self.recall(|other| other == owner);
            self.release(address);
        }
    }
}

pub(super) fn locate(place: Place) -> (Address, Owner) {
    match place {
        Place::Local(position) => (Address::of(position), Owner::Frame(position)),
        Place::Cell(address) => (Address::Fixed(address), Owner::Cell(address)),
    }
}
