//! Arithmetic and the elementary functions.

use cindyscript_math::{Complex, complex, real};

use crate::compile::{Builtin, Form, function};
use crate::ops::arithmetic::{self as ops, map_numbers};
use crate::ops::convert::Plain;
use crate::ops::operation::{Binary, Unary};
use crate::value::{Scalar, Value};
use crate::vm::{Code, Vm};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::form("add", 2, |form| form.finish_binary(ops::Add)),
    Builtin::form("sub", 2, |form| form.finish_binary(ops::Subtract)),
    Builtin::form("mult", 2, |form| form.finish_binary(ops::Multiply)),
    Builtin::form("div", 2, div),
    Builtin::form("pow", 2, |form| form.finish_binary(ops::Power)),
    Builtin::form("mod", 2, |form| form.finish_binary(Modulo)),
    Builtin::form("abs", 1, |form| form.finish_unary(ops::Norm)),
    function!("dist", ops::distance(vm, a, b)),
    Builtin::form("sqrt", 1, |form| form.finish_unary(ops::Root)),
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
    Builtin::form("round", 1, |form| each_number(form, |z| complex::map_parts(z, real::round))),
    Builtin::form("floor", 1, |form| each_number(form, |z| complex::map_parts(z, real::floor))),
    Builtin::form("ceil", 1, |form| each_number(form, |z| complex::map_parts(z, real::ceil))),
    Builtin::form("re", 1, |form| each_number(form, |z| complex::real(z.re))),
    Builtin::form("im", 1, |form| each_number(form, |z| complex::real(z.im))),
    Builtin::form("conjugate", 1, |form| each_number(form, |z| z.conj())),
];

fn div(form: Form) -> Code {
    let site = form.site();
    form.finish_binary(ops::Divide(site))
}

struct Modulo;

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

fn each_number(form: Form, f: impl Fn(Complex) -> Complex + 'static) -> Code {
    form.finish_unary(EachNumber(f))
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
