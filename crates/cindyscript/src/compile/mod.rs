//! Turns a syntax tree into closures.
//!
//! Names are resolved here, once. A variable or a literal is no closure of its own: whatever uses it
//! reads its cell directly, and the hot operators exist in one copy for each kind of operand.

mod apply;
mod assign;
mod builtin;
mod calls;
mod condition;
mod define;
mod literals;
mod operand;
mod operators;
mod place;
mod plugins;
mod registry;
mod unknown;

use std::rc::Rc;

use cindyscript_syntax::{Expr, ExprId, Operator, Tree};

pub(crate) use self::apply::{BinaryCall, UnaryCall};
pub(crate) use self::builtin::{Builtin, Call, Context, Form, function};
pub(crate) use self::calls::CallSite;
pub(crate) use self::condition::{Condition, for_each_condition};
pub(crate) use self::operand::{Eval, Operand, specialize};
pub(crate) use self::operators::{binary_operation, unary_operation};
pub(crate) use self::place::Place;
pub use self::plugins::Plugins;
pub(crate) use self::registry::Registry;
pub(crate) use self::registry::register;
pub(crate) use self::unknown::unknown_call;
use crate::diagnostic::{Script, Site};
use crate::limits;
use crate::ops::arithmetic;
use crate::value::{FieldName, Slot, Value};
use crate::vm::{Code, Variable, Vm};

pub(crate) fn code(run: impl Fn(&mut Vm) -> Value + 'static) -> Code {
    Box::new(run)
}

/// Whether anything looks at an expression's value. If not, it may be any value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Value,
    Effect,
}

pub(crate) struct Compiler<'a> {
    pub(crate) vm: &'a mut Vm,
    pub(crate) script: &'a Rc<Script>,
    /// An expression that was evaluated already, and the cell from which to take its value.
    pub(crate) given: Option<(ExprId, Rc<Slot>)>,
    nesting: usize,
}

/// Nested closures look at the stack once in so many levels.
const STACK_CHECK_INTERVAL: usize = 48;

impl<'a> Compiler<'a> {
    pub(crate) fn new(vm: &'a mut Vm, script: &'a Rc<Script>) -> Self {
        Self { vm, script, given: None, nesting: 0 }
    }

    pub(crate) fn tree(&self) -> &'a Tree {
        &self.script.tree
    }

    pub(crate) fn site(&self, id: ExprId) -> Site {
        self.script.site(id)
    }

    /// The variable that an expression names, if it is a mere name.
    pub(crate) fn variable(&mut self, id: ExprId) -> Option<Rc<Variable>> {
        if let Expr::Variable(name) = &self.tree()[id] {
            Some(self.vm.variable(name))
        } else {
            None
        }
    }

    pub(crate) fn operand(&mut self, id: ExprId) -> Operand {
        self.operand_for(id, Use::Value)
    }

    pub(crate) fn operand_for(&mut self, id: ExprId, usage: Use) -> Operand {
        if let Some((_, cell)) = self.given.take_if(|(given, _)| *given == id) {
            return Operand::Code(code(move |_| cell.replace(Value::UNDEFINED)));
        }
        match (self.constant(id), self.variable(id)) {
            (Some(value), _) => Operand::constant(value, self.site(id)),
            (_, Some(variable)) => Operand::variable(variable, self.site(id)),
            _ => match (self.shift(id), self.nested(id, usage)) {
                (Some((variable, amount)), code) => Operand::Shifted(variable, amount, code),
                (None, code) => Operand::Code(code),
            },
        }
    }

    /// The variable and the number, if the expression adds or subtracts them.
    fn shift(&mut self, id: ExprId) -> Option<(Rc<Variable>, f64)> {
        let Expr::Binary(operator, left, right) = self.tree()[id] else { return None };
        match (operator, &self.tree()[right]) {
            (Operator::Add, &Expr::Number(amount)) => Some((self.variable(left)?, amount)),
            (Operator::Subtract, &Expr::Number(amount)) => Some((self.variable(left)?, -amount)),
            _ => None,
        }
    }

    pub(crate) fn code(&mut self, id: ExprId, usage: Use) -> Code {
        self.operand_for(id, usage).into()
    }

    /// The body of a loop or a branch, with which its regional variables end if blocks are scopes.
    pub(crate) fn body(&mut self, id: ExprId, usage: Use) -> Operand {
        let body = self.operand_for(id, usage);
        if self.is_scope(id) {
            return Operand::Code(code(move |vm| vm.in_frame(|vm| body.eval(vm))));
        }
        body
    }

    /// Whether such a body needs a frame.
    pub(crate) fn is_scope(&self, id: ExprId) -> bool {
        let tree = self.tree();
        let may_declare = |id| matches!(&tree[id], Expr::Call(call) if matches!(&*call.name, "regional" | "parse" | "import"));
        self.vm.has_block_scope && tree.descendants(id).any(may_declare)
    }

    fn nested(&mut self, id: ExprId, usage: Use) -> Code {
        let (script, given, nesting) = (self.script, self.given.clone(), self.nesting + 1);
        let compiled =
            self.vm.descend(|vm| Compiler { vm, script, given, nesting }.expression(id, usage));
        if !nesting.is_multiple_of(STACK_CHECK_INTERVAL) {
            return compiled;
        }
        let deep = DeepCode(Some(compiled));
        code(move |vm| vm.descend(|vm| deep.run(vm)))
    }

    fn expression(&mut self, id: ExprId, usage: Use) -> Code {
        match self.tree()[id] {
            Expr::Empty | Expr::Number(_) | Expr::Text(_) | Expr::Variable(_) => {
                self.code(id, usage)
            }
            Expr::List(ref items) => self.list(items),
            Expr::Dictionary(ref entries) => self.dictionary(id, entries),
            Expr::Sequence(ref statements) => self.sequence(statements, usage),
            Expr::Call(ref call) => self.call(id, call, usage),
            Expr::Binary(Operator::Assign, target, value) => self.assignment(target, value, usage),
            Expr::Binary(Operator::Define, target, body) => self.definition(target, body, false),
            Expr::Binary(Operator::Bind, target, body) => self.definition(target, body, true),
            Expr::Unary(Operator::Undefine, target) => self.undefinition(target),
            Expr::Unary(operator, operand) => self.unary(operator, operand),
            Expr::Binary(operator, left, right) => self.binary(id, operator, left, right),
            Expr::Field(object, ref name) => {
                operators::hot_unary(self.field_name(name), self.operand(object))
            }
            Expr::Norm(operand) => operators::hot_unary(arithmetic::Norm, self.operand(operand)),
            Expr::Distance(from, to) => {
                operators::binary(self.operand(from), self.operand(to), |vm, a, b| {
                    arithmetic::distance(vm, a, b)
                })
            }
        }
    }

    fn call(&mut self, id: ExprId, call: &'a cindyscript_syntax::Call, usage: Use) -> Code {
        match self.builtin(call) {
            Some(builtin) => (builtin.compile)(Form::new(self, id, call, usage)),
            None => self.defined_call(id, call),
        }
    }

    pub(crate) fn builtin(&mut self, call: &cindyscript_syntax::Call) -> Option<&'static Builtin> {
        self.vm.extensions.get_mut::<Registry>().find(&call.name, call.args.len())
    }

    pub(crate) fn field_name(&mut self, name: &str) -> FieldName {
        FieldName::new(name, self.vm.key(name))
    }

    pub(crate) fn sequence(&mut self, statements: &[ExprId], usage: Use) -> Code {
        let Some((&last, leading)) = statements.split_last() else {
            return code(|_| Value::UNDEFINED);
        };
        let leading: Vec<Code> = leading.iter().map(|&id| self.code(id, Use::Effect)).collect();
        let last = self.code(last, usage);
        // A call site of its own for each statement of a short block helps branch prediction.
        match leading.len() {
            0 => last,
            1 => block(calls::array::<_, 1>(leading), last),
            2 => block(calls::array::<_, 2>(leading), last),
            3 => block(calls::array::<_, 3>(leading), last),
            _ => block(leading, last),
        }
    }
}

fn block(leading: impl AsRef<[Code]> + 'static, last: Code) -> Code {
    code(move |vm| {
        for statement in leading.as_ref() {
            statement(vm);
        }
        last(vm)
    })
}

/// Code so deep in an expression that dropping it must mind the stack too.
struct DeepCode(Option<Code>);

impl DeepCode {
    fn run(&self, vm: &mut Vm) -> Value {
        self.0.as_ref().map(|code| code(vm)).into()
    }
}

impl Drop for DeepCode {
    fn drop(&mut self) {
        limits::with_stack(|| self.0 = None);
    }
}
