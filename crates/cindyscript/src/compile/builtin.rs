//! How a builtin is declared.
//!
//! Most are ordinary typed functions, registered with [`function!`]. One that decides when to
//! evaluate its arguments is a *form*: it compiles its own call.

use std::collections::BTreeSet;
use std::rc::Rc;

use cindyscript_syntax::ExprId;

use super::{BinaryCall, CallSite, Compiler, Eval, Operand, UnaryCall, Use, code, specialize};
use crate::diagnostic::Site;
use crate::ops::convert::FromValue;
use crate::ops::kernel::Kernel;
use crate::ops::operation::{Binary, Unary};
use crate::value::Value;
use crate::vm::{Code, Variable, Vm};

pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    /// `None` stands for any number of arguments.
    pub(crate) arity: Option<usize>,
    pub(crate) compile: fn(Form) -> Code,
    /// An ordinary function, for arguments that are evaluated already.
    pub(crate) apply: Option<(Context, Apply)>,
    pub(crate) kernels: &'static [Kernel],
}

type Apply = fn(&mut Call, &mut [Value]) -> Value;

/// What a function gets beside its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    Nothing,
    Machine,
    Call,
}

impl Builtin {
    pub(crate) const fn form(name: &'static str, arity: usize, compile: fn(Form) -> Code) -> Self {
        Self { name, arity: Some(arity), compile, apply: None, kernels: &[] }
    }

    /// The same, with quicker ways for machine code.
    pub(crate) const fn with(self, kernels: &'static [Kernel]) -> Self {
        Self { kernels, ..self }
    }

    pub(crate) const fn variadic(name: &'static str, compile: fn(Form) -> Code) -> Self {
        Self { name, arity: None, compile, apply: None, kernels: &[] }
    }
}

/// Registers a function: `function!("substring", substring(text, from, to))`.
///
/// The arguments are evaluated in order, and converted to the parameters' types by [`FromValue`].
/// If one does not convert, the call gives `___`. The result goes through `Into<Value>`.
/// A first parameter called `vm` or `call` is no argument: it gets the [`Vm`] or the [`Call`].
macro_rules! function {
    ($name:literal, $($path:ident)::+ (vm $(, $arg:ident)*)) => {
        function!(@ $name, Machine, call, $($path)::+, [call.vm,] $($arg)*)
    };
    ($name:literal, $($path:ident)::+ (call $(, $arg:ident)*)) => {
        function!(@ $name, Call, call, $($path)::+, [call,] $($arg)*)
    };
    ($name:literal, $($path:ident)::+ ($($arg:ident),*)) => {
        function!(@ $name, Nothing, call, $($path)::+, [] $($arg)*)
    };
    (@ $name:literal, $gets:ident, $call:ident, $($path:ident)::+, [$($context:tt)*] $($arg:ident)*) => {{
        #[inline(always)]
        #[allow(unused_variables, clippy::too_many_arguments, reason = "it has any number")]
        fn converted($call: &mut $crate::compile::Call, $(mut $arg: $crate::value::Value),*) -> $crate::value::Value {
            $(let Some($arg) = $crate::ops::convert::FromValue::from_value(&mut $arg, $call.vm) else {
                return $crate::value::Value::UNDEFINED;
            };)*
            $($path)::+($($context)* $($arg),*).into()
        }
        $crate::compile::Builtin {
            name: $name,
            arity: Some(<[&str]>::len(&[$(stringify!($arg)),*])),
            compile: |mut form| {
                let [$($arg),*]: [$crate::compile::Operand; _] = form.args();
                form.finish(move |$call| {
                    $(let $arg = $crate::compile::Eval::eval(&$arg, $call.vm);)*
                    converted($call, $($arg),*)
                })
            },
            apply: Some(($crate::compile::Context::$gets, |$call, values| {
                let [$($arg),*] = values else { unreachable!("a builtin has one arity") };
                converted($call, $(std::mem::take($arg)),*)
            })),
            kernels: &[],
        }
    }};
}
pub(crate) use function;

/// A call of a builtin while it is compiled.
pub(crate) struct Form<'c, 'a> {
    pub(crate) compiler: &'c mut Compiler<'a>,
    pub(crate) id: ExprId,
    pub(crate) syntax: &'a cindyscript_syntax::Call,
    /// Whether anything looks at the call's value.
    pub(crate) usage: Use,
    has_taken_modifiers: bool,
}

impl<'c, 'a> Form<'c, 'a> {
    pub(crate) fn new(
        compiler: &'c mut Compiler<'a>,
        id: ExprId,
        syntax: &'a cindyscript_syntax::Call,
        usage: Use,
    ) -> Self {
        Self { compiler, id, syntax, usage, has_taken_modifiers: false }
    }

    pub(crate) fn arity(&self) -> usize {
        self.syntax.args.len()
    }

    pub(crate) fn arg(&mut self, index: usize) -> Operand {
        self.compiler.operand(self.syntax.args[index])
    }

    /// The first `N` arguments.
    pub(crate) fn args<const N: usize>(&mut self) -> [Operand; N] {
        std::array::from_fn(|index| self.arg(index))
    }

    /// An argument whose value becomes that of the call.
    pub(crate) fn branch(&mut self, index: usize) -> Operand {
        self.compiler.body(self.syntax.args[index], self.usage)
    }

    /// The variable that an argument names, if it is a mere name.
    pub(crate) fn variable(&mut self, index: usize) -> Option<Rc<Variable>> {
        self.compiler.variable(self.syntax.args[index])
    }

    /// The variable that the argument at `index` names, and else `#`.
    pub(crate) fn run_variable(&mut self, index: Option<usize>) -> Rc<Variable> {
        index
            .and_then(|index| self.variable(index))
            .unwrap_or_else(|| self.compiler.vm.variable("#"))
    }

    /// The modifiers as the variables that they bind. The [`Call`] then has none.
    pub(crate) fn take_bindings(&mut self) -> Vec<(Rc<Variable>, Operand)> {
        self.has_taken_modifiers = true;
        self.compiler.bindings(self.syntax)
    }

    /// The code that runs `body`, unless a script has redefined the function.
    pub(crate) fn finish(self, body: impl Fn(&mut Call) -> Value + 'static) -> Code {
        let site = self.into_site();
        code(move |vm| site.redirect(vm).unwrap_or_else(|| body(&mut Call { vm, site: &site })))
    }

    /// [`Self::finish`], for a function of one argument that has a quick case.
    pub(crate) fn finish_unary(mut self, operation: impl Unary) -> Code {
        let a = self.arg(0);
        specialize!(a => self.finish_as(UnaryCall(operation, a)))
    }

    /// [`Self::finish`], for a function of two arguments that has a quick case.
    pub(crate) fn finish_binary(mut self, operation: impl Binary) -> Code {
        let [a, b] = self.args();
        specialize!(a, b => self.finish_as(BinaryCall(operation, a, b)))
    }

    fn finish_as(self, expression: impl Eval) -> Code {
        self.finish(move |call| expression.eval(call.vm))
    }

    pub(crate) fn site(&self) -> Site {
        self.compiler.site(self.id)
    }

    /// [`Self::finish`], for a call whose value is `___`.
    pub(crate) fn finish_effect(self, body: impl Fn(&mut Call) + 'static) -> Code {
        self.finish(move |call| {
            body(call);
            Value::UNDEFINED
        })
    }

    fn into_site(self) -> CallSite {
        let modifiers = if self.has_taken_modifiers { &[] } else { &self.syntax.modifiers[..] };
        self.compiler.call_site(self.id, self.syntax, modifiers)
    }
}

/// A call of a builtin while it runs.
pub(crate) struct Call<'a> {
    pub(crate) vm: &'a mut Vm,
    site: &'a CallSite,
}

/// The warnings that are given only once, and have been.
#[derive(Default)]
struct Reported(BTreeSet<&'static str>);

impl<'a> Call<'a> {
    pub(crate) fn new(vm: &'a mut Vm, site: &'a CallSite) -> Self {
        Self { vm, site }
    }

    pub(crate) fn site(&self) -> &'a Site {
        &self.site.site
    }

    /// The modifiers in the order of the source, not yet evaluated.
    pub(crate) fn modifiers(&self) -> &'a [(Box<str>, Operand)] {
        &self.site.modifiers
    }

    /// Evaluates a modifier, if the call has it. One of the wrong type counts as absent.
    #[inline]
    pub(crate) fn modifier<T: for<'v> FromValue<'v>>(&mut self, name: &str) -> Option<T> {
        let (_, operand) = self.modifiers().iter().find(|(known, _)| **known == *name)?;
        T::from_value(&mut operand.eval(self.vm), self.vm)
    }

    pub(crate) fn warn(&mut self, message: &str) {
        self.vm.warn(self.site(), message);
    }

    /// Warns, and gives `___`.
    pub(crate) fn refuse(&mut self, message: &str) -> Value {
        self.warn(message);
        Value::UNDEFINED
    }

    /// Points out a likely mistake that CindyJS passes over in silence.
    #[cold]
    pub(crate) fn advise(&mut self, message: &str) {
        let advice = self.site().diagnostic(message).with_calls(self.vm.call_chain());
        self.vm.host.advise(&advice);
    }

    pub(crate) fn warn_once(&mut self, key: &'static str, message: impl FnOnce() -> String) {
        if self.vm.extensions.get_mut::<Reported>().0.insert(key) {
            self.warn(&message());
        }
    }

    /// Says, once for each name, that a function has nothing to act on here.
    pub(crate) fn unavailable(&mut self, name: &'static str) {
        self.warn_once(name, || format!("Warning: {name} is not available here"));
    }

    /// Goes on with this call inside a `scope` of the machine, such as that of a run variable.
    pub(crate) fn within(
        &mut self,
        scope: impl FnOnce(&mut Vm, &mut dyn FnMut(&mut Vm)),
        mut work: impl FnMut(&mut Call),
    ) {
        let site = self.site;
        scope(self.vm, &mut |vm| work(&mut Call { vm, site }));
    }
}
