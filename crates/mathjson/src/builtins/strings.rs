//! Strings.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::define::{MANY, pure};
use super::operands::spread;
use crate::limits::check_elements;
use crate::machine::{Builtin, Machine};
use crate::signal::{Flow, Signal};
use crate::value::Expr;
use crate::write;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("String", 0..=MANY, |machine, args| join(machine, args)),
    pure("StringJoin", 1..=1, |machine, args| {
        let parts = spread(args)?;
        parts.iter().try_for_each(|part| string(part).map(drop))?;
        join(machine, parts)
    }),
    pure("Characters", 1..=1, |_, args| {
        let text = string(&args[0])?;
        check_elements(length(text))?;
        Ok(Expr::list(text.graphemes(true).map(|it| Expr::String(it.into())).collect()))
    }),
];

/// In characters as a reader sees them.
pub(super) fn length(text: &str) -> usize {
    text.graphemes(true).count()
}

pub(super) fn join<'a>(machine: &Machine, parts: impl IntoIterator<Item = &'a Expr>) -> Flow {
    let mut text = String::new();
    for part in parts {
        match part {
            Expr::String(part) | Expr::Symbol(part) => text.push_str(part),
            Expr::Bool(holds) => text.push_str(if *holds { "True" } else { "False" }),
            Expr::Nothing => {}
            Expr::Number(x) if let Some((a, b)) = x.parts().filter(|_| x.is_fraction()) => {
                text.push_str(&format!("{a}/{b}"));
            }
            Expr::Number(x) if x.decimal_parts().is_some() => {
                write::shorthand(part, &mut text, machine.stop)?
            }
            // The standard has no text for any other expression.
            _ => return Err(Signal::Stays),
        }
        write::check_length(&text)?;
    }
    Ok(Expr::String(if text.is_ascii() { text } else { text.nfc().collect() }.into()))
}

fn string(value: &Expr) -> Flow<&str> {
    if let Expr::String(text) = value { Ok(text) } else { Err(Signal::unfit("string", value)) }
}
