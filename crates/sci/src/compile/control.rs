//! Conditionals and loops. None of them makes a value: each leaves the last one computed.

use super::compiler::{Compiler, Form, Loop};
use super::form::{Compiled, MANY};
use crate::code::Op;
use crate::operator::Word;
use crate::syntax::Node;
use crate::{Error, Span};

pub(super) const FORMS: &[Form] = &[
    Form("if", 1, MANY, if_),
    Form("cond", 0, MANY, clauses),
    Form("switch", 1, MANY, switch),
    Form("switchto", 1, MANY, switch),
    Form("for", 3, MANY, for_),
    Form("while", 1, MANY, |it, _, parts, span| loop_(it, &parts[..1], &parts[1..], &[], span)),
    Form("repeat", 0, MANY, |it, _, body, span| loop_(it, &[], body, &[], span)),
    Form("break", 0, 1, jump),
    Form("continue", 0, 1, jump),
    Form("return", 0, 1, |it, _, value, span| {
        it.sequence(value)?;
        it.emit(Op::Return, span);
        Ok(())
    }),
    Form("breakif", 1, 2, jump_if),
    Form("contif", 1, 2, jump_if),
];

fn if_(it: &mut Compiler, _: &str, operands: &[Node], span: Span) -> Compiled {
    it.expression(&operands[0])?;
    let skip = it.emit(Op::JumpUnless(0), span);
    let mut branches = operands[1..].splitn(2, |node| node.is("else"));
    it.sequence(branches.next().unwrap_or_default())?;
    let exit = it.emit(Op::Jump(0), span);
    it.land([skip]);
    it.sequence(branches.next().unwrap_or_default())?;
    it.land([exit]);
    Ok(())
}

fn switch(it: &mut Compiler, name: &str, operands: &[Node], span: Span) -> Compiled {
    it.expression(&operands[0])?;
    it.emit(Op::Push, span);
    clauses(it, name, &operands[1..], span)?;
    it.emit(Op::Drop(1), span);
    Ok(())
}

/// The clauses of a `cond`, a `switch` or a `switchto`.
fn clauses(it: &mut Compiler, name: &str, clauses: &[Node], span: Span) -> Compiled {
    let mut exits = Vec::new();
    let mut otherwise: &[Node] = &[];
    for (index, clause) in clauses.iter().enumerate() {
        let body = match clause.list() {
            Some([first, body @ ..]) if first.is("else") => {
                if index + 1 < clauses.len() {
                    let message = "the `else` clause must come last";
                    it.doubtful(Error::compile(clause.span, message))?;
                }
                otherwise = body;
                break;
            }
            Some(body) if name == "switchto" => {
                it.emit(Op::Constant(index as Word), clause.span);
                body
            }
            Some([test, body @ ..]) => {
                it.expression(test)?;
                body
            }
            Some([]) => {
                it.doubtful(Error::compile(clause.span, "this clause needs a test"))?;
                continue;
            }
            None => {
                let error = Error::compile(clause.span, "expected a clause in parentheses");
                // A name may be a define that is out of sight.
                if clause.name().is_none() {
                    return Err(error);
                }
                it.doubtful(error)?;
                continue;
            }
        };
        if name != "cond" {
            it.emit(Op::Case, clause.span);
        }
        let skip = it.emit(Op::JumpUnless(0), clause.span);
        it.sequence(body)?;
        exits.push(it.emit(Op::Jump(0), clause.span));
        it.land([skip]);
    }
    it.emit(Op::Constant(0), span);
    it.sequence(otherwise)?;
    it.land(exits);
    Ok(())
}

fn for_(it: &mut Compiler, _: &str, operands: &[Node], span: Span) -> Compiled {
    let start = expression_list(it, &operands[0])?;
    it.sequence(start)?;
    let step = expression_list(it, &operands[2])?;
    loop_(it, &operands[1..2], &operands[3..], step, span)
}

/// In a game's script, a single expression may stand without the parentheses of its list.
fn expression_list<'n>(it: &Compiler, node: &'n Node) -> Compiled<&'n [Node]> {
    let is_bare = node.form().is_some_and(|(head, _)| it.is_reserved(head));
    if it.is_open && (is_bare || node.list().is_none()) {
        return Ok(std::slice::from_ref(node));
    }
    let message = "expected a list of expressions in parentheses, such as `((++ i))`";
    node.list().filter(|_| !is_bare).ok_or_else(|| Error::compile(node.span, message))
}

/// `condition` is one expression or none.
fn loop_(
    it: &mut Compiler,
    condition: &[Node],
    body: &[Node],
    step: &[Node],
    span: Span,
) -> Compiled {
    let level = it.loops.len();
    it.loops.push(Loop { height: it.height, breaks: Vec::new(), continues: Vec::new() });
    let start = it.here();
    if let [condition] = condition {
        it.expression(condition)?;
        let exit = it.emit(Op::JumpUnless(0), span);
        it.loops[level].breaks.push(exit);
    } else {
        // `repeat` is `(while TRUE …)`, down to the value that its body starts with.
        it.emit(Op::Constant(1), span);
    }
    it.sequence(body)?;
    let continues = std::mem::take(&mut it.loops[level].continues);
    it.land(continues);
    it.sequence(step)?;
    if let Some(Loop { breaks, continues, .. }) = it.loops.pop() {
        it.land(continues);
        it.emit(Op::Jump(start), span);
        it.land(breaks);
    }
    Ok(())
}

fn jump(it: &mut Compiler, name: &str, levels: &[Node], span: Span) -> Compiled {
    let levels = match levels.first().map_or(Ok(1), |node| it.count(node, 1, "a count of loops")) {
        Ok(levels) => levels,
        Err(error) => return it.doubtful(error),
    };
    let Some(target) = it.loops.len().checked_sub(levels) else {
        let message = match it.loops.len() {
            0 => format!("`{name}` is outside any loop"),
            depth => format!("`{name}` needs {levels} loops around it, but has {depth}"),
        };
        return it.doubtful(Error::compile(span, message));
    };
    let height = it.height;
    it.emit(Op::Drop(height - it.loops[target].height), span);
    // The code after the jump is still inside the expressions that the jump abandons.
    it.height = height;
    let jump = it.emit(Op::Jump(0), span);
    let Loop { breaks, continues, .. } = &mut it.loops[target];
    if name.starts_with("break") { breaks } else { continues }.push(jump);
    Ok(())
}

fn jump_if(it: &mut Compiler, name: &str, operands: &[Node], span: Span) -> Compiled {
    it.expression(&operands[0])?;
    let skip = it.emit(Op::JumpUnless(0), span);
    jump(it, name, &operands[1..], span)?;
    it.land([skip]);
    Ok(())
}
