//! When values are equal, and in which order they stand. `None` stands for "cannot be decided".

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::condition::{check_known, holds};
use super::operands::{known, real};
use crate::limits::with_stack;
use crate::machine::Machine;
use crate::number::Number;
use crate::signal::Flow;
use crate::value::{Call, Expr};

pub(super) fn equal(machine: &mut Machine, left: &Expr, right: &Expr) -> Flow<Option<bool>> {
    let mut verdict = Some(true);
    let mut walk = Walk::default();
    let mut next = Some((left, right));
    while let Some((a, b)) = next {
        machine.check_stop()?;
        match (a, b) {
            _ if let Some((x, y)) = unordered(a, b) => {
                match with_stack(|| equal_unordered(machine, x, y))? {
                    Some(false) => return Ok(Some(false)),
                    same => verdict = verdict.and(same),
                }
            }
            (Expr::Call(x), Expr::Call(y)) if !a.is_symbolic() && !b.is_symbolic() => {
                if x.head.name() != y.head.name() || !walk.descend(x, y) {
                    return Ok(Some(false));
                }
            }
            _ => match equal_elements(machine, a, b)? {
                Some(true) => {}
                Some(false) => return Ok(Some(false)),
                None => verdict = None,
            },
        }
        next = walk.pending.pop();
    }
    Ok(verdict)
}

fn unordered<'a>(a: &'a Expr, b: &'a Expr) -> Option<(&'a [Expr], &'a [Expr])> {
    ["Set", "Dictionary"].iter().find_map(|head| a.args_of(head).zip(b.args_of(head)))
}

/// Compares two values of which at most one is a collection.
fn equal_elements(machine: &mut Machine, a: &Expr, b: &Expr) -> Flow<Option<bool>> {
    if !a.is_symbolic() && !b.is_symbolic() {
        return Ok(Some(same_leaf(a, b)));
    }
    if same_form(machine, a, b)? {
        return Ok(Some(true));
    }
    let mut settle = |value: &Expr| -> Flow<Option<Expr>> {
        Ok(match value {
            _ if !value.is_symbolic() => Some(value.clone()),
            _ => known(real(machine, value))?.map(Expr::from),
        })
    };
    Ok(settle(a)?.zip(settle(b)?).map(|(a, b)| same_leaf(&a, &b)))
}

fn same_form(machine: &Machine, left: &Expr, right: &Expr) -> Flow<bool> {
    let mut walk = Walk::default();
    walk.pending.push((left, right));
    while let Some(pair) = walk.pending.pop() {
        machine.check_stop()?;
        let same = match pair {
            (Expr::Call(x), Expr::Call(y)) => walk.descend(x, y),
            (a, b) => same_leaf(a, b),
        };
        if !same {
            return Ok(false);
        }
    }
    Ok(true)
}

fn same_leaf(a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        (Expr::Number(x), Expr::Number(y)) => x.compare_loosely(y) == Some(Ordering::Equal),
        (Expr::Bool(x), Expr::Bool(y)) => x == y,
        (Expr::Nothing, Expr::Nothing) => true,
        (Expr::String(x), Expr::String(y)) | (Expr::Symbol(x), Expr::Symbol(y)) => x == y,
        (Expr::Closure(x), Expr::Closure(y)) => Rc::ptr_eq(x, y),
        _ => false,
    }
}

/// Goes through two values side by side, without recursion, and through shared parts only once.
#[derive(Default)]
struct Walk<'a> {
    pending: Vec<(&'a Expr, &'a Expr)>,
    seen: FxHashSet<(*const Call, *const Call)>,
}

impl<'a> Walk<'a> {
    /// False if the calls differ in length.
    fn descend(&mut self, x: &'a Rc<Call>, y: &'a Rc<Call>) -> bool {
        if x.args.len() != y.args.len() {
            return false;
        }
        let is_shared = Rc::strong_count(x) > 1 || Rc::strong_count(y) > 1;
        if !Rc::ptr_eq(x, y) && (!is_shared || self.seen.insert((Rc::as_ptr(x), Rc::as_ptr(y)))) {
            self.pending.extend(x.args.iter().zip(&y.args).rev());
            self.pending.push((&x.head, &y.head));
        }
        true
    }
}

/// Whether two items of a collection count as one. Different free symbols do not.
pub(super) fn same(machine: &mut Machine, a: &Expr, b: &Expr) -> Flow<bool> {
    match equal(machine, a, b)? {
        Some(verdict) => Ok(verdict),
        None => holds(machine, &Expr::call("Equal", vec![a.clone(), b.clone()])),
    }
}

/// The order of numbers, or of strings. `None` if either is NaN.
pub(super) fn order(machine: &mut Machine, a: &Expr, b: &Expr) -> Flow<Option<Ordering>> {
    if let (Expr::String(x), Expr::String(y)) = (a, b) {
        return Ok(Some(x.cmp(y)));
    }
    Ok(real(machine, a)?.compare_loosely(&real(machine, b)?))
}

/// Sets and dictionaries are equal in any order.
fn equal_unordered(machine: &mut Machine, a: &[Expr], b: &[Expr]) -> Flow<Option<bool>> {
    let all = Distinct::of(machine, a.iter().chain(b))?.items;
    if all.len() == a.len() && all.len() == b.len() {
        return Ok(Some(true));
    }
    Ok((!check_known(machine, &Expr::list(all))?).then_some(false))
}

/// Items of which no two are the same, in the order in which they came.
#[derive(Default)]
pub(super) struct Distinct {
    pub items: Vec<Expr>,
    by_key: FxHashMap<Key, usize>,
    /// The items without a key, which must be compared one by one.
    others: Vec<usize>,
}

/// Items with different keys are different.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Integer(i64),
    String(Rc<str>),
    Row(bool, Vec<Key>),
}

impl Key {
    fn of(item: &Expr, depth: usize) -> Option<Self> {
        match item {
            Expr::Number(Number::Small(n)) => Some(Self::Integer(*n)),
            Expr::String(text) => Some(Self::String(text.clone())),
            _ => {
                let list = item.args_of("List");
                let row = list.or(item.args_of("Tuple")).filter(|_| depth < 3)?;
                let keys = row.iter().map(|part| Self::of(part, depth + 1));
                Some(Self::Row(list.is_some(), keys.collect::<Option<_>>()?))
            }
        }
    }
}

impl Distinct {
    pub fn of<'a>(machine: &mut Machine, items: impl IntoIterator<Item = &'a Expr>) -> Flow<Self> {
        let mut distinct = Self::default();
        items.into_iter().try_for_each(|item| distinct.insert(machine, item).map(drop))?;
        Ok(distinct)
    }

    pub fn position(&self, machine: &mut Machine, item: &Expr) -> Flow<Option<usize>> {
        machine.check_stop()?;
        let (keyless, all) = match Key::of(item, 0) {
            Some(key) if let Some(&index) = self.by_key.get(&key) => return Ok(Some(index)),
            Some(_) => (&self.others[..], 0..0),
            None => (&[][..], 0..self.items.len()),
        };
        for index in keyless.iter().copied().chain(all) {
            if same(machine, &self.items[index], item)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Returns the position of the item.
    pub fn insert(&mut self, machine: &mut Machine, item: &Expr) -> Flow<usize> {
        if let Some(index) = self.position(machine, item)? {
            return Ok(index);
        }
        let index = self.items.len();
        match Key::of(item, 0) {
            Some(key) => _ = self.by_key.insert(key, index),
            None => self.others.push(index),
        }
        self.items.push(item.clone());
        Ok(index)
    }
}
