//! Collections as their consumers see them: a `Range` is counted through and never built.

use std::rc::Rc;

use super::operands::{known, real};
use crate::limits::{check_elements, with_stack};
use crate::machine::Machine;
use crate::number::Number;
use crate::signal::{Flow, Signal};
use crate::value::{Call, Expr, Inner, Name, Scope};

pub(super) enum Elements {
    /// A list, a tuple, a set or a dictionary.
    List(Rc<Call>),
    /// An endless range, or one too long to ever finish, has `i64::MAX` elements.
    Range { first: Number, step: Number, count: i64 },
}

/// A collection, or the symbolic value that stands where one is needed.
pub(super) type MaybeElements = Result<Elements, Expr>;

impl Elements {
    pub fn eval(machine: &mut Machine, expr: &Expr, scope: &Rc<Scope>) -> Flow<MaybeElements> {
        match expr.args_of("Range") {
            Some(args @ ([_] | [_, _] | [_, _, _])) if machine.is_builtin("Range", scope) => {
                let args = machine.eval_all(args, scope)?;
                if !(1..=3).contains(&args.len()) {
                    return Err(Signal::wrong_count("Range", args.is_empty()));
                }
                Self::range(machine, args)
            }
            _ => Self::of(machine.eval(expr, scope)?),
        }
    }

    /// For the loops, which cannot stay as they are.
    pub fn require(found: MaybeElements) -> Flow<Self> {
        found.map_err(|symbolic| Signal::wrong_type("collection", &symbolic))
    }

    pub fn of(value: Expr) -> Flow<MaybeElements> {
        match value {
            _ if value.is_symbolic() => Ok(Err(value)),
            Expr::Call(list) => Ok(Ok(Self::List(list))),
            _ => Err(Signal::wrong_type("collection", &value)),
        }
    }

    /// From the one to three evaluated arguments of `Range`.
    pub fn range(machine: &mut Machine, args: Vec<Expr>) -> Flow<MaybeElements> {
        let mut numbers = vec![Number::Small(1); 3];
        for (slot, arg) in numbers[usize::from(args.len() == 1)..].iter_mut().zip(&args) {
            match known(real(machine, arg))? {
                Some(number) => *slot = number,
                None => return Ok(Err(Expr::call("Range", args))),
            }
        }
        let (first, last, mut step) = (numbers[0].clone(), &numbers[1], numbers[2].clone());
        if args.len() == 2 && last.subtract(&first)?.is_negative() {
            step = Number::Small(-1);
        }
        if step.is_zero() {
            return Err(Signal::error("zero-step", []));
        }
        let mut steps = last.subtract(&first)?.divide(&step)?;
        // Rounding must not lose the end: 0.3 / 0.1 is a little less than 3.
        if steps.compare_loosely(&steps.round()?).is_some_and(|order| order.is_eq()) {
            steps = steps.round()?;
        }
        let count = if steps.is_negative() || steps.to_f64().is_nan() {
            0
        } else {
            steps.floor()?.to_i64().map_or(i64::MAX, |steps| steps.saturating_add(1))
        };
        Ok(Ok(Self::Range { first, step, count }))
    }

    /// The collection as a value, or `Nothing` for a range.
    pub fn collection(&self) -> Expr {
        if let Self::List(items) = self { Expr::Call(items.clone()) } else { Expr::Nothing }
    }

    pub fn count(&self) -> i64 {
        match self {
            Self::List(list) => list.args.len() as i64,
            Self::Range { count, .. } => *count,
        }
    }

    /// `index` must be in `0..count`.
    pub fn get(&self, machine: &Machine, index: i64) -> Flow {
        machine.check_stop()?;
        Ok(match self {
            Self::List(list) => list.args[index as usize].clone(),
            Self::Range { first, step, .. } => {
                first.add(&step.multiply(&Number::Small(index))?)?.into()
            }
        })
    }

    /// Fails if a list could not hold this many elements.
    pub fn check_size(&self) -> Flow<usize> {
        let count = usize::try_from(self.count()).unwrap_or(usize::MAX);
        check_elements(count)?;
        Ok(count)
    }

    pub fn to_list(&self, machine: &Machine) -> Flow {
        if let Self::List(list) = self {
            return Ok(Expr::Call(list.clone()));
        }
        let mut elements = Vec::with_capacity(self.check_size()?);
        for index in 0..self.count() {
            elements.push(self.get(machine, index)?);
        }
        Ok(Expr::list(elements))
    }
}

/// A variable and what it runs through: `["Element", "x", collection]` or `["Limits", "x", a, b]`.
pub(super) struct Clause<'a> {
    name: &'a Name,
    source: Source<'a>,
}

enum Source<'a> {
    Collection(&'a Expr),
    Limits(&'a [Expr]),
}

impl<'a> Clause<'a> {
    pub fn read(expr: &'a Expr) -> Option<Self> {
        let Expr::Call(call) = expr else { return None };
        let (Expr::Symbol(name), rest) = call.args.split_first()? else { return None };
        let source = match (call.head.name()?, rest) {
            ("Element", [collection]) => Source::Collection(collection),
            ("Limits" | "Tuple" | "Triple", [_, _]) | ("Tuple" | "Pair", [_]) => {
                Source::Limits(rest)
            }
            _ => return None,
        };
        Some(Self { name, source })
    }

    pub fn read_all(exprs: &'a [Expr]) -> Flow<Vec<Self>> {
        let read = |expr| Self::read(expr).ok_or_else(|| Signal::wrong_type("Element", expr));
        exprs.iter().map(read).collect()
    }

    /// Calls `visit` with a scope for each combination. The last clause changes fastest.
    pub fn for_each(
        clauses: &[Self],
        machine: &mut Machine,
        scope: &Rc<Scope>,
        visit: &mut dyn FnMut(&mut Machine, &Rc<Scope>) -> Flow<()>,
    ) -> Flow<()> {
        let Some((clause, rest)) = clauses.split_first() else { return visit(machine, scope) };
        let elements = Elements::require(match clause.source {
            Source::Collection(expr) => Elements::eval(machine, expr, scope)?,
            Source::Limits(limits) => {
                let each = limits.iter().map(|limit| machine.eval(limit, scope));
                let mut limits = each.collect::<Flow<Vec<_>>>()?;
                if limits.len() == 2 {
                    limits.push(Number::Small(1).into());
                }
                Elements::range(machine, limits)?
            }
        })?;
        for index in 0..elements.count() {
            let inner = Inner::of(scope);
            inner.declare(clause.name.clone(), elements.get(machine, index)?);
            with_stack(|| Self::for_each(rest, machine, &inner, visit))?;
        }
        Ok(())
    }
}
