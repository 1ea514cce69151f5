//! Pairs, products and combinations of a list's items.

use cindyscript_math::real;

use crate::compile::{Builtin, function};
use crate::limits;
use crate::value::{List, Value};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("consecutive", consecutive(vm, list)),
    function!("cycle", cycle(vm, list)),
    function!("directproduct", direct_product(vm, a, b)),
    function!("pairs", pairs(vm, list)),
    function!("triples", triples(vm, list)),
    function!("combinations", combinations(vm, base, size)),
];

fn consecutive(vm: &Vm, list: &List) -> Value {
    as_pairs(vm, list.iter().zip(list.iter().skip(1)))
}

fn cycle(vm: &Vm, list: &List) -> Value {
    as_pairs(vm, list.iter().zip(list.iter().cycle().skip(1)))
}

fn direct_product(vm: &Vm, a: &List, b: &List) -> Value {
    limits::check_list_length(a.len().saturating_mul(b.len()).saturating_mul(2));
    as_pairs(vm, a.iter().flat_map(|a| b.iter().map(move |b| (a, b))))
}

fn as_pairs<'a>(vm: &Vm, pairs: impl Iterator<Item = (&'a Value, &'a Value)>) -> Value {
    pairs.inspect(|_| vm.watch.check()).map(|(a, b)| [a.clone(), b.clone()]).collect()
}

fn pairs(vm: &Vm, list: &List) -> Value {
    sublists(vm, list, 2)
}

fn triples(vm: &Vm, list: &List) -> Value {
    sublists(vm, list, 3)
}

fn combinations(vm: &Vm, base: &Value, size: &Value) -> Option<Value> {
    let size = size.as_number()?.re as i64;
    match base.items() {
        Some(items) => Some(sublists(vm, items, usize::try_from(size).unwrap_or(usize::MAX))),
        None => Some(binomial(base.as_number()?.re as i64, size).into()),
    }
}

/// Exact for as long as 128 bits allow, and as close as floating point gets beyond that.
fn binomial(count: i64, size: i64) -> f64 {
    if size < 0 || size > count {
        return 0.0;
    }
    let size = size.min(count - size);
    let mut steps = (1..=size).map(|k| ((count - size + k) as u128, k as u128));
    if let Some(exact) =
        steps.clone().try_fold(1u128, |so_far, (up, down)| Some(so_far.checked_mul(up)? / down))
    {
        return exact as f64;
    }
    let step = |so_far: f64, (up, down)| real::finite(so_far * (up as f64 / down as f64));
    steps.try_fold(1.0, step).unwrap_or(f64::INFINITY)
}

/// All choices of `size` items, in the dictionary order of their positions.
fn sublists(vm: &Vm, items: &[Value], size: usize) -> Value {
    let Some(spare) = items.len().checked_sub(size) else { return List::default().into() };
    limits::list_length(binomial(items.len() as i64, size as i64) * size as f64);
    let mut positions = Some((0..size).collect::<Vec<_>>());
    std::iter::from_fn(|| {
        vm.watch.check();
        let chosen = positions.as_mut()?;
        let sublist: Value = chosen.iter().map(|&position| items[position].clone()).collect();
        match (0..size).rfind(|&k| chosen[k] < spare + k) {
            Some(k) => (chosen[k] + 1..)
                .zip(&mut chosen[k..])
                .for_each(|(next, position)| *position = next),
            None => positions = None,
        }
        Some(sublist)
    })
    .collect()
}
