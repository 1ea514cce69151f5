//! The quick case of each arithmetic operation, and where its other cases go.

use cindyscript_math::real::{self, finite};
use cindyscript_math::{Complex, complex};

use super::{add_any, divide_any, map_numbers, multiply_any, negate, norm, subtract_any};
use crate::diagnostic::Site;
use crate::ops::operation::{Binary, Unary};
use crate::value::{Scalar, Value};
use crate::vm::Vm;

pub(crate) struct Add;

impl Binary for Add {
    #[inline(always)]
    fn quick(a: Scalar, b: Scalar) -> Option<Value> {
        match a.as_reals(b) {
            Some((a, b)) => Some(Value::real(a + b)),
            None => Some(Value::number(a.as_plain_number()? + b.as_plain_number()?)),
        }
    }

    #[inline(always)]
    fn general(&self, vm: &mut Vm, a: Value, b: Value) -> Value {
        add_any(vm, a, b)
    }
}

pub(crate) struct Subtract;

impl Binary for Subtract {
    #[inline(always)]
    fn quick(a: Scalar, b: Scalar) -> Option<Value> {
        match a.as_reals(b) {
            Some((a, b)) => Some(Value::real(a - b)),
            None => Some(Value::number(a.as_plain_number()? - b.as_plain_number()?)),
        }
    }

    #[inline(always)]
    fn general(&self, vm: &mut Vm, a: Value, b: Value) -> Value {
        subtract_any(vm, a, b)
    }
}

pub(crate) struct Multiply;

impl Binary for Multiply {
    #[inline(always)]
    fn quick(a: Scalar, b: Scalar) -> Option<Value> {
        // An infinite factor gives the imaginary part NaN, so only a finite product is surely real.
        match a.as_reals(b).and_then(|(a, b)| finite(a * b)) {
            Some(product) => Some(Value::real(product)),
            None => Some(Value::number(a.as_plain_number()? * b.as_plain_number()?)),
        }
    }

    #[inline(always)]
    fn general(&self, vm: &mut Vm, a: Value, b: Value) -> Value {
        multiply_any(vm, a, b)
    }
}

pub(crate) struct Divide(pub(crate) Site);

impl Binary for Divide {
    #[inline(always)]
    fn quick(a: Scalar, b: Scalar) -> Option<Value> {
        a.as_reals(b).and_then(|(a, b)| finite(real::div(a, b))).map(Value::real)
    }

    #[inline(always)]
    fn general(&self, vm: &mut Vm, a: Value, b: Value) -> Value {
        divide_any(vm, a, b, &self.0)
    }
}

pub(crate) struct Power;

impl Binary for Power {
    #[inline(always)]
    fn quick(base: Scalar, exponent: Scalar) -> Option<Value> {
        let (x, exponent) = base.as_reals(exponent)?;
        (exponent == 2.0).then(|| Value::real(x * x))
    }

    #[inline(never)]
    fn general(&self, vm: &mut Vm, base: Value, exponent: Value) -> Value {
        let numbers = vm.plain(base).as_number().zip(vm.plain(exponent).as_number());
        numbers.map(|(base, exponent)| complex::pow(base, exponent)).into()
    }
}

pub(crate) struct Negate;

impl Unary for Negate {
    #[inline(always)]
    fn quick(&self, value: &Value) -> Option<Value> {
        value.as_real().map(|x| Value::real(-x))
    }

    #[inline(never)]
    fn general(&self, vm: &mut Vm, value: Value) -> Value {
        negate(vm, value)
    }
}

pub(crate) struct Root;

impl Unary for Root {
    #[inline(always)]
    fn quick(&self, value: &Value) -> Option<Value> {
        finite(value.as_real()?.sqrt()).map(Value::real)
    }

    #[inline(never)]
    fn general(&self, vm: &mut Vm, value: Value) -> Value {
        vm.plain(value).as_number().map(complex::sqrt).into()
    }
}

/// `|value|`: the size of a number, or the norm of all numbers in a list.
pub(crate) struct Norm;

impl Unary for Norm {
    #[inline(always)]
    fn quick(&self, value: &Value) -> Option<Value> {
        finite(value.as_plain_number()?.norm_sqr()).map(|square| Value::real(square.sqrt()))
    }

    #[inline(never)]
    fn general(&self, vm: &mut Vm, value: Value) -> Value {
        norm(vm, value)
    }
}

pub(crate) struct Modulo;

impl Binary for Modulo {
    #[inline(always)]
    fn quick(a: Scalar, b: Scalar) -> Option<Value> {
        a.as_reals(b).map(|(a, b)| Value::real(real::modulo(a, b)))
    }

    #[inline(never)]
    fn general(&self, vm: &mut Vm, a: Value, b: Value) -> Value {
        let (a, b) = (vm.plain(a), vm.plain(b));
        let remainder = a.as_number().zip(b.as_number()).map(|(a, b)| complex::modulo(a, b));
        match a.as_angle().and(b.as_angle()) {
            Some(_) => remainder.map(Value::angle).into(),
            None => remainder.into(),
        }
    }
}

/// A function of a number, which goes into lists.
struct EachNumber<F>(F);

impl<F: Fn(Complex) -> Complex + 'static> Unary for EachNumber<F> {
    #[inline(always)]
    fn quick(&self, value: &Value) -> Option<Value> {
        value.as_real().map(|x| self.0(complex::real(x)).into())
    }

    #[inline(never)]
    fn general(&self, vm: &mut Vm, value: Value) -> Value {
        map_numbers(vm, value, &|_, z| self.0(z).into())
    }
}

pub(crate) fn round() -> impl Unary {
    EachNumber(|z: Complex| complex::map_parts(z, real::round))
}

pub(crate) fn floor() -> impl Unary {
    EachNumber(|z: Complex| complex::map_parts(z, real::floor))
}

pub(crate) fn ceil() -> impl Unary {
    EachNumber(|z: Complex| complex::map_parts(z, real::ceil))
}

pub(crate) fn re() -> impl Unary {
    EachNumber(|z: Complex| complex::real(z.re))
}

pub(crate) fn im() -> impl Unary {
    EachNumber(|z: Complex| complex::real(z.im))
}

pub(crate) fn conjugate() -> impl Unary {
    EachNumber(|z: Complex| z.conj())
}
