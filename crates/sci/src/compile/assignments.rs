//! Assignments, and `and` and `or`.

use super::compiler::{Compiler, Form};
use super::form::{Compiled, MANY};
use crate::Span;
use crate::code::Op;
use crate::operator::Operator;
use crate::syntax::Node;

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

fn assign(it: &mut Compiler, name: &str, operands: &[Node], span: Span) -> Compiled {
    let target = &operands[0];
    if name == "="
        && it.frame.is_none()
        && target.name().is_some_and(|name| it.symbols.get(name).is_none())
    {
        // The value comes first, so that `(= x x)` cannot read a variable that it declares.
        let name = it.new_name(target)?;
        it.expression(&operands[1])?;
        let variable = it.variable_named(name).unwrap_or_else(|| it.implicit_variable(name));
        it.emit(Op::Store(variable), target.span);
        return Ok(());
    }
    let Some((variable, index)) = it.place(target)? else { return it.sequence(&operands[1..]) };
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

/// The operand that decides stays in the accumulator.
fn connective(it: &mut Compiler, name: &str, operands: &[Node], span: Span) -> Compiled {
    let mut exits = Vec::new();
    for operand in operands {
        it.expression(operand)?;
        exits.push(it.emit(if name == "and" { Op::JumpUnless(0) } else { Op::JumpIf(0) }, span));
    }
    it.land(exits);
    Ok(())
}
