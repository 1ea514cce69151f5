//! Writing with `_`, `.` and `:`.

use std::rc::Rc;

use super::access::{self, index_key, offset, quick_offset};
use crate::diagnostic::Site;
use crate::value::{Appearance, Deferred, FieldName, Key, Object, Stored, Value};
use crate::vm::Vm;

/// How a step of a path picks a part of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Selector {
    /// `_`
    Index,
    /// `:`
    Key,
}

/// `object.name = value`. The fields of a list cannot be assigned to.
#[inline(always)]
pub(crate) fn field(vm: &mut Vm, object: &Value, name: &FieldName, value: Value) {
    let value = vm.plain(value);
    vm.suspects.note(object, &value);
    if let Some(record) = object.as_record()
        && !value.is_undefined()
        && let Some(slot) = record.borrow_mut().field_mut(name)
    {
        *slot = value;
        return;
    }
    new_field(vm, object, name, value);
}

/// Stores `value` at the end of `path`. Returns whether `container` must now be stored back, which
/// it need not be if the change was to something shared.
pub(crate) fn at(
    vm: &mut Vm,
    container: &mut Value,
    path: &[(Selector, Value)],
    mut value: Value,
    site: &Site,
) -> bool {
    let Some(((selector, key), rest)) = path.split_first() else { return false };
    if !rest.is_empty() {
        let mut part = match selector {
            Selector::Index => access::take(vm, container.clone(), key.clone(), site),
            Selector::Key => access::user_data(vm, container, key),
        };
        let vacated = part.as_list().is_some() && vacate_part(vm, container, *selector, key, &part);
        if !vm.descend(|vm| at(vm, &mut part, rest, value, site)) && !vacated {
            return false;
        }
        value = part;
    }
    match selector {
        Selector::Index => item(vm, container, &vm.plain(key.clone()), value, site),
        Selector::Key => user_data(vm, container, key, value, site),
    }
}

/// `record_key = value`, of the value, the dictionary and a string or a real number.
#[inline(always)]
pub(crate) fn entry(vm: &mut Vm, operands: &mut [Value]) -> Option<Value> {
    let [value, root, key] = operands else { return None };
    let record = root.as_record()?;
    if key.as_real().is_some() {
        *key = vm.key_of(key).into();
    }
    let text = key.as_text()?;
    vm.suspects.note(root, value);
    let mut record = record.borrow_mut();
    match record.get_mut(text) {
        Some(slot) => *slot = std::mem::take(value),
        None => _ = record.insert(Key::of(key)?, std::mem::take(value)),
    }
    Some(Value::UNDEFINED)
}

/// `held_index_… = value`, if that takes only plain lists with such items. The operands are the value,
/// what `held` was before the indices were evaluated, and those.
pub(crate) fn quickly(held: &mut Value, operands: &mut [Value]) -> Option<Value> {
    let [value, root, indices @ ..] = operands else { return None };
    let start = held.is_same_object(root).then_some(&*held)?;
    indices.iter().try_fold(start, |part, index| {
        part.as_list().filter(|list| list.is_plain())?.get(quick_offset(index.as_real()?))
    })?;
    *root = Value::UNDEFINED;
    let slot = indices.iter().try_fold(held, |part, index| {
        part.list_mut()?.recycle().get_mut(quick_offset(index.as_real()?))
    })?;
    *slot = std::mem::take(value);
    Some(Value::UNDEFINED)
}

/// Empties `slot` if it holds the very object that `held` does.
#[inline]
pub(crate) fn vacate(slot: &mut Value, held: &Value) -> bool {
    let holds = slot.is_same_object(held);
    if holds {
        *slot = Value::UNDEFINED;
    }
    holds
}

pub(crate) fn vacate_field(object: &Value, name: &FieldName, held: &Value) {
    if let Some(record) = object.as_record()
        && let Some(slot) = record.borrow_mut().field_mut(name)
    {
        vacate(slot, held);
    }
}

pub(crate) fn vacate_item(container: &mut Value, index: &Value, held: &Value) -> bool {
    if let (Some(record), Some(key)) = (container.as_record(), index.as_text()) {
        return record.borrow_mut().get_mut(key).is_some_and(|slot| vacate(slot, held));
    }
    let slot = index
        .as_real()
        .and_then(|index| container.unshared_list()?.items.get_mut(quick_offset(index)));
    slot.is_some_and(|slot| vacate(slot, held))
}

fn vacate_part(
    vm: &Vm,
    container: &mut Value,
    selector: Selector,
    key: &Value,
    held: &Value,
) -> bool {
    match container.as_record() {
        Some(_) => vacate_item(container, &vm.key_of(key).into(), held),
        None => selector == Selector::Index && vacate_item(container, key, held),
    }
}

#[inline(never)]
fn new_field(vm: &mut Vm, object: &Value, name: &FieldName, value: Value) {
    match object.object() {
        Some(Object::Record(record)) => record.borrow_mut().assign(name.key.clone(), value),
        Some(Object::Element(element)) if let Some(id) = vm.elements.id_of(element) => {
            vm.elements.write(&vm.watch, id, &name.name, value);
        }
        _ => {}
    }
}

/// As in CindyJS, an index that the container does not have is passed over in silence.
/// Returns whether it has it.
fn item(vm: &mut Vm, container: &mut Value, index: &Value, value: Value, site: &Site) -> bool {
    let position = |length: usize| offset(index.as_number()?, length);
    match container.object() {
        Some(Object::List(list)) if let Some(position) = position(list.len()) => {
            container.set_list_item(position, value);
        }
        Some(Object::Text(text)) if let Some(position) = position(text.len()) => {
            let replacement = vm.text_of(&value);
            if let Some(text) = container.text_mut() {
                text.user_data = None;
                text.splice(position, &replacement);
            }
        }
        Some(Object::Record(record)) if let Some(key) = index_key(vm, index) => {
            vm.suspects.note(container, &value);
            record.borrow_mut().insert(key, value);
        }
        Some(Object::List(_) | Object::Text(_)) if index.as_list().is_some() => {
            let warning = site.diagnostic("Warning: Can't assign to a list of indices");
            vm.report(
                warning.with_help(Some("assign to each item, as in `[l_1, l_4] = …`".into())),
            );
            return false;
        }
        _ => return false,
    }
    true
}

fn user_data(vm: &mut Vm, object: &mut Value, key: &Value, value: Value, site: &Site) -> bool {
    let (key, value) = (vm.key_of(key), vm.plain(value));
    match object.object() {
        Some(Object::List(_)) => object.set_list_data(key, value, &mut vm.suspects),
        Some(Object::Text(_)) => {
            let value = Stored::wrap(value, &mut vm.suspects);
            if let Some(text) = object.text_mut() {
                Rc::make_mut(text.user_data.get_or_insert_default()).insert(key, value);
            }
        }
        Some(Object::Record(record)) => {
            let value = match value.object() {
                Some(Object::Deferred(Deferred {
                    appearance: Appearance::Literal(literal),
                    ..
                })) => literal.clone(),
                _ => value,
            };
            vm.suspects.note(object, &value);
            record.borrow_mut().assign(key, value);
            return false;
        }
        Some(Object::Element(element)) => {
            let value = vm.force(value);
            vm.suspects.note(object, &value);
            element.user_data().borrow_mut().insert(key, value);
            return false;
        }
        _ => {
            let (key, kind) = (Value::from(key), object.type_name());
            vm.warn(
                site,
                &format!(
                    "User data {key} can only be assigned to geo objects and lists, not to {kind}"
                ),
            );
            return false;
        }
    }
    true
}
