//! Values as text.

use std::cell::RefCell;

use cindyscript_math::text::{write_angle, write_number};
use rustc_hash::FxHashMap;

use super::{Appearance, Object, Record, Stored, Text, Value};
use crate::limits::Watch;

/// How strings are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quotes {
    None,
    /// As string literals, which `parse` reads back.
    Source,
    /// As the example format shows them. The insides of `{…}` dictionaries have no quotes.
    Json,
}

impl Value {
    /// The number, if it prints as this integer.
    #[inline(always)]
    pub(crate) fn as_integer(&self) -> Option<i32> {
        self.as_real().filter(|&x| f64::from(x as i32) == x).map(|x| x as i32)
    }

    pub(crate) fn printed(&self, watch: &Watch, quotes: Quotes) -> Text {
        let mut out = Text::default();
        Printer::new(watch, &mut out, quotes).value(self);
        out
    }
}

pub(crate) struct Printer<'a> {
    watch: &'a Watch,
    out: &'a mut Text,
    quotes: Quotes,
    /// How many more dictionaries are shown before a cycle is cut short.
    pub(crate) patience: f64,
    /// Whether a cycle was cut short.
    pub(crate) incomplete: bool,
    /// The dictionaries so far, each with the number of times that it is open around this place.
    met: FxHashMap<*const RefCell<Record>, u32>,
}

impl<'a> Printer<'a> {
    #[inline]
    pub(crate) fn new(watch: &'a Watch, out: &'a mut Text, quotes: Quotes) -> Self {
        Self { watch, out, quotes, patience: 1000.0, incomplete: false, met: FxHashMap::default() }
    }

    pub(crate) fn value(&mut self, value: &Value) {
        match value.object() {
            None | Some(Object::ComplexAngle(_)) => self.scalar(value),
            Some(Object::Text(text)) => self.text(text),
            Some(Object::List(list)) => self.enclosed("[", list.iter(), Self::value, "]"),
            Some(Object::Record(record)) => self.record(record),
            Some(Object::Table(table)) => {
                let entry = |this: &mut Self, (key, value): &(Value, Value)| {
                    this.value(key);
                    this.out.push_str(":");
                    this.value(value);
                };
                self.enclosed("{", table.entries(), entry, "}");
            }
            Some(Object::Element(element)) => self.out.push_str(element.name()),
            Some(Object::Region(region)) => self.out.push_str(region.name()),
            Some(Object::Deferred(deferred)) => match &deferred.appearance {
                Appearance::Word(word) => self.out.push_str(word),
                Appearance::Literal(literal) => self.value(literal),
                Appearance::Variable(read) => self.watch.descend(|| self.value(&read())),
            },
            Some(Object::Stored(_)) => self.value(&Stored::unwrap(value)),
            Some(Object::File(_)) => self.out.push_str("FILE"),
            Some(Object::SyntaxError(error)) => {
                self.out.push_str(&error.to_string().replacen("CindyScriptParseError", "Error", 1));
            }
        }
    }

    fn scalar(&mut self, value: &Value) {
        if let Some(integer) = value.as_integer() {
            return self.out.push_integer(integer);
        }
        let mut digits = String::new();
        match (value.as_plain_number(), value.as_angle(), value.as_bool()) {
            (Some(z), ..) => write_number(&mut digits, z),
            (_, Some(radians), _) => write_angle(&mut digits, radians),
            (.., Some(true)) => digits.push_str("true"),
            (.., Some(false)) => digits.push_str("false"),
            _ => digits.push_str("___"),
        }
        self.out.push_str(&digits);
    }

    fn text(&mut self, text: &Text) {
        if self.quotes == Quotes::None {
            return self.out.push(text);
        }
        self.out.push_str("\"");
        for decoded in char::decode_utf16(text.iter().copied()) {
            let json = self.quotes == Quotes::Json;
            match decoded.map_err(|lone| lone.unpaired_surrogate()) {
                Ok('"') => self.out.push_str(if json { "\\\"" } else { "\"\"" }),
                Ok(c) if json && let Some(index) = "\\\u{8}\t\n\u{c}\r".find(c) => {
                    self.out.push_str(["\\\\", "\\b", "\\t", "\\n", "\\f", "\\r"][index]);
                }
                Ok(c) if json && c < ' ' => self.out.push_str(&format!("\\u{:04x}", u32::from(c))),
                Ok(c) => self.out.push(c.encode_utf16(&mut [0; 2])),
                Err(unit) if json => self.out.push_str(&format!("\\u{unit:04x}")),
                Err(unit) => self.out.push(&[unit]),
            }
        }
        self.out.push_str("\"");
    }

    fn record(&mut self, record: &RefCell<Record>) {
        self.patience -= 1.0;
        let times_open = self.met.get(&std::ptr::from_ref(record)).copied();
        // Once there is a cycle, no dictionary is shown twice: a dense graph has too many paths.
        let cut = self.patience < 0.0 && times_open.is_some_and(|open| open > 0 || self.incomplete);
        self.incomplete |= cut;
        self.met.insert(record, times_open.unwrap_or(0) + 1);
        let quotes = self.quotes;
        if quotes == Quotes::Json {
            self.quotes = Quotes::None;
        }
        let entry = |this: &mut Self, (key, value): (&super::Key, &Value)| {
            this.text(&Text::from(&key[..]));
            this.out.push_str(":");
            if cut { this.out.push_str("...") } else { this.value(value) }
        };
        self.enclosed("{", record.borrow().sorted().into_iter(), entry, "}");
        self.quotes = quotes;
        self.met.insert(record, times_open.unwrap_or(0));
    }

    fn enclosed<T>(
        &mut self,
        open: &str,
        items: impl Iterator<Item = T>,
        item: impl Fn(&mut Self, T),
        close: &str,
    ) {
        self.out.push_str(open);
        for (index, next) in items.enumerate() {
            if index > 0 {
                self.out.push_str(", ");
            }
            self.watch.descend(|| item(self, next));
        }
        self.out.push_str(close);
    }
}
