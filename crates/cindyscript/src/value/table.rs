//! The dictionaries of `dict()`, which are values and take any value as a key.

use cindyscript_math::text;
use rpds::RedBlackTreeMap;

use super::{Object, Text, Value};
use crate::limits::{self, Watch};

/// Each key and its value, under a description of the key that also decides the printed order.
/// Copies share their nodes, since `put` makes one each time.
#[derive(Clone, Default)]
pub(crate) struct Table(RedBlackTreeMap<Vec<u16>, (Value, Value)>);

impl Table {
    pub(crate) fn get(&self, watch: &Watch, key: &Value) -> Option<&Value> {
        self.0.get(&description(watch, key)[..]).map(|(_, value)| value)
    }

    pub(crate) fn insert(&mut self, watch: &Watch, key: Value, value: Value) {
        self.0.insert_mut(description(watch, &key).to_vec(), (key, value));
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
        limits::with_stack(|| self.0 = RedBlackTreeMap::new());
    }
}

fn description(watch: &Watch, key: &Value) -> Text {
    let mut out = Text::default();
    describe(watch, key, &mut out);
    out
}

fn describe(watch: &Watch, key: &Value, out: &mut Text) {
    match (key.object(), key.as_number(), key.as_bool()) {
        (_, Some(z), _) => {
            for (label, part) in [("n", z.re), (",", z.im)] {
                out.push_str(label);
                match part as i32 {
                    whole if f64::from(whole) == part => {
                        out.push_str(itoa::Buffer::new().format(whole))
                    }
                    _ => out.push_str(&text::exact(part)),
                }
            }
        }
        (_, _, Some(truth)) => out.push_str(&format!("b{truth}")),
        (Some(Object::Text(text)), ..) => {
            heading(out, "s", text.len());
            out.push(text);
        }
        (Some(Object::List(list)), ..) => {
            heading(out, "l", list.len());
            list.iter().for_each(|item| watch.descend(|| describe(watch, item, out)));
        }
        (Some(Object::Table(table)), ..) => {
            heading(out, "d", table.0.size());
            table.0.keys().for_each(|inner| out.push(inner));
        }
        _ => out.push_str("u"),
    }
    out.push_str(";");
}

fn heading(out: &mut Text, kind: &str, length: usize) {
    [kind, itoa::Buffer::new().format(length), ":"].into_iter().for_each(|part| out.push_str(part));
}
