//! Values, operators, calls and sends.

use super::compiler::{Compiler, Form};
use super::engine::{self, is_selector};
use super::form::{Compiled, DECLARATIONS, check_count};
use super::symbols::Symbol;
use crate::code::{Call, Op, Target, Variable};
use crate::limits::descend;
use crate::operator::{Operator, Shape};
use crate::syntax::{Atom, Kind, Node};
use crate::{Error, Span};

impl Compiler<'_> {
    pub(super) fn sequence(&mut self, nodes: &[Node]) -> Compiled {
        nodes.iter().try_for_each(|node| self.expression(node))
    }

    pub(super) fn expression(&mut self, node: &Node) -> Compiled {
        Error::if_stopped(self.stop, node.span)?;
        let op = match &node.kind {
            Kind::List(items) => return descend(|| self.list(items, node.span)),
            Kind::Atom(Atom::Said) => Op::Fail(engine::said(node.span).into()),
            Kind::Atom(Atom::Name(name)) if let Some(word) = self.constant_named(name) => {
                Op::Constant(word)
            }
            Kind::Atom(Atom::Name(_)) | Kind::Square(_) => match self.place(node)? {
                Some((variable, None)) => Op::Load(variable),
                Some((variable, Some(index))) => {
                    descend(|| self.expression(index))?;
                    Op::LoadAt(variable)
                }
                None => return Ok(()),
            },
            Kind::Atom(_) => match self.constant(node) {
                Ok(word) => Op::Constant(word),
                Err(error) => return self.doubtful(error),
            },
        };
        self.emit(op, node.span);
        Ok(())
    }

    /// `name` or `[name index]`. `None` if the code fails here when it runs.
    pub(super) fn place<'n>(
        &mut self,
        node: &'n Node,
    ) -> Compiled<Option<(Variable, Option<&'n Node>)>> {
        let (base, index) = match node.square() {
            Some([base, index]) => (base, Some(index)),
            Some(_) => {
                self.doubtful(Error::compile(node.span, "expected `[variable index]`"))?;
                return Ok(None);
            }
            None => (node, None),
        };
        let variable = match base.name() {
            Some(name) if let Some(variable) = self.variable_named(name) => Some(variable),
            Some(name) => self.foreign(name, "variable", base.span)?.map(Variable::Imported),
            None => {
                self.doubtful(Error::compile(base.span, "expected a variable"))?;
                None
            }
        };
        Ok(variable.map(|variable| (variable, index)))
    }

    fn list(&mut self, items: &[Node], span: Span) -> Compiled {
        let Some((head, operands)) = items.split_first() else {
            return self.doubtful(Error::compile(span, "these parentheses are empty"));
        };
        let name = head.name().map_or("", |name| name);
        let (operator, form) = (Operator::named(name), self.form_named(name));
        let counts = operator.map(|it| it.shape.counts()).or(form.map(|it| (it.1, it.2)));
        if let Some(Err(error)) = counts.map(|it| check_count(name, it, operands.len(), span)) {
            // A define that is out of sight may stand for any number of operands.
            let mut names = operands.iter().filter_map(Node::name);
            let unsure = self.frame.as_ref().is_some_and(|frame| {
                names.any(|name| !frame.variables.contains_key(name) && !self.symbols.has(name))
            });
            return if unsure { self.doubtful(error) } else { Err(error) };
        }
        match (operator, form) {
            (Some(operator), _) => self.operation(operator, operands, span),
            (_, Some(&Form(.., compile))) => compile(self, name, operands, span),
            _ if name == "@" => self.address(operands, span),
            _ if self.is_send(head, operands) => self.send(head, operands, span),
            _ if self.symbols.has(name) => self.call(head, operands, span),
            _ if name == "asm" => {
                self.fail(Error::compile(
                    head.span,
                    "`asm` holds machine code, which does not run here",
                ));
                Ok(())
            }
            _ if DECLARATIONS.contains(&name) => {
                Err(Error::compile(head.span, format!("`{name}` is allowed only at the top level")))
            }
            _ => self.call(head, operands, span),
        }
    }

    fn operation(
        &mut self,
        operator: &'static Operator,
        operands: &[Node],
        span: Span,
    ) -> Compiled {
        self.expression(&operands[0])?;
        if operands.len() == 1 {
            self.emit(Op::Unary(operator), span);
        }
        let mut exits = Vec::new();
        for (index, operand) in operands[1..].iter().enumerate() {
            if operator.shape == Shape::Chain && index > 0 {
                exits.push(self.emit(Op::JumpUnless(0), span));
                self.emit(Op::PushOperand, span);
            } else {
                self.emit(Op::Push, span);
            }
            self.expression(operand)?;
            self.emit(Op::Binary(operator), span);
        }
        self.land(exits);
        Ok(())
    }

    /// The address of a `string` is that string. Any other is of use only to a kernel call.
    fn address(&mut self, operands: &[Node], span: Span) -> Compiled {
        let name = operands.first().and_then(Node::name);
        match name.and_then(|name| self.constant_named(name)) {
            Some(word) => _ = self.emit(Op::Constant(word), span),
            None => self.fail(engine::address(name.map_or("[…]", |name| name), span)),
        }
        Ok(())
    }

    /// A selector may also come from a variable, so whatever is no procedure can receive a send.
    fn is_send(&self, head: &Node, operands: &[Node]) -> bool {
        let Some(first) = operands.first() else { return false };
        let holds_object = match head.name() {
            Some(name) => {
                let is_hidden = matches!(self.symbols.get(name), Some(Symbol::Procedure(_)));
                self.variable_named(name).is_some() && !is_hidden
            }
            None => !matches!(head.kind, Kind::Atom(_)),
        };
        first.name().is_some_and(|name| is_selector(name)) || holds_object && self.frame.is_some()
    }

    /// The failure comes first. The code after it is compiled only to be checked.
    fn send(&mut self, receiver: &Node, messages: &[Node], span: Span) -> Compiled {
        let selector = messages[0].name().filter(|name| is_selector(name));
        self.fail(engine::objects(selector.map_or("send", |name| name), span));
        if receiver.name().is_none() {
            self.expression(receiver)?;
        }
        for part in messages {
            if part.name().is_none() && part.form().is_none_or(|(head, _)| head != "&rest") {
                self.expression(part)?;
            }
        }
        Ok(())
    }

    pub(super) fn call(&mut self, head: &Node, arguments: &[Node], span: Span) -> Compiled {
        let Some(name) = head.name() else {
            return self.doubtful(Error::compile(head.span, "expected a name to call"));
        };
        let target = match self.symbols.get(name) {
            Some(&Symbol::Procedure(binding)) => Some(Target::Binding(binding)),
            Some(&Symbol::Imported(import)) => Some(Target::Imported(import)),
            None if Target::built_in(name).is_some() => {
                Some(Target::Imported(self.import(name, None, String::new())))
            }
            _ => self.foreign(name, "procedure", head.span)?.map(Target::Imported),
        };
        let (mut pushed, mut rests) = (0, Vec::new());
        for argument in arguments {
            match self.rest(argument) {
                Ok(Some(first)) => rests.push((pushed, first)),
                Ok(None) => {
                    self.expression(argument)?;
                    self.emit(Op::Push, argument.span);
                    pushed += 1;
                }
                Err(error) => self.doubtful(error)?,
            }
        }
        let call = target.map(|target| Op::Call(Box::new(Call { target, pushed, rests })));
        self.emit(call.unwrap_or(Op::Drop(pushed)), span);
        Ok(())
    }

    /// The first parameter that `&rest` or `(&rest name)` passes on.
    fn rest(&self, argument: &Node) -> Compiled<Option<usize>> {
        let from = match argument.form() {
            Some(("&rest", from)) => from,
            _ if argument.is("&rest") => &[],
            _ => return Ok(None),
        };
        let fail = |message| Err(Error::compile(argument.span, message));
        let Some(frame) = &self.frame else {
            return fail("`&rest` has no meaning outside a procedure");
        };
        let variable = from.first().and_then(Node::name).and_then(|name| frame.variables.get(name));
        match (from, variable) {
            ([], _) => Ok(Some(frame.parameters + 1)),
            ([_], Some(&Variable::Parameter(first @ 1..))) => Ok(Some(first)),
            _ => fail("`&rest` takes the name of one parameter"),
        }
    }
}
