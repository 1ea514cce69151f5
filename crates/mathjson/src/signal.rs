//! What ends an evaluation early.

use crate::value::Expr;
use crate::{Error, Span};

pub(crate) type Flow<T = Expr> = Result<T, Signal>;

/// What ends the evaluation of everything around it, up to whatever handles it.
pub(crate) enum Signal {
    Jump(Jump, Option<Expr>),
    Raised(Box<Raised>),
    Fatal(Box<Error>),
    /// An operand is symbolic, so the call of the builtin stays as it is.
    Stays,
}

#[derive(Clone, Copy)]
pub(crate) enum Jump {
    Return,
    Break,
    Continue,
}

/// An `Error` expression on its way to the top.
pub(crate) struct Raised {
    pub value: Expr,
    pub span: Option<Span>,
}

impl Jump {
    pub fn to_expr(self, value: Option<Expr>) -> Expr {
        let head = match self {
            Self::Return => "Return",
            Self::Break => "Break",
            Self::Continue => "Continue",
        };
        Expr::call(head, value.into_iter().collect())
    }
}

impl Signal {
    /// Raises `["Error", "'code'", details…]`.
    pub fn error(code: &str, details: impl IntoIterator<Item = Expr>) -> Self {
        Self::raise([Expr::String(code.into())].into_iter().chain(details).collect())
    }

    pub fn wrong_type(expected: &str, found: &Expr) -> Self {
        Self::error("incompatible-type", [Expr::String(expected.into()), found.clone()])
    }

    pub fn wrong_count(name: &str, too_few: bool) -> Self {
        let code = if too_few { "missing-argument" } else { "unexpected-argument" };
        Self::error(code, [Expr::Symbol(name.into())])
    }

    /// For an operand that is not of the `expected` type, though it may stand for one that is.
    pub fn unfit(expected: &str, found: &Expr) -> Self {
        // The standard computes with tuples as vectors, and with strings as lists. We do not.
        let is_beyond_us = match found {
            Expr::String(_) => expected.ends_with("collection"),
            _ => expected == "number" && found.args_of("Tuple").is_some(),
        };
        if found.is_symbolic() || is_beyond_us {
            Self::Stays
        } else {
            Self::wrong_type(expected, found)
        }
    }

    pub fn raise(args: Vec<Expr>) -> Self {
        Self::Raised(Box::new(Raised { value: Expr::call("Error", args), span: None }))
    }

    /// The innermost call that has a place gives it to the signal.
    pub fn located(mut self, span: Option<Span>) -> Self {
        match &mut self {
            Self::Raised(raised) => raised.span = raised.span.or(span),
            Self::Fatal(error) => error.span = error.span.or(span),
            Self::Jump(..) | Self::Stays => {}
        }
        self
    }
}

impl From<Error> for Signal {
    fn from(error: Error) -> Self {
        Self::Fatal(Box::new(error))
    }
}
