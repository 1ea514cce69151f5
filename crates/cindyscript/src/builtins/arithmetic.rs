//! Arithmetic and the elementary functions.

use cindyscript_math::{Complex, complex, real};

use super::convert::Plain;
use super::{Builtin, Call, function};
use crate::Value;
use crate::ops::arithmetic::{self as ops, map_numbers};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("add", ops::add(vm, a, b)),
    function!("sub", ops::subtract(vm, a, b)),
    function!("mult", ops::multiply(vm, a, b)),
    function!("div", div(call, a, b)),
    function!("pow", ops::power(vm, base, exponent)),
    function!("mod", modulo(vm, a, b)),
    function!("abs", ops::norm(vm, value)),
    function!("dist", ops::distance(vm, a, b)),
    function!("sqrt", complex::sqrt(z)),
    function!("exp", complex::exp(z)),
    function!("log", complex::log(z)),
    function!("sin", complex::sin(z)),
    function!("cos", complex::cos(z)),
    function!("tan", complex::tan(z)),
    function!("arcsin", arcsin(z)),
    function!("arccos", arccos(z)),
    function!("arctan", arctan(z)),
    function!("arctan2", arctan2(x, y)),
    function!("arctan2", direction(vector)),
    function!("round", round(vm, value)),
    function!("floor", floor(vm, value)),
    function!("ceil", ceil(vm, value)),
    function!("re", re(vm, value)),
    function!("im", im(vm, value)),
    function!("conjugate", conjugate(vm, value)),
];

fn div(call: &mut Call, a: Value, b: Value) -> Value {
    let site = call.site();
    ops::divide(call.vm, a, b, site)
}

#[inline(always)]
fn modulo(vm: &Vm, a: Value, b: Value) -> Value {
    match a.as_reals(&b) {
        Some((a, b)) => Value::real(real::modulo(a, b)),
        None => modulo_any(vm, a, b).into(),
    }
}

#[inline(never)]
fn modulo_any(vm: &Vm, a: Value, b: Value) -> Option<Value> {
    let (a, b) = (vm.plain(a), vm.plain(b));
    let remainder = complex::modulo(a.as_number()?, b.as_number()?);
    Some(if a.as_angle().and(b.as_angle()).is_some() {
        Value::angle(remainder)
    } else {
        remainder.into()
    })
}

fn arcsin(z: Complex) -> Value {
    Value::angle(complex::arcsin(z))
}

fn arccos(z: Complex) -> Value {
    Value::angle(complex::arccos(z))
}

fn arctan(z: Complex) -> Value {
    Value::angle(complex::arctan(z))
}

fn arctan2(x: Complex, y: Complex) -> Value {
    Value::angle(complex::arctan2(x, y))
}

fn direction(Plain(vector): Plain) -> Option<Value> {
    match vector.as_number() {
        Some(z) => Some(Value::angle(complex::real(complex::arg(z)))),
        None => vector.as_list()?.numbers().map(|[x, y]| arctan2(x, y)),
    }
}

#[inline]
fn round(vm: &Vm, value: Value) -> Value {
    each_number(vm, value, |z| complex::map_parts(z, real::round))
}

#[inline]
fn floor(vm: &Vm, value: Value) -> Value {
    each_number(vm, value, |z| complex::map_parts(z, real::floor))
}

#[inline]
fn ceil(vm: &Vm, value: Value) -> Value {
    each_number(vm, value, |z| complex::map_parts(z, real::ceil))
}

#[inline]
fn re(vm: &Vm, value: Value) -> Value {
    each_number(vm, value, |z| complex::real(z.re))
}

#[inline]
fn im(vm: &Vm, value: Value) -> Value {
    each_number(vm, value, |z| complex::real(z.im))
}

#[inline]
fn conjugate(vm: &Vm, value: Value) -> Value {
    each_number(vm, value, |z| z.conj())
}

#[inline(always)]
fn each_number(vm: &Vm, value: Value, f: impl Fn(Complex) -> Complex) -> Value {
    match value.as_real() {
        Some(x) => f(complex::real(x)).into(),
        None => map_numbers(vm, value, &|_, z| f(z).into()),
    }
}
