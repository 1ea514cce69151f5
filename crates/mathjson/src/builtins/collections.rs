//! Lists and ranges.

use std::rc::Rc;

use super::arithmetic::Total;
use super::body::Body;
use super::condition::holds;
use super::define::{MANY, forms, higher, pure, values};
use super::elements::{Clause, Elements};
use super::operands::{collection, indexed, known, small};
use super::{dictionaries, lists, sets, strings};
use crate::limits::check_elements;
use crate::machine::{Builtin, Machine, splice};
use crate::signal::Flow;
use crate::value::{Expr, Scope};

pub(super) const BUILTINS: &[Builtin] = &[
    values("List", 0..=MANY, |_, args| Ok(Expr::list(args))),
    values("Range", 1..=3, |machine, args| {
        Elements::range(machine, args)?.map_or_else(Ok, |range| range.to_list(machine))
    }),
    pure("At", 2..=MANY, |_, args| {
        args[1..].iter().try_fold(args[0].clone(), |of, index| at(&of, index))
    }),
    pure("Length", 1..=1, |_, args| length(&args[0]).map(Expr::from)),
    pure("IsEmpty", 1..=1, |_, args| Ok(Expr::Bool(length(&args[0])? == 0))),
    values("Append", 2..=MANY, append),
    pure("Join", 0..=MANY, join),
    forms("Sum", 1..=MANY, |machine, args, scope| total(machine, "Sum", Total::sum(), args, scope)),
    forms("Product", 1..=MANY, |machine, args, scope| {
        total(machine, "Product", Total::product(), args, scope)
    }),
    forms("Map", 2..=2, map),
    higher("FlatMap", 2..=2, 1, flat_map),
    forms("Filter", 2..=2, filter),
    forms("Reduce", 2..=3, reduce),
    higher("Fold", 3..=3, 0, |machine, args| {
        let step = |so_far, item: &Expr| machine.invoke(&args[0], vec![so_far, item.clone()]);
        collection(&args[2])?.iter().try_fold(args[1].clone(), step)
    }),
    higher("Scan", 2..=3, 1, scan),
];

fn at(of: &Expr, index: &Expr) -> Flow {
    if of.args_of("Dictionary").is_some() {
        return dictionaries::look_up(of, index);
    }
    let item = |index: &Expr| indexed(of).and_then(|_| lists::item(of, small(index)?));
    match index.args_of("List") {
        Some(indices) => indices.iter().map(item).collect::<Flow<_>>().map(Expr::list),
        None => item(index),
    }
}

fn length(value: &Expr) -> Flow<usize> {
    match value {
        Expr::String(text) => Ok(strings::length(text)),
        _ => Ok(collection(value)?.len()),
    }
}

pub(super) fn append(machine: &mut Machine, mut args: Vec<Expr>) -> Flow {
    if args.len() < 2 || known(collection(&args[0]))?.is_none() {
        return Ok(Expr::call("Append", args));
    }
    let first = args.remove(0);
    args.retain(|arg| !matches!(arg, Expr::Nothing));
    check_elements(collection(&first)?.len() + args.len())?;
    match first {
        Expr::Call(mut list)
            if Rc::strong_count(&list) == 1 && list.head.name() == Some("List") =>
        {
            if let Some(unshared) = Rc::get_mut(&mut list) {
                args.into_iter().for_each(|arg| unshared.push(arg));
            }
            Ok(Expr::Call(list))
        }
        _ => like(machine, &first, [collection(&first)?, &args].concat()),
    }
}

/// A set or a dictionary if the `model` is one, and otherwise a list.
fn like(machine: &mut Machine, model: &Expr, items: Vec<Expr>) -> Flow {
    if model.args_of("Set").is_some() {
        sets::set(machine, &items)
    } else if model.args_of("Dictionary").is_some() {
        dictionaries::dictionary(machine, &items)
    } else {
        Ok(Expr::list(items))
    }
}

fn join(machine: &mut Machine, args: &[Expr]) -> Flow {
    if !args.is_empty() && args.iter().all(|arg| matches!(arg, Expr::String(_))) {
        return strings::join(machine, args);
    }
    // A tuple is one item.
    let wrap = |arg: &Expr| {
        if arg.args_of("Tuple").is_some() { Expr::list(vec![arg.clone()]) } else { arg.clone() }
    };
    let items = lists::concatenated(&args.iter().map(wrap).collect::<Vec<_>>())?;
    let model = args.iter().find(|arg| indexed(arg).is_err());
    like(machine, model.unwrap_or(&Expr::Nothing), items)
}

fn flat_map(machine: &mut Machine, args: &[Expr]) -> Flow {
    let mut items = Vec::new();
    for item in collection(&args[0])? {
        let result = machine.invoke(&args[1], vec![item.clone()])?;
        items.extend_from_slice(result.args_of("List").unwrap_or(std::slice::from_ref(&result)));
        check_elements(items.len())?;
    }
    Ok(Expr::list(items))
}

fn scan(machine: &mut Machine, args: &[Expr]) -> Flow {
    let mut results: Vec<Expr> = Vec::new();
    for item in collection(&args[0])? {
        results.push(match results.last().or(args.get(2)) {
            Some(so_far) => machine.invoke(&args[1], vec![so_far.clone(), item.clone()])?,
            None => item.clone(),
        });
    }
    Ok(Expr::list(results))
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
            splice(function.apply(machine, vec![element], scope)?, &mut results)?;
        }
        match elements.collection().args_of("Set") {
            Some(_) => sets::set(machine, &results),
            None => Ok(Expr::list(results)),
        }
    })
}

fn filter(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    with_function(machine, "Filter", args, scope, |machine, elements, predicate| {
        let mut kept = Vec::new();
        for index in 0..elements.count() {
            let element = elements.get(machine, index)?;
            let verdict = predicate.apply(machine, vec![element.clone()], scope)?;
            if holds(machine, &verdict)? {
                kept.push(element);
                check_elements(kept.len())?;
            }
        }
        like(machine, &elements.collection(), kept)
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

/// Evaluates the collection and the function that `args` starts with. The function may also come
/// first.
fn with_function(
    machine: &mut Machine,
    head: &str,
    args: &[Expr],
    scope: &Rc<Scope>,
    run: impl FnOnce(&mut Machine, Elements, Body) -> Flow,
) -> Flow {
    let is_function = |arg: &Expr| match arg.name().and_then(|name| scope.get(name)) {
        Some(value) => matches!(value, Expr::Closure(_)),
        None => arg.args_of("Function").is_some() || machine.builtin(arg).is_some(),
    };
    let is_body = |arg: &Expr| is_function(arg) || arg.has_implicit_argument();
    let place = usize::from(
        is_function(&args[0])
            || is_body(&args[0]) && !is_body(&args[1]) && scope.get("_").is_none(),
    );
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
