//! Reading with `_`, `.` and `:`.

use cindyscript_math::{Complex, complex, real};

use super::lists::as_items;
use crate::Value;
use crate::diagnostic::Site;
use crate::value::{FieldName, Key, List, Object, Usage};
use crate::vm::Vm;

/// `container_index`.
#[inline(always)]
pub(crate) fn take(vm: &mut Vm, container: Value, index: Value, site: &Site) -> Value {
    if let (Some(items), Some(index)) = (container.items(), index.as_real())
        && let Some(item) = items.get(quick_offset(index))
    {
        return item.clone();
    }
    take_any(vm, container, index, site)
}

/// The offset for an index from 1 on, and one beyond every list for any other.
#[inline(always)]
pub(crate) fn quick_offset(index: f64) -> usize {
    (index as i32 as isize as usize).wrapping_sub(1)
}

/// The offset of an index that counts from 1, or from the end if it is negative.
pub(crate) fn offset(index: Complex, length: usize) -> Option<usize> {
    let whole = real::floor(index.re);
    let position = if whole < 0.0 { whole + length as f64 + 1.0 } else { whole };
    (position >= 1.0 && position <= length as f64).then(|| position as usize - 1)
}

/// The key that `_` uses in a dictionary. `___` is none.
#[inline]
pub(crate) fn index_key(vm: &Vm, index: &Value) -> Option<Key> {
    (!index.is_undefined()).then(|| vm.key_of(index))
}

/// `object.name`.
#[inline(always)]
pub(crate) fn field(vm: &mut Vm, object: Value, name: &FieldName) -> Value {
    if let Some(axis) = name.axis
        && let Some(pair @ [_, _]) = object.items()
    {
        return pair[axis & 1].clone();
    }
    match object.as_record() {
        Some(record) => {
            let found = record.borrow().field(name).cloned().unwrap_or_default();
            vm.force_in(&object, found)
        }
        None => field_of_other(vm, object, &name.name),
    }
}

/// `object:key`.
pub(crate) fn user_data(vm: &mut Vm, object: &Value, key: &Value) -> Value {
    let key = vm.key_of(key);
    let found = match object.object() {
        Some(Object::Record(record)) => record.borrow().get(&key).cloned(),
        Some(Object::Element(element)) => element.user_data().borrow().get(&key).cloned(),
        Some(Object::List(list)) => {
            list.user_data.as_ref().and_then(|data| data.get(&key).cloned())
        }
        Some(Object::Text(text)) => {
            text.user_data.as_ref().and_then(|data| data.get(&key).cloned())
        }
        _ => None,
    };
    vm.force_in(object, found.unwrap_or_default())
}

#[inline(never)]
pub(crate) fn take_any(vm: &mut Vm, container: Value, index: Value, site: &Site) -> Value {
    if let (Some(text), Some(index)) = (container.as_text(), index.as_real())
        && let Some(&unit) = text.get(quick_offset(index))
    {
        return vm.character(unit);
    }
    take_slowly(vm, container, index, site)
}

#[inline(never)]
fn take_slowly(vm: &mut Vm, container: Value, index: Value, site: &Site) -> Value {
    let index = vm.plain(index);
    if let Some(record) = container.as_record() {
        let found = index_key(vm, &index).and_then(|key| record.borrow().get(&key).cloned());
        return vm.force_in(&container, found.unwrap_or_default());
    }
    let Some(position) = index.as_number() else {
        let each =
            |index: &Value| vm.descend(|vm| take(vm, container.clone(), index.clone(), site));
        return index.items().map(|indices| indices.iter().map(each).collect::<Value>()).into();
    };
    let found = match container.as_text() {
        Some(text) => offset(position, text.len()).map(|offset| vm.character(text[offset])),
        None => {
            let items = as_items(&container);
            offset(position, items.len()).map(|offset| items[offset].clone())
        }
    };
    if found.is_none() {
        vm.warn(site, "WARNING: Index out of range!");
    }
    found.into()
}

#[inline(never)]
fn field_of_other(vm: &mut Vm, object: Value, name: &str) -> Value {
    match object.object() {
        Some(Object::List(list)) => coordinate(&object, list, name).into(),
        Some(Object::Element(element)) => vm.element_field(element, name),
        _ => Value::UNDEFINED,
    }
}

/// The fields of a list that holds coordinates.
fn coordinate(whole: &Value, list: &List, name: &str) -> Option<Value> {
    let axis = |axis: usize| match list.usage.and_then(|_| list.numbers::<3>()) {
        Some(point) if list.usage == Some(Usage::Point) => {
            Some(complex::div(point[axis], point[2]).into())
        }
        _ => list.get(axis).cloned(),
    };
    match (name, &list[..]) {
        ("x", _) => axis(0),
        ("y", _) => axis(1),
        ("z", _) => list.get(2).cloned(),
        ("xy", [_, _]) | ("homog", [_, _, _]) => list.is_number_vector().then(|| whole.clone()),
        ("xy", _) => {
            list.numbers().map(|[x, y, z]| [complex::div(x, z), complex::div(y, z)].into())
        }
        ("homog", [x, y]) => {
            list.is_number_vector().then(|| [x.clone(), y.clone(), Value::real(1.0)].into())
        }
        _ => None,
    }
}
