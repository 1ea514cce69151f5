//! Derivatives, roots, and guessing formulas.

use std::rc::Rc;

use cindyscript_math::matrix::small;
use cindyscript_math::series::Series;
use cindyscript_math::{Complex, complex, guess, polynomial};
use cindyscript_syntax::{Expr, ExprId, Operator};

use crate::compile::{Builtin, Call, Compiler, Eval, Form, Use, function};
use crate::diagnostic::Script;
use crate::limits;
use crate::ops::arithmetic;
use crate::ops::convert::{FromValue, Homog};
use crate::value::{Usage, Value};
use crate::vm::{Code, Vm};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::form("d", 2, |form| by_secant(form, derivative)),
    Builtin::form("tangent", 2, |form| by_secant(form, tangent)),
    Builtin::form("autodiff", 3, autodiff),
    function!("roots", roots(vm, coefficients)),
    function!("guess", guess(z)),
];

/// A function's values a `step` after and before `place`.
struct Secant {
    place: Complex,
    step: Complex,
    values: [Value; 2],
}

fn by_secant(mut form: Form, result: fn(&mut Call, Secant) -> Option<Value>) -> Code {
    let ([function, place], variable) = (form.args(), form.run_variable(None));
    form.finish(move |call| {
        let step = call.modifier("eps").unwrap_or(complex::real(1e-4));
        let Some(place) = Complex::from_value(&mut place.eval(call.vm), call.vm) else {
            return Value::UNDEFINED;
        };
        let values = call.vm.with_run_variable(&variable, |vm| {
            [place + step, place - step].map(|x| {
                variable.set(x.into());
                function.eval(vm)
            })
        });
        result(call, Secant { place, step, values }).into()
    })
}

fn derivative(
    call: &mut Call,
    Secant { step, values: [after, before], .. }: Secant,
) -> Option<Value> {
    let rise = arithmetic::subtract(call.vm, after, before);
    Some(arithmetic::map_numbers(call.vm, rise, &|_, rise| {
        complex::div(rise, step.scale(2.0)).into()
    }))
}

fn tangent(_: &mut Call, Secant { place, step, values: [after, before] }: Secant) -> Option<Value> {
    let after = [place + step, after.as_number()?, Complex::ONE];
    let before = [place - step, before.as_number()?, Complex::ONE];
    Some(Homog { vector: small::cross(after, before), usage: Some(Usage::Line) }.into())
}

fn roots(vm: &Vm, coefficients: Vec<Complex>) -> Value {
    polynomial::roots(&coefficients, &|| vm.watch.check()).into_iter().collect()
}

fn guess(z: Complex) -> Option<String> {
    z.is_finite().then(|| guess::formula(z))
}

/// The factorials of higher orders overflow.
const MAX_ORDER: f64 = 170.0;

fn autodiff(mut form: Form) -> Code {
    let (places, order, formula) =
        (form.arg(1), form.arg(2), form.compiler.site(form.syntax.args[0]));
    form.finish(move |call| {
        let places = Vec::<Complex>::from_value(&mut places.eval(call.vm), call.vm);
        let order = f64::from_value(&mut order.eval(call.vm), call.vm);
        let (Some(places), Some(order)) = (places, order) else { return Value::UNDEFINED };
        if order < 1.0 {
            return call.refuse("grade cant be < 1");
        } else if order > MAX_ORDER {
            limits::exceeded(&format!("autodiff goes up to the derivative of order {MAX_ORDER}"));
        }
        let (script, order) = (&formula.script, order.ceil() as usize);
        // The variable of `f(t)` is `t`, and that of any other formula is `x`.
        let name = match &script.tree[formula.id] {
            Expr::Call(function)
                if let Some(Expr::Variable(name)) =
                    function.args.first().map(|&arg| &script.tree[arg]) =>
            {
                name
            }
            _ => "x",
        };
        let derivatives = |place| {
            let bound = [(name, Series::variable(place, order))];
            let series = Expansion { script, bound: &bound, order }.of(call.vm, formula.id)?;
            Some(series.derivatives().into_iter().collect::<Value>())
        };
        let rows: Option<Value> = places.into_iter().map(derivatives).collect();
        rows.unwrap_or_else(|| call.refuse("could not parse function"))
    })
}

/// Evaluates a formula on Taylor series instead of numbers.
struct Expansion<'a> {
    script: &'a Rc<Script>,
    bound: &'a [(&'a str, Series)],
    order: usize,
}

impl Expansion<'_> {
    fn of(&self, vm: &mut Vm, id: ExprId) -> Option<Series> {
        vm.in_frame(|vm| match self.script.tree[id] {
            Expr::Variable(ref name)
                if let Some((_, series)) =
                    self.bound.iter().rfind(|(known, _)| *known == &**name) =>
            {
                Some(series.clone())
            }
            Expr::Number(_) | Expr::Variable(_) => {
                let value = Compiler::new(vm, self.script).code(id, Use::Value)(vm);
                Some(Series::constant(vm.plain(value).as_number()?, self.order))
            }
            Expr::Sequence(ref statements) if let [only] = statements[..] => self.of(vm, only),
            Expr::Unary(Operator::Add, operand) => self.of(vm, operand),
            Expr::Unary(Operator::Subtract, operand) => {
                Some(self.constant(0.0).sub(&self.of(vm, operand)?))
            }
            Expr::Binary(operator, left, right) => {
                let combine = match operator {
                    Operator::Add => Series::add,
                    Operator::Subtract => Series::sub,
                    Operator::Multiply => Series::mul,
                    Operator::Divide => Series::div,
                    Operator::Power => Series::pow,
                    _ => return None,
                };
                Some(combine(&self.of(vm, left)?, &self.of(vm, right)?))
            }
            Expr::Call(ref call) => {
                let args = call.args.iter().map(|&arg| self.of(vm, arg)).collect::<Option<_>>()?;
                self.of_call(vm, &call.name, args)
            }
            _ => None,
        })
    }

    fn of_call(&self, vm: &mut Vm, name: &str, args: Vec<Series>) -> Option<Series> {
        if let Some(function) = vm.function(name, args.len()).definition() {
            let body = function.source.as_ref()?;
            let parameters = function.parameters.iter().map(|parameter| &*parameter.name).zip(args);
            let mut bound: Vec<_> = parameters.collect();
            let outer = self
                .bound
                .iter()
                .filter(|(name, _)| function.parameters.iter().all(|own| *own.name != **name));
            bound.extend(outer.cloned());
            return Expansion { script: &body.script, bound: &bound, order: self.order }
                .of(vm, body.id);
        }
        let [arg] = &args[..] else { return None };
        match name {
            "exp" => Some(arg.exp()),
            "log" => Some(arg.log()),
            "sqrt" => Some(arg.pow(&self.constant(0.5))),
            "sin" => Some(arg.sin_cos().0),
            "cos" => Some(arg.sin_cos().1),
            "tan" => Some(arg.sin_cos()).map(|(sin, cos)| sin.div(&cos)),
            _ => None,
        }
    }

    fn constant(&self, x: f64) -> Series {
        Series::constant(complex::real(x), self.order)
    }
}
