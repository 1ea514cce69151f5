//! The attributes of Cinderella's inspector, and those that a script invents.

use cindyscript_geometry::Id;

use crate::ops::convert::Plain;
use crate::value::Value;
use crate::vm::Vm;

pub(super) fn names(vm: &mut Vm, id: Id) -> Value {
    vm.elements.attribute_names(id).collect()
}

pub(super) fn inspect(vm: &mut Vm, id: Id, name: String) -> Option<Value> {
    vm.elements.inspect(id, &name)
}

pub(super) fn set_inspected(vm: &mut Vm, id: Id, name: String, Plain(value): Plain) {
    vm.elements.set_inspected(&vm.watch, id, &name, value);
}

/// The prefix keeps user attributes apart from the inspector's.
fn user_key(id: Id, name: &str) -> (Id, String) {
    (id, format!("user:{name}"))
}

pub(super) fn user_attribute(vm: &mut Vm, id: Id, name: String) -> Option<Value> {
    vm.elements.attributes.get(&user_key(id, &name)).cloned()
}

pub(super) fn set_user_attribute(vm: &mut Vm, id: Id, name: String, value: Value) {
    vm.elements.attributes.insert(user_key(id, &name), value);
}
