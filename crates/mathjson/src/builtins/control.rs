//! Blocks, conditionals, loops, and the jumps out of them.

use std::rc::Rc;

use super::body::Body;
use super::condition::{check_known, holds};
use super::define::{MANY, forms, values};
use super::elements::{Clause, Elements};
use super::equality::equal;
use crate::machine::{Builtin, Machine};
use crate::signal::{Flow, Jump, Signal};
use crate::value::{Expr, Inner, Scope};

pub(super) const BUILTINS: &[Builtin] = &[
    forms("Block", 0..=MANY, |machine, args, scope| machine.sequence(args, &Inner::of(scope))),
    forms("If", 2..=3, if_),
    forms("Which", 0..=MANY, which),
    forms("Loop", 1..=MANY, loop_),
    forms("FixedPoint", 2..=3, fixed_point),
    values("Return", 0..=1, |_, mut args| Err(Signal::Jump(Jump::Return, args.pop()))),
    values("Break", 0..=1, |_, mut args| Err(Signal::Jump(Jump::Break, args.pop()))),
    values("Continue", 0..=1, |_, mut args| Err(Signal::Jump(Jump::Continue, args.pop()))),
    values("Error", 1..=MANY, |_, args| Err(Signal::raise(args))),
];

fn if_(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let condition = machine.eval(&args[0], scope)?;
    let branch = if holds(machine, &condition)? { 1 } else { 2 };
    machine.eval(args.get(branch).unwrap_or(&Expr::Nothing), scope)
}

fn which(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let (pairs, []) = args.as_chunks() else { return Err(Signal::wrong_count("Which", true)) };
    for [condition, branch] in pairs {
        let condition = machine.eval(condition, scope)?;
        if holds(machine, &condition)? {
            return machine.eval(branch, scope);
        }
    }
    Ok(Expr::Nothing)
}

fn loop_(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let (body, over) = (&args[0], &args[1..]);
    let result = match over {
        [] => loop_forever(machine, body, scope),
        [collection] if Clause::read(collection).is_none() => {
            loop_over(machine, body, collection, scope)
        }
        _ => loop_with_variables(machine, body, &Clause::read_all(over)?, scope),
    };
    end_of_loop(machine, result)
}

fn loop_forever(machine: &mut Machine, body: &Expr, scope: &Rc<Scope>) -> Flow {
    loop {
        machine.check_stop()?;
        end_of_iteration(machine.eval(body, scope))?;
    }
}

fn loop_over(machine: &mut Machine, body: &Expr, collection: &Expr, scope: &Rc<Scope>) -> Flow {
    let elements = Elements::require(Elements::eval(machine, collection, scope)?)?;
    let body = Body::of_loop(machine, body, scope)?;
    let mut last = Expr::Nothing;
    for index in 0..elements.count() {
        // Letting go of the last value first leaves a list that grows with a single owner.
        drop(last);
        let element = elements.get(machine, index)?;
        last = end_of_iteration(body.iterate(machine, element, scope))?;
    }
    Ok(last)
}

fn loop_with_variables(
    machine: &mut Machine,
    body: &Expr,
    clauses: &[Clause],
    scope: &Rc<Scope>,
) -> Flow {
    let mut last = None;
    Clause::for_each(clauses, machine, scope, &mut |machine, scope| {
        last.take();
        last = Some(end_of_iteration(machine.eval(body, scope))?);
        Ok(())
    })?;
    Ok(last.unwrap_or(Expr::Nothing))
}

fn fixed_point(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let body = Body::of_loop(machine, &args[0], scope)?;
    let initial = machine.eval(&args[1], scope)?;
    let limit = match args.get(2) {
        Some(limit) => iteration_count(&machine.eval(limit, scope)?)?,
        None => i64::MAX,
    };
    let iterate = || {
        let mut current = initial;
        for _ in 0..limit {
            machine.check_stop()?;
            let next = end_of_iteration(body.iterate(machine, current.clone(), scope))?;
            match equal(machine, &current, &next)? {
                Some(true) => return Ok(next),
                // Only the comparison can end this loop.
                None if args.len() == 2 => _ = check_known(machine, &next)?,
                _ => {}
            }
            current = next;
        }
        Ok(current)
    };
    let result = iterate();
    end_of_loop(machine, result)
}

fn iteration_count(value: &Expr) -> Flow<i64> {
    let count = if let Expr::Number(number) = value { number.to_i64() } else { None };
    count.filter(|&n| n >= 0).ok_or_else(|| Signal::wrong_type("non-negative integer", value))
}

fn end_of_iteration(result: Flow) -> Flow {
    match result {
        Err(Signal::Jump(Jump::Continue, value)) => Ok(value.unwrap_or(Expr::Nothing)),
        result => result,
    }
}

fn end_of_loop(machine: &Machine, result: Flow) -> Flow {
    match result {
        Err(Signal::Jump(Jump::Return, _)) if machine.in_function => result,
        Err(Signal::Jump(Jump::Break | Jump::Return, value)) => Ok(value.unwrap_or(Expr::Nothing)),
        result => result,
    }
}
