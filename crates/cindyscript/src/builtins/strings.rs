//! Strings.

use cindyscript_math::{Complex, real, text as number_text};

use super::console::quotes;
use crate::compile::{Builtin, Call, function};
use crate::limits::{self, Watch};
use crate::ops::convert::Plain;
use crate::value::{Items, List, Printer, Quotes, Text, Value, units};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("text", text(call, value)),
    function!("format", format(call, value, decimals)),
    function!("unicode", unicode(call, code)),
    function!("substring", substring(text, from, to)),
    function!("indexof", index_of(vm, text, part)),
    function!("indexof", index_from(vm, text, part, start)),
    function!("replace", replace(vm, text, part, replacement)),
    function!("replace", replace_each(vm, text, rules)),
    function!("tokenize", tokenize(call, text, separators)),
];

fn text(call: &mut Call, Plain(value): Plain) -> Value {
    let quotes = quotes(call);
    if let Some(integer) = value.as_integer() {
        return Value::new_text(|out| out.push_integer(integer));
    }
    Value::new_text(|out| Printer::new(&call.vm.watch, out, quotes).value(&value))
}

fn format(call: &mut Call, Plain(value): Plain, decimals: f64) -> Option<Value> {
    let format = Format {
        decimals: real::round(decimals).clamp(0.0, 20.0) as u8,
        trim: call.modifier("truncate").unwrap_or(true),
        point: call.modifier("delimiter"),
        quotes: quotes(call),
    };
    (value.as_number().is_some() || value.as_list().is_some())
        .then(|| format.value(call.vm, &value))
}

struct Format {
    decimals: u8,
    trim: bool,
    point: Option<String>,
    quotes: Quotes,
}

impl Format {
    fn value(&self, vm: &Vm, value: &Value) -> Value {
        match (value.as_number(), value.items()) {
            (Some(z), _) => self.number(z).into(),
            (_, Some(items)) => {
                items.iter().map(|item| vm.watch.descend(|| self.value(vm, item))).collect()
            }
            _ => value.printed(&vm.watch, self.quotes).into(),
        }
    }

    fn number(&self, z: Complex) -> String {
        let part = |x: f64| {
            let digits = number_text::fixed(x, self.decimals, self.trim);
            self.point.as_ref().map(|point| digits.replace('.', point)).unwrap_or(digits)
        };
        if z.im == 0.0 || z.im.abs() < real::pow(10.0, -f64::from(self.decimals)) {
            return part(z.re);
        }
        format!("{} {} i*{}", part(z.re), if z.im < 0.0 { '-' } else { '+' }, part(z.im.abs()))
    }
}

fn unicode(call: &mut Call, code: &Value) -> Option<Text> {
    let base = call.modifier::<f64>("base").map_or(16, |base| base as u32);
    let code = match code.as_text() {
        Some(digits) => leading_number(&digits.to_string(), base)?,
        None => code.as_number().map(|z| z.re).filter(|&x| f64::from(x as u32) == x)? as u32,
    };
    match u16::try_from(code) {
        Ok(unit) => Some(Text::from(&[unit][..])),
        Err(_) => Some(Text::from(&*char::from_u32(code)?.encode_utf16(&mut [0; 2]))),
    }
}

/// The number that the text starts with, as JavaScript's `parseInt` reads it.
fn leading_number(text: &str, base: u32) -> Option<u32> {
    let text = text.trim_start();
    let text = text.strip_prefix('+').unwrap_or(text);
    let (digits, base) = match (text.strip_prefix("0x").or(text.strip_prefix("0X")), base) {
        (Some(digits), 0 | 16) => (digits, 16),
        (_, 0) => (text, 10),
        (_, 2..=36) => (text, base),
        _ => return None,
    };
    u32::from_str_radix(digits.split(|c: char| !c.is_digit(base)).next()?, base).ok()
}

fn substring(text: &Text, from: f64, to: f64) -> Value {
    let [from, to] = [from, to].map(|index| (index as usize).min(text.len()));
    Value::from_units(&text[from.min(to)..from.max(to)])
}

fn index_of(vm: &Vm, text: &Text, part: &Text) -> usize {
    index_from(vm, text, part, 1.0)
}

fn index_from(vm: &Vm, text: &Text, part: &Text, start: f64) -> usize {
    let start = ((real::round(start) - 1.0) as usize).min(text.len());
    find(&vm.watch, &text[start..], part).map_or(0, |offset| start + offset + 1)
}

#[inline(always)]
fn find(watch: &Watch, text: &[u16], part: &[u16]) -> Option<usize> {
    let (Some(&first), Some(&last)) = (part.first(), part.last()) else { return Some(0) };
    let mut start = 0;
    loop {
        start += units::find_pair(&text[start..], first, part.len() - 1, last)?;
        if part.len() <= 2 || units::are_equal(&text[start..][..part.len()], part) {
            return Some(start);
        }
        watch.check();
        start += 1;
    }
}

/// The pieces between the occurrences of a separator. An empty one separates all units.
struct Pieces<'a> {
    watch: &'a Watch,
    rest: Option<&'a [u16]>,
    separator: &'a [u16],
}

impl<'a> Iterator for Pieces<'a> {
    type Item = &'a [u16];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u16]> {
        let rest = self.rest.take()?;
        let end = match self.separator {
            [] => Some(1).filter(|_| !rest.is_empty())?,
            _ => match find(self.watch, rest, self.separator) {
                Some(end) => end,
                None => return Some(rest),
            },
        };
        self.rest = Some(&rest[end + self.separator.len()..]);
        Some(&rest[..end])
    }
}

fn replace(vm: &Vm, text: &Text, part: &Text, replacement: &Text) -> Value {
    Value::new_text(|out| {
        let (mut out, mut is_after_part) = (out.writer(), part.is_empty());
        for piece in (Pieces { watch: &vm.watch, rest: Some(text), separator: part }) {
            if std::mem::replace(&mut is_after_part, true) {
                out.push(replacement);
            }
            out.push(piece);
        }
        if part.is_empty() {
            out.push(replacement);
        }
    })
}

/// At each place, the first rule that fits is applied. A rule for the empty string never fits.
fn replace_each(vm: &Vm, text: &Text, rules: &List) -> Text {
    fn rule(pair: &[Value]) -> Option<(&Text, &Text)> {
        let [part, replacement] = pair else { return None };
        part.as_text().filter(|part| !part.is_empty()).zip(replacement.as_text())
    }
    let rules: Vec<_> = rules.rows().filter_map(rule).collect();
    let (mut out, mut rest) = (Text::default(), &text[..]);
    while let Some(first) = rest.first() {
        vm.watch.check();
        let fitting = rules.iter().find(|(part, _)| part[0] == *first && rest.starts_with(part));
        let (consumed, produced) =
            fitting.map_or((1, &rest[..1]), |(part, replacement)| (part.len(), replacement));
        out.push(produced);
        rest = &rest[consumed..];
    }
    out
}

fn tokenize(call: &mut Call, text: &Text, separators: &Value) -> Option<Value> {
    let separators =
        separators.items().or(separators.as_text().map(|_| std::slice::from_ref(separators)))?;
    let converts = call.modifier("autoconvert").unwrap_or(true);
    Some(tokens(&call.vm.watch, text, separators, converts))
}

fn tokens(watch: &Watch, text: &[u16], separators: &[Value], converts: bool) -> Value {
    let Some((separator, inner)) = separators.split_first() else {
        return token(text, converts);
    };
    let Some(separator) = separator.as_text() else {
        return [watch.descend(|| tokens(watch, text, inner, converts))].into();
    };
    let mut found = Vec::with_capacity((text.len() / 3).min(16));
    for piece in (Pieces { watch, rest: Some(text), separator }) {
        watch.check();
        limits::check_list_length(found.len() + 1);
        found.push(match inner {
            [] => token(piece, converts),
            _ => watch.descend(|| tokens(watch, piece, inner, converts)),
        });
    }
    List::new(Items::from_vec(found)).into()
}

#[inline(always)]
fn token(text: &[u16], converts: bool) -> Value {
    if converts && let Some(number) = number(text) {
        return Value::real(number);
    }
    Value::from_units(text)
}

#[inline]
fn number(token: &[u16]) -> Option<f64> {
    // Most tokens are words, and the only word that is a number is `Infinity`.
    let is_word = u8::try_from(*token.first()?)
        .is_ok_and(|first| first.is_ascii_alphabetic() && first != b'I');
    if is_word { None } else { number_text::parse(&String::from_utf16(token).ok()?) }
}
