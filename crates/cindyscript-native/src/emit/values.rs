//! Moves values between memory and registers.

use cranelift_codegen::ir::condcodes::IntCC::{Equal, NotEqual, UnsignedLessThan};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Fact, Loan, Owner, Typed, scalar_shape};
use crate::kinds::{Grid, Kinds, Shape};
use crate::layout::{Sequence, TAG, Tags, VALUE};

impl Emitter<'_> {
    /// The address of a value in a row of them.
    pub(super) fn nth(&mut self, first: Value, offset: Value) -> Address {
        let distance = self.b.ins().ishl_imm_u(offset, i64::from(VALUE.ilog2()));
        Address::At(self.b.ins().iadd(first, distance), 0)
    }

    /// The value at `address`, in registers if it has only been seen as one kind of scalar.
    pub(super) fn read(&mut self, address: Address, seen: Kinds, owner: Owner) -> Entry {
        let address = self.near(address);
        match self.read_scalar(address, seen) {
            Some(typed) => Entry::Typed(typed),
            None => {
                let (payload, tag) = (self.load(I64, address), self.load(I64, address.plus(TAG)));
                Entry::Lent(Loan { payload, tag, owner, seen, numbers: None })
            }
        }
    }

    pub(super) fn read_scalar(&mut self, address: Address, seen: Kinds) -> Option<Typed> {
        let is_optional = seen != Kinds::UNDEFINED && seen.are(Kinds::NUMBERS | Kinds::UNDEFINED);
        let shape = scalar_shape(seen);
        if shape.is_none() && !is_optional {
            return None;
        }
        let tag = self.load(I64, address.plus(TAG));
        let Some(shape) = shape else {
            return Some(self.read_optional(address, tag, seen.include(Kinds::COMPLEX)));
        };
        let parts = match shape {
            Shape::Boolean => {
                let truth = self.b.ins().iadd_imm_s(tag, Tags::FALSE.wrapping_neg() as i64);
                self.guard_word(truth, UnsignedLessThan, 2);
                vec![self.test(truth, NotEqual, 0)]
            }
            Shape::Complex => {
                self.guard_word(tag, UnsignedLessThan, Tags::ANGLE);
                vec![self.load(F64, address), self.with_bits(tag)]
            }
            Shape::Undefined => {
                self.guard_word(tag, Equal, Tags::UNDEFINED);
                Vec::new()
            }
            _ => {
                self.guard_word(
                    tag,
                    Equal,
                    if shape == Shape::Real { Tags::REAL } else { Tags::ANGLE },
                );
                vec![self.load(F64, address)]
            }
        };
        Some(Typed::new(shape, &parts))
    }

    /// A number or `___`, as the total of a `sum` is.
    fn read_optional(&mut self, address: Address, tag: Value, is_complex: bool) -> Typed {
        let beyond = if is_complex { Tags::ANGLE } else { Tags::REAL + 1 };
        let is_present = self.test(tag, UnsignedLessThan, beyond);
        let is_absent = self.test(tag, Equal, Tags::UNDEFINED);
        let fits = self.b.ins().bor(is_present, is_absent);
        self.guard(fits);
        let re = self.load(F64, address);
        let number = if is_complex {
            let zero = self.integer(0);
            let im = self.b.ins().select(is_present, tag, zero);
            Typed::new(Shape::Complex, &[re, self.with_bits(im)])
        } else {
            Typed::real(re)
        };
        Typed { is_present: Some(is_present), ..number }
    }

    /// The value at `position` in registers, if it has a shape. The stack keeps what it has.
    pub(super) fn view(&mut self, position: usize) -> Option<Typed> {
        match self.state.stack[position].clone() {
            Entry::Typed(mut typed) => {
                typed.is_present.take().into_iter().for_each(|truth| self.guard(truth));
                Some(typed)
            }
            Entry::Lent(Loan { numbers: Some(numbers), .. }) => Some(numbers),
            entry => {
                let (grid, mut parts) = (entry.seen().grid()?, Vec::new());
                let words = self.words(position);
                self.unpack(words, grid, &mut parts);
                Some(Typed::new(Shape::Grid(grid), &parts))
            }
        }
    }

    /// The payload and the tag of a value that is no grid in registers.
    pub(super) fn words(&mut self, position: usize) -> [Value; 2] {
        match self.state.stack[position].clone() {
            Entry::Lent(loan) => [loan.payload, loan.tag],
            Entry::Stored(_) => self.load_words(Address::of(position)),
            Entry::Typed(typed) => [self.integer(0), self.tag_of(&typed)],
        }
    }

    pub(super) fn load_words(&mut self, address: Address) -> [Value; 2] {
        let address = self.near(address);
        [self.load(I64, address), self.load(I64, address.plus(TAG))]
    }

    pub(super) fn store_words(&mut self, [payload, tag]: [Value; 2], address: Address) {
        let address = self.near(address);
        self.store(payload, address);
        self.store(tag, address.plus(TAG));
    }

    /// Guards that it is an object of this kind, and gives its address.
    pub(super) fn object(&mut self, [payload, tag]: [Value; 2], kind: u64) -> Value {
        let fact = Fact::Object(payload, Some(kind));
        if !self.state.facts.contains(&fact) {
            self.guard_object([payload, tag]);
            let found = self.word(payload, 0);
            self.guard_word(found, Equal, kind);
            self.state.facts.push(fact);
        }
        payload
    }

    pub(super) fn guard_object(&mut self, [payload, tag]: [Value; 2]) {
        if !self.state.facts.contains(&Fact::Object(payload, None)) {
            self.guard_word(tag, Equal, Tags::OBJECT);
            self.state.facts.push(Fact::Object(payload, None));
        }
    }

    /// The address of the items of a list or a string, and their count.
    pub(super) fn items(&mut self, object: Value, sequence: Sequence) -> (Value, Value) {
        let capacity = self.word(object, sequence.capacity);
        let is_inside = self.test(capacity, UnsignedLessThan, sequence.room as u64 + 1);
        let inside = self.pointer(Address::At(object, sequence.inside));
        let (outside, length) =
            (self.word(object, sequence.address), self.word(object, sequence.length));
        let address = self.b.ins().select(is_inside, inside, outside);
        (address, self.b.ins().select(is_inside, capacity, length))
    }

    /// Guards that a list has so many items, and gives the first.
    pub(super) fn exactly(&mut self, list: Value, count: usize) -> Address {
        let sequence = self.layout.list;
        let (first, length) = if count <= sequence.room {
            (Address::At(list, sequence.inside), self.word(list, sequence.capacity))
        } else {
            let (first, length) = self.items(list, sequence);
            (Address::At(first, 0), length)
        };
        self.guard_word(length, Equal, count as u64);
        first
    }

    /// Guards that so many values are real.
    pub(super) fn guard_reals(&mut self, first: Address, count: usize) {
        let mut tags = self.load(I64, first.plus(TAG));
        for index in 1..count as i32 {
            let tag = self.load(I64, first.plus(index * VALUE + TAG));
            tags = self.b.ins().bor(tags, tag);
        }
        self.guard_word(tags, Equal, Tags::REAL);
    }

    fn unpack(&mut self, words: [Value; 2], grid: Grid, parts: &mut Vec<Value>) {
        let list = self.object(words, self.layout.list.kind);
        let count = if grid.rows == 0 { grid.columns } else { grid.rows } as usize;
        let first = self.exactly(list, count);
        if grid.rows == 0 {
            self.guard_reals(first, count);
        }
        for item in (0..count as i32).map(|index| first.plus(index * VALUE)) {
            if grid.rows == 0 {
                parts.push(self.load(F64, item));
            } else {
                let row = self.load_words(item);
                self.unpack(row, Grid::vector(grid.columns as usize), parts);
            }
        }
    }

    /// A new vector or matrix.
    pub(super) fn grid(&mut self, grid: Grid, parts: &[Value]) -> Typed {
        self.identities += 1;
        Typed { identity: self.identities, ..Typed::new(Shape::Grid(grid), parts) }
    }

    /// Writes a value over one that owns nothing.
    pub(super) fn write(&mut self, typed: &Typed, address: Address) {
        let address = self.near(address);
        let tag = self.tag_of(typed);
        self.store(tag, address.plus(TAG));
        match (typed.shape, typed.is_present) {
            (Shape::Undefined | Shape::Boolean, _) => {}
            (Shape::Grid(_), None) => self.pack(typed, address),
            (Shape::Grid(_), Some(is_present)) => {
                let done = self.b.create_block();
                self.unless(is_present, done);
                self.pack(typed, address);
                self.flow_into(done);
            }
            _ => self.store(typed.parts[0], address),
        }
    }

    /// Assigns a grid that is present to any value.
    pub(super) fn pack(&mut self, typed: &Typed, address: Address) {
        let Shape::Grid(grid) = typed.shape else { unreachable!("only grids are packed") };
        self.spill_words(&typed.parts);
        let known = Grid::ALL.iter().position(|known| *known == grid).expect("it has a kind");
        let arguments = [self.pointer(address), self.pointer(self.spill())];
        self.call_helper(self.request.helpers.pack[known], &arguments);
    }

    /// A grid has the tag of `___` until it is packed.
    fn tag_of(&mut self, typed: &Typed) -> Value {
        let tag = match typed.shape {
            Shape::Undefined | Shape::Grid(_) => return self.integer(Tags::UNDEFINED),
            Shape::Real => self.integer(Tags::REAL),
            Shape::Angle => self.integer(Tags::ANGLE),
            Shape::Boolean => {
                let truth = self.b.ins().uextend(I64, typed.parts[0]);
                self.b.ins().iadd_imm_s(truth, Tags::FALSE as i64)
            }
            Shape::Complex => {
                // No NaN may pass for a tag.
                let (bits, highest) = (self.bits(typed.parts[1]), self.integer(Tags::ANGLE - 1));
                self.b.ins().umin(bits, highest)
            }
        };
        let Some(is_present) = typed.is_present else { return tag };
        let absent = self.integer(Tags::UNDEFINED);
        self.b.ins().select(is_present, tag, absent)
    }
}
