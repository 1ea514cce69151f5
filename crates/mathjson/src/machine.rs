//! The evaluator: symbols, calls and closures. The builtins do the rest.

use std::mem;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use crate::builtins::{self, Builtin, Run, Table};
use crate::expr::{Call, Closure, Expr};
use crate::limits::{CALL_DEPTH, with_stack};
use crate::number::Number;
use crate::scope::{Inner, Scope};
use crate::{Error, Span};

pub(crate) type Flow<T = Expr> = Result<T, Signal>;

/// What ends the evaluation of everything around it, up to whatever handles it.
pub(crate) enum Signal {
    Jump(Jump, Option<Expr>),
    Raised(Box<Raised>),
    Fatal(Box<Error>),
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

pub(crate) struct Machine<'a> {
    pub builtins: &'a Table,
    pub stop: &'a AtomicBool,
    pub print: &'a mut dyn FnMut(&str),
    /// Whether a `Return` has a function to leave.
    pub in_function: bool,
    /// Whether an `N` is being evaluated.
    pub numeric: bool,
    depth: usize,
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

    pub fn raise(args: Vec<Expr>) -> Self {
        Self::Raised(Box::new(Raised { value: Expr::call("Error", args), span: None }))
    }

    /// The innermost call that has a place gives it to the signal.
    fn located(mut self, span: Option<Span>) -> Self {
        match &mut self {
            Self::Raised(raised) => raised.span = raised.span.or(span),
            Self::Fatal(error) => error.span = error.span.or(span),
            Self::Jump(..) => {}
        }
        self
    }
}

impl From<Error> for Signal {
    fn from(error: Error) -> Self {
        Self::Fatal(Box::new(error))
    }
}

impl<'a> Machine<'a> {
    pub fn new(builtins: &'a Table, stop: &'a AtomicBool, print: &'a mut dyn FnMut(&str)) -> Self {
        Self { builtins, stop, print, in_function: false, numeric: false, depth: 0 }
    }

    pub fn check_stop(&self) -> Flow<()> {
        Ok(Error::if_stopped(self.stop)?)
    }

    pub fn eval(&mut self, expr: &Expr, scope: &Rc<Scope>) -> Flow {
        match expr {
            Expr::Symbol(name) => {
                let value = scope.get(name).unwrap_or_else(|| expr.clone());
                let constant = if self.numeric { builtins::constant(&value) } else { None };
                Ok(constant.map_or(value, |x| Number::Float(x).into()))
            }
            Expr::Call(call) => self
                .nested(|machine| machine.call(call, scope))
                .map_err(|signal| signal.located(call.span)),
            _ => Ok(expr.clone()),
        }
    }

    pub fn eval_all(&mut self, exprs: &[Expr], scope: &Rc<Scope>) -> Flow<Vec<Expr>> {
        exprs.iter().map(|expr| self.eval(expr, scope)).collect()
    }

    /// The value of the last expression.
    pub fn sequence(&mut self, exprs: &[Expr], scope: &Rc<Scope>) -> Flow {
        let Some((last, before)) = exprs.split_last() else { return Ok(Expr::Nothing) };
        for expr in before {
            self.eval(expr, scope)?;
        }
        self.eval(last, scope)
    }

    /// Calls an evaluated head with evaluated arguments.
    pub fn apply(&mut self, function: &Expr, args: Vec<Expr>, scope: &Rc<Scope>) -> Flow {
        match function {
            Expr::Closure(closure) => match self.enter(closure, args) {
                // A loop of the caller is out of reach, so the jump is a plain value.
                Err(Signal::Jump(jump, value)) => Ok(jump.to_expr(value)),
                result => result,
            },
            _ if !function.is_symbolic() => Err(Signal::wrong_type("function", function)),
            _ => match self.builtin(function) {
                Some(builtin) => {
                    builtin.check_count(args.len())?;
                    self.nested(|machine| match builtin.run {
                        Run::Values(run) => run(machine, args),
                        Run::Forms(run) => run(machine, &args, scope),
                    })
                }
                None => Ok(Expr::apply(function.clone(), args, None)),
            },
        }
    }

    /// Runs the body of a closure. `Break` and `Continue` pass through.
    pub fn enter(&mut self, closure: &Closure, args: Vec<Expr>) -> Flow {
        let [body, parameters @ ..] = &closure.source.args[..] else { return Ok(Expr::Nothing) };
        let scope = Inner::of(&closure.scope);
        if parameters.is_empty() {
            bind_implicit(&scope, args);
        } else if parameters.len() == args.len() {
            for (parameter, arg) in parameters.iter().zip(args) {
                if let Expr::Symbol(name) = parameter {
                    scope.declare(name.clone(), arg);
                }
            }
        } else {
            return Err(builtins::wrong_count("Function", args.len() < parameters.len()));
        }
        let outer = mem::replace(&mut self.in_function, true);
        let result = self.eval(body, &scope);
        self.in_function = outer;
        match result {
            Err(Signal::Jump(Jump::Return, value)) => Ok(value.unwrap_or(Expr::Nothing)),
            result => result,
        }
    }

    pub fn builtin(&self, head: &Expr) -> Option<&'static Builtin> {
        self.builtins.get(head.name()?).copied()
    }

    /// Whether a call of `name` reaches the builtin, and no function of the program.
    pub fn is_builtin(&self, name: &str, scope: &Scope) -> bool {
        !matches!(scope.get(name), Some(Expr::Closure(_)))
    }

    fn call(&mut self, call: &Call, scope: &Rc<Scope>) -> Flow {
        let mut head = self.eval(&call.head, scope)?;
        // A variable that holds no function, such as a count `N`, leaves the builtin callable.
        if !matches!(head, Expr::Closure(_)) && self.builtin(&call.head).is_some() {
            head = call.head.clone();
        }
        if let Some(builtin) = self.builtin(&head) {
            builtin.check_count(call.args.len())?;
            return match builtin.run {
                Run::Forms(run) => run(self, &call.args, scope),
                Run::Values(run) => {
                    self.eval_all(&call.args, scope).and_then(|args| run(self, args))
                }
            };
        }
        let args = self.eval_all(&call.args, scope)?;
        self.apply(&head, args, scope)
    }

    fn nested(&mut self, level: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.check_stop()?;
        if self.depth >= CALL_DEPTH {
            return Err(
                Error::limit(format!("calls are nested more than {CALL_DEPTH} deep")).into()
            );
        }
        self.depth += 1;
        let result = with_stack(|| level(self));
        self.depth -= 1;
        result
    }
}

/// Binds `_` to the first argument, and `_1`, `_2`, … to each.
pub(crate) fn bind_implicit(scope: &Scope, args: Vec<Expr>) {
    for (index, arg) in args.into_iter().enumerate() {
        if index == 0 {
            scope.declare("_".into(), arg.clone());
            scope.declare("_1".into(), arg);
        } else {
            scope.declare(format!("_{}", index + 1).into(), arg);
        }
    }
}
