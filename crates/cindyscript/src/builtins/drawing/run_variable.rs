//! Finds out which variable of a plotted expression is meant to run.

use std::rc::Rc;

use cindyscript_math::Complex;
use cindyscript_syntax::{Expr, ExprId, Operator};

use crate::compile::Form;
use crate::drawing::Point;
use crate::value::Value;
use crate::vm::{Variable, Vm};

/// The variables that an expression names itself, leaving out modifiers and what precedes a `.`.
pub(super) struct Candidates {
    named: Vec<Rc<Variable>>,
    fallback: Rc<Variable>,
}

/// How an expression gets a point of the plane.
pub(super) enum PlaneVariable {
    Vector(Rc<Variable>),
    Complex(Rc<Variable>),
    Pair(Rc<Variable>, Rc<Variable>),
}

impl Candidates {
    /// For functions of a number.
    pub(super) fn on_line(form: &mut Form, arguments: &[usize]) -> Self {
        Self::new(form, arguments, false)
    }

    /// For functions of a point, whose variable may also stand before a `.`.
    pub(super) fn in_plane(form: &mut Form, argument: usize) -> Self {
        Self::new(form, &[argument], true)
    }

    pub(super) fn number(&self, vm: &Vm) -> Rc<Variable> {
        let usual = ["x", "y", "z", "t", "#"].into_iter().find_map(|name| self.find(name));
        Rc::clone(
            usual
                .or_else(|| self.only_unassigned(vm).filter(|_| !vm.elements.is_strict))
                .unwrap_or(&self.fallback),
        )
    }

    /// With `is_complex` the point is a number, and else only `z` is one.
    pub(super) fn point(&self, vm: &Vm, is_complex: bool) -> PlaneVariable {
        if let (None, Some(x), Some(y)) = (self.find("#"), self.find("x"), self.find("y")) {
            return PlaneVariable::Pair(Rc::clone(x), Rc::clone(y));
        }
        let only = only(self.named.iter().filter(|variable| !is_given(vm, variable)));
        let found = (self.find("#").or(only).or_else(|| self.only_unassigned(vm)))
            .or_else(|| ["p", "z"].into_iter().find_map(|name| self.find(name)));
        let variable = Rc::clone(found.unwrap_or(&self.fallback));
        if is_complex || *variable.name == *"z" {
            PlaneVariable::Complex(variable)
        } else {
            PlaneVariable::Vector(variable)
        }
    }

    fn new(form: &mut Form, arguments: &[usize], has_fields: bool) -> Self {
        let mut pending: Vec<ExprId> =
            arguments.iter().map(|&index| form.syntax.args[index]).collect();
        let mut named = Vec::new();
        while let Some(id) = pending.pop() {
            match &form.compiler.tree()[id] {
                Expr::Variable(name) => named.push(form.compiler.vm.variable(name)),
                Expr::Call(call) => pending.extend(&call.args),
                Expr::Field(..) | Expr::Binary(Operator::Key, ..) if !has_fields => {}
                other => pending.extend(other.children()),
            }
        }
        named.sort_by(|a, b| a.name.cmp(&b.name));
        named.dedup_by(|a, b| Rc::ptr_eq(a, b));
        Self { named, fallback: form.run_variable(None) }
    }

    fn find(&self, name: &str) -> Option<&Rc<Variable>> {
        self.named.iter().find(|variable| *variable.name == *name)
    }

    fn only_unassigned(&self, vm: &Vm) -> Option<&Rc<Variable>> {
        only(self.named.iter().filter(|variable| !variable.is_set() && !is_given(vm, variable)))
    }
}

impl PlaneVariable {
    pub(super) fn of(variables: &[Rc<Variable>], is_complex: bool) -> Option<Self> {
        Some(match variables {
            [x, y] => Self::Pair(Rc::clone(x), Rc::clone(y)),
            [z] if is_complex => Self::Complex(Rc::clone(z)),
            _ => Self::Vector(Rc::clone(variables.first()?)),
        })
    }

    pub(super) fn variables(&self) -> Vec<Rc<Variable>> {
        match self {
            Self::Vector(variable) | Self::Complex(variable) => vec![Rc::clone(variable)],
            Self::Pair(x, y) => vec![Rc::clone(x), Rc::clone(y)],
        }
    }

    /// Runs `work`, which may [`Self::set`] the point as often as it likes.
    pub(super) fn bind<T>(&self, vm: &mut Vm, work: impl FnOnce(&mut Vm) -> T) -> T {
        match self {
            Self::Vector(variable) | Self::Complex(variable) => {
                vm.with_run_variable(variable, work)
            }
            Self::Pair(x, y) => vm.with_run_variable(x, |vm| vm.with_run_variable(y, work)),
        }
    }

    #[inline]
    pub(super) fn set(&self, vm: &Vm, [x, y]: Point) {
        vm.watch.check();
        match self {
            Self::Vector(variable) => variable.set([x, y].into()),
            Self::Complex(variable) => variable.set(Complex::new(x, y).into()),
            Self::Pair(first, second) => {
                first.set(x.into());
                second.set(y.into());
            }
        }
    }
}

/// The point that a function of the plane gave: a vector or a complex number.
pub(super) fn result_point(vm: &Vm, value: &Value) -> Option<Point> {
    let point = value.as_number().map(|z| [z.re, z.im]).or_else(|| vm.point(value));
    point.filter(|point| point.iter().all(|part| part.is_finite()))
}

/// Whether the name is that of a constant or an element.
fn is_given(vm: &Vm, variable: &Variable) -> bool {
    (*variable.name != *"#" && Variable::new(&variable.name).is_set())
        || vm.elements.named(&variable.name).is_some()
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
