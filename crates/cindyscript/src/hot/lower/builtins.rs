//! Calls of builtins.

use std::cmp::Ordering;
use std::rc::Rc;

use cindyscript_math::{Complex, complex};
use cindyscript_native::{Operation, Source, Test};
use cindyscript_syntax::{Call, ExprId, Operator};

use super::loops::Gathers;
use super::operators::{binary, infix, power, prefix, unary};
use super::steps::{Lowering, Position};
use crate::compile::{self, Context};
use crate::hot::task::Task;
use crate::ops::{arithmetic, lists};

/// These get the machine or their call, but unless a modifier does, they neither warn nor run code.
const CLOSED: &[&str] = &[
    "adj",
    "alpha",
    "color",
    "combinations",
    "common",
    "concat",
    "consecutive",
    "contains",
    "crossratio",
    "cycle",
    "det",
    "directproduct",
    "dist",
    "flatten",
    "format",
    "grestore",
    "gsave",
    "indexof",
    "linecolor",
    "linesize",
    "max",
    "min",
    "pairs",
    "para",
    "parallel",
    "perp",
    "perpendicular",
    "pointcolor",
    "pointsize",
    "product",
    "random",
    "randombool",
    "randomint",
    "randominteger",
    "randomnormal",
    "remove",
    "replace",
    "rotate",
    "scale",
    "set",
    "sort",
    "sum",
    "text",
    "textcolor",
    "textsize",
    "tokenize",
    "translate",
    "triples",
];

/// These may warn, but unless a modifier does, they look at no variable.
const BLIND: &[&str] =
    &["draw", "drawall", "drawarc", "drawcircle", "drawtext", "fillarc", "fillcircle"];

impl Lowering<'_> {
    pub(super) fn builtin(&mut self, id: ExprId, call: &Call, position: Position) -> Option<()> {
        let (usage, is_bare) = (position.usage, call.modifiers.is_empty());
        let gathers = match &*call.name {
            "repeat" | "forall" => Some(Gathers::Last),
            "apply" => Some(Gathers::Results),
            "select" => Some(Gathers::Chosen),
            "sum" => Some(Gathers::Sum),
            "product" => Some(Gathers::Product),
            _ => None,
        };
        let mut assuming =
            |work: &dyn Fn(&mut Self) -> Option<()>| self.assuming(&[id], position, work);
        match (&*call.name, call.args.len(), gathers) {
            ("if", 2 | 3, _) => assuming(&|l| l.conditional(id, call, position)),
            ("while", 2, _) => assuming(&|l| l.while_loop(call, usage)),
            (_, 2 | 3, Some(gathers)) if is_bare => {
                assuming(&|l| l.traversal(id, call, usage, gathers))
            }
            (name @ ("max" | "min"), 2, _) if is_bare && self.source(call) != Source::Range => {
                let wanted = if name == "max" { Ordering::Greater } else { Ordering::Less };
                self.assuming(&[id], position, |lowering| lowering.extreme(id, call, wanted))
            }
            ("parse" | "import", ..) => None,
            _ => match self.function(id, call) {
                Some((operation, task)) => {
                    call.modifiers.iter().try_for_each(|&(_, value)| self.admit(value))?;
                    self.assuming(&[id], position, |lowering| {
                        lowering.values(&call.args)?;
                        if BLIND.contains(&&*call.name) && lowering.has_fixed_modifiers(call) {
                            lowering.hidden =
                                lowering.bindings.iter().map(|bound| Rc::clone(&bound.1)).collect();
                        }
                        lowering.apply(operation, call.args.len(), task)?;
                        lowering.hidden.clear();
                        Some(())
                    })
                }
                None => self.leave_to_closures(id, position),
            },
        }
    }

    fn has_fixed_modifiers(&mut self, call: &Call) -> bool {
        let mut values = call.modifiers.iter().map(|modifier| modifier.1);
        values.all(|value| self.compile(|compiler| compiler.constant(value)).is_some())
    }

    /// The step for a builtin that evaluates all its arguments first.
    fn function(&mut self, id: ExprId, call: &Call) -> Option<(Operation, Task)> {
        let site = self.script.site(id);
        Some(match (&*call.name, call.args.len()) {
            ("add", 2) => infix(Operator::Add, site)?,
            ("sub", 2) => infix(Operator::Subtract, site)?,
            ("mult", 2) => infix(Operator::Multiply, site)?,
            ("div", 2) => infix(Operator::Divide, site)?,
            ("take", 2) => infix(Operator::Take, site)?,
            ("append", 2) => infix(Operator::Append, site)?,
            ("pow", 2) => power(),
            ("mod", 2) => (Operation::Modulo, binary(arithmetic::Modulo)),
            ("abs", 1) => (Operation::Norm, unary(arithmetic::Norm)),
            ("sqrt", 1) => prefix(Operator::Root),
            ("round", 1) => (Operation::Round, unary(arithmetic::round())),
            ("floor", 1) => (Operation::Floor, unary(arithmetic::floor())),
            ("ceil", 1) => (Operation::Ceil, unary(arithmetic::ceil())),
            ("re", 1) => (Operation::Re, unary(arithmetic::re())),
            ("im", 1) => (Operation::Im, unary(arithmetic::im())),
            ("conjugate", 1) => (Operation::Conjugate, unary(arithmetic::conjugate())),
            ("length", 1) => (Operation::Length, unary(lists::Length)),
            (name, arity) => {
                let builtin = self.compile(|compiler| compiler.builtin(call))?;
                let (context, apply) = builtin.apply?;
                let site =
                    Rc::new(self.compile(|compiler| compiler.call_site(id, call, &call.modifiers)));
                let run = move |vm: &mut _, values: &mut [_]| {
                    apply(&mut compile::Call::new(vm, &site), values)
                };
                let is_fixed = self.has_fixed_modifiers(call);
                let task = match name {
                    _ if context == Context::Nothing || (is_fixed && CLOSED.contains(&name)) => {
                        Task::closed(run)
                    }
                    // Only a larger matrix can make it warn.
                    "inverse" if is_fixed => {
                        Task::open(run.clone()).or_quickly(move |vm, values| {
                            matches!(values[0].items()?.len(), 2 | 3).then(|| run(vm, values))
                        })
                    }
                    _ => Task::open(run),
                };
                (operation(name, arity), task.with(builtin.kernels))
            }
        })
    }
}

fn operation(name: &str, arity: usize) -> Operation {
    macro_rules! of_reals {
        ($gives_angle:literal, |$x:ident, $y:tt| $result:expr) => {{
            extern "C" fn function(x: f64, y: f64) -> f64 {
                let ($x, $y) = (complex::real(x), complex::real(y));
                let result: Complex = $result;
                if result.im == 0.0 { result.re } else { f64::NAN }
            }
            Operation::Real { function, gives_angle: $gives_angle }
        }};
    }
    match (name, arity) {
        ("sin", 1) => of_reals!(false, |x, _| complex::sin(x)),
        ("cos", 1) => of_reals!(false, |x, _| complex::cos(x)),
        ("tan", 1) => of_reals!(false, |x, _| complex::tan(x)),
        ("exp", 1) => of_reals!(false, |x, _| complex::exp(x)),
        ("log", 1) => of_reals!(false, |x, _| complex::log(x)),
        ("arctan2", 2) => of_reals!(true, |x, y| complex::arctan2(x, y)),
        ("dist", 2) => Operation::Distance,
        ("complex", 1) => Operation::Complex,
        ("transpose", 1) => Operation::Transpose,
        ("gauss", 1) => Operation::Gauss,
        ("and", 2) => Operation::And,
        ("or", 2) => Operation::Or,
        ("not", 1) => Operation::Not,
        ("isundefined", 1) => Operation::IsUndefined,
        ("islist", 1) => Operation::Is(Test::List),
        ("isstring", 1) => Operation::Is(Test::Text),
        ("isinteger", 1) => Operation::IsWhole { offset: 0.0, factor: 1.0 },
        ("iseven", 1) => Operation::IsWhole { offset: 0.0, factor: 0.5 },
        ("isodd", 1) => Operation::IsWhole { offset: 1.0, factor: 0.5 },
        _ => Operation::Other,
    }
}
