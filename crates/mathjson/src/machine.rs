//! The evaluator: symbols, calls and closures. The builtins do the rest.

use std::mem;
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

use crate::limits::{CALL_DEPTH, check_elements, with_stack};
use crate::number::Number;
use crate::signal::{Flow, Jump, Signal};
use crate::value::{Call, Closure, Expr, Inner, Scope};
use crate::{Error, constants};

pub(crate) type Table = FxHashMap<&'static str, &'static Builtin>;

pub(crate) struct Builtin {
    pub name: &'static str,
    /// The function may rely on getting this many arguments.
    pub arity: RangeInclusive<usize>,
    pub run: Run,
}

#[derive(Clone, Copy)]
pub(crate) enum Run {
    /// Gets its arguments evaluated, and keeps them.
    Values(OnValues),
    /// Evaluates its arguments itself, if and when it needs them.
    Forms(OnForms),
    /// Looks at its evaluated arguments, and may signal that the call stays as it is.
    Pure(OnOperands),
    /// Like `Pure`, but for numbers: a list among the arguments gives a list of results.
    Each(OnOperands),
    /// Like `Pure`, but the argument at this index is a function, or an expression in `_`.
    Higher(usize, OnOperands),
}

pub(crate) type OnValues = fn(&mut Machine, Vec<Expr>) -> Flow;
pub(crate) type OnForms = fn(&mut Machine, &[Expr], &Rc<Scope>) -> Flow;
pub(crate) type OnOperands = fn(&mut Machine, &[Expr]) -> Flow;

impl Builtin {
    fn check_count(&self, count: usize) -> Flow<()> {
        if self.arity.contains(&count) {
            Ok(())
        } else {
            Err(Signal::wrong_count(self.name, count < *self.arity.start()))
        }
    }
}

pub(crate) struct Machine<'a> {
    pub builtins: &'a Table,
    globals: Rc<Scope>,
    pub stop: &'a AtomicBool,
    pub print: &'a mut dyn FnMut(&str),
    /// Whether a `Return` has a function to leave.
    pub in_function: bool,
    /// Whether an `N` is being evaluated.
    pub numeric: bool,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub fn new(
        builtins: &'a Table,
        globals: Rc<Scope>,
        stop: &'a AtomicBool,
        print: &'a mut dyn FnMut(&str),
    ) -> Self {
        Self { builtins, globals, stop, print, in_function: false, numeric: false, depth: 0 }
    }

    pub fn check_stop(&self) -> Flow<()> {
        Ok(Error::if_stopped(self.stop)?)
    }

    pub fn eval(&mut self, expr: &Expr, scope: &Rc<Scope>) -> Flow {
        match expr {
            Expr::Symbol(name) => {
                let value = scope.get(name).unwrap_or_else(|| expr.clone());
                let constant = if self.numeric { constants::approximation(&value) } else { None };
                Ok(constant.map_or(value, |x| Number::Float(x).into()))
            }
            Expr::Call(call) => self
                .nested(|machine| machine.call(call, scope))
                .map_err(|signal| signal.located(call.span)),
            _ => Ok(expr.clone()),
        }
    }

    /// Evaluates arguments. A `Sequence` among them gives its items.
    pub fn eval_all(&mut self, exprs: &[Expr], scope: &Rc<Scope>) -> Flow<Vec<Expr>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            match expr.args_of("Sequence") {
                Some([]) => {}
                _ => splice(self.eval(expr, scope)?, &mut values)?,
            }
        }
        Ok(values)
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
                Some(builtin) => self.nested(|machine| machine.run(builtin, args, scope)),
                None => Ok(Expr::apply(function.clone(), args, None)),
            },
        }
    }

    /// Like `apply`, for a builtin that has no scope at hand.
    pub fn invoke(&mut self, function: &Expr, args: Vec<Expr>) -> Flow {
        self.check_stop()?;
        self.apply(function, args, &self.globals.clone())
    }

    /// Calls the builtin `name`.
    pub fn compute(&mut self, name: &str, args: Vec<Expr>) -> Flow {
        self.invoke(&Expr::Symbol(name.into()), args)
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
            return Err(Signal::wrong_count("Function", args.len() < parameters.len()));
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
        let Some(builtin) = self.builtin(&head) else {
            let args = self.eval_all(&call.args, scope)?;
            return self.apply(&head, args, scope);
        };
        let args = match builtin.run {
            Run::Forms(run) => {
                builtin.check_count(call.args.len())?;
                return run(self, &call.args, scope);
            }
            Run::Higher(place, _) if call.args.get(place).is_some_and(is_shorthand_function) => {
                let mut args = call.args.clone();
                args[place] = Expr::call("Function", vec![args[place].clone()]);
                self.eval_all(&args, scope)?
            }
            _ => self.eval_all(&call.args, scope)?,
        };
        self.run(builtin, args, scope)
    }

    fn run(&mut self, builtin: &Builtin, args: Vec<Expr>, scope: &Rc<Scope>) -> Flow {
        builtin.check_count(args.len())?;
        let result = match builtin.run {
            Run::Values(run) => return run(self, args),
            Run::Forms(run) => return run(self, &args, scope),
            Run::Each(_) if args.iter().any(|arg| arg.args_of("List").is_some()) => {
                return self.broadcast(builtin, &args, scope);
            }
            Run::Pure(run) | Run::Each(run) | Run::Higher(_, run) => run(self, &args),
        };
        match result {
            Err(Signal::Stays) => Ok(Expr::call(builtin.name, args)),
            result => result,
        }
    }

    fn broadcast(&mut self, builtin: &Builtin, args: &[Expr], scope: &Rc<Scope>) -> Flow {
        if is_matrix_algebra(builtin.name, args) {
            return Ok(Expr::call(builtin.name, args.to_vec()));
        }
        let mut lengths = args.iter().filter_map(|arg| Some(arg.args_of("List")?.len()));
        let length = lengths.next().unwrap_or(0);
        if let Some(other) = lengths.find(|&other| other != length) {
            return Err(Signal::error("incompatible-dimensions", [length.into(), other.into()]));
        }
        args.iter().try_for_each(|arg| check_elements(arg.weight()))?;
        let results = (0..length).map(|index| {
            let row = args.iter().map(|arg| arg.args_of("List").map_or(arg, |list| &list[index]));
            self.nested(|machine| machine.run(builtin, row.cloned().collect(), scope))
        });
        results.collect::<Flow<_>>().map(Expr::list)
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

/// Products and powers of matrices are not those of their elements.
fn is_matrix_algebra(name: &str, args: &[Expr]) -> bool {
    let mut lists = args.iter().filter_map(|arg| arg.args_of("List"));
    let is_product = match name {
        "Multiply" | "Divide" => lists.clone().count() > 1,
        _ => matches!(name, "Power" | "Square" | "Sqrt" | "Root" | "Exp"),
    };
    is_product && lists.any(|rows| rows.iter().any(|row| row.args_of("List").is_some()))
}

fn is_shorthand_function(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(_)) && expr.has_implicit_argument()
}

/// Adds a value to some arguments, or its items if it is a `Sequence`.
pub(crate) fn splice(value: Expr, args: &mut Vec<Expr>) -> Flow<()> {
    match value.args_of("Sequence") {
        Some(items) => {
            check_elements(args.len() + items.len())?;
            args.extend_from_slice(items);
        }
        None => args.push(value),
    }
    Ok(())
}
