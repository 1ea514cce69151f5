//! Expressions and scopes. They are parts of one type: a function holds its scope, which holds values.

mod expr;
mod scope;

pub(crate) use expr::{Call, Closure, Expr, Name};
pub(crate) use scope::{Inner, Scope};
