//! Lists and ranges.

use std::rc::Rc;

use super::arithmetic::Total;
use super::body::Body;
use super::elements::{Clause, Elements};
use super::numeric::number;
use super::{Builtin, MANY, forms, logic, values};
use crate::expr::Expr;
use crate::limits::check_elements;
use crate::machine::{Flow, Machine, Signal};
use crate::number::Number;
use crate::scope::Scope;

pub(super) const BUILTINS: &[Builtin] = &[
    values("List", 0..=MANY, |_, args| Ok(Expr::list(args))),
    values("Range", 1..=3, |machine, args| {
        Elements::range(machine, args)?.map_or_else(Ok, |range| range.to_list(machine))
    }),
    values("At", 2..=MANY, at),
    values("Length", 1..=1, length),
    values("Append", 2..=MANY, append),
    values("Join", 0..=MANY, join),
    forms("Element", 2..=2, element),
    forms("Sum", 1..=MANY, |machine, args, scope| total(machine, "Sum", Total::sum(), args, scope)),
    forms("Product", 1..=MANY, |machine, args, scope| {
        total(machine, "Product", Total::product(), args, scope)
    }),
    forms("Map", 2..=2, map),
    forms("Filter", 2..=2, filter),
    forms("Reduce", 2..=3, reduce),
];

fn at(machine: &mut Machine, args: Vec<Expr>) -> Flow {
    let mut value = args[0].clone();
    for index in &args[1..] {
        let (Ok(elements), Some(position)) = (Elements::of(value)?, number(index)?) else {
            return Ok(Expr::call("At", args.clone()));
        };
        let position = position.to_i64().ok_or_else(|| Signal::wrong_type("integer", index))?;
        let offset = if position < 0 { elements.count() + position } else { position - 1 };
        if !(0..elements.count()).contains(&offset) {
            return Ok(Expr::Nothing);
        }
        value = elements.get(machine, offset)?;
    }
    Ok(value)
}

fn length(_: &mut Machine, args: Vec<Expr>) -> Flow {
    let count = match &args[0] {
        Expr::String(text) => text.chars().count() as i64,
        other => match Elements::of(other.clone())? {
            Ok(elements) => elements.count(),
            Err(_) => return Ok(Expr::call("Length", args)),
        },
    };
    Ok(Number::Small(count).into())
}

pub(super) fn append(_: &mut Machine, mut args: Vec<Expr>) -> Flow {
    let Ok(Elements::List(mut list)) = Elements::of(args[0].clone())? else {
        return Ok(Expr::call("Append", args));
    };
    args.remove(0);
    args.retain(|arg| !matches!(arg, Expr::Nothing));
    check_elements(list.args.len() + args.len())?;
    match Rc::get_mut(&mut list) {
        Some(unshared) => args.into_iter().for_each(|arg| unshared.push(arg)),
        None => return Ok(Expr::list([&list.args[..], &args].concat())),
    }
    Ok(Expr::Call(list))
}

fn join(_: &mut Machine, args: Vec<Expr>) -> Flow {
    for arg in &args {
        if Elements::of(arg.clone())?.is_err() {
            return Ok(Expr::call("Join", args.clone()));
        }
    }
    let lists: Vec<_> = args.iter().filter_map(|arg| arg.args_of("List")).collect();
    check_elements(lists.iter().map(|list| list.len()).sum())?;
    Ok(Expr::list(lists.concat()))
}

fn element(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let wanted = machine.eval(&args[0], scope)?;
    let elements = match Elements::eval(machine, &args[1], scope)? {
        Ok(elements) => elements,
        Err(symbolic) => return Ok(Expr::call("Element", vec![wanted, symbolic])),
    };
    let mut decided = true;
    for index in 0..elements.count() {
        let candidate = elements.get(machine, index)?;
        match logic::equal(machine, &wanted, &candidate)? {
            Some(true) => return Ok(Expr::Bool(true)),
            verdict => decided &= verdict.is_some(),
        }
    }
    if decided {
        return Ok(Expr::Bool(false));
    }
    Ok(Expr::call("Element", vec![wanted, elements.to_list(machine)?]))
}

fn total(
    machine: &mut Machine,
    head: &str,
    mut total: Total,
    args: &[Expr],
    scope: &Rc<Scope>,
) -> Flow {
    if args.len() == 1 {
        let elements = match Elements::eval(machine, &args[0], scope)? {
            Ok(elements) => elements,
            Err(symbolic) => return Ok(Expr::call(head, vec![symbolic])),
        };
        for index in 0..elements.count() {
            total.include(machine, &elements.get(machine, index)?)?;
        }
    } else {
        Clause::for_each(&Clause::read_all(&args[1..])?, machine, scope, &mut |machine, scope| {
            let term = machine.eval(&args[0], scope)?;
            total.include(machine, &term)
        })?;
    }
    Ok(total.finish())
}

fn map(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    with_function(machine, "Map", args, scope, |machine, elements, function| {
        let mut results = Vec::with_capacity(elements.check_size()?);
        for index in 0..elements.count() {
            let element = elements.get(machine, index)?;
            results.push(function.apply(machine, vec![element], scope)?);
        }
        Ok(Expr::list(results))
    })
}

fn filter(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    with_function(machine, "Filter", args, scope, |machine, elements, predicate| {
        let mut kept = Vec::new();
        for index in 0..elements.count() {
            let element = elements.get(machine, index)?;
            if let Expr::Bool(true) = predicate.apply(machine, vec![element.clone()], scope)? {
                kept.push(element);
                check_elements(kept.len())?;
            }
        }
        Ok(Expr::list(kept))
    })
}

fn reduce(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    with_function(machine, "Reduce", args, scope, |machine, elements, function| {
        let mut result = args.get(2).map(|initial| machine.eval(initial, scope)).transpose()?;
        for index in 0..elements.count() {
            let element = elements.get(machine, index)?;
            result = Some(match result {
                Some(so_far) => function.apply(machine, vec![so_far, element], scope)?,
                None => element,
            });
        }
        Ok(result.unwrap_or(Expr::Nothing))
    })
}

/// Evaluates the collection and the function that `args` starts with. A `Function` that is
/// written out may also come first.
fn with_function(
    machine: &mut Machine,
    head: &str,
    args: &[Expr],
    scope: &Rc<Scope>,
    run: impl FnOnce(&mut Machine, Elements, Body) -> Flow,
) -> Flow {
    let place = usize::from(args[0].args_of("Function").is_some());
    match Elements::eval(machine, &args[place], scope)? {
        Ok(elements) => {
            let function = Body::of_function(machine, &args[1 - place], scope)?;
            run(machine, elements, function)
        }
        Err(symbolic) => {
            let mut args = args.to_vec();
            args[place] = symbolic;
            Ok(Expr::call(head, args))
        }
    }
}
