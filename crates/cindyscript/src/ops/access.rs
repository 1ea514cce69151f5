//! Reading with `_`, `.` and `:`.

use cindyscript_math::{Complex, complex, real};

use super::lists::as_items;
use super::operation::Unary;
use crate::diagnostic::Site;
use crate::value::{FieldName, Key, List, Object, Stored, Text, Usage, Value};
use crate::vm::Vm;

/// `container_index`.
#[inline(always)]
pub(crate) fn take(vm: &mut Vm, container: Value, index: Value, site: &Site) -> Value {
    let quick = index.as_real().and_then(|index| quick_take(vm, &container, index));
    quick.unwrap_or_else(|| take_any(vm, container, index, site))
}

/// An item of a list or a character of a string, if `index` counts from the start.
#[inline(always)]
pub(crate) fn quick_take(vm: &Vm, container: &Value, index: f64) -> Option<Value> {
    match container.object()? {
        Object::List(list) => list.get(quick_offset(index)).cloned(),
        Object::Text(text) => vm.known_character(*text.get(quick_offset(index))?),
        _ => None,
    }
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
impl Unary for FieldName {
    #[inline(always)]
    fn quick(&self, object: &Value) -> Option<Value> {
        match object.object()? {
            Object::Record(record) => {
                let record = record.try_borrow().ok()?;
                record.remembered_field(self).filter(|value| !value.is_deferred()).cloned()
            }
            Object::List(list) => match list.short()? {
                pair @ [_, _] => pair.get(self.axis?).cloned(),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline(never)]
    fn general(&self, vm: &mut Vm, object: Value) -> Value {
        field(vm, object, self)
    }
}

pub(crate) fn field(vm: &mut Vm, object: Value, name: &FieldName) -> Value {
    match object.object() {
        Some(Object::Record(record)) => {
            let found = record.borrow().field(name).cloned().unwrap_or_default();
            vm.force_in(&object, found)
        }
        Some(Object::List(list)) => coordinate(&object, list, &name.name).into(),
        Some(Object::Element(element)) => vm.elements.field(element, &name.name),
        _ => Value::UNDEFINED,
    }
}

/// `object:key`.
pub(crate) fn user_data(vm: &mut Vm, object: &Value, key: &Value) -> Value {
    let found = stored_data(object, &vm.key_of(key));
    vm.force_in(object, found.unwrap_or_default())
}

/// What `object:key` finds, which may be deferred.
#[inline]
pub(crate) fn stored_data(object: &Value, key: &Text) -> Option<Value> {
    match object.object() {
        Some(Object::Record(record)) => record.borrow().get(key).cloned(),
        Some(Object::Element(element)) => element.user_data().borrow().get(key).cloned(),
        Some(Object::List(list)) => {
            list.user_data().and_then(|data| data.borrow().get(key).map(Stored::unwrap))
        }
        Some(Object::Text(text)) => {
            text.user_data.as_ref().and_then(|data| data.get(key).map(Stored::unwrap))
        }
        _ => None,
    }
}

/// The items of a list at a list of indices, if all count from the start.
pub(crate) fn quick_choice(list: &Value, indices: &Value) -> Option<Value> {
    let (items, indices) = (list.items()?, indices.items()?);
    let item = |index: &Value| items.get(quick_offset(index.as_real()?));
    let fits = indices.iter().all(|index| item(index).is_some());
    fits.then(|| indices.iter().map(|index| item(index).cloned()).collect())
}

#[inline(never)]
fn take_any(vm: &mut Vm, container: Value, index: Value, site: &Site) -> Value {
    let index = vm.plain(index);
    if let Some(record) = container.as_record() {
        let found = index_key(vm, &index).and_then(|key| record.borrow().get(&key).cloned());
        return vm.force_in(&container, found.unwrap_or_default());
    }
    let Some(position) = index.as_number() else {
        if let Some(chosen) = quick_choice(&container, &index) {
            return chosen;
        }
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
