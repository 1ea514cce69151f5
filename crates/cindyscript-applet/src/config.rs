//! The values of a configuration, read as JavaScript would.

use serde_json::Value;

use crate::html::Tag;

pub(crate) fn is_truthy(value: &Value) -> bool {
    !(value.is_null() || *value == false || *value == "" || value.as_f64() == Some(0.0))
}

/// A number, also if it is quoted.
pub(crate) fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())
}

/// The tag that a value stands for: an element itself, or its id.
pub(crate) fn tag<'a>(tags: &'a [Tag], value: &Value) -> Option<&'a Tag> {
    match value.as_str() {
        Some(id) => tags.iter().find(|tag| !id.is_empty() && tag.attribute("id") == id),
        None => tags.get(usize::try_from(value["$tag"].as_u64()?).ok()?),
    }
}
