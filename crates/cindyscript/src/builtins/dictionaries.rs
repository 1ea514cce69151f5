//! Dictionaries of both kinds, and user data.

use std::cell::RefCell;

use smallvec::{SmallVec, smallvec};

use crate::compile::{Builtin, Call, Eval, function};
use crate::value::{Object, Record, Table, Value};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("keys", keys(object)),
    function!("values", values(vm, object)),
    function!("self", owner(vm)),
    function!("dict", dict(call)),
    function!("put", put(call, dict, key, value)),
    function!("get", get(call, dict, key)),
];

fn shared_entries(object: &Value) -> Option<&RefCell<Record>> {
    object.as_record().or_else(|| Some(object.as_element()?.user_data()))
}

fn keys(object: &Value) -> Option<Value> {
    let keys = match object.as_list() {
        Some(list) => list.user_data().map(|data| data.borrow().keys()).unwrap_or_default(),
        None => shared_entries(object)?.borrow().keys(),
    };
    Some(keys.into_iter().collect())
}

fn values(vm: &mut Vm, object: &Value) -> Option<Value> {
    if object.as_list().is_some() {
        return Some(object.clone());
    }
    let stored: Vec<_> = shared_entries(object)?
        .borrow()
        .sorted()
        .into_iter()
        .map(|(_, value)| value.clone())
        .collect();
    Some(stored.into_iter().map(|value| vm.force_in(object, value)).collect())
}

fn owner(vm: &Vm) -> Value {
    vm.owner.clone()
}

fn dict(call: &mut Call) -> Object {
    let mut table = Table::default();
    for (name, value) in call.modifiers() {
        let value = value.eval(call.vm);
        table.insert(&call.vm.watch, (**name).into(), value);
    }
    Object::Table(table)
}

fn put(call: &mut Call, dict: &Value, key: Value, value: Value) -> Option<Object> {
    let mut table = table_for(call, dict, &key)?.clone();
    table.insert(&call.vm.watch, key, value);
    Some(Object::Table(table))
}

fn get(call: &mut Call, dict: &Value, key: &Value) -> Option<Value> {
    table_for(call, dict, key)?.get(&call.vm.watch, key).cloned()
}

fn table_for<'a>(call: &mut Call, dict: &'a Value, key: &Value) -> Option<&'a Table> {
    let Object::Table(table) = dict.object()? else { return None };
    let mut parts: SmallVec<[_; 4]> = smallvec![key];
    while let Some(part) = parts.pop() {
        call.vm.watch.check();
        parts.extend(part.items().unwrap_or_default().iter().rev());
        if !Table::is_proper_key(part) {
            call.warn(&format!("Bad dictionary key: {}", call.vm.text_of(part)));
        }
    }
    Some(table)
}
