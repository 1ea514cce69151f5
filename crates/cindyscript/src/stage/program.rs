//! A script that is compiled once.

use std::rc::Rc;

use cindyscript_syntax::Expr;

use crate::compile::{Compiler, Use};
use crate::diagnostic::{Script, Site};
use crate::value::Value;
use crate::vm::{Code, Vm};

/// A script that [`Interpreter::compile`](crate::Interpreter::compile) has made ready to run. Its
/// variables and functions are those of that interpreter. Clones share the code.
#[derive(Clone)]
pub struct Program(Rc<[(Code, Site)]>);

impl Program {
    pub(crate) fn new(vm: &mut Vm, script: &Rc<Script>) -> Self {
        let root = script.tree.root();
        let statements = match &script.tree[root] {
            Expr::Sequence(statements) => statements,
            _ => std::slice::from_ref(&root),
        };
        let compiled = statements.iter().enumerate().map(|(index, &id)| {
            let usage = if index + 1 == statements.len() { Use::Value } else { Use::Effect };
            (Compiler::new(vm, script).code(id, usage), script.site(id))
        });
        Self(compiled.collect())
    }

    /// Tells `begin` of each statement, so that an error can name the one that it ended.
    pub(crate) fn run<'a>(&'a self, vm: &mut Vm, mut begin: impl FnMut(&'a Site)) -> Value {
        let Some(((last, site), leading)) = self.0.split_last() else { return Value::UNDEFINED };
        for (code, site) in leading {
            begin(site);
            code(vm);
        }
        begin(site);
        last(vm)
    }
}
