//! Functions that evaluate an expression for each item of a list or entry of a dictionary.

use std::cmp::Ordering;

use super::iteration::{Source, Traversal, Yields};
use crate::compile::{Builtin, Call, Eval, Form, Use, function};
use crate::hot::Gathers;
use crate::limits;
use crate::ops::folds::{plus, stays, times};
use crate::ops::kernel::kernel;
use crate::ops::sorting;
use crate::value::{Items, List, Record, Value};
use crate::vm::{Code, Vm};

/// Kernels that fold a short list of reals.
macro_rules! folds {
    ($fold:expr) => {
        folds!($fold, 2 3 4)
    };
    ($fold:expr, $($length:literal)+) => {
        &[$(kernel!(|list: [f64; $length]| -> Option<f64> { list.into_iter().reduce($fold) })),+]
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::form("forall", 2, forall),
    Builtin::form("forall", 3, forall),
    Builtin::form("forall", 4, forall),
    Builtin::form("apply", 2, apply),
    Builtin::form("apply", 3, apply),
    Builtin::form("apply", 4, apply),
    Builtin::form("select", 2, select),
    Builtin::form("select", 3, select),
    Builtin::form("select", 4, select),
    function!("sort", sort(vm, list)),
    Builtin::form("sort", 2, sort_by),
    Builtin::form("sort", 3, sort_by),
    Builtin::form("sort", 4, sort_by),
    function!("sum", sum(vm, list)).with(folds!(|a, b| a + b)),
    Builtin::form("sum", 2, sum_by),
    Builtin::form("sum", 3, sum_by),
    function!("product", product(vm, list)),
    Builtin::form("product", 2, product_by),
    Builtin::form("product", 3, product_by),
    function!("max", max(vm, list)).with(folds!(|a, b| if a <= b { b } else { a })),
    Builtin::form("max", 2, |form| extreme_by(form, Ordering::Greater)),
    Builtin::form("max", 3, |form| extreme_by(form, Ordering::Greater)),
    Builtin::form("max", 4, |form| extreme_by(form, Ordering::Greater)),
    function!("min", min(vm, list)).with(folds!(|a, b| if a < b { a } else { b })),
    Builtin::form("min", 2, |form| extreme_by(form, Ordering::Less)),
    Builtin::form("min", 3, |form| extreme_by(form, Ordering::Less)),
    Builtin::form("min", 4, |form| extreme_by(form, Ordering::Less)),
];

const MAX_GATHERED: usize = 100_000;

fn forall(mut form: Form) -> Code {
    let usage = form.usage;
    let traversal = Traversal::new(&mut form, usage, Gathers::Last);
    form.finish(move |call| {
        let mut source = traversal.source(call.vm);
        if let (Source::Entries(_, _, yields), None) = (&mut source, &traversal.key) {
            *yields = match call.modifier::<String>("iterator").as_deref() {
                Some("key") => Yields::Keys,
                Some("pair") => Yields::Pairs,
                _ => Yields::Values,
            };
        }
        if let Some(last) = traversal.run_hot(call.vm, &source) {
            return last;
        }
        let (mut last, length) = (Value::UNDEFINED, source.len());
        // Keeping an earlier result would keep a list shared, and the body from changing it in place.
        let keeps_all = matches!(source, Source::Entries(..));
        traversal.each(call.vm, &source, |_, index, result| {
            if keeps_all || index + 1 == length {
                last = result;
            }
        });
        last
    })
}

fn apply(mut form: Form) -> Code {
    let traversal = Traversal::new(&mut form, Use::Value, Gathers::Results);
    form.finish(move |Call { vm, .. }| match &traversal.source(vm) {
        Source::Other(_) => Value::UNDEFINED,
        source @ Source::Entries(_, keys, _) => {
            let mut record = Record::default();
            traversal.each(vm, source, |_, index, result| {
                _ = record.insert(keys[index].clone(), result)
            });
            record.into()
        }
        source if let Some(results) = traversal.run_hot(vm, source) => results,
        source => {
            limits::check_list_length(source.len());
            let mut items = Items::with_capacity(source.len());
            traversal.each(vm, source, |_, _, result| items.push(result));
            List::new(items).into()
        }
    })
}

fn select(mut form: Form) -> Code {
    let traversal = Traversal::new(&mut form, Use::Value, Gathers::Chosen);
    form.finish(move |Call { vm, .. }| {
        let source = traversal.source(vm);
        if let Some(chosen) = traversal.run_hot(vm, &source) {
            return chosen;
        }
        let (mut items, mut record) = (Items::new(), Record::default());
        traversal.each(vm, &source, |vm, index, verdict| {
            if verdict.as_bool() == Some(true)
                && let Some(item) = source.item(vm, index)
            {
                match &source {
                    Source::Entries(_, keys, _) => _ = record.insert(keys[index].clone(), item),
                    _ => items.push(item),
                }
                limits::check_list_length(items.len());
            }
        });
        match source {
            Source::Other(_) => Value::UNDEFINED,
            Source::Entries(..) => record.into(),
            _ => List::new(items).into(),
        }
    })
}

fn sort(vm: &mut Vm, list: &List) -> List {
    List::new(Items::from_vec(sorting::sorted(&vm.watch, list)))
}

fn sort_by(mut form: Form) -> Code {
    let traversal = Traversal::new(&mut form, Use::Value, Gathers::Results);
    form.finish(move |Call { vm, .. }| {
        let Some(source) = traversal.source(vm).if_list() else { return Value::UNDEFINED };
        limits::check_list_length(source.len());
        let keys = traversal.run_hot(vm, &source).unwrap_or_else(|| {
            let mut keys = Items::with_capacity(source.len());
            traversal.each(vm, &source, |_, _, key| keys.push(key));
            List::new(keys).into()
        });
        let order = sorting::sorted_positions(&vm.watch, keys.items().unwrap_or_default());
        drop(keys);
        match &source {
            Source::List(list) if let Some(items) = list.items() => {
                order.iter().map(|&index| items[index as usize].clone()).collect()
            }
            _ => order.iter().map(|&index| source.item(vm, index as usize)).collect(),
        }
    })
}

fn sum(vm: &mut Vm, list: &List) -> Value {
    let reals = list.iter().map(Value::as_real).reduce(|a, b| Some(a? + b?));
    let general = || list.iter().cloned().reduce(|a, b| plus(vm, a, b)).unwrap_or(Value::real(0.0));
    reals.flatten().map_or_else(general, Value::real)
}

fn product(vm: &mut Vm, list: &List) -> Value {
    list.iter().cloned().reduce(|a, b| times(vm, a, b)).unwrap_or(Value::real(1.0))
}

fn sum_by(form: Form) -> Code {
    fold_by(form, Gathers::Sum, 0.0, plus)
}

fn product_by(form: Form) -> Code {
    fold_by(form, Gathers::Product, 1.0, times)
}

fn fold_by(
    mut form: Form,
    gathers: Gathers,
    neutral: f64,
    combine: impl Fn(&Vm, Value, Value) -> Value + 'static,
) -> Code {
    let traversal = Traversal::new(&mut form, Use::Value, gathers);
    form.finish(move |Call { vm, .. }| {
        let Some(source) = traversal.source(vm).if_list() else { return Value::UNDEFINED };
        if let Some(total) = traversal.run_hot(vm, &source) {
            return total;
        }
        let mut total = Value::real(neutral);
        traversal.each(vm, &source, |vm, index, term| {
            total = if index == 0 { term } else { combine(vm, std::mem::take(&mut total), term) };
        });
        total
    })
}

fn max(vm: &mut Vm, list: &List) -> Option<Value> {
    list.iter()
        .reduce(|a, b| if stays(&vm.watch, a, b, Ordering::Greater) { a } else { b })
        .cloned()
}

fn min(vm: &mut Vm, list: &List) -> Option<Value> {
    list.iter().reduce(|a, b| if stays(&vm.watch, a, b, Ordering::Less) { a } else { b }).cloned()
}

fn extreme_by(mut form: Form, wanted: Ordering) -> Code {
    let (traversal, arity) =
        (Traversal::new(&mut form, Use::Value, Gathers::Results), form.arity());
    form.finish(move |call| {
        let source = match traversal.source(call.vm) {
            Source::Other(first) | Source::Entries(first, ..) if arity == 2 => {
                let second = traversal.body.eval(call.vm);
                let second = call.vm.plain(second);
                return if stays(&call.vm.watch, &first, &second, wanted) { first } else { second };
            }
            Source::Other(_) | Source::Entries(..) => return Value::UNDEFINED,
            source => source,
        };
        let wants_item = call.modifier("element") == Some(true);
        let mut best: Option<(usize, Value)> = None;
        let mut consider = |vm: &mut Vm, index, next| {
            if !best.as_ref().is_some_and(|(_, best)| stays(&vm.watch, best, &next, wanted)) {
                best = Some((index, next));
            }
        };
        // A hot loop gathers all results first, which takes memory.
        match (source.len() <= MAX_GATHERED).then(|| traversal.run_hot(call.vm, &source)).flatten()
        {
            Some(results) => {
                let results = results.items().unwrap_or_default().iter().enumerate();
                results.for_each(|(index, next)| consider(call.vm, index, next.clone()));
            }
            None => traversal.each(call.vm, &source, consider),
        }
        best.and_then(
            |(index, value)| if wants_item { source.item(call.vm, index) } else { Some(value) },
        )
        .into()
    })
}
