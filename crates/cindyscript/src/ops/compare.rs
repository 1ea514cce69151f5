//! Comparisons and logic.

use std::cmp::Ordering;

use cindyscript_math::{EPSILON, complex};

use super::operation::Binary;
use crate::value::{Object, Scalar, Value, units};
use crate::vm::Vm;

/// Declares an operator that has `test` for two reals, and `general` for all else.
macro_rules! comparisons {
    ($($name:ident: $test:tt, $general:expr;)+) => {$(
        pub(crate) struct $name;

        impl Binary for $name {
            #[inline(always)]
            fn quick(a: Scalar, b: Scalar) -> Option<Value> {
                a.as_reals(b).map(|(a, b)| (a $test b).into())
            }

            #[inline(never)]
            fn general(&self, vm: &mut Vm, a: Value, b: Value) -> Value {
                $general(vm, a, b, |a: f64, b: f64| a $test b).into()
            }
        }
    )+};
}

comparisons! {
    Equal: ==, |vm, a, b, _| equal(vm, &a, &b);
    NotEqual: !=, |vm, a, b, _| !equal(vm, &a, &b);
    Less: <, ordered;
    Greater: >, ordered;
    AtMost: <=, ordered;
    AtLeast: >=, ordered;
}

/// `&` if `ALL`, and else `%`. Both sides have been evaluated, and both must be Booleans.
pub(crate) struct Logic<const ALL: bool>;

impl<const ALL: bool> Binary for Logic<ALL> {
    #[inline(always)]
    fn quick(a: Scalar, b: Scalar) -> Option<Value> {
        let (a, b) = (a.as_bool()?, b.as_bool()?);
        Some(if ALL { a & b } else { a | b }.into())
    }

    #[inline(never)]
    fn general(&self, _: &mut Vm, _: Value, _: Value) -> Value {
        Value::UNDEFINED
    }
}

/// `~<` and its kin, for which `test` judges the difference.
#[inline]
pub(crate) fn fuzzily_ordered(vm: &Vm, a: Value, b: Value, test: impl Fn(f64) -> bool) -> Value {
    almost_reals(&vm.plain(a), &vm.plain(b)).map(|(a, b)| test(a - b)).into()
}

/// `~<`, of the difference.
pub(crate) fn is_clearly_below(difference: f64) -> bool {
    difference <= -EPSILON
}

/// `~>`.
pub(crate) fn is_clearly_above(difference: f64) -> bool {
    difference >= EPSILON
}

/// `~<=`.
pub(crate) fn is_hardly_above(difference: f64) -> bool {
    difference < EPSILON
}

/// `~>=`.
pub(crate) fn is_hardly_below(difference: f64) -> bool {
    difference > -EPSILON
}

/// `~=`.
pub(crate) fn almost_equal(vm: &Vm, a: Value, b: Value) -> bool {
    let (a, b) = (vm.plain(a), vm.plain(b));
    if let (Some(a), Some(b)) = (a.as_number(), b.as_number()) {
        return complex::is_almost_zero(a - b);
    }
    match (a.object(), b.object()) {
        (Some(Object::List(a)), Some(Object::List(b))) => {
            let close = |(a, b): (&Value, &Value)| almost_equal(vm, a.clone(), b.clone());
            a.len() == b.len() && vm.watch.descend(|| a.iter().zip(b.iter()).all(close))
        }
        (None | Some(Object::Text(_)), _) => a.equals(&b, &vm.watch),
        _ => false,
    }
}

#[inline(always)]
fn equal(vm: &Vm, a: &Value, b: &Value) -> bool {
    match (a.as_text(), b.as_text()) {
        (Some(a), Some(b)) => units::are_equal(a, b),
        _ => a.equals(b, &vm.watch),
    }
}

/// `<` and its kin, for which `test` compares two reals. Strings compare as their order does with 0.
#[inline(always)]
fn ordered(vm: &Vm, a: Value, b: Value, test: impl Fn(f64, f64) -> bool) -> Option<bool> {
    comparable(vm, a, b).map(|(a, b)| test(a, b))
}

#[inline(never)]
fn comparable(vm: &Vm, a: Value, b: Value) -> Option<(f64, f64)> {
    let (a, b) = (vm.plain(a), vm.plain(b));
    match (a.as_text(), b.as_text()) {
        (Some(a), Some(b)) => {
            Some((f64::from(Ord::cmp(&a[..], b) as i8), f64::from(Ordering::Equal as i8)))
        }
        _ => almost_reals(&a, &b),
    }
}

#[inline]
fn almost_reals(a: &Value, b: &Value) -> Option<(f64, f64)> {
    let (a, b) = (a.as_number()?, b.as_number()?);
    (complex::is_almost_real(a) && complex::is_almost_real(b)).then_some((a.re, b.re))
}
