//! The dictionaries of `dict()`, which are values and take any value as a key.

use std::collections::BTreeMap;

use cindyscript_math::text;

use super::{Object, Text, Value};
use crate::limits::{self, Watch};

/// Each key and its value, under a description of the key that also decides the printed order.
#[derive(Clone, Default)]
pub(crate) struct Table(BTreeMap<Vec<u16>, (Value, Value)>);

impl Table {
    pub(crate) fn get(&self, watch: &Watch, key: &Value) -> Option<&Value> {
        self.0.get(&description(watch, key)).map(|(_, value)| value)
    }

    pub(crate) fn insert(&mut self, watch: &Watch, key: Value, value: Value) {
        self.0.insert(description(watch, &key), (key, value));
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &(Value, Value)> {
        self.0.values()
    }

    /// Whether a value has a description of its own. All others count as the key `___`.
    pub(crate) fn is_proper_key(key: &Value) -> bool {
        matches!(key.type_name(), "number" | "boolean" | "string" | "list" | "dict" | "undefined")
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        limits::with_stack(|| self.0.clear());
    }
}

fn description(watch: &Watch, key: &Value) -> Vec<u16> {
    let mut out = Text::default();
    describe(watch, key, &mut out);
    out.to_vec()
}

fn describe(watch: &Watch, key: &Value, out: &mut Text) {
    match (key.object(), key.as_number(), key.as_bool()) {
        (_, Some(z), _) => out.push_str(&format!("n{},{}", text::exact(z.re), text::exact(z.im))),
        (_, _, Some(truth)) => out.push_str(&format!("b{truth}")),
        (Some(Object::Text(text)), ..) => {
            out.push_str(&format!("s{}:", text.len()));
            out.push(text);
        }
        (Some(Object::List(list)), ..) => {
            out.push_str(&format!("l{}:", list.len()));
            list.iter().for_each(|item| watch.descend(|| describe(watch, item, out)));
        }
        (Some(Object::Table(table)), ..) => {
            out.push_str(&format!("d{}:", table.0.len()));
            table.0.keys().for_each(|inner| out.push(inner));
        }
        _ => out.push_str("u"),
    }
    out.push_str(";");
}
