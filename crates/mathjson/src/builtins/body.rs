//! The argument that a loop or a list function evaluates again and again.

use std::rc::Rc;

use crate::machine::{Machine, bind_implicit};
use crate::signal::Flow;
use crate::value::{Expr, Inner, Scope};

pub(super) enum Body<'a> {
    /// An expression that sees its arguments as `_`, `_1` and `_2`.
    Implicit(&'a Expr),
    Function(Expr),
}

impl<'a> Body<'a> {
    /// The body of a loop is a function only if it is one on its face: nothing may be evaluated
    /// ahead of the first iteration.
    pub fn of_loop(machine: &mut Machine, expr: &'a Expr, scope: &Rc<Scope>) -> Flow<Self> {
        let is_plain = !matches!(expr, Expr::Call(_)) || expr.args_of("Function").is_some();
        if is_plain && !expr.has_implicit_argument() {
            let value = machine.eval(expr, scope)?;
            if matches!(value, Expr::Closure(_)) || machine.builtin(&value).is_some() {
                return Ok(Self::Function(value));
            }
        }
        Ok(Self::Implicit(expr))
    }

    /// Whatever does not mention `_` must evaluate to a function.
    pub fn of_function(machine: &mut Machine, expr: &'a Expr, scope: &Rc<Scope>) -> Flow<Self> {
        if !expr.has_implicit_argument() {
            return Ok(Self::Function(machine.eval(expr, scope)?));
        }
        Ok(Self::Implicit(expr))
    }

    pub fn apply(&self, machine: &mut Machine, args: Vec<Expr>, scope: &Rc<Scope>) -> Flow {
        match self {
            Self::Function(function) => machine.apply(function, args, scope),
            Self::Implicit(expr) => {
                let inner = Inner::of(scope);
                bind_implicit(&inner, args);
                machine.eval(expr, &inner)
            }
        }
    }

    /// Like `apply`, but a function that is the body of a loop can break and continue that loop.
    pub fn iterate(&self, machine: &mut Machine, element: Expr, scope: &Rc<Scope>) -> Flow {
        match self {
            Self::Function(Expr::Closure(closure)) => machine.enter(closure, vec![element]),
            _ => self.apply(machine, vec![element], scope),
        }
    }
}
