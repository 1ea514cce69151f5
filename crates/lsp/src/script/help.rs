//! Completion, hover, signature help, definitions and symbols, as the protocol has them.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::manual::Manual;
use super::names::{Definition, Token, Tokens};
use crate::document::Unit;
use crate::text::Text;

/// The protocol's numbers for the kinds of completions, and of symbols.
const FUNCTION: [u8; 2] = [3, 12];
const VARIABLE: [u8; 2] = [6, 13];
const CONSTANT: u8 = 21;

pub(crate) struct Help<'a> {
    manual: &'a Manual,
    text: &'a Text,
    units: Vec<(&'a Unit, Tokens<'a>)>,
    definitions: Vec<Definition<'a>>,
}

impl<'a> Help<'a> {
    pub(crate) fn new(manual: &'a Manual, text: &'a Text, units: &'a [Unit]) -> Self {
        let units: Vec<_> = units.iter().map(|unit| (unit, Tokens::new(unit))).collect();
        let definitions = units.iter().flat_map(|(_, tokens)| tokens.definitions()).collect();
        Self { manual, text, units, definitions }
    }

    fn tokens_at(&self, offset: usize) -> Option<&Tokens<'a>> {
        let holds = |unit: &Unit| (unit.start..=unit.start + unit.code.len()).contains(&offset);
        self.units.iter().find(|(unit, _)| holds(unit)).map(|(_, tokens)| tokens)
    }

    fn head(&self, definition: &Definition) -> &str {
        &self.text.as_str()[definition.head.clone()]
    }

    /// The script's own functions of that name, which ignores case.
    fn functions(&self, name: &str) -> impl Iterator<Item = &Definition<'a>> {
        let name = name.to_lowercase();
        self.definitions
            .iter()
            .filter(move |d| d.parameters.is_some() && d.name.text.to_lowercase() == name)
    }

    /// The parameters that are in scope at `offset`.
    fn parameters(&self, offset: usize) -> impl Iterator<Item = &Token<'a>> {
        let around = self
            .definitions
            .iter()
            .rev()
            .filter(move |d| (d.whole.start..=d.whole.end).contains(&offset));
        around.flat_map(|definition| definition.parameters.iter().flatten())
    }

    pub(crate) fn completion(&self, offset: usize) -> Option<Value> {
        self.tokens_at(offset).filter(|tokens| !tokens.is_in_string(offset))?;
        let mut seen = HashSet::new();
        let mut items = Vec::new();
        let mut add = |label: &str, kind: u8, detail: &str, text: &str| {
            let documentation = (!text.is_empty()).then(|| markdown(text));
            let item = json!({"label": label, "kind": kind, "detail": detail, "documentation": documentation});
            items.extend(seen.insert((label.to_owned(), kind)).then_some(item));
        };
        self.parameters(offset)
            .for_each(|parameter| add(parameter.text, VARIABLE[0], "parameter", ""));
        for definition in &self.definitions {
            add(definition.name.text, kinds(definition)[0], self.head(definition), "");
        }
        for (name, _) in cindyscript::builtin_names() {
            let entry = self.manual.entries(name, true).next();
            add(
                name,
                FUNCTION[0],
                entry.map_or("", |e| e.signature),
                entry.map_or("", |e| &e.text),
            );
        }
        self.manual.constants().for_each(|entry| add(entry.signature, CONSTANT, "", &entry.text));
        Some(items.into())
    }

    pub(crate) fn hover(&self, offset: usize) -> Option<Value> {
        let (name, arguments) = self.tokens_at(offset)?.name_at(offset)?;
        let code = |code: &str| format!("```cindyscript\n{}\n```", code.replace('`', "'"));
        let own = self.functions(name.text).filter(|_| arguments.is_some());
        let mut parts: Vec<_> = own.map(|definition| code(self.head(definition))).collect();
        parts.dedup();
        let entries: Vec<_> = self.manual.entries(name.text, arguments.is_some()).collect();
        // Several forms may share one text.
        for forms in entries.chunk_by(|left, right| left.text == right.text) {
            let signatures: Vec<_> = forms.iter().map(|entry| entry.signature).collect();
            parts.push(format!("{}\n\n{}", code(&signatures.join("\n")), forms[0].text));
        }
        let contents = markdown(&parts.join("\n\n---\n\n"));
        (!parts.is_empty())
            .then(|| json!({"contents": contents, "range": self.text.range(&name.bytes())}))
    }

    pub(crate) fn signatures(&self, offset: usize) -> Option<Value> {
        let (name, before) = self.tokens_at(offset)?.call_at(offset)?;
        let own = self.functions(name.text).map(|definition| (self.head(definition), ""));
        let all = own.chain(
            self.manual.entries(name.text, true).map(|entry| (entry.signature, &*entry.text)),
        );
        let (mut active, mut signatures) = (None, Vec::new());
        for (label, text) in all {
            let parameters = parameter_spans(label);
            active = active.or((parameters.len() > before).then_some(signatures.len()));
            signatures.push(
                json!({"label": label, "documentation": markdown(text), "parameters": parameters}),
            );
        }
        let help = json!({"signatures": signatures, "activeSignature": active.unwrap_or(0), "activeParameter": before});
        (!signatures.is_empty()).then_some(help)
    }

    pub(crate) fn definition(&self, uri: &str, offset: usize) -> Option<Value> {
        let (name, arguments) = self.tokens_at(offset)?.name_at(offset)?;
        let target = match arguments {
            // A function may be defined anew, so it is the latest one before, or else the next.
            Some(count) => {
                let rank = |definition: &&Definition| {
                    let (start, arity) =
                        (definition.name.start, definition.parameters.as_ref().map(Vec::len));
                    (arity != Some(count), start > offset, start.abs_diff(offset))
                };
                &self.functions(name.text).min_by_key(rank)?.name
            }
            None => {
                let variables =
                    self.definitions.iter().filter(|d| d.parameters.is_none()).map(|d| &d.name);
                self.parameters(offset).chain(variables).find(|other| other.text == name.text)?
            }
        };
        Some(json!({"uri": uri, "range": self.text.range(&target.bytes())}))
    }

    /// Each function, and the first assignment of each variable outside them.
    pub(crate) fn symbols(&self) -> Value {
        let (mut seen, mut function_end) = (HashSet::new(), 0);
        let symbol = |definition: &Definition<'a>| {
            let Definition { name, parameters, whole, .. } = definition;
            if parameters.is_some() {
                function_end = function_end.max(whole.end);
            } else if whole.start < function_end || !seen.insert(name.text) {
                return None;
            }
            Some(json!({
                "name": name.text,
                "detail": self.head(definition),
                "kind": kinds(definition)[1],
                "range": self.text.range(whole),
                "selectionRange": self.text.range(&name.bytes()),
            }))
        };
        self.definitions.iter().filter_map(symbol).collect()
    }
}

fn kinds(definition: &Definition) -> [u8; 2] {
    if definition.parameters.is_some() { FUNCTION } else { VARIABLE }
}

fn markdown(text: &str) -> Value {
    json!({"kind": "markdown", "value": text})
}

/// Where each parameter stands in `signature`, in UTF-16 units.
fn parameter_spans(signature: &str) -> Vec<Value> {
    let units = |end: usize| signature[..end].encode_utf16().count();
    let mut start = signature.find('(').map_or(signature.len(), |open| open + 1);
    let parameters = signature[start..].strip_suffix(')').unwrap_or_default().split(',');
    let span = |text: &str| {
        let (first, last) =
            (start + text.len() - text.trim_start().len(), start + text.trim_end().len());
        start += text.len() + 1;
        (first < last).then(|| json!({"label": [units(first), units(last)]}))
    };
    parameters.filter_map(span).collect()
}
