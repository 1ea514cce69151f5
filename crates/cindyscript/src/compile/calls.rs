//! Calls of builtins and of defined functions.

use std::cell::OnceCell;
use std::rc::Rc;

use cindyscript_syntax::{Call, Expr, ExprId};
use smallvec::SmallVec;

use super::{Compiler, Eval, Operand, code, unknown_call};
use crate::diagnostic::{Diagnostic, Site};
use crate::value::Value;
use crate::vm::{CallId, Code, FunctionSlot, Variable, Vm};

/// A call of a builtin. A script may still redefine the function, at any time.
pub(crate) struct CallSite {
    function: Rc<FunctionSlot>,
    pub(crate) site: Site,
    pub(crate) modifiers: Box<[(Box<str>, Operand)]>,
    /// The call as one of a defined function, compiled when first needed.
    redirected: OnceCell<Code>,
}

impl CallSite {
    /// The result of the script's own definition, if it hides the builtin.
    #[inline(always)]
    pub(crate) fn redirect(&self, vm: &mut Vm) -> Option<Value> {
        self.function.is_defined().then(|| self.call_definition(vm))
    }

    #[cold]
    #[inline(never)]
    fn call_definition(&self, vm: &mut Vm) -> Value {
        let Site { script, id } = &self.site;
        let Expr::Call(call) = &script.tree[*id] else { return Value::UNDEFINED };
        vm.descend(|vm| {
            self.redirected.get_or_init(|| Compiler::new(vm, script).defined_call(*id, call))(vm)
        })
    }
}

/// A call with so few arguments that each has a name, as has its parameter. Unlike the items of an array, they
/// stay in registers, and the values that they hide stay on the stack.
macro_rules! fixed {
    ($callee:ident, $args:ident; $($arg:ident $parameter:ident),*) => {{
        let [$($arg),*]: [Operand; _] = array($args);
        code(move |vm| {
            let Some(function) = $callee.slot.definition() else { return $callee.unknown(vm) };
            $(let $arg = $arg.eval(vm);)*
            let [$($parameter),*] = &function.parameters[..] else { unreachable!("a slot has one arity") };
            $(let _hidden = $parameter.hide($arg);)*
            vm.in_call($callee.id, |vm| function.run(vm))
        })
    }};
}

impl Compiler<'_> {
    pub(crate) fn call_site(
        &mut self,
        id: ExprId,
        call: &Call,
        modifiers: &[(Box<str>, ExprId)],
    ) -> CallSite {
        CallSite {
            function: self.vm.function(&call.name, call.args.len()),
            site: self.site(id),
            modifiers: modifiers
                .iter()
                .map(|(name, value)| (name.clone(), self.operand(*value)))
                .collect(),
            redirected: OnceCell::new(),
        }
    }

    /// The modifiers of a call, as the variables that they bind.
    pub(crate) fn bindings(&mut self, call: &Call) -> Vec<(Rc<Variable>, Operand)> {
        call.modifiers
            .iter()
            .map(|(name, value)| (self.vm.variable(name), self.operand(*value)))
            .collect()
    }

    pub(super) fn defined_call(&mut self, id: ExprId, call: &Call) -> Code {
        let callee = Callee {
            slot: self.vm.function(&call.name, call.args.len()),
            id: self.vm.calls.identify(&self.script.site(id)),
            site: self.site(id),
            warning: OnceCell::new(),
        };
        let args: Vec<_> = call.args.iter().map(|&arg| self.operand(arg)).collect();
        match args.len() {
            _ if !call.modifiers.is_empty() => callee.general(args, self.bindings(call)),
            0 => fixed!(callee, args;),
            1 => fixed!(callee, args; a p),
            2 => fixed!(callee, args; a p, b q),
            3 => fixed!(callee, args; a p, b q, c r),
            4 => fixed!(callee, args; a p, b q, c r, d s),
            _ => callee.general(args, Vec::new()),
        }
    }
}

struct Callee {
    slot: Rc<FunctionSlot>,
    id: CallId,
    site: Site,
    /// Finding the nearest name is slow, and the call may stand in a loop.
    warning: OnceCell<Box<Diagnostic>>,
}

impl Callee {
    fn general(self, args: Vec<Operand>, modifiers: Vec<(Rc<Variable>, Operand)>) -> Code {
        code(move |vm| {
            let Some(function) = self.slot.definition() else { return self.unknown(vm) };
            let operands = args.iter().chain(modifiers.iter().map(|(_, operand)| operand));
            let values: SmallVec<[Value; 8]> = operands.map(|operand| operand.eval(vm)).collect();
            let variables =
                function.parameters.iter().chain(modifiers.iter().map(|(variable, _)| variable));
            vm.in_call(self.id, |vm| {
                variables.zip(values).for_each(|(variable, value)| vm.shadow(variable, value));
                function.run(vm)
            })
        })
    }

    #[cold]
    #[inline(never)]
    fn unknown(&self, vm: &mut Vm) -> Value {
        if let Some(news) = vm.extensions.get_mut::<super::Plugins>().call(&self.slot.name) {
            news.inspect(|message| vm.warn(&self.site, message));
            return Value::UNDEFINED;
        }
        let warning = self.warning.get_or_init(|| {
            let FunctionSlot { name, arity, .. } = &*self.slot;
            Box::new(unknown_call(&self.site, name, *arity, vm.function_names()))
        });
        vm.report(Diagnostic::clone(warning));
        Value::UNDEFINED
    }
}

/// The items of a vector whose length the caller has matched.
pub(super) fn array<T, const N: usize>(items: Vec<T>) -> [T; N] {
    items.try_into().unwrap_or_else(|_| unreachable!("the caller matched the length"))
}
