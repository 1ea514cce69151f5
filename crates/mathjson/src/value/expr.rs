//! Expressions, which are both the programs and their values.

use std::mem;
use std::rc::Rc;

use super::scope::Scope;
use crate::Span;
use crate::limits::with_stack;
use crate::number::Number;

pub(crate) type Name = Rc<str>;

#[derive(Clone)]
pub(crate) enum Expr {
    Number(Number),
    Bool(bool),
    Nothing,
    String(Rc<str>),
    Symbol(Name),
    Call(Rc<Call>),
    Closure(Rc<Closure>),
}

pub(crate) struct Call {
    pub head: Expr,
    pub args: Vec<Expr>,
    /// Only calls that were read from text have a place.
    pub span: Option<Span>,
    /// The leaves below this call, a shared one as often as it would be printed.
    weight: usize,
}

/// An evaluated `Function`.
pub(crate) struct Closure {
    /// The `Function` call: the body, then the parameters, which are all symbols.
    pub source: Rc<Call>,
    pub scope: Rc<Scope>,
}

impl Expr {
    pub fn call(head: &str, args: Vec<Expr>) -> Self {
        Self::apply(Self::Symbol(head.into()), args, None)
    }

    pub fn apply(head: Expr, args: Vec<Expr>, span: Option<Span>) -> Self {
        let weight = args.iter().fold(0, |sum: usize, arg| sum.saturating_add(arg.weight()));
        let weight = weight.saturating_add(head.weight() - 1).max(1);
        Self::Call(Rc::new(Call { head, args, span, weight }))
    }

    pub fn list(mut elements: Vec<Expr>) -> Self {
        elements.retain(|element| !matches!(element, Self::Nothing));
        Self::call("List", elements)
    }

    pub fn weight(&self) -> usize {
        if let Self::Call(call) = self { call.weight } else { 1 }
    }

    /// The arguments, if this is a call of `head`.
    pub fn args_of(&self, head: &str) -> Option<&[Expr]> {
        match self {
            Self::Call(call) if call.head.name() == Some(head) => Some(&call.args),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&str> {
        if let Self::Symbol(name) = self { Some(name) } else { None }
    }

    /// Whether this could stand for anything: a free symbol, or a call that stayed as it was.
    pub fn is_symbolic(&self) -> bool {
        matches!(self, Self::Symbol(_) | Self::Call(_)) && self.items().is_none()
    }

    /// The items of an evaluated collection. Those of a dictionary are pairs of a key and a value.
    pub fn items(&self) -> Option<&[Expr]> {
        let Self::Call(call) = self else { return None };
        matches!(call.head.name()?, "List" | "Tuple" | "Set" | "Dictionary").then_some(&call.args)
    }

    /// The keys and values of an evaluated dictionary.
    pub fn entries(&self) -> Option<impl Iterator<Item = (&Expr, &Expr)>> {
        let pairs = self.args_of("Dictionary")?.iter().filter_map(|it| it.args_of("Tuple"));
        Some(pairs.filter_map(|pair| pair.first().zip(pair.get(1))))
    }

    /// Whether `_`, `_1` or `_2` occurs outside any nested `Function`.
    pub fn has_implicit_argument(&self) -> bool {
        self.mentions(&["_", "_1", "_2"])
    }

    /// Whether one of these symbols occurs outside any nested `Function`.
    pub fn mentions(&self, names: &[&str]) -> bool {
        match self {
            Self::Symbol(name) => names.contains(&&**name),
            Self::Call(call) if call.head.name() != Some("Function") => with_stack(|| {
                call.head.mentions(names) || call.args.iter().any(|arg| arg.mentions(names))
            }),
            _ => false,
        }
    }
}

impl From<Number> for Expr {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Expr {
    fn from(count: usize) -> Self {
        Self::Number(Number::Small(count as i64))
    }
}

impl Call {
    pub fn push(&mut self, arg: Expr) {
        self.weight = self.weight.saturating_add(arg.weight());
        self.args.push(arg);
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        let parts = (mem::replace(&mut self.head, Expr::Nothing), mem::take(&mut self.args));
        with_stack(|| drop(parts));
    }
}
