//! What can be said about a program without running it.

use rustc_hash::FxHashSet;

use crate::Span;
use crate::machine::Table;
use crate::value::Expr;

/// The heads that nothing defines, in the order of the text.
pub(crate) fn unevaluated(program: &[Expr], builtins: &Table) -> Vec<(String, Span)> {
    // `Limits` is a part of the builtin around it.
    let mut known: FxHashSet<&str> = ["Limits", "_"].into_iter().collect();
    let mut heads = Vec::new();
    let mut pending: Vec<&Expr> = program.iter().rev().collect();
    while let Some(expr) = pending.pop() {
        let Expr::Call(call) = expr else { continue };
        let bound = match (call.head.name(), &call.args[..]) {
            (Some("Hold"), _) => continue,
            (Some("Assign" | "Declare" | "Element"), [name, ..]) => std::slice::from_ref(name),
            (Some("Function"), [_, parameters @ ..]) => parameters,
            _ => &[],
        };
        known.extend(bound.iter().filter_map(Expr::name));
        let function = match (call.head.name(), &call.args[..]) {
            (Some("Apply" | "Fold"), [function, ..])
            | (Some("Filter" | "Reduce"), [_, function, ..]) => function.name(),
            _ => None,
        };
        heads.extend(
            call.head.name().into_iter().chain(function).filter_map(|it| Some((it, call.span?))),
        );
        pending.extend(call.args.iter().rev().chain([&call.head]));
    }
    let is_implicit = |name: &str| name.strip_prefix('_').is_some_and(|n| n.parse::<u32>().is_ok());
    heads.retain(|&(name, _)| {
        !builtins.contains_key(name) && !is_implicit(name) && known.insert(name)
    });
    heads.into_iter().map(|(name, span)| (name.to_owned(), span)).collect()
}
