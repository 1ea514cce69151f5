//! Adds values to strings.

use std::mem::take;

use crate::value::{Text, Value};
use crate::vm::Vm;

/// The sum of values of which the first or the second is a string. It takes over the first, if nothing
/// else holds that.
#[inline(always)]
pub(crate) fn join(vm: &Vm, parts: &mut [Value]) -> Value {
    let is_free = parts[0].unshared_text().is_some();
    let mut sum = if is_free { take(&mut parts[0]) } else { Value::new_text(|_| {}) };
    if let Some(text) = sum.unshared_text() {
        text.user_data = None;
        parts[usize::from(is_free)..].iter().for_each(|part| append(vm, text, part));
    }
    sum
}

/// What adds to a string as `value` does now, at any later time.
pub(crate) fn printable(vm: &Vm, value: Value) -> Value {
    if !value.is_object() || value.as_text().is_some() {
        return value;
    }
    Value::new_text(|text| append_any(vm, text, &value))
}

#[inline(always)]
fn append(vm: &Vm, text: &mut Text, value: &Value) {
    match value.as_text() {
        Some(more) => text.push(more),
        None if let Some(integer) = value.as_integer() => text.push_integer(integer),
        None => append_any(vm, text, value),
    }
}

#[inline(never)]
fn append_any(vm: &Vm, text: &mut Text, value: &Value) {
    vm.append_text(text, &vm.plain(value.clone()));
}
