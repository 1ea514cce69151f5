//! Arithmetic and the elementary functions.

use cindyscript_math::{Complex, complex};

use crate::compile::{Builtin, Form, function};
use crate::ops::arithmetic as ops;
use crate::ops::convert::Plain;
use crate::ops::kernel::{Angle, kernel};
use crate::value::Value;
use crate::vm::Code;

/// A function of one number. Machine code has a way of its own for a real one.
macro_rules! elementary {
    ($name:literal, $function:ident) => {
        function!($name, complex::$function(z))
            .with(&[kernel!(|z: Complex| -> Complex { complex::$function(z) })])
    };
}

/// One that gives an angle.
macro_rules! inverse {
    ($name:literal, $function:ident) => {
        function!($name, $function(z))
            .with(&[kernel!(|z: Complex| -> Angle { Angle(complex::$function(z)) })])
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::form("add", 2, |form| form.finish_binary(ops::Add)),
    Builtin::form("sub", 2, |form| form.finish_binary(ops::Subtract)),
    Builtin::form("mult", 2, |form| form.finish_binary(ops::Multiply)),
    Builtin::form("div", 2, div),
    Builtin::form("pow", 2, |form| form.finish_binary(ops::Power)),
    Builtin::form("mod", 2, |form| form.finish_binary(ops::Modulo)),
    Builtin::form("abs", 1, |form| form.finish_unary(ops::Norm)),
    function!("dist", ops::distance(vm, a, b)),
    Builtin::form("sqrt", 1, |form| form.finish_unary(ops::Root)),
    elementary!("exp", exp),
    elementary!("log", log),
    elementary!("sin", sin),
    elementary!("cos", cos),
    elementary!("tan", tan),
    inverse!("arcsin", arcsin),
    inverse!("arccos", arccos),
    inverse!("arctan", arctan),
    function!("arctan2", arctan2(x, y)),
    function!("arctan2", direction(vector))
        .with(&[kernel!(|v: [Complex; 2]| -> Angle { Angle(complex::arctan2(v[0], v[1])) })]),
    Builtin::form("round", 1, |form| form.finish_unary(ops::round())),
    Builtin::form("floor", 1, |form| form.finish_unary(ops::floor())),
    Builtin::form("ceil", 1, |form| form.finish_unary(ops::ceil())),
    Builtin::form("re", 1, |form| form.finish_unary(ops::re())),
    Builtin::form("im", 1, |form| form.finish_unary(ops::im())),
    Builtin::form("conjugate", 1, |form| form.finish_unary(ops::conjugate())),
];

fn div(form: Form) -> Code {
    let site = form.site();
    form.finish_binary(ops::Divide(site))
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
