//! What is plotted.

use cindyscript_math::{Complex, complex};

use crate::compile::{Eval, Operand};
use crate::value::Value;
use crate::vm::{Variable, Vm};

/// An expression, as a function of its run variable.
#[derive(Clone, Copy)]
pub(super) struct Function<'a> {
    pub(super) body: &'a Operand,
    pub(super) variable: &'a Variable,
}

impl Function<'_> {
    #[inline]
    pub(super) fn at(self, vm: &mut Vm, x: f64) -> Value {
        vm.watch.check();
        self.variable.set(x.into());
        self.body.eval(vm)
    }

    pub(super) fn real_at(self, vm: &mut Vm, x: f64) -> Option<f64> {
        real(self.at(vm, x).as_number())
    }
}

fn real(number: Option<Complex>) -> Option<f64> {
    number.filter(|z| complex::is_almost_real(*z)).map(|z| z.re)
}
