//! Comma-separated values.
//!
//! Scripts rely on how CindyJS reads sloppy input: a blank line is a row, and a field whose quotes
//! do not end it is taken as it stands. CSV libraries decide both differently.

use crate::compile::{Builtin, Call, function};
use crate::limits;
use crate::value::Value;

pub(super) const BUILTINS: &[Builtin] = &[function!("parsecsv", parse_csv(call, text))];

fn parse_csv(call: &mut Call, text: Option<String>) -> Option<Value> {
    let converts = call.modifier("autoconvert").unwrap_or(true);
    let delimiter = call.modifier::<String>("delimiter").and_then(|text| text.parse::<char>().ok());
    let delimiter = delimiter.filter(|c| !matches!(c, '"' | '\r' | '\n')).unwrap_or(',');
    let Some(text) = text else {
        call.warn("CSV data is not a string");
        return None;
    };
    let ends = [delimiter, '\r', '\n'];
    let (mut rows, mut row, mut rest) = (Vec::new(), Vec::new(), text.as_str());
    while !rest.is_empty() || !row.is_empty() {
        call.vm.watch.check();
        let (content, after) = quoted_field(rest, ends).unwrap_or_else(|| {
            let (content, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
            (content.to_owned(), after)
        });
        row.push(if converts { converted(&content) } else { content.into() });
        rest = after.strip_prefix("\r\n").or(after.strip_prefix(ends)).unwrap_or(after);
        if !after.starts_with(delimiter) {
            rows.push(std::mem::take(&mut row));
        }
    }
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    limits::check_list_length(width.saturating_mul(rows.len()));
    let padded = |row: Vec<Value>| {
        row.into_iter().chain(std::iter::repeat(Value::UNDEFINED)).take(width).collect::<Value>()
    };
    Some(rows.into_iter().map(padded).collect())
}

/// The content of a field in quotes, and what follows it.
fn quoted_field(text: &str, ends: [char; 3]) -> Option<(String, &str)> {
    let (mut content, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (piece, after) = rest.split_once('"')?;
        content.push_str(piece);
        match after.strip_prefix('"') {
            Some(after) => rest = after,
            None => {
                return (after.is_empty() || after.starts_with(ends)).then_some((content, after));
            }
        }
        content.push('"');
    }
}

fn converted(field: &str) -> Value {
    let unsigned = field.strip_prefix(['+', '-']).unwrap_or(field);
    let is_decimal =
        unsigned == "Infinity" || unsigned.chars().all(|c| c.is_ascii_digit() || c == '.');
    match field {
        "true" | "True" => true.into(),
        "false" | "False" => false.into(),
        _ if is_decimal && let Ok(number) = field.parse::<f64>() => number.into(),
        _ => field.into(),
    }
}
