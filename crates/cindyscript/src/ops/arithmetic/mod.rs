//! `+`, `-`, `*`, `/`, `^` and their kin.
//!
//! An operand that nothing else holds becomes the result, so a chain of vector operations
//! allocates once.

mod operations;

use std::f64::consts::PI;

use cindyscript_math::{Complex, complex, real};

pub(crate) use self::operations::{
    Add, Divide, Modulo, Multiply, Negate, Norm, Power, Root, Subtract, ceil, conjugate, floor, im,
    re, round,
};
use super::coordinates::Coordinates;
use super::operation::quick_or;
use super::{products, texts};
use crate::diagnostic::Site;
use crate::limits::Watch;
use crate::value::Value;
use crate::vm::Vm;

#[inline(always)]
pub(crate) fn add(vm: &Vm, a: Value, b: Value) -> Value {
    quick_or::<Add>(a, b, |a, b| add_any(vm, a, b))
}

#[inline(always)]
pub(crate) fn subtract(vm: &Vm, a: Value, b: Value) -> Value {
    quick_or::<Subtract>(a, b, |a, b| subtract_any(vm, a, b))
}

pub(crate) fn negate(vm: &Vm, value: Value) -> Value {
    map_numbers(vm, value, &|number, z| with_angle(-z, number.as_angle().is_some()))
}

/// Prefix `+`.
pub(crate) fn affirm(vm: &Vm, value: Value) -> Value {
    let value = vm.plain(value);
    if value.as_number().is_some() || value.as_list().is_some() { value } else { Value::UNDEFINED }
}

/// Postfix `°`.
#[inline]
pub(crate) fn degrees(vm: &Vm, value: Value) -> Value {
    vm.plain(value).as_number().map(|z| Value::angle(z.scale(PI / 180.0))).into()
}

#[inline(always)]
fn norm(vm: &Vm, value: Value) -> Value {
    let square = match value.as_plain_number() {
        Some(z) => Some(z.norm_sqr()),
        None => squared_norm(&vm.watch, &vm.plain(value)),
    };
    match square {
        Some(square) if square.is_finite() => Value::real(square.sqrt()),
        _ => square.map(|square| complex::sqrt(complex::real(square))).into(),
    }
}

/// `|a, b|`.
#[inline]
pub(crate) fn distance(vm: &Vm, a: Value, b: Value) -> Value {
    norm(vm, subtract(vm, a, b))
}

/// What `sum` adds with: `+`, but blind to angles and elements.
pub(crate) fn sum_of(vm: &Vm, mut a: Value, b: Value) -> Value {
    if let Some((x, y)) = Coordinates::pair(&a, &b) {
        return x.zip(y, |x, y| x + y).into_value(spare(a, b));
    }
    if a.as_text().is_none() {
        if b.as_text().is_none() {
            return entrywise(&vm.watch, a, &b, |a, b| a + b);
        }
        a = vm.text_of(&a).into();
    }
    if let Some(text) = a.text_mut() {
        text.user_data = None;
        vm.append_text(text, &b);
    }
    a
}

/// What `product` multiplies with: `*`, but blind to angles and elements.
pub(crate) fn product_of(vm: &Vm, a: Value, b: Value) -> Value {
    match (a.as_number(), b.as_number()) {
        (Some(a), Some(b)) => Value::number(a * b),
        (Some(factor), None) => scaled(&vm.watch, b, |z| z * factor),
        (None, Some(factor)) => scaled(&vm.watch, a, |z| z * factor),
        (None, None) => a
            .as_list()
            .zip(b.as_list())
            .and_then(|(a, b)| products::product(&vm.watch, a, b))
            .into(),
    }
}

/// Applies `f` to a number, or to each number in nested lists. Everything else becomes `___`.
pub(crate) fn map_numbers(vm: &Vm, value: Value, f: &impl Fn(&Value, Complex) -> Value) -> Value {
    let value = vm.plain(value);
    if let Some(z) = value.as_number() {
        return f(&value, z);
    }
    map_items(value, |item| match item.as_number() {
        Some(z) => f(item, z),
        None => vm.watch.descend(|| map_numbers(vm, item.clone(), f)),
    })
}

#[inline(never)]
fn add_any(vm: &Vm, a: Value, b: Value) -> Value {
    if a.as_text().is_some() {
        return texts::join(vm, &mut [a, b]);
    }
    if let Some((x, y)) = Coordinates::pair(&a, &b) {
        return x.zip(y, |x, y| x + y).into_value(spare(a, b));
    }
    let (a, b) = (vm.plain(a), vm.plain(b));
    match (a.as_angle(), b.as_angle()) {
        (Some(a), Some(b)) => Value::angle(a + b),
        _ if a.as_list().is_some() && b.as_list().is_some() => {
            either_way(&vm.watch, a, b, |a, b| a + b)
        }
        _ => sum_of(vm, a, b),
    }
}

#[inline(never)]
fn subtract_any(vm: &Vm, a: Value, b: Value) -> Value {
    if let Some((x, y)) = Coordinates::pair(&a, &b) {
        return x.zip(y, |x, y| x - y).into_value(spare(a, b));
    }
    let (a, b) = (vm.plain(a), vm.plain(b));
    match (a.as_angle(), b.as_angle()) {
        (Some(a), Some(b)) => Value::angle(a - b),
        _ => either_way(&vm.watch, a, b, |a, b| a - b),
    }
}

#[inline(never)]
fn multiply_any(vm: &Vm, a: Value, b: Value) -> Value {
    let times = |list, factor: &Value| {
        let factor = factor.as_real()?;
        Coordinates::of(list)?.scaled(|x| x * factor)
    };
    if let Some(product) = times(&b, &a) {
        return product.into_value(b);
    } else if let Some(product) = times(&a, &b) {
        return product.into_value(a);
    } else if let Some(product) = Coordinates::pair(&a, &b).and_then(|(a, b)| a.dot(b)) {
        return Value::real(product);
    }
    let (a, b) = (vm.plain(a), vm.plain(b));
    match (a.as_number(), b.as_number()) {
        (Some(x), Some(y)) => with_angle(x * y, a.as_angle().is_some() != b.as_angle().is_some()),
        _ => product_of(vm, a, b),
    }
}

#[inline(never)]
fn divide_any(vm: &mut Vm, a: Value, b: Value, site: &Site) -> Value {
    if let Some((list, divisor)) = Coordinates::of(&a).zip(b.as_real())
        && let Some(quotient) = list.scaled(|x| real::div(x, divisor) + 0.0)
    {
        return quotient.into_value(a);
    }
    let (a, b) = (vm.plain(a), vm.plain(b));
    let Some(divisor) = b.as_number() else { return Value::UNDEFINED };
    if divisor == Complex::ZERO {
        vm.warn(site, "WARNING: Division by zero!");
    }
    match a.as_number() {
        Some(z) => {
            with_angle(complex::div(z, divisor), a.as_angle().is_some() != b.as_angle().is_some())
        }
        None => scaled(&vm.watch, a, |z| complex::div(z, divisor)),
    }
}

/// The operand whose list the result can take over, if either is such.
#[inline(always)]
fn spare(mut a: Value, b: Value) -> Value {
    if a.unshared_list().is_some() { a } else { b }
}

#[inline]
fn with_angle(z: Complex, is_angle: bool) -> Value {
    if is_angle { Value::angle(z) } else { Value::number(z) }
}

fn squared_norm(watch: &Watch, value: &Value) -> Option<f64> {
    if let Some(z) = value.as_number() {
        return Some(z.norm_sqr());
    }
    value.items()?.iter().try_fold(0.0, |sum, item| match item.as_plain_number() {
        Some(z) => Some(sum + z.norm_sqr()),
        None => Some(sum + watch.descend(|| squared_norm(watch, item))?),
    })
}

fn scaled(watch: &Watch, list: Value, f: impl Fn(Complex) -> Complex + Copy) -> Value {
    map_items(list, |item| match item.as_number() {
        Some(z) => Value::number(f(z)),
        None => watch.descend(|| scaled(watch, item.clone(), f)),
    })
}

#[inline(always)]
fn map_items(mut list: Value, f: impl Fn(&Value) -> Value) -> Value {
    if let Some(unshared) = list.unshared_list() {
        unshared.recycle().iter_mut().for_each(|item| *item = f(item));
        return list;
    }
    match list.items() {
        None => Value::UNDEFINED,
        Some([x, y]) => [f(x), f(y)].into(),
        Some([x, y, z]) => [f(x), f(y), f(z)].into(),
        Some(items) => items.iter().map(f).collect(),
    }
}

/// [`entrywise`], with whichever operand is unshared as the result.
#[inline(always)]
fn either_way(
    watch: &Watch,
    a: Value,
    mut b: Value,
    f: impl Fn(Complex, Complex) -> Complex + Copy,
) -> Value {
    if b.unshared_list().is_some() {
        entrywise(watch, b, &a, move |b, a| f(a, b))
    } else {
        entrywise(watch, a, &b, f)
    }
}

/// Combines two numbers, or two lists of one length. Entries that do not fit become `___`.
fn entrywise(
    watch: &Watch,
    mut a: Value,
    b: &Value,
    f: impl Fn(Complex, Complex) -> Complex + Copy,
) -> Value {
    let Some(others) = b.items() else {
        return a.as_number().zip(b.as_number()).map(|(a, b)| f(a, b)).into();
    };
    let entry = |a: &Value, b: &Value| match (a.as_plain_number(), b.as_plain_number()) {
        (Some(a), Some(b)) => Value::number(f(a, b)),
        _ => nested_entry(watch, a, b, f),
    };
    if let Some(list) = a.unshared_list().filter(|list| list.len() == others.len()) {
        list.recycle().iter_mut().zip(others).for_each(|(item, other)| *item = entry(item, other));
        return a;
    }
    match (a.items(), others) {
        (Some([x, y]), [u, v]) => [entry(x, u), entry(y, v)].into(),
        (Some([x, y, z]), [u, v, w]) => [entry(x, u), entry(y, v), entry(z, w)].into(),
        (Some(items), _) if items.len() == others.len() => {
            items.iter().zip(others).map(|(a, b)| entry(a, b)).collect()
        }
        _ => Value::UNDEFINED,
    }
}

#[inline(never)]
fn nested_entry(
    watch: &Watch,
    a: &Value,
    b: &Value,
    f: impl Fn(Complex, Complex) -> Complex + Copy,
) -> Value {
    watch.descend(|| entrywise(watch, a.clone(), b, f))
}
