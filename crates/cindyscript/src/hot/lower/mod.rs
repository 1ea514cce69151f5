//! Turns a syntax tree into the steps of a unit.

mod assign;
mod builtins;
mod calls;
mod expressions;
mod fallback;
mod loops;
mod operators;
mod steps;
mod texts;

use std::rc::Rc;

use cindyscript_native::{Op, Program};

pub(crate) use self::loops::Gathers;
use self::steps::{Call, Lowering, Position};
use super::task::Task;
use crate::compile::Use;
use crate::diagnostic::Site;
use crate::vm::{Function, Jit, Vm};

/// What a unit is made of.
#[derive(Clone, Copy)]
pub(super) enum Root<'a> {
    /// It starts with the arguments on the stack.
    Function(&'a Rc<Function>),
    /// It starts with the four values of the loop, or with the last result of a `while`.
    Loop(&'a Site, Use, Gathers),
    Expression(&'a Site, Use),
}

/// `None` if it has something that only closures can do, or too little that steps do better.
pub(super) fn lower(vm: &mut Vm, root: Root, call: Call) -> Option<(Program, Vec<Task>)> {
    let site = match root {
        Root::Function(function) => function.source.as_ref()?,
        Root::Loop(site, ..) | Root::Expression(site, _) => site,
    };
    let is_eager = vm.tiering.mode() != Jit::Hot;
    let mut lowering = Lowering::new(vm, Rc::clone(&site.script), call);
    // Entering from closures takes about as long as so many quick steps.
    let entry_cost = match root {
        Root::Function(function) => {
            lowering.grow(function.parameters.len());
            lowering.function_body(function, Use::Value)?;
            6
        }
        Root::Loop(site, usage, gathers) => {
            lowering.root_loop(site.id, usage, gathers)?;
            0
        }
        Root::Expression(site, usage) => {
            lowering.expression(site.id, Position::inner(usage))?;
            6
        }
    };
    lowering.emit(Op::Return, Task::default())?;
    (is_eager || lowering.gain() > entry_cost).then(|| lowering.finish())
}
