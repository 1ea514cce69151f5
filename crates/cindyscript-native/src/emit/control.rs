//! The values that branches and loops decide by.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::condcodes::IntCC::{Equal, NotEqual, UnsignedLessThan};
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::state::{Entry, Typed};
use crate::kinds::Shape;
use crate::layout::Tags;
use crate::program::{Source, Test};

impl Emitter<'_> {
    /// Whether the top passes the test.
    pub(super) fn passes(&mut self, test: Test) -> Value {
        let top = self.below(0);
        if let Entry::Typed(typed) = self.state.stack[top].clone() {
            let fits = match (test, typed.shape) {
                (Test::NoText, _) => return self.b.ins().iconst(I8, 1),
                (Test::Real, Shape::Complex) => {
                    let imaginary = self.bits(typed.parts[1]);
                    let is_real = self.test(imaginary, Equal, 0);
                    return typed
                        .is_present
                        .map_or(is_real, |truth| self.b.ins().band(truth, is_real));
                }
                (Test::Boolean, Shape::Boolean)
                | (Test::Real, Shape::Real)
                | (Test::Number, Shape::Real | Shape::Angle | Shape::Complex)
                | (Test::List, Shape::Grid(_)) => true,
                _ => false,
            };
            let is_present = typed.is_present.filter(|_| fits);
            return is_present.unwrap_or_else(|| self.b.ins().iconst(I8, i64::from(fits)));
        }
        let [payload, tag] = self.words(top);
        match test {
            Test::Boolean => {
                let truth = self.b.ins().iadd_imm_s(tag, Tags::FALSE.wrapping_neg() as i64);
                self.test(truth, UnsignedLessThan, 2)
            }
            Test::Real => self.test(tag, Equal, Tags::REAL),
            Test::Number => self.test(tag, UnsignedLessThan, Tags::UNDEFINED),
            Test::List | Test::Text | Test::NoText => {
                // For a scalar, any readable word does.
                let is_object = (self.constant(tag) != Some(Tags::OBJECT))
                    .then(|| self.test(tag, Equal, Tags::OBJECT));
                let address = is_object
                    .map_or(payload, |truth| self.b.ins().select(truth, payload, self.machine));
                let wanted = if test == Test::List { self.layout.list } else { self.layout.text };
                let kind = self.word(address, 0);
                let is_kind = self.test(kind, Equal, wanted.kind);
                let is = is_object.map_or(is_kind, |truth| self.b.ins().band(truth, is_kind));
                if test == Test::NoText { self.not(is) } else { is }
            }
        }
    }

    /// A value that is known to be a Boolean.
    pub(super) fn truth(&mut self, position: usize) -> Value {
        match &self.state.stack[position] {
            Entry::Typed(typed) if typed.shape == Shape::Boolean => typed.parts[0],
            // This path is never taken.
            Entry::Typed(_) => self.b.ins().iconst(I8, 0),
            _ => {
                let [_, tag] = self.words(position);
                self.test(tag, NotEqual, Tags::FALSE)
            }
        }
    }

    /// A value that is known to be real.
    pub(super) fn counter(&mut self, position: usize) -> Value {
        match self.state.stack[position].clone() {
            Entry::Typed(Typed { shape: Shape::Real | Shape::Complex, parts, .. }) => parts[0],
            // This path is never taken.
            Entry::Typed(_) => self.float(0.0),
            Entry::Lent(loan) => self.with_bits(loan.payload),
            Entry::Stored(_) => self.load(F64, Address::of(position)),
        }
    }

    pub(super) fn begin(&mut self, source: Source) {
        let (top, one, zero) = (self.below(0), self.float(1.0), self.float(0.0));
        let count = match source {
            Source::Count => {
                let count = self.counter(top);
                self.state.stack[top] = Entry::Typed(Typed::real(one));
                self.round(count)
            }
            Source::Range => {
                let (from, to) = (self.bound(top - 1), self.bound(top));
                let (first, last) = (self.b.ins().ceil(from), self.b.ins().floor(to));
                let beyond = self.b.ins().fadd(last, one);
                let count = self.b.ins().fsub(beyond, first);
                self.give(2, Typed::real(first));
                let is_any = self.b.ins().fcmp(FloatCC::GreaterThan, count, zero);
                self.b.ins().select(is_any, count, zero)
            }
            Source::List => {
                self.put_in_frame(top);
                let list = self.load(I64, Address::of(top));
                let (_, length) = self.items(list, self.layout.list);
                self.b.ins().fcvt_from_sint(F64, length)
            }
        };
        self.state.stack.extend([one, count, zero].map(|x| Entry::Typed(Typed::real(x))));
    }

    /// The real part of a number.
    fn bound(&mut self, position: usize) -> Value {
        let [_, tag] = self.words(position);
        match self.state.stack[position].clone() {
            Entry::Typed(Typed {
                shape: Shape::Real | Shape::Angle | Shape::Complex,
                parts,
                is_present: None,
                ..
            }) => parts[0],
            entry => {
                self.guard_word(tag, UnsignedLessThan, Tags::UNDEFINED);
                match entry {
                    Entry::Typed(Typed { shape: Shape::Angle, parts, .. }) => parts[0],
                    _ => self.counter(position),
                }
            }
        }
    }

    pub(super) fn item(&mut self, source: Source, base: usize) {
        let done = self.counter(base + 3);
        let item = if source == Source::List {
            let [list, _] = self.words(base);
            let (first, _) = self.items(list, self.layout.list);
            let (offset, _) = self.offset(done);
            let address = self.nth(first, offset);
            self.read(address, self.step().seen.get(), self.owner_of(base))
        } else {
            let (start, step, one) = (self.counter(base), self.counter(base + 1), self.float(1.0));
            let step = if source == Source::Range { one } else { step };
            self.wholes.push(done);
            self.wholes.extend((source == Source::Range).then_some(start));
            let before = self.b.ins().fsub(done, one);
            Entry::Typed(Typed::real(match (self.known(start), self.known(step)) {
                (Some(1.0), Some(1.0)) => done,
                (_, Some(1.0)) => self.b.ins().fadd(before, start),
                _ => {
                    let distance = self.b.ins().fmul(before, step);
                    self.b.ins().fadd(distance, start)
                }
            }))
        };
        self.state.stack.push(item);
    }
}
