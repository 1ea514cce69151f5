//! Taking lists apart, and rearranging them.

use std::rc::Rc;

use super::define::{MANY, forms, higher, pure};
use super::elements::Elements;
use super::operands::{at_least, collection, indexed, known, number, small};
use crate::limits::{check_elements, with_stack};
use crate::machine::{Builtin, Machine};
use crate::number::Number::{Float, Small};
use crate::signal::{Flow, Signal};
use crate::value::{Expr, Scope};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("First", 1..=1, |_, args| item(&args[0], 1)),
    pure("Second", 1..=1, |_, args| item(&args[0], 2)),
    pure("Third", 1..=1, |_, args| item(&args[0], 3)),
    pure("Last", 1..=1, |_, args| item(&args[0], -1)),
    pure("Rest", 1..=1, |_, args| slice(&args[0], 2, -1)),
    pure("Most", 1..=1, |_, args| Ok(list(indexed(&args[0])?.split_last().map_or(&[], |it| it.1)))),
    forms("Take", 2..=2, take),
    pure("Drop", 2..=2, |_, args| slice(&args[0], small(&args[1])?.max(0).saturating_add(1), -1)),
    pure("Slice", 3..=3, |_, args| slice(&args[0], small(&args[1])?, small(&args[2])?)),
    pure("Reverse", 1..=1, |_, args| {
        Ok(Expr::list(indexed(&args[0])?.iter().rev().cloned().collect()))
    }),
    pure("RotateLeft", 1..=2, |_, args| rotate(args, 1)),
    pure("RotateRight", 1..=2, |_, args| rotate(args, -1)),
    pure("Insert", 3..=3, |_, args| edit(args, 0)),
    pure("DeleteAt", 2..=2, |_, args| edit(args, 1)),
    pure("ReplaceAt", 3..=3, |_, args| edit(args, 1)),
    pure("Flatten", 1..=2, |_, args| {
        check_elements(args[0].weight())?;
        let mut flat = Vec::new();
        flatten(
            indexed(&args[0])?,
            args.get(1).map_or(Ok(usize::MAX), |it| at_least(0, it))?,
            &mut flat,
        );
        Ok(Expr::list(flat))
    }),
    pure("Zip", 1..=MANY, zip),
    pure("Chunk", 2..=2, chunk),
    pure("Differences", 1..=1, |machine, args| {
        let pairs = indexed(&args[0])?.windows(2);
        let steps =
            pairs.map(|pair| machine.compute("Subtract", vec![pair[1].clone(), pair[0].clone()]));
        steps.collect::<Flow<_>>().map(Expr::list)
    }),
    pure("Repeat", 2..=2, |_, args| {
        let count = at_least(0, &args[1])?;
        check_elements(count)?;
        Ok(Expr::list(vec![args[0].clone(); count]))
    }),
    pure("Linspace", 3..=3, linspace),
    higher("Tabulate", 2..=MANY, 0, |machine, args| {
        let sizes = args[1..].iter().map(|size| at_least(0, size)).collect::<Flow<Vec<_>>>()?;
        check_elements(sizes.iter().fold(1, |all: usize, &size| all.saturating_mul(size.max(1))))?;
        tabulate(machine, &args[0], &sizes, Vec::new())
    }),
    pure("ListFrom", 1..=MANY, |_, args| Ok(Expr::list(concatenated(args)?))),
    pure("TupleFrom", 1..=MANY, |_, args| Ok(Expr::call("Tuple", concatenated(args)?))),
];

pub(super) fn list(items: &[Expr]) -> Expr {
    Expr::list(items.to_vec())
}

/// The offset of a position, which counts from 1, or from the end if it is negative.
pub(super) fn offset(position: i64, length: usize) -> Option<usize> {
    let offset = if position < 0 { length as i64 + position } else { position - 1 };
    usize::try_from(offset).ok().filter(|&offset| offset < length)
}

/// The items of all the collections.
pub(super) fn concatenated(args: &[Expr]) -> Flow<Vec<Expr>> {
    let parts = args.iter().map(collection).collect::<Flow<Vec<_>>>()?;
    check_elements(parts.iter().map(|part| part.len()).sum())?;
    Ok(parts.concat())
}

pub(super) fn item(list: &Expr, position: i64) -> Flow {
    let items = indexed(list)?;
    Ok(offset(position, items.len()).map_or(Expr::Nothing, |offset| items[offset].clone()))
}

fn slice(of: &Expr, first: i64, last: i64) -> Flow {
    let items = indexed(of)?;
    let length = items.len() as i64;
    let place = |position: i64| if position < 0 { length + position + 1 } else { position };
    let range = (place(first).max(1) - 1) as usize..place(last).clamp(0, length) as usize;
    Ok(list(items.get(range).filter(|_| first != 0).unwrap_or_default()))
}

/// Builds no more of a range than it takes.
fn take(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let elements = Elements::eval(machine, &args[0], scope)?;
    let count = machine.eval(&args[1], scope)?;
    match (elements, known(small(&count))?) {
        (Ok(elements), Some(count)) => {
            if let Elements::List(items) = &elements {
                indexed(&Expr::Call(items.clone()))?;
            }
            let count = count.clamp(0, elements.count());
            check_elements(count as usize)?;
            (0..count)
                .map(|index| elements.get(machine, index))
                .collect::<Flow<_>>()
                .map(Expr::list)
        }
        (Ok(elements), None) => Ok(Expr::call("Take", vec![elements.to_list(machine)?, count])),
        (Err(symbolic), _) => Ok(Expr::call("Take", vec![symbolic, count])),
    }
}

fn rotate(args: &[Expr], direction: i64) -> Flow {
    let mut items = indexed(&args[0])?.to_vec();
    let steps = args.get(1).map_or(Ok(1), small)? * direction;
    let steps = steps.checked_rem_euclid(items.len() as i64).unwrap_or(0);
    items.rotate_left(steps as usize);
    Ok(Expr::list(items))
}

/// Takes `removed` items out at a position, and puts the rest of the arguments there.
fn edit(args: &[Expr], removed: usize) -> Flow {
    let mut items = indexed(&args[0])?.to_vec();
    let at = offset(small(&args[1])?, items.len() + 1 - removed);
    let at = at.ok_or_else(|| Signal::error("out-of-range", [args[1].clone()]))?;
    items.splice(at..at + removed, args[2..].iter().cloned());
    Ok(Expr::list(items))
}

fn flatten(items: &[Expr], depth: usize, flat: &mut Vec<Expr>) {
    for item in items {
        match item.args_of("List").filter(|_| depth > 0) {
            Some(inner) => with_stack(|| flatten(inner, depth - 1, flat)),
            None => flat.push(item.clone()),
        }
    }
}

fn zip(_: &mut Machine, args: &[Expr]) -> Flow {
    let lists = args.iter().map(indexed).collect::<Flow<Vec<_>>>()?;
    let length = lists.iter().map(|list| list.len()).min().unwrap_or(0);
    check_elements(length * lists.len())?;
    let row =
        |index: usize| Expr::call("Tuple", lists.iter().map(|list| list[index].clone()).collect());
    Ok(Expr::list((0..length).map(row).collect()))
}

fn chunk(_: &mut Machine, args: &[Expr]) -> Flow {
    let (items, count) = (indexed(&args[0])?, at_least(1, &args[1])?);
    check_elements(count)?;
    let mut chunks: Vec<_> = items.chunks(items.len().div_ceil(count).max(1)).map(list).collect();
    chunks.resize(count, list(&[]));
    Ok(Expr::list(chunks))
}

fn linspace(_: &mut Machine, args: &[Expr]) -> Flow {
    let (first, last, count) = (number(&args[0])?, number(&args[1])?, at_least(0, &args[2])?);
    check_elements(count)?;
    let (width, steps) = (last.subtract(first)?, Float(count.saturating_sub(1).max(1) as f64));
    let point =
        |index| Ok(first.add(&width.multiply(&Small(index as i64))?.divide(&steps)?)?.into());
    (0..count).map(point).collect::<Flow<_>>().map(Expr::list)
}

fn tabulate(machine: &mut Machine, function: &Expr, sizes: &[usize], indices: Vec<Expr>) -> Flow {
    let Some((&size, rest)) = sizes.split_first() else { return machine.invoke(function, indices) };
    let row = |index: usize| {
        with_stack(|| tabulate(machine, function, rest, [&indices[..], &[index.into()]].concat()))
    };
    (1..=size).map(row).collect::<Flow<_>>().map(Expr::list)
}
