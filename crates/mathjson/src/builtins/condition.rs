//! Deciding. What depends on an operator that we lack is never taken to be false.

use crate::constants;
use crate::limits::check_elements;
use crate::machine::Machine;
use crate::signal::{Flow, Signal};
use crate::value::Expr;

/// Whether an evaluated condition is `True`.
pub(super) fn holds(machine: &Machine, condition: &Expr) -> Flow<bool> {
    match condition {
        Expr::Bool(holds) => Ok(*holds),
        Expr::Call(_) | Expr::Symbol(_) => {
            let is_free = check_known(machine, condition)?;
            match is_free || !condition.is_symbolic() {
                true => Ok(false),
                false => Err(Signal::error("undecided-condition", [condition.clone()])),
            }
        }
        _ => Ok(false),
    }
}

pub(super) fn satisfies(machine: &mut Machine, predicate: &Expr, item: &Expr) -> Flow<bool> {
    let verdict = machine.invoke(predicate, vec![item.clone()])?;
    holds(machine, &verdict)
}

/// Fails if `value` has an operator or a constant that we lack. Tells whether it has a free symbol.
pub(super) fn check_known(machine: &Machine, value: &Expr) -> Flow<bool> {
    check_elements(value.weight())?;
    let (mut is_free, mut pending) = (false, vec![value]);
    while let Some(part) = pending.pop() {
        machine.check_stop()?;
        let lacking = match part {
            Expr::Symbol(name) if constants::is_lacking(name) => part,
            Expr::Symbol(name) => {
                let is_set = name.ends_with("Numbers") || name.ends_with("Integers");
                is_free |= constants::approximation(part).is_none() && !is_set;
                continue;
            }
            Expr::Call(call)
                if call.head.name().is_some() && machine.builtin(&call.head).is_none() =>
            {
                &call.head
            }
            Expr::Call(call) => {
                pending.extend(call.args.iter().rev());
                pending.extend(call.head.name().is_none().then_some(&call.head));
                continue;
            }
            _ => continue,
        };
        return Err(Signal::error("unknown-operator", [lacking.clone()]));
    }
    Ok(is_free)
}
