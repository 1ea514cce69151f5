//! The builtin functions. Each module is one topic of the reference, and starts with its table.

mod arithmetic;
mod calculus;
mod combinatorics;
mod console;
mod constructions;
mod control;
mod csv;
mod dictionaries;
mod drawing;
mod events;
mod files;
mod foreign;
mod geometry;
mod iteration;
mod linear_algebra;
mod lists;
mod logic;
mod matrices;
mod physics;
mod random;
mod strings;
mod system;
mod time;
mod traversal;
mod variables;

pub(crate) use self::files::read_import;
pub(crate) use self::foreign::NOT_IN_APPLETS;
pub(crate) use self::random::reseed;
use crate::compile::Builtin;

pub(crate) const TOPICS: &[&[Builtin]] = &[
    arithmetic::BUILTINS,
    calculus::BUILTINS,
    combinatorics::BUILTINS,
    console::BUILTINS,
    constructions::BUILTINS,
    control::BUILTINS,
    csv::BUILTINS,
    dictionaries::BUILTINS,
    drawing::appearance::BUILTINS,
    drawing::areas::BUILTINS,
    drawing::coordinates::BUILTINS,
    drawing::fields::BUILTINS,
    drawing::figures::BUILTINS,
    drawing::images::BUILTINS,
    drawing::plots::BUILTINS,
    drawing::shapes::BUILTINS,
    drawing::texts::BUILTINS,
    events::BUILTINS,
    files::BUILTINS,
    geometry::BUILTINS,
    linear_algebra::BUILTINS,
    lists::BUILTINS,
    logic::BUILTINS,
    matrices::BUILTINS,
    physics::BUILTINS,
    random::BUILTINS,
    strings::BUILTINS,
    system::BUILTINS,
    time::BUILTINS,
    traversal::BUILTINS,
    variables::BUILTINS,
];

/// Each builtin's name in lower case and its arity, sorted. An arity of `None` means any number.
pub fn builtin_names() -> Vec<(&'static str, Option<usize>)> {
    let mut names: Vec<_> =
        TOPICS.iter().copied().flatten().map(|builtin| (builtin.name, builtin.arity)).collect();
    names.sort_unstable();
    names
}
