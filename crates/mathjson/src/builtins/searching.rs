//! Searching, sorting and grouping.

use std::cmp::Ordering;

use super::condition::{holds, satisfies};
use super::define::{higher, pure};
use super::equality::{Distinct, order, same};
use super::lists::list;
use super::operands::{at_least, collection, indexed, real};
use super::strings;
use crate::limits::check_elements;
use crate::machine::{Builtin, Machine};
use crate::signal::{Flow, Signal};
use crate::value::Expr;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("IndexOf", 2..=2, |machine, args| {
        Ok(position(first(machine, indexed(&args[0])?, |machine, item| {
            same(machine, item, &args[1])
        })?))
    }),
    higher("IndexWhere", 2..=2, 1, |machine, args| Ok(position(first_that(machine, args, true)?))),
    higher("Find", 2..=2, 1, |machine, args| {
        let found = first_that(machine, args, true)?;
        Ok(found.map_or(Expr::Nothing, |index| args[0].items().unwrap_or_default()[index].clone()))
    }),
    higher("Position", 2..=2, 1, |machine, args| {
        let places = verdicts(machine, args)?.into_iter().zip(1..).filter(|it| it.0);
        Ok(Expr::list(places.map(|(_, place)| Expr::from(place)).collect()))
    }),
    higher("Any", 1..=2, 1, |machine, args| {
        Ok(Expr::Bool(first_that(machine, args, true)?.is_some()))
    }),
    higher("All", 1..=2, 1, |machine, args| {
        Ok(Expr::Bool(first_that(machine, args, false)?.is_none()))
    }),
    higher("Count", 1..=2, 1, count),
    higher("CountIf", 2..=2, 1, count_if),
    higher("TakeWhile", 2..=2, 1, |machine, args| Ok(list(split_while(machine, args)?.0))),
    higher("DropWhile", 2..=2, 1, |machine, args| Ok(list(split_while(machine, args)?.1))),
    higher("Partition", 2..=3, 1, partition),
    pure("Unique", 1..=1, |machine, args| {
        Ok(Expr::list(Distinct::of(machine, collection(&args[0])?)?.items))
    }),
    pure("Dedup", 1..=1, |machine, args| {
        let mut kept: Vec<Expr> = Vec::new();
        for item in indexed(&args[0])? {
            if !kept.last().map_or(Ok(false), |last| same(machine, last, item))? {
                kept.push(item.clone());
            }
        }
        Ok(Expr::list(kept))
    }),
    pure("Tally", 1..=1, tally),
    higher("GroupBy", 2..=2, 1, group_by),
    higher("ArgMin", 1..=2, 1, |machine, args| {
        Ok((best(machine, args, Ordering::Less)? + 1).into())
    }),
    higher("ArgMax", 1..=2, 1, |machine, args| {
        Ok((best(machine, args, Ordering::Greater)? + 1).into())
    }),
    higher("MinBy", 2..=2, 1, |machine, args| {
        Ok(indexed(&args[0])?[best(machine, args, Ordering::Less)?].clone())
    }),
    higher("MaxBy", 2..=2, 1, |machine, args| {
        Ok(indexed(&args[0])?[best(machine, args, Ordering::Greater)?].clone())
    }),
    higher("Sort", 1..=2, 1, |machine, args| {
        let items = indexed(&args[0])?;
        Ok(Expr::list(
            ordering(machine, args)?.into_iter().map(|index| items[index].clone()).collect(),
        ))
    }),
    higher("Ordering", 1..=2, 1, |machine, args| {
        Ok(Expr::list(
            ordering(machine, args)?.into_iter().map(|index| (index + 1).into()).collect(),
        ))
    }),
];

fn position(offset: Option<usize>) -> Expr {
    offset.map_or(0, |offset| offset + 1).into()
}

fn first(
    machine: &mut Machine,
    items: &[Expr],
    test: impl Fn(&mut Machine, &Expr) -> Flow<bool>,
) -> Flow<Option<usize>> {
    for (index, item) in items.iter().enumerate() {
        if test(machine, item)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// Without a predicate, the items are the conditions.
fn first_that(machine: &mut Machine, args: &[Expr], wanted: bool) -> Flow<Option<usize>> {
    first(machine, collection(&args[0])?, |machine, item| match args.get(1) {
        Some(predicate) => Ok(satisfies(machine, predicate, item)? == wanted),
        None => Ok(holds(machine, item)? == wanted),
    })
}

fn verdicts(machine: &mut Machine, args: &[Expr]) -> Flow<Vec<bool>> {
    collection(&args[0])?.iter().map(|item| satisfies(machine, &args[1], item)).collect()
}

fn count_if(machine: &mut Machine, args: &[Expr]) -> Flow {
    Ok(verdicts(machine, args)?.into_iter().filter(|&holds| holds).count().into())
}

fn count(machine: &mut Machine, args: &[Expr]) -> Flow {
    let items = collection(&args[0])?;
    match args.get(1) {
        None => Ok(items.len().into()),
        Some(it) if matches!(it, Expr::Closure(_)) || machine.builtin(it).is_some() => {
            count_if(machine, args)
        }
        Some(wanted) => {
            let hits = items.iter().map(|item| same(machine, item, wanted).map(usize::from));
            hits.sum::<Flow<usize>>().map(Expr::from)
        }
    }
}

fn split_while<'a>(machine: &mut Machine, args: &'a [Expr]) -> Flow<(&'a [Expr], &'a [Expr])> {
    let items = indexed(&args[0])?;
    Ok(items.split_at(first_that(machine, args, false)?.unwrap_or(items.len())))
}

fn partition(machine: &mut Machine, args: &[Expr]) -> Flow {
    let items = collection(&args[0])?;
    let parts = match &args[1..] {
        [size, step] => {
            let (size, step) = (at_least(1, size)?, at_least(1, step)?);
            check_elements(items.len().saturating_sub(size) / step * size)?;
            items.windows(size).step_by(step).map(list).collect()
        }
        [size @ Expr::Number(_)] => items.chunks(at_least(1, size)?).map(list).collect(),
        _ => {
            let mut parts = [Vec::new(), Vec::new()];
            for (item, holds) in items.iter().zip(verdicts(machine, args)?) {
                parts[usize::from(!holds)].push(item.clone());
            }
            parts.map(Expr::list).into()
        }
    };
    Ok(Expr::list(parts))
}

fn tally(machine: &mut Machine, args: &[Expr]) -> Flow {
    let (mut distinct, mut counts) = (Distinct::default(), Vec::new());
    for item in collection(&args[0])? {
        let index = distinct.insert(machine, item)?;
        counts.resize(distinct.items.len(), 0);
        counts[index] += 1;
    }
    let counts = Expr::list(counts.into_iter().map(Expr::from).collect());
    Ok(Expr::call("Tuple", vec![Expr::list(distinct.items), counts]))
}

/// What the function, if there is one, gives for each item.
fn keys(machine: &mut Machine, args: &[Expr]) -> Flow<Vec<Expr>> {
    let items = indexed(&args[0])?;
    let Some(function) = args.get(1) else { return Ok(items.to_vec()) };
    items.iter().map(|item| machine.invoke(function, vec![item.clone()])).collect()
}

fn group_by(machine: &mut Machine, args: &[Expr]) -> Flow {
    let (mut names, mut groups) = (Distinct::default(), Vec::new());
    for (key, item) in keys(machine, args)?.iter().zip(indexed(&args[0])?) {
        let name = strings::join(machine, [key])?;
        let index = names.insert(machine, &name)?;
        groups.resize(names.items.len(), Vec::new());
        groups[index].push(item.clone());
    }
    let entry = |(name, group)| Expr::call("Tuple", vec![name, Expr::list(group)]);
    Ok(Expr::call("Dictionary", names.items.into_iter().zip(groups).map(entry).collect()))
}

/// The offset of the first item with the least or the greatest key.
fn best(machine: &mut Machine, args: &[Expr], wanted: Ordering) -> Flow<usize> {
    let keys = keys(machine, args)?;
    if keys.is_empty() {
        return Err(Signal::Stays);
    }
    (1..keys.len()).try_fold(0, |best, index| {
        let order = order(machine, &keys[index], &keys[best])?.ok_or(Signal::Stays)?;
        Ok(if order == wanted { index } else { best })
    })
}

/// The offsets of the items in sorted order.
fn ordering(machine: &mut Machine, args: &[Expr]) -> Flow<Vec<usize>> {
    let items = indexed(&args[0])?;
    let keys = match args.get(1) {
        Some(function) if is_comparator(machine, function) => {
            return merge_sort(0..items.len(), &mut |a, b| match machine
                .invoke(function, vec![items[a].clone(), items[b].clone()])?
            {
                Expr::Number(difference) => Ok(difference.is_negative()),
                verdict if verdict.is_symbolic() => Ok(real(machine, &verdict)?.is_negative()),
                verdict => holds(machine, &verdict),
            });
        }
        _ => keys(machine, args)?,
    };
    merge_sort(0..items.len(), &mut |a, b| {
        machine.check_stop()?;
        let strict = match (&keys[a], &keys[b]) {
            (Expr::Number(x), Expr::Number(y)) => x.compare(y),
            (x, y) => order(machine, x, y)?,
        };
        strict.map(Ordering::is_lt).ok_or(Signal::Stays)
    })
}

/// Whether a function takes two items, and is no key.
fn is_comparator(machine: &Machine, function: &Expr) -> bool {
    match function {
        Expr::Closure(closure) => match &closure.source.args[..] {
            [body] => body.mentions(&["_2"]),
            parts => parts.len() == 3,
        },
        _ => machine
            .builtin(function)
            .is_some_and(|it| *it.arity.start() == 2 || it.name == "Subtract"),
    }
}

/// Stable. The standard sort may panic on a program's comparison, and cannot be left by an error.
fn merge_sort(
    range: std::ops::Range<usize>,
    precedes: &mut dyn FnMut(usize, usize) -> Flow<bool>,
) -> Flow<Vec<usize>> {
    if range.len() < 2 {
        return Ok(range.collect());
    }
    let middle = range.start.midpoint(range.end);
    let (left, right) =
        (merge_sort(range.start..middle, precedes)?, merge_sort(middle..range.end, precedes)?);
    let (mut left, mut right, mut merged) =
        (&left[..], &right[..], Vec::with_capacity(range.len()));
    while let ([a, ..], [b, ..]) = (left, right) {
        merged.extend(if precedes(*b, *a)? { &mut right } else { &mut left }.split_off_first());
    }
    merged.extend(left.iter().chain(right));
    Ok(merged)
}
