//! The builtin functions. Each module is one topic of the reference, and starts with its table.

mod arithmetic;
mod calculus;
mod combinatorics;
mod console;
mod constructions;
mod control;
pub(crate) mod convert;
mod csv;
mod declare;
mod dictionaries;
mod drawing;
mod files;
pub(crate) mod geometry;
mod iteration;
mod linear_algebra;
mod lists;
mod logic;
mod matrices;
mod random;
mod strings;
mod system;
mod time;
mod traversal;
mod variables;

use std::collections::BTreeSet;

pub(crate) use self::declare::{Builtin, Call, Form, function};
pub(crate) use self::files::read_import;
use crate::Diagnostic;
use crate::diagnostic::Site;

const TOPICS: &[&[Builtin]] = &[
    arithmetic::BUILTINS,
    calculus::BUILTINS,
    combinatorics::BUILTINS,
    console::BUILTINS,
    constructions::BUILTINS,
    control::BUILTINS,
    csv::BUILTINS,
    dictionaries::BUILTINS,
    drawing::appearance::BUILTINS,
    drawing::coordinates::BUILTINS,
    drawing::fields::BUILTINS,
    drawing::figures::BUILTINS,
    drawing::images::BUILTINS,
    drawing::plots::BUILTINS,
    drawing::shapes::BUILTINS,
    drawing::texts::BUILTINS,
    files::BUILTINS,
    geometry::BUILTINS,
    linear_algebra::BUILTINS,
    lists::BUILTINS,
    logic::BUILTINS,
    matrices::BUILTINS,
    random::BUILTINS,
    strings::BUILTINS,
    system::BUILTINS,
    time::BUILTINS,
    traversal::BUILTINS,
    variables::BUILTINS,
];

/// What builtins remember from one call to the next.
#[derive(Default)]
pub(crate) struct Library {
    random: Option<cindyscript_math::random::Random>,
    /// When `resetclock` was called, in milliseconds since 1970.
    clock_start: f64,
    files: files::State,
    parsed: control::Parsed,
    /// The warnings that are given only once, and have been.
    reported: BTreeSet<&'static str>,
}

/// Each builtin's name in lower case and its arity, sorted. An arity of `None` means any number.
pub fn builtin_names() -> Vec<(&'static str, Option<usize>)> {
    let mut names: Vec<_> = all().map(|builtin| (builtin.name, builtin.arity)).collect();
    names.sort_unstable();
    names
}

pub(crate) fn find(name: &str, arity: usize) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.arity.is_none_or(|own| own == arity) && builtin.name == name)
}

/// The warning for a call of a function that is neither builtin nor among the `defined` ones.
pub(crate) fn unknown_call<'a>(
    site: &Site,
    name: &str,
    arity: usize,
    defined: impl Iterator<Item = (&'a str, usize)> + Clone,
) -> Diagnostic {
    let known = defined.chain(all().map(|builtin| (builtin.name, builtin.arity.unwrap_or(arity))));
    let arities: BTreeSet<_> =
        known.clone().filter(|(other, _)| *other == name).map(|(_, arity)| arity).collect();
    let help = if arities.is_empty() {
        let allowed = name.chars().count().div_ceil(3).min(3);
        let similar = known.filter(|(other, _)| other.len().abs_diff(name.len()) <= allowed);
        let nearest = similar
            .map(|(other, own)| (strsim::osa_distance(name, other), own != arity, other))
            .min();
        nearest
            .filter(|nearest| nearest.0 <= allowed)
            .map(|(.., other)| format!("did you mean `{other}`?"))
    } else {
        let counts: Vec<_> = arities.iter().map(usize::to_string).collect();
        let plural = if counts == ["1"] { "" } else { "s" };
        Some(format!("`{name}` takes {} argument{plural}", counts.join(" or ")))
    };
    site.diagnostic(&format!("Called undefined function {name} (as {name}${arity})"))
        .with_help(help)
}

fn all() -> impl Iterator<Item = &'static Builtin> + Clone {
    TOPICS.iter().copied().flatten()
}
