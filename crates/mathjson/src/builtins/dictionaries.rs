//! Tuples and dictionaries.

use super::define::{MANY, pure, values};
use super::equality::Distinct;
use super::operands::collection;
use crate::machine::{Builtin, Machine};
use crate::signal::{Flow, Signal};
use crate::value::Expr;

pub(super) const BUILTINS: &[Builtin] = &[
    values("Tuple", 0..=MANY, tuple),
    values("Single", 1..=1, tuple),
    values("Pair", 2..=2, tuple),
    values("Triple", 3..=3, tuple),
    values("KeyValuePair", 2..=2, |_, args| Ok(Expr::call("Tuple", args))),
    pure("Dictionary", 0..=MANY, dictionary),
    pure("DictionaryFrom", 1..=1, |machine, args| dictionary(machine, collection(&args[0])?)),
    pure("Keys", 1..=1, |_, args| {
        Ok(Expr::list(entries(&args[0])?.map(|it| it.0.clone()).collect()))
    }),
    pure("Values", 1..=1, |_, args| {
        Ok(Expr::list(entries(&args[0])?.map(|it| it.1.clone()).collect()))
    }),
];

fn tuple(_: &mut Machine, mut items: Vec<Expr>) -> Flow {
    items.retain(|item| !matches!(item, Expr::Nothing));
    Ok(Expr::call("Tuple", items))
}

/// A key that comes again keeps its place and takes the new value.
pub(super) fn dictionary(machine: &mut Machine, pairs: &[Expr]) -> Flow {
    let (mut keys, mut entries) = (Distinct::default(), Vec::new());
    for pair in pairs {
        let Some([Expr::String(key) | Expr::Symbol(key), value]) = pair.args_of("Tuple") else {
            return Err(Signal::wrong_type("tuple<string, any>", pair));
        };
        let key = Expr::String(key.clone());
        let index = keys.insert(machine, &key)?;
        entries.resize(keys.items.len(), Expr::Nothing);
        entries[index] = Expr::call("Tuple", vec![key, value.clone()]);
    }
    Ok(Expr::call("Dictionary", entries))
}

pub(super) fn look_up(dictionary: &Expr, key: &Expr) -> Flow {
    let Expr::String(wanted) = key else { return Err(Signal::unfit("string", key)) };
    let found =
        entries(dictionary)?.find(|(key, _)| matches!(key, Expr::String(it) if it == wanted));
    Ok(found.map_or(Expr::Nothing, |(_, value)| value.clone()))
}

fn entries(value: &Expr) -> Flow<impl Iterator<Item = (&Expr, &Expr)>> {
    value.entries().ok_or_else(|| Signal::unfit("dictionary", value))
}
