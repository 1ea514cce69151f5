//! What a trace may ask for and our pictures cannot show.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::{Color, css_font};

/// Properties of text that we draw with the usual value only, which is listed.
const TEXT_DEFAULTS: [(&str, &[&str]); 6] = [
    ("direction", &["ltr", "inherit"]),
    ("fontKerning", &["auto", "normal"]),
    ("fontStretch", &["normal"]),
    ("fontVariantCaps", &["normal"]),
    ("letterSpacing", &["0px", "0", "normal"]),
    ("wordSpacing", &["0px", "0", "normal"]),
];

/// Whether a method leaves the canvas as it is.
pub(super) fn only_asks(method: &str) -> bool {
    method == "measureText" || ["get", "is", "create"].iter().any(|verb| method.starts_with(verb))
}

/// Why a call is left out, if it is.
pub(super) fn in_call(method: &str, arguments: &[Value]) -> Option<String> {
    let has_object = |value: &Value| {
        value.is_object() || value.as_array().is_some_and(|all| all.iter().any(Value::is_object))
    };
    let cause = match (method, arguments) {
        ("drawImage" | "putImageData", [_, _, _, ..]) => "a trace holds no pixels",
        ("drawFocusIfNeeded", [_, ..]) => "a trace holds no elements",
        ("fill" | "stroke" | "clip", [Value::Object(_), ..]) => "a trace holds no `Path2D`",
        ("roundRect", [.., radii]) if has_object(radii) => "its radii must be numbers",
        _ => return None,
    };
    Some(format!("`{method}` is left out, since {cause}"))
}

/// The properties that would change what `method` paints, and that we pass over.
pub(super) fn in_properties(method: &str, properties: &BTreeMap<String, Value>) -> Vec<String> {
    let style = match method {
        "fill" | "fillRect" | "fillText" => "fillStyle",
        "stroke" | "strokeRect" | "strokeText" => "strokeStyle",
        _ => return Vec::new(),
    };
    let text = |name: &str| properties.get(name).and_then(Value::as_str);
    let mut gaps = Vec::new();
    if properties.get(style).is_some_and(Value::is_object) {
        gaps.push(format!(
            "a gradient or pattern in `{style}` is left out, since a trace holds none of it"
        ));
    }
    let is_set =
        |name: &&str| properties.get(*name).and_then(Value::as_f64).is_some_and(|n| n != 0.0);
    let shadow = text("shadowColor").and_then(|color| color.parse::<Color>().ok()?.resolve());
    if shadow.is_some_and(|ink| ink.alpha > 0.0)
        && ["shadowBlur", "shadowOffsetX", "shadowOffsetY"].iter().any(is_set)
    {
        gaps.push("shadows are left out".into());
    }
    let mut check = |name: &str, is_drawn: &dyn Fn(&str) -> bool| {
        if let Some(value) = text(name).filter(|value| !is_drawn(value)) {
            gaps.push(format!("`{name} = {value:?}` is passed over"));
        }
    };
    check("filter", &|filter| filter == "none");
    check(style, &|color| {
        let functions = ["color(", "color-mix(", "lab(", "lch(", "oklab(", "oklch("];
        !functions.iter().any(|name| color.starts_with(name)) || color.parse::<Color>().is_ok()
    });
    if method.ends_with("Text") {
        let is_variant = |font: &str| font.contains("small-caps");
        check("font", &|font| css_font::parse(font).is_some() && !is_variant(font));
        for (name, usual) in TEXT_DEFAULTS {
            check(name, &|value| usual.contains(&value));
        }
    }
    gaps
}
