//! Calls of functions that do not exist.

use std::collections::BTreeSet;

use cindyscript_syntax::Expr;

use crate::diagnostic::{Diagnostic, Site};

/// The warning for a call of a function that is not among the `known` ones.
pub(crate) fn unknown_call<'a>(
    site: &Site,
    name: &str,
    arity: usize,
    known: impl Iterator<Item = (&'a str, Option<usize>)> + Clone,
) -> Diagnostic {
    let known = known.map(|(name, own)| (name, own.unwrap_or(arity)));
    let arities: BTreeSet<_> =
        known.clone().filter(|(other, _)| *other == name).map(|(_, arity)| arity).collect();
    let help = if let Some(help) = index_help(site) {
        Some(help)
    } else if arities.is_empty() {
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

/// The help for `l[1]`, which is a call, and an index in most other languages.
pub(super) fn index_help(site: &Site) -> Option<String> {
    let Site { script, id } = site;
    let Expr::Call(call) = &script.tree[*id] else { return None };
    if call.args.is_empty() || !script.text_of(*id).ends_with(']') {
        return None;
    }
    let steps = call.args.iter().map(|&index| match script.tree[index] {
        Expr::Number(_) | Expr::Text(_) | Expr::Variable(_) => {
            format!("_{}", script.text_of(index))
        }
        _ => format!("_({})", script.text_of(index)),
    });
    Some(format!("write `{}{}`", site.function_name(), steps.collect::<String>()))
}
