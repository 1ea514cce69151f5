//! Arithmetic on numbers in registers. Each formula rounds as the interpreter's does.
//!
//! A product of reals is real only if it is finite, as the interpreter multiplies complex numbers.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::builder::Emitter;
use super::state::{Fact, Typed};
use crate::kinds::{Kinds, Shape};

/// A remainder within this of a whole number may be snapped to it.
const SNAP_DISTANCE: f64 = 2e-10;

impl Emitter<'_> {
    /// Whether the step has given nothing but these kinds.
    pub(super) fn gives(&self, kinds: Kinds) -> bool {
        let seen = self.step().seen.get();
        seen == Kinds::NONE || seen.are(kinds)
    }

    /// A real number or an angle. A complex number is guarded to be real.
    pub(super) fn real(&mut self, number: &Typed) -> Option<Value> {
        if number.shape == Shape::Complex {
            let imaginary = self.bits(number.parts[1]);
            self.guard_word(imaginary, IntCC::Equal, 0);
        }
        matches!(number.shape, Shape::Real | Shape::Angle | Shape::Complex).then(|| number.parts[0])
    }

    pub(super) fn complex(&mut self, number: &Typed) -> Option<[Value; 2]> {
        match number.shape {
            Shape::Real => Some([number.parts[0], self.float(0.0)]),
            Shape::Complex => Some([number.parts[0], number.parts[1]]),
            _ => None,
        }
    }

    /// The number with these parts.
    pub(super) fn number(&mut self, [re, raw]: [Value; 2]) -> Typed {
        let im = self.plus_zero(raw);
        self.raw_parts.push((im, raw));
        Typed::new(Shape::Complex, &[re, im])
    }

    /// Turns -0 into 0.
    pub(super) fn plus_zero(&mut self, x: Value) -> Value {
        let zero = self.float(0.0);
        self.b.ins().fadd(x, zero)
    }

    pub(super) fn add_reals(&mut self, a: Value, b: Value, subtracts: bool) -> Value {
        let sum = if subtracts { self.b.ins().fsub(a, b) } else { self.b.ins().fadd(a, b) };
        if (self.is_unchecked(a) || self.is_unchecked(b))
            && !self.step().seen.get().include(Kinds::ENDLESS)
        {
            self.require_finite(sum, &[a, b]);
        }
        sum
    }

    pub(super) fn times(&mut self, a: Value, b: Value) -> Value {
        let product = self.b.ins().fmul(a, b);
        self.require_finite(product, &[a, b]);
        product
    }

    /// `x * d / (d * d)`. With `is_complex`, the numerator is the real part of a complex product.
    pub(super) fn over(&mut self, x: Value, d: Value, is_complex: bool) -> Value {
        let product = self.b.ins().fmul(x, d);
        if !is_complex
            && self.known(d).is_some_and(|d| (1.0..1e9).contains(&d) && is_power_of_two(d))
        {
            // The product is exact unless it overflows.
            self.require_finite(product, &[x]);
            return self.quotient(x, d);
        }
        let product = if is_complex { self.plus_zero(product) } else { product };
        let square = match self.known(d) {
            Some(d) => self.float(d * d),
            None => self.b.ins().fmul(d, d),
        };
        let quotient = self.quotient(product, square);
        self.require_finite(quotient, &[x, d]);
        quotient
    }

    pub(super) fn add_numbers(&mut self, a: &Typed, b: &Typed, subtracts: bool) -> Option<Typed> {
        if let (Shape::Real | Shape::Angle, Shape::Real | Shape::Angle) = (a.shape, b.shape) {
            let shape = if a.shape == b.shape { a.shape } else { Shape::Real };
            return Some(Typed::new(shape, &[self.add_reals(a.parts[0], b.parts[0], subtracts)]));
        }
        let ([x, y], [u, v]) = (self.complex(a)?, self.complex(b)?);
        let parts = match (subtracts, a.shape, b.shape) {
            (true, ..) => [self.b.ins().fsub(x, u), self.b.ins().fsub(y, v)],
            (_, Shape::Real, _) => [self.b.ins().fadd(x, u), v],
            (_, _, Shape::Real) => [self.b.ins().fadd(x, u), y],
            _ => {
                // A sum is -0 only if both terms are.
                let raw =
                    self.raw_parts.iter().rfind(|(part, _)| *part == y).map_or(y, |entry| entry.1);
                [self.b.ins().fadd(x, u), self.b.ins().fadd(raw, v)]
            }
        };
        Some(Typed::new(Shape::Complex, &parts))
    }

    pub(super) fn multiply_numbers(&mut self, a: &Typed, b: &Typed) -> Option<Typed> {
        if let Some(shape) = real_product(a, b).filter(|_| self.gives(Kinds::REAL | Kinds::ANGLE)) {
            return Some(Typed::new(shape, &[self.times(a.parts[0], b.parts[0])]));
        }
        let (a, b) = (self.complex(a)?, self.complex(b)?);
        let product = self.complex_product(a, b);
        Some(self.number(product))
    }

    pub(super) fn divide_numbers(&mut self, a: &Typed, b: &Typed) -> Option<Typed> {
        if let Some(shape) = real_product(a, b) {
            let is_complex = (a.shape, b.shape) != (Shape::Real, Shape::Real);
            return self
                .gives(Kinds::REAL | Kinds::ANGLE)
                .then(|| Typed::new(shape, &[self.over(a.parts[0], b.parts[0], is_complex)]));
        }
        let ([x, y], [u, v]) = (self.complex(a)?, self.complex(b)?);
        let (conjugate, size) = ([u, self.b.ins().fneg(v)], self.squared_size([u, v]));
        let [re, im] = self.complex_product([x, y], conjugate);
        // The quotient of two reals keeps the sign of a zero.
        let (first, second, plain) = (self.bits(y), self.bits(v), self.b.ins().fmul(x, u));
        let is_complex = self.b.ins().bor(first, second);
        let re = self.b.ins().select(is_complex, re, plain);
        let parts = [re, im].map(|part| self.b.ins().fdiv(part, size));
        parts.into_iter().for_each(|part| self.require_finite(part, &[]));
        Some(self.number(parts))
    }

    pub(super) fn square(&mut self, base: &Typed) -> Option<Typed> {
        if base.shape != Shape::Complex {
            let x = self.real(base).filter(|_| self.gives(Kinds::REAL))?;
            return Some(Typed::real(self.times(x, x)));
        }
        let (z, one) = (self.complex(base)?, [self.float(1.0), self.float(0.0)]);
        let square = self.complex_product(z, z);
        let parts = self.complex_product(one, square);
        self.require_finite(parts[0], &[]);
        Some(self.number(parts))
    }

    /// Leaves if the remainder is not a number, or only nearly whole.
    pub(super) fn modulo(&mut self, x: Value, divisor: Value) -> Value {
        let quotient = self.quotient(x, divisor);
        let times = self.b.ins().floor(quotient);
        let multiple = self.b.ins().fmul(times, divisor);
        let remainder = self.b.ins().fsub(x, multiple);
        let whole = self.b.ins().nearest(remainder);
        let (fraction, done) = (self.cold_block(), self.b.create_block());
        let is_whole = self.b.ins().fcmp(FloatCC::Equal, whole, remainder);
        self.b.ins().brif(is_whole, done, &[], fraction, &[]);
        self.b.switch_to_block(fraction);
        let gap = self.b.ins().fsub(whole, remainder);
        let gap = self.b.ins().fabs(gap);
        let is_far = self.compare(gap, FloatCC::GreaterThan, SNAP_DISTANCE);
        self.guard(is_far);
        self.flow_into(done);
        remainder
    }

    /// Halves go up.
    pub(super) fn round(&mut self, x: Value) -> Value {
        if let Some(x) = self.known(x).filter(|x| x.fract() == 0.0) {
            return self.float(x);
        }
        let (below, one) = (self.b.ins().floor(x), self.float(1.0));
        let (fraction, above) = (self.b.ins().fsub(x, below), self.b.ins().fadd(below, one));
        let goes_up = self.compare(fraction, FloatCC::GreaterThanOrEqual, 0.5);
        self.b.ins().select(goes_up, above, below)
    }

    /// The root of the square, which is the absolute value unless the square underflows.
    pub(super) fn size(&mut self, x: Value) -> Value {
        let (square, size) = (self.times(x, x), self.b.ins().fabs(x));
        let (tiny, done) = (self.cold_block(), self.b.create_block());
        let is_normal = self.compare(square, FloatCC::GreaterThan, 1e-290);
        self.unless(is_normal, tiny);
        self.jump(done, &[size]);
        self.b.switch_to_block(tiny);
        let root = self.b.ins().sqrt(square);
        self.jump(done, &[root]);
        let size = self.b.append_block_param(done, F64);
        self.b.switch_to_block(done);
        size
    }

    pub(super) fn root(&mut self, x: Value) -> Typed {
        let root = self.b.ins().sqrt(x);
        self.require_finite(root, &[x]);
        Typed::real(root)
    }

    pub(super) fn squared_size(&mut self, [x, y]: [Value; 2]) -> Value {
        let (first, second) = (self.b.ins().fmul(x, x), self.b.ins().fmul(y, y));
        self.b.ins().fadd(first, second)
    }

    pub(super) fn call_real(
        &mut self,
        function: extern "C" fn(f64, f64) -> f64,
        x: Value,
        y: Value,
    ) -> Value {
        let known = self.known(x).zip(self.known(y)).map(|(x, y)| function(x, y));
        if let Some(result) = known.filter(|result| result.is_finite()) {
            return self.float(result);
        }
        let (function, arguments) = ((function as *const ()).expose_provenance(), [x, y]);
        let earlier = self.state.facts.iter().find_map(|fact| match *fact {
            Fact::Result { function: other, arguments: same, result }
                if (other, same) == (function, arguments) =>
            {
                Some(result)
            }
            _ => None,
        });
        earlier.unwrap_or_else(|| {
            let result = self.call(function, &arguments, F64);
            self.require_finite(result, &[]);
            self.state.facts.push(Fact::Result { function, arguments, result });
            result
        })
    }

    fn complex_product(&mut self, [x, y]: [Value; 2], [u, v]: [Value; 2]) -> [Value; 2] {
        let [xu, yv, xv, yu] =
            [(x, u), (y, v), (x, v), (y, u)].map(|(a, b)| self.b.ins().fmul(a, b));
        [self.b.ins().fsub(xu, yv), self.b.ins().fadd(xv, yu)]
    }

    /// Dividing by a power of two is multiplying by its exact reciprocal.
    fn quotient(&mut self, x: Value, divisor: Value) -> Value {
        match self.known(divisor).filter(|&d| is_power_of_two(d)) {
            Some(power) => {
                let reciprocal = self.float(power.recip());
                self.b.ins().fmul(x, reciprocal)
            }
            None => self.b.ins().fdiv(x, divisor),
        }
    }
}

fn is_power_of_two(x: f64) -> bool {
    x.to_bits() << 12 == 0 && x.is_normal() && x.recip().is_normal()
}

/// The shape of a product or a quotient of two reals or angles.
fn real_product(a: &Typed, b: &Typed) -> Option<Shape> {
    let is_real = |number: &Typed| matches!(number.shape, Shape::Real | Shape::Angle);
    (is_real(a) && is_real(b)).then_some(if a.shape == b.shape {
        Shape::Real
    } else {
        Shape::Angle
    })
}
