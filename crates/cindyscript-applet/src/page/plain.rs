//! Reads pages whose JavaScript is nothing but calls of `CindyJS` on JSON5, as most are.

use serde_json::Value;

use crate::html::Tag;

/// The parser recurses, so deeper brackets are left to the JavaScript engine.
const MAX_NESTING: usize = 64;

/// `None` if any script is more than such a call.
pub(super) fn calls(html: &str, tags: &[Tag]) -> Option<Vec<Value>> {
    if tags.iter().any(|tag| tag.name == "body" && !tag.attribute("onload").is_empty()) {
        return None;
    }
    let scripts = tags.iter().filter(|tag| tag.is_inline_javascript());
    let scripts = scripts.map(|tag| html[tag.content.clone()].trim());
    scripts.filter(|script| !script.is_empty()).map(argument).collect()
}

fn argument(script: &str) -> Option<Value> {
    let (head, rest) = script.split_once('(')?;
    let words: Vec<_> =
        head.split(|c: char| c.is_whitespace() || c == '=').filter(|w| !w.is_empty()).collect();
    let (&("CindyJS" | "createCindy"), target) = words.split_last()? else { return None };
    let is_name = |word: &str| word.chars().all(char::is_alphanumeric);
    let is_plain = match *target {
        [] => true,
        [name] | ["var" | "let" | "const", name] => is_name(name) && head.contains('='),
        _ => false,
    };
    let literal = rest.trim_end_matches(';').trim_end().strip_suffix(')')?;
    let mut depths = literal.bytes().scan(0_usize, |depth, byte| {
        *depth += usize::from(matches!(byte, b'[' | b'{'));
        *depth = depth.saturating_sub(matches!(byte, b']' | b'}').into());
        Some(*depth)
    });
    let is_shallow = depths.all(|depth| depth < MAX_NESTING);
    // JSON has no place for these numbers.
    let is_finite = !literal.contains("NaN") && !literal.contains("Infinity");
    (is_plain && is_shallow && is_finite)
        .then(|| json5::from_str(literal).ok())?
        .filter(Value::is_object)
}
