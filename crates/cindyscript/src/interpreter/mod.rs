//! The public face of the virtual machine.

mod scene;
mod stage;

use std::any::Any;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cindyscript_syntax::Expr;

pub use self::stage::{Stage, View};
use crate::builtins;
use crate::compile::{self, Compiler, Use};
use crate::diagnostic::{Error, Script};
use crate::drawing::Graphics;
use crate::host::Host;
use crate::hot;
use crate::limits::{self, Stack};
use crate::stage::Program;
use crate::value::{Object, Quotes, Value};
use crate::vm::{Function, Jit, Variable, Vm};

/// Runs scripts. Variables and functions last from one script to the next.
pub struct Interpreter<H> {
    vm: Vm,
    host: PhantomData<H>,
}

impl<H: Host> Interpreter<H> {
    /// An interpreter with only the builtins and the predefined constants.
    pub fn new(host: H) -> Self {
        let mut vm = Vm::new(Box::new(host));
        vm.extensions.get_mut::<Graphics>();
        compile::register(&mut vm, builtins::TOPICS);
        hot::install(&mut vm);
        Self { vm, host: PhantomData }
    }

    /// The host that it was given.
    pub fn host(&self) -> &H {
        (&*self.vm.host as &dyn Any).downcast_ref().expect("the host never changes")
    }

    /// The host that it was given.
    pub fn host_mut(&mut self) -> &mut H {
        (&mut *self.vm.host as &mut dyn Any).downcast_mut().expect("the host never changes")
    }

    /// Makes every script end with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted) while
    /// `flag` is set. Another thread may set it at any time.
    pub fn set_stop_flag(&mut self, flag: Arc<AtomicBool>) {
        self.vm.watch.stop = flag;
    }

    /// Makes `regional` end with the body of the loop or the branch in which it stands, as in CindyJS
    /// after 0.8.43, and not only with the function. It holds for the scripts that follow.
    pub fn set_block_scope(&mut self, has_block_scope: bool) {
        self.vm.set_block_scope(has_block_scope);
    }

    /// Chooses what is turned into machine code from now on.
    pub fn set_jit(&mut self, jit: Jit) {
        self.vm.tiering.set_mode(jit);
    }

    /// How many pieces of machine code it has made.
    pub fn compilations(&self) -> usize {
        self.vm.tiering.compilations
    }

    /// Runs a script that has no name, and returns its value.
    pub fn eval(&mut self, source: &str) -> Result<Value, Error> {
        self.run("<input>", source)
    }

    /// Runs a script and returns its value. Diagnostics call it `name`.
    pub fn run(&mut self, name: &str, source: &str) -> Result<Value, Error> {
        let script = Script::parse(name, source)?;
        let root = script.tree.root();
        let statements = match &script.tree[root] {
            Expr::Sequence(statements) => statements,
            _ => std::slice::from_ref(&root),
        };
        let mut result = Value::UNDEFINED;
        // One statement at a time, so that an error can name the one that it ended.
        for (index, &id) in statements.iter().enumerate() {
            let usage = if index + 1 == statements.len() { Use::Value } else { Use::Effect };
            result = Value::UNDEFINED;
            self.guarded(|vm| {
                result = hot::statement(&mut Compiler::new(vm, &script), id, usage)(vm)
            })
            .map_err(|error| error.at(&script.site(id)))?;
        }
        unless_faulty(result)
    }

    /// Makes a script ready for [`Self::execute`], and runs nothing. Diagnostics call it `name`.
    ///
    /// ```
    /// let mut interpreter = cindyscript::Interpreter::new(());
    /// let double = interpreter.compile("double", "n = 2 * n")?;
    /// interpreter.set_variable("n", 1.0);
    /// interpreter.execute(&double)?;
    /// assert_eq!(interpreter.execute(&double)?.to_f64(), Some(4.0));
    /// # Ok::<(), cindyscript::Error>(())
    /// ```
    pub fn compile(&mut self, name: &str, source: &str) -> Result<Program, Error> {
        let script = Script::parse(name, source)?;
        self.guarded(|vm| Program::new(vm, &script))
    }

    /// Runs a script that this interpreter has compiled, and returns its value.
    pub fn execute(&mut self, program: &Program) -> Result<Value, Error> {
        let mut statement = None;
        let result = self.guarded(|vm| program.run(vm, |site| statement = Some(site)));
        unless_faulty(result.map_err(|error| statement.into_iter().fold(error, Error::at))?)
    }

    /// Assigns to a variable.
    pub fn set_variable(&mut self, name: &str, value: impl Into<Value>) {
        self.vm.variable(name).set(value.into());
    }

    /// Defines a function that scripts can call. It always gets `arity` arguments.
    pub fn define(
        &mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Value]) -> Value + 'static,
    ) {
        let parameters: Box<[_]> = (0..arity).map(|_| Rc::new(Variable::new(""))).collect();
        let arguments = parameters.clone();
        let body = Box::new(move |_: &mut Vm| {
            function(&arguments.iter().map(|argument| argument.value.get()).collect::<Vec<_>>())
        });
        let definition = Function::new(parameters, body, None);
        self.vm.function(&name.to_lowercase(), arity).define(Some(definition));
    }

    /// The names of the variables and functions that scripts or the host have defined, sorted.
    pub fn defined_names(&self) -> Vec<String> {
        let variables = self
            .vm
            .variables()
            .filter(|variable| variable.is_set())
            .map(|variable| &*variable.name);
        let mut names: Vec<_> = variables
            .chain(self.vm.defined_functions().map(|(name, _)| name))
            .map(str::to_owned)
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// A value as `print` shows it, but with its strings in JSON quotes.
    pub fn show(&mut self, value: &Value) -> Result<String, Error> {
        self.guarded(|vm| value.printed(&vm.watch, Quotes::Json).to_string())
    }

    fn guarded<T>(&mut self, work: impl FnOnce(&mut Vm) -> T) -> Result<T, Error> {
        let result = limits::catch(|| self.vm.descend(work));
        self.vm.watch.replace_stack(Stack::UNMEASURED);
        self.vm.suspects.end_script();
        result.map_err(|error| match self.vm.calls.take_aborted() {
            Some((site, calls)) => error.within(&site, calls),
            None => error,
        })
    }
}

/// A script whose value is the syntax error that `parse` found ends with that error.
fn unless_faulty(result: Value) -> Result<Value, Error> {
    match result.object() {
        Some(Object::SyntaxError(error)) => Err(error.clone()),
        _ => Ok(result),
    }
}
