//! The second tier, for the loops and functions that run often.
//!
//! `lower` turns one into a [`unit::Unit`], a program for a stack machine. `stepper` runs that and notes
//! the kinds of its values, and the crate `cindyscript-native` compiles it for those. When a guard
//! fails, the stepper goes on. A unit leaves to closures whatever it has no steps for.

mod compiling;
mod gate;
mod lower;
mod purity;
mod replica;
mod runtime;
mod stepper;
mod task;
mod tier;
mod unit;

use cindyscript_syntax::ExprId;

pub(crate) use self::lower::Gathers;
use self::lower::Root;
pub(crate) use self::replica::Replica;
use crate::compile::{Compiler, Eval, Form, Operand, Use, code};
use crate::diagnostic::Site;
use crate::value::Value;
use crate::vm::{Code, Heat, Jit, Vm};

/// A loop, which hands its rounds over once it is hot.
pub(crate) struct Loop {
    heat: Heat,
    site: Site,
    usage: Use,
    gathers: Gathers,
}

pub(crate) fn install(vm: &mut Vm) {
    vm.run_hot = tier::run_function;
    vm.tiering.set_mode(if cfg!(feature = "jit") { Jit::Hot } else { Jit::Off });
}

/// A statement that runs once, and so is hot only if everything is.
pub(crate) fn statement(compiler: &mut Compiler, id: ExprId, usage: Use) -> Code {
    match compiler.vm.tiering.mode() {
        Jit::Always => repeated(compiler, id, usage).into(),
        _ => compiler.code(id, usage),
    }
}

/// An expression that a builtin evaluates many times.
pub(crate) fn repeated(compiler: &mut Compiler, id: ExprId, usage: Use) -> Operand {
    let (heat, site, cold) = (Heat::default(), compiler.site(id), compiler.operand_for(id, usage));
    Operand::Code(code(move |vm| {
        let root = || Root::Expression(&site, usage);
        let hot = heat.warm(&vm.tiering, 1).then(|| tier::run(vm, &heat, root(), &mut []));
        hot.flatten().unwrap_or_else(|| cold.eval(vm))
    }))
}

impl Loop {
    pub(crate) fn new(form: &Form, gathers: Gathers) -> Self {
        Self { heat: Heat::default(), site: form.site(), usage: form.usage, gathers }
    }

    /// Counts so many rounds that are to come, and says whether it is hot now.
    #[inline(always)]
    pub(crate) fn warm(&self, vm: &Vm, rounds: u32) -> bool {
        self.heat.warm(&vm.tiering, rounds)
    }

    /// Runs all rounds over a list, or over the numbers from `source` on. With `None`, it ran none.
    #[inline(never)]
    pub(crate) fn run(&self, vm: &mut Vm, source: Value, step: f64, count: f64) -> Option<Value> {
        self.start(vm, &mut [source, step.into(), count.into(), 0.0.into()])
    }

    /// Runs the rest of a `while`, from the test of its condition on.
    #[inline(never)]
    pub(crate) fn go_on(&self, vm: &mut Vm, result: &mut Value) -> Option<Value> {
        self.start(vm, std::slice::from_mut(result))
    }

    fn start(&self, vm: &mut Vm, values: &mut [Value]) -> Option<Value> {
        tier::run(vm, &self.heat, Root::Loop(&self.site, self.usage, self.gathers), values)
    }
}
