//! Adds values to strings.

use std::mem::take;

use crate::value::{Text, Value};
use crate::vm::Vm;

/// The sum of values of which the first or the second is a string. It takes over the first, if nothing
/// else holds that.
#[inline(always)]
pub(crate) fn join(vm: &Vm, parts: &mut [Value]) -> Value {
    if let [first, rest @ ..] = parts
        && let Some(text) = first.unshared_text()
    {
        text.user_data = None;
        append(vm, text, rest);
        return take(first);
    }
    Value::new_text(|text| append(vm, text, parts))
}

/// What adds to a string as `value` does now, at any later time.
pub(crate) fn printable(vm: &Vm, value: Value) -> Value {
    if !value.is_object() || value.as_text().is_some() {
        return value;
    }
    Value::new_text(|text| append_any(vm, text, &value))
}

#[inline(never)]
fn append(vm: &Vm, text: &mut Text, parts: &[Value]) {
    let mut writer = text.writer();
    for part in parts {
        match part.as_text() {
            Some(more) => writer.push(more),
            None if let Some(integer) = part.as_integer() => writer.push_integer(integer),
            None => {
                drop(writer);
                append_any(vm, text, part);
                writer = text.writer();
            }
        }
    }
}

#[inline(never)]
fn append_any(vm: &Vm, text: &mut Text, value: &Value) {
    vm.append_text(text, &vm.plain(value.clone()));
}
