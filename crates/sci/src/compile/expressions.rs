//! Values, operators and assignments.

use super::symbols::new_name;
use super::{Compiled, Compiler, Form, MANY, check_count, declarations, forms};
use crate::code::{Op, Variable};
use crate::limits::descend;
use crate::operator::{Operator, Shape};
use crate::syntax::{Atom, Kind, Node};
use crate::{Error, Span};

pub(super) const FORMS: &[Form] = &[
    Form("=", 2, 2, assign),
    Form("+=", 2, 2, assign),
    Form("-=", 2, 2, assign),
    Form("*=", 2, 2, assign),
    Form("/=", 2, 2, assign),
    Form("mod=", 2, 2, assign),
    Form("&=", 2, 2, assign),
    Form("|=", 2, 2, assign),
    Form("^=", 2, 2, assign),
    Form("<<=", 2, 2, assign),
    Form(">>=", 2, 2, assign),
    Form("++", 1, 1, assign),
    Form("--", 1, 1, assign),
    Form("and", 1, MANY, connective),
    Form("or", 1, MANY, connective),
];

impl Compiler<'_> {
    pub(super) fn sequence(&mut self, nodes: &[Node]) -> Compiled {
        nodes.iter().try_for_each(|node| self.expression(node))
    }

    pub(super) fn expression(&mut self, node: &Node) -> Compiled {
        Error::if_stopped(self.stop, node.span)?;
        let op = match &node.kind {
            Kind::List(items) => return descend(|| self.list(items, node.span)),
            Kind::Atom(Atom::Number(_) | Atom::String(_)) => Op::Constant(self.constant(node)?),
            Kind::Atom(Atom::Name(_)) | Kind::Square(_) => match self.place(node)? {
                (variable, None) => Op::Load(variable),
                (variable, Some(index)) => {
                    descend(|| self.expression(index))?;
                    Op::LoadAt(variable)
                }
            },
        };
        self.emit(op, node.span);
        Ok(())
    }

    fn list(&mut self, items: &[Node], span: Span) -> Compiled {
        let Some((head, operands)) = items.split_first() else {
            return Err(Error::compile(span, "these parentheses are empty"));
        };
        let name = head.name().map_or("", |name| name);
        if let Some(operator) = Operator::named(name) {
            check_count(name, operator.shape.counts(), operands.len(), span)?;
            self.operation(operator, operands, span)
        } else if let Some(&Form(_, least, most, compile)) = forms().find(|form| form.0 == name) {
            check_count(name, (least, most), operands.len(), span)?;
            compile(self, name, operands, span)
        } else if declarations::KEYWORDS.contains(&name) {
            Err(Error::compile(head.span, format!("`{name}` is allowed only at the top level")))
        } else {
            self.call(head, operands, span)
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

    /// `name` or `[name index]`.
    fn place<'n>(&self, node: &'n Node) -> Compiled<(Variable, Option<&'n Node>)> {
        let (base, index) = match node.square() {
            Some([base, index]) => (base, Some(index)),
            Some(_) => return Err(Error::compile(node.span, "expected `[variable index]`")),
            None => (node, None),
        };
        let name = base.name().ok_or_else(|| Error::compile(base.span, "expected a variable"))?;
        let variable = self.variable_named(name);
        Ok((variable.ok_or_else(|| self.misused(name, "variable", base.span))?, index))
    }
}

fn assign(it: &mut Compiler, name: &str, operands: &[Node], span: Span) -> Compiled {
    let target = &operands[0];
    if name == "="
        && it.frame.is_none()
        && target.name().is_some_and(|name| it.symbols.get(name).is_none())
    {
        // The value comes first, so that `(= x x)` cannot read a variable that it declares.
        let name = new_name(target)?;
        it.expression(&operands[1])?;
        let variable = it.variable_named(name).unwrap_or_else(|| it.implicit_variable(name));
        it.emit(Op::Store(variable), target.span);
        return Ok(());
    }
    let (variable, index) = it.place(target)?;
    if let Some(index) = index {
        it.expression(index)?;
        it.emit(Op::Push, span);
    }
    // `+=` and `++` both lose their last character to name their operator.
    if let Some(operator) = Operator::named(&name[..name.len() - 1]) {
        it.emit(
            if index.is_some() { Op::LoadAt(variable) } else { Op::Load(variable) },
            target.span,
        );
        it.emit(Op::Push, span);
        match operands.get(1) {
            Some(value) => it.expression(value)?,
            None => _ = it.emit(Op::Constant(1), span),
        }
        it.emit(Op::Binary(operator), span);
    } else {
        it.expression(&operands[1])?;
    }
    it.emit(if index.is_some() { Op::StoreAt(variable) } else { Op::Store(variable) }, target.span);
    Ok(())
}

fn connective(it: &mut Compiler, name: &str, operands: &[Node], span: Span) -> Compiled {
    let mut exits = Vec::new();
    for operand in operands {
        it.expression(operand)?;
        exits.push(it.emit(if name == "and" { Op::JumpUnless(0) } else { Op::JumpIf(0) }, span));
    }
    it.land(exits);
    it.emit(Op::Truth, span);
    Ok(())
}
