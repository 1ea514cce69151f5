//! Boolean functions, and tests of a value's type.

use cindyscript_math::{Complex, complex, real};

use crate::compile::{Builtin, function};
use crate::ops::kernel::kernel;
use crate::value::{List, Value};
use crate::vm::Vm;

/// A test that is mostly asked of numbers.
macro_rules! of_number {
    ($name:literal, $test:ident) => {
        function!($name, $test(value)).with(&[kernel!(|z: Complex| -> bool { $test(&z.into()) })])
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    function!("and", and(a, b)),
    function!("or", or(a, b)),
    function!("xor", xor(a, b)),
    function!("not", not(a)),
    function!("isundefined", Value::is_undefined(value)),
    function!("iscomplex", is_number(value)),
    of_number!("isreal", is_real),
    of_number!("isinteger", is_integer),
    of_number!("iseven", is_even),
    of_number!("isodd", is_odd),
    function!("isstring", is_string(value)),
    function!("islist", is_list(value)),
    function!("ismatrix", is_matrix(value)),
    function!("isnumbervector", is_number_vector(value)),
    function!("isnumbermatrix", is_number_matrix(vm, value)),
];

fn and(a: bool, b: bool) -> bool {
    a && b
}

fn or(a: bool, b: bool) -> bool {
    a || b
}

fn xor(a: bool, b: bool) -> bool {
    a != b
}

fn not(a: bool) -> bool {
    !a
}

fn is_number(value: &Value) -> bool {
    value.as_number().is_some()
}

fn almost_real(value: &Value) -> Option<f64> {
    value.as_number().filter(|&z| complex::is_almost_real(z)).map(|z| z.re)
}

fn is_real(value: &Value) -> bool {
    almost_real(value).is_some()
}

fn is_integer(value: &Value) -> bool {
    almost_real(value).is_some_and(real::is_whole)
}

fn is_even(value: &Value) -> bool {
    almost_real(value).is_some_and(|x| real::is_whole(x / 2.0))
}

fn is_odd(value: &Value) -> bool {
    almost_real(value).is_some_and(|x| real::is_whole((x - 1.0) / 2.0))
}

fn is_string(value: &Value) -> bool {
    value.as_text().is_some()
}

fn is_list(value: &Value) -> bool {
    value.as_list().is_some()
}

fn is_matrix(value: &Value) -> bool {
    value.as_list().and_then(List::column_count).is_some()
}

fn is_number_vector(value: &Value) -> bool {
    value.as_list().is_some_and(List::is_number_vector)
}

fn is_number_matrix(vm: &Vm, value: &Value) -> bool {
    let is_numeric = |row| {
        vm.watch.check();
        is_number_vector(row)
    };
    is_matrix(value) && value.items().is_some_and(|rows| rows.iter().all(is_numeric))
}
