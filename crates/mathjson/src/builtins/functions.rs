//! Variables, functions and output.

use std::rc::Rc;

use super::body::Body;
use super::collections;
use super::define::{MANY, forms, values};
use crate::machine::{Builtin, Machine};
use crate::signal::{Flow, Signal};
use crate::value::{Closure, Expr, Name, Scope};
use crate::{limits, write};

pub(super) const BUILTINS: &[Builtin] = &[
    forms("Assign", 2..=2, assign),
    forms("Declare", 1..=3, declare),
    forms("Function", 1..=MANY, function),
    forms("Apply", 1..=MANY, apply),
    values("Identity", 1..=1, |_, mut args| Ok(args.remove(0))),
    forms("Hold", 1..=1, |_, args, _| Ok(Expr::call("Hold", args.to_vec()))),
    forms("ReleaseHold", 1..=1, |machine, args, scope| {
        let value = machine.eval(&args[0], scope)?;
        match value.args_of("Hold") {
            Some([held]) => machine.eval(held, scope),
            _ => Ok(value),
        }
    }),
    forms("Evaluate", 1..=1, |machine, args, scope| machine.eval(&args[0], scope)),
    values("Sequence", 0..=MANY, |_, mut args| {
        Ok(if args.len() > 1 {
            Expr::call("Sequence", args)
        } else {
            args.pop().unwrap_or(Expr::Nothing)
        })
    }),
    values("Print", 0..=MANY, print),
];

/// What `["Declare", name, x]` reads as a type, in any case, and not as a value.
const TYPES: &str = "any unknown value number numbers integer integers rational rationalnumbers \
    real realnumbers boolean booleans string strings symbol function functions list lists collection";

fn assign(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let name = variable(&args[0])?;
    let value = match args[1].args_of("Append") {
        Some(parts @ [list, _, ..])
            if list.name() == Some(name) && machine.is_builtin("Append", scope) =>
        {
            let parts = machine.eval_all(parts, scope)?;
            // The variable lets go of its list, so that the list grows in place.
            if let [list, _, ..] = &parts[..]
                && let Some(elements) = list.args_of("List")
            {
                limits::check_elements(elements.len() + parts.len() - 1)?;
                scope.assign(name, Expr::Nothing);
            }
            collections::append(machine, parts)?
        }
        _ => machine.eval(&args[1], scope)?,
    };
    scope.assign(name, value.clone());
    Ok(value)
}

fn declare(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let name = variable(&args[0])?;
    let value = match &args[1..] {
        [value] if !is_type(value, scope) => Some(machine.eval(value, scope)?),
        [_, value] => Some(machine.eval(value, scope)?),
        _ => None,
    };
    // Without a value the name stands for itself, as a free symbol does.
    scope.declare(name.clone(), value.clone().unwrap_or_else(|| args[0].clone()));
    Ok(value.unwrap_or(Expr::Nothing))
}

fn is_type(expr: &Expr, scope: &Scope) -> bool {
    let text = match expr {
        Expr::String(text) => text,
        Expr::Symbol(name) if scope.get(name).is_none() => name,
        _ => return false,
    };
    let base = text.split('<').next().unwrap_or(text);
    text.contains("->") || TYPES.split(' ').any(|name| name.eq_ignore_ascii_case(base))
}

fn function(_: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    for parameter in &args[1..] {
        variable(parameter)?;
    }
    Ok(match Expr::call("Function", args.to_vec()) {
        Expr::Call(source) => Expr::Closure(Rc::new(Closure { source, scope: scope.clone() })),
        other => other,
    })
}

fn apply(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let function = match scope.get("_") {
        // Inside a loop over functions, `_` is the function and not a body.
        Some(element) if args[0].name() == Some("_") => Body::Function(element),
        _ => Body::of_function(machine, &args[0], scope)?,
    };
    let args = machine.eval_all(&args[1..], scope)?;
    function.apply(machine, args, scope)
}

fn print(machine: &mut Machine, args: Vec<Expr>) -> Flow {
    let mut line = String::new();
    for (index, arg) in args.iter().enumerate() {
        if index > 0 {
            line.push(' ');
        }
        match arg {
            Expr::String(text) => line.push_str(text),
            _ => write::shorthand(arg, &mut line, machine.stop)?,
        }
    }
    (machine.print)(&line);
    Ok(Expr::Nothing)
}

fn variable(expr: &Expr) -> Flow<&Name> {
    match expr {
        Expr::Symbol(name) => Ok(name),
        _ => Err(Signal::wrong_type("symbol", expr)),
    }
}
