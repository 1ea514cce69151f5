//! Lists and sets.

use crate::compile::{Builtin, Call, function};
use crate::limits::{self, Watch};
use crate::ops::convert::Plain;
use crate::ops::{access, lists};
use crate::value::{Items, List, Value};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::form("length", 1, |form| form.finish_unary(lists::Length)),
    function!("take", take(call, container, index)),
    function!("contains", contains(vm, list, item)),
    function!("append", lists::append(list, item)),
    function!("prepend", lists::prepend(item, list)),
    function!("concat", lists::concat(vm, a, b)),
    function!("remove", lists::remove(vm, a, b)),
    function!("common", lists::common(vm, a, b)),
    function!("set", set(vm, list)),
    function!("reverse", reverse(value)),
    function!("flatten", flatten(call, value)),
];

fn take(call: &mut Call, container: Value, index: Value) -> Value {
    let site = call.site();
    access::take(call.vm, container, index, site)
}

fn contains(vm: &Vm, list: &List, item: &Value) -> bool {
    lists::contains(&vm.watch, list, item)
}

fn set(vm: &Vm, list: &List) -> Value {
    lists::set(&vm.watch, list)
}

fn reverse(value: &Value) -> Option<Value> {
    let Some(text) = value.as_text() else {
        return Some(value.items()?.iter().rev().cloned().collect());
    };
    let is_pair = |a: &u16, b: &u16| (0xd800..0xdc00).contains(a) && (0xdc00..0xe000).contains(b);
    Some(Value::new_text(|reversed| {
        let mut reversed = reversed.writer();
        text.chunk_by(is_pair).rev().for_each(|character| reversed.push(character));
    }))
}

fn flatten(call: &mut Call, Plain(value): Plain) -> Value {
    let Some(items) = value.items() else { return value };
    let levels = match call.modifier::<Value>("levels").unwrap_or_default() {
        levels if levels.as_text().is_some_and(|text| text.is("all")) => f64::INFINITY,
        levels => levels.as_number().map_or(1.0, |levels| levels.re),
    };
    if levels == -1.0 {
        return value;
    }
    let mut flat = Items::new();
    flatten_into(&call.vm.watch, &mut flat, items, levels);
    List::new(flat).into()
}

/// As in CindyJS, a count of levels that never reaches zero flattens them all.
fn flatten_into(watch: &Watch, flat: &mut Items, items: &[Value], levels: f64) {
    for item in items {
        match item.items() {
            Some(inner) if levels == 1.0 => {
                watch.check();
                limits::check_list_length(flat.len() + inner.len());
                inner.iter().for_each(|item| flat.push(item.clone()));
            }
            Some(inner) if levels != 0.0 => {
                watch.descend(|| flatten_into(watch, flat, inner, levels - 1.0))
            }
            _ => {
                limits::check_list_length(flat.len() + 1);
                flat.push(item.clone());
            }
        }
    }
}
