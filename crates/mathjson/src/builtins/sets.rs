//! Sets, and membership.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::rc::Rc;

use super::define::{MANY, forms, pure};
use super::elements::Elements;
use super::equality::{Distinct, equal};
use super::lists::concatenated;
use super::operands::collection;
use crate::constants;
use crate::limits::check_elements;
use crate::machine::{Builtin, Machine};
use crate::number::Number::{self, Float, Small};
use crate::signal::{Flow, Signal};
use crate::value::{Expr, Scope};

pub(super) const BUILTINS: &[Builtin] = &[
    pure("Set", 0..=MANY, set),
    pure("SetFrom", 1..=MANY, |machine, args| set(machine, &concatenated(args)?)),
    pure("Union", 0..=MANY, |machine, args| set(machine, &concatenated(args)?)),
    pure("Intersection", 1..=MANY, |machine, args| {
        let mut items = collection(&args[0])?.to_vec();
        for other in &args[1..] {
            items = select(machine, &items, collection(other)?, true)?;
        }
        set(machine, &items)
    }),
    pure("SetMinus", 1..=MANY, |machine, args| {
        let mut items = collection(&args[0])?.to_vec();
        for other in &args[1..] {
            let is_item = !other.is_symbolic() && other.items().is_none();
            let others = if is_item { std::slice::from_ref(other) } else { collection(other)? };
            items = select(machine, &items, others, false)?;
        }
        set(machine, &items)
    }),
    pure("SymmetricDifference", 2..=2, |machine, args| {
        let (a, b) = (collection(&args[0])?, collection(&args[1])?);
        let items = [select(machine, a, b, false)?, select(machine, b, a, false)?].concat();
        set(machine, &items)
    }),
    pure("CartesianProduct", 2..=MANY, cartesian_product),
    pure("Subset", 2..=2, |machine, args| included(machine, &args[0], &args[1], true)),
    pure("SubsetEqual", 2..=2, |machine, args| included(machine, &args[0], &args[1], false)),
    pure("Superset", 2..=2, |machine, args| included(machine, &args[1], &args[0], true)),
    pure("SupersetEqual", 2..=2, |machine, args| included(machine, &args[1], &args[0], false)),
    forms("Element", 2..=2, element),
    pure("NotElement", 2..=2, |machine, args| {
        Ok(Expr::Bool(!contains(machine, &args[1], &args[0])?))
    }),
    pure("Contains", 2..=2, |machine, args| Ok(Expr::Bool(contains(machine, &args[0], &args[1])?))),
];

pub(super) fn set(machine: &mut Machine, items: &[Expr]) -> Flow {
    let items = items.iter().filter(|item| !matches!(item, Expr::Nothing));
    Ok(Expr::call("Set", Distinct::of(machine, items)?.items))
}

/// The items that are among the `others`, or those that are not.
fn select(machine: &mut Machine, items: &[Expr], others: &[Expr], among: bool) -> Flow<Vec<Expr>> {
    let (others, mut kept) = (Distinct::of(machine, others)?, Vec::new());
    for item in items {
        if others.position(machine, item)?.is_some() == among {
            kept.push(item.clone());
        }
    }
    Ok(kept)
}

fn cartesian_product(machine: &mut Machine, args: &[Expr]) -> Flow {
    let mut rows = vec![Vec::new()];
    for factor in args {
        let items = collection(factor)?;
        check_elements(rows.len().saturating_mul(items.len()).saturating_mul(args.len()))?;
        let longer = |row: &Vec<Expr>| {
            Vec::from_iter(items.iter().map(|item| row.iter().chain([item]).cloned().collect()))
        };
        rows = rows.iter().flat_map(longer).collect();
    }
    set(machine, &Vec::from_iter(rows.into_iter().map(|row| Expr::call("Tuple", row))))
}

fn included(machine: &mut Machine, part: &Expr, whole: &Expr, strictly: bool) -> Flow {
    let (part, whole) = (collection(part)?, collection(whole)?);
    let is_inside = select(machine, part, whole, false)?.is_empty();
    Ok(Expr::Bool(is_inside && !(strictly && select(machine, whole, part, false)?.is_empty())))
}

fn element(machine: &mut Machine, args: &[Expr], scope: &Rc<Scope>) -> Flow {
    let wanted = machine.eval(&args[0], scope)?;
    let elements = Elements::eval(machine, &args[1], scope)?;
    match (search(machine, &elements, &wanted), elements) {
        (Err(Signal::Stays), Ok(it)) => {
            Ok(Expr::call("Element", vec![wanted, it.to_list(machine)?]))
        }
        (Err(Signal::Stays), Err(symbolic)) => Ok(Expr::call("Element", vec![wanted, symbolic])),
        (found, _) => found.map(Expr::Bool),
    }
}

fn contains(machine: &mut Machine, collection: &Expr, wanted: &Expr) -> Flow<bool> {
    search(machine, &Elements::of(collection.clone())?, wanted)
}

fn search(machine: &mut Machine, elements: &Result<Elements, Expr>, wanted: &Expr) -> Flow<bool> {
    let elements = match elements {
        Ok(elements) => elements,
        Err(domain) => return in_domain(wanted, domain).ok_or(Signal::Stays),
    };
    let mut decided = true;
    for index in 0..elements.count() {
        let candidate = elements.get(machine, index)?;
        match equal(machine, wanted, &candidate)? {
            Some(true) => return Ok(true),
            verdict => decided &= verdict.is_some(),
        }
    }
    if decided { Ok(false) } else { Err(Signal::Stays) }
}

/// Membership in a named set of numbers, such as `PositiveIntegers`.
fn in_domain(value: &Expr, domain: &Expr) -> Option<bool> {
    const SIGNS: [(&str, &[Ordering]); 5] = [
        ("Positive", &[Greater]),
        ("Negative", &[Less]),
        ("NonNegative", &[Equal, Greater]),
        ("NonPositive", &[Less, Equal]),
        ("", &[Less, Equal, Greater]),
    ];
    let name = domain.name()?;
    let (kind, signs) =
        SIGNS.iter().find_map(|(prefix, signs)| Some((name.strip_prefix(prefix)?, signs)))?;
    let is_kind: fn(&Number) -> bool = match kind {
        "Integers" => |x| x.to_integer().is_some(),
        "RationalNumbers" => |x| !x.is_float() || x.to_integer().is_some(),
        "Numbers" | "RealNumbers" | "ComplexNumbers" => |x| x.decimal_parts().is_some(),
        _ => return None,
    };
    let x = match value {
        Expr::Number(x) => x.clone(),
        // Nobody knows that of each constant.
        _ if value.is_symbolic() && kind == "RationalNumbers" => return None,
        _ if value.is_symbolic() => Float(constants::approximation(value)?),
        _ => return Some(false),
    };
    Some(is_kind(&x) && x.compare(&Small(0)).is_some_and(|sign| signs.contains(&sign)))
}
