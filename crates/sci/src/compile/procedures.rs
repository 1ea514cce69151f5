//! Procedures and calls.

use std::mem;

use super::symbols::{Symbol, is_selector, needs_engine, new_name};
use super::{Compiled, Compiler, Form, Frame, MANY};
use crate::code::{Call, Op, Procedure, Target, Variable};
use crate::syntax::Node;
use crate::{Error, Span};

pub(super) const FORMS: &[Form] = &[
    Form("Prints", 1, 1, |it, _, operands, span| it.call_target(Target::Prints, operands, span)),
    Form("Printf", 1, MANY, |it, _, operands, span| it.call_target(Target::Printf, operands, span)),
    Form("return", 0, 1, |it, _, operands, span| {
        it.sequence(operands)?;
        it.emit(Op::Return, span);
        Ok(())
    }),
];

/// A procedure whose body is not compiled yet.
pub(super) struct Waiting {
    procedure: usize,
    frame: Frame,
    body: Vec<Node>,
    span: Span,
}

impl Compiler<'_> {
    /// Lets a text call its procedures above their definitions. `procedure` numbers them in the
    /// same order.
    pub(super) fn bind_procedures_ahead(&mut self, forms: &[Node]) -> Compiled {
        let mut binds = Vec::new();
        for form in forms {
            match form.form() {
                Some(("procedure", [header, ..])) if header.list().is_some() => {
                    binds.push((self.binding(name_in(header)?)?, header.span));
                }
                Some(("procedure", names)) => {
                    names.iter().try_for_each(|name| self.binding(name).map(drop))?;
                }
                _ => {}
            }
        }
        // Backwards, so that the first of two definitions holds until the second is reached.
        let first = self.image.procedures.len();
        for (index, (binding, span)) in binds.into_iter().enumerate().rev() {
            self.emit(Op::Bind { binding, procedure: first + index }, span);
        }
        Ok(())
    }

    pub(super) fn procedure(&mut self, operands: &[Node], span: Span) -> Compiled {
        let Some((header, body)) = operands.split_first() else {
            return Err(Error::compile(span, "a procedure needs a name"));
        };
        // A list of bare names only announces procedures.
        let Some([name, variables @ ..]) = header.list() else { return Ok(()) };
        let (binding, frame) = (self.binding(name)?, self.frame_of(variables)?);
        let procedure = self.image.procedures.len();
        self.image.procedures.push(Procedure::default());
        self.waiting.push(Waiting { procedure, frame, body: body.to_vec(), span });
        self.emit(Op::Bind { binding, procedure }, span);
        Ok(())
    }

    pub(super) fn compile_waiting(&mut self) -> Compiled {
        for Waiting { procedure, frame, body, span } in mem::take(&mut self.waiting) {
            let around = self.emit(Op::Jump(0), span);
            let Frame { parameters, temporaries, .. } = frame;
            self.image.procedures[procedure] =
                Procedure { entry: self.here(), parameters, temporaries };
            self.frame = Some(frame);
            self.sequence(&body)?;
            self.frame = None;
            self.emit(Op::Return, span);
            self.land([around]);
        }
        Ok(())
    }

    pub(super) fn call(&mut self, head: &Node, arguments: &[Node], span: Span) -> Compiled {
        let name =
            head.name().ok_or_else(|| Error::compile(head.span, "expected a name to call"))?;
        match (self.symbols.get(name), arguments.first().and_then(Node::name)) {
            (Some(&Symbol::Procedure(binding)), _) => {
                self.call_target(Target::Binding(binding), arguments, span)
            }
            (_, Some(selector)) if is_selector(selector) => Err(needs_engine(selector, span)),
            _ => Err(self.misused(name, "procedure", head.span)),
        }
    }

    fn call_target(&mut self, target: Target, arguments: &[Node], span: Span) -> Compiled {
        let mut call = Call { target, pushed: 0, rests: Vec::new() };
        for argument in arguments {
            if let Some(first) = self.rest(argument)? {
                call.rests.push((call.pushed, first));
            } else {
                self.expression(argument)?;
                self.emit(Op::Push, argument.span);
                call.pushed += 1;
            }
        }
        self.emit(Op::Call(Box::new(call)), span);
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

    fn binding(&mut self, name: &Node) -> Compiled<usize> {
        let name = new_name(name)?;
        if let Some(&Symbol::Procedure(binding)) = self.symbols.get(name) {
            return Ok(binding);
        }
        let binding = self.image.bindings.len();
        self.image.bindings.push((name.clone(), None));
        self.symbols.set(name, Symbol::Procedure(binding));
        Ok(binding)
    }

    fn frame_of(&mut self, variables: &[Node]) -> Compiled<Frame> {
        let mut frame = Frame::default();
        frame.variables.insert("argc".into(), Variable::Parameter(0));
        let mut after_tmp = false;
        for node in variables {
            if !after_tmp && node.is("&tmp") {
                after_tmp = true;
                continue;
            }
            let declared = self.declared(node)?;
            let variable = if after_tmp {
                frame.temporaries += declared.words();
                Variable::Temporary(frame.temporaries - declared.words())
            } else if declared.size.is_none() {
                frame.parameters += 1;
                Variable::Parameter(frame.parameters)
            } else {
                return Err(Error::compile(node.span, "an array must come after `&tmp`"));
            };
            if frame.variables.insert(declared.name.clone(), variable).is_some() {
                let message = format!("`{}` is declared twice", declared.name);
                return Err(Error::compile(node.span, message));
            }
        }
        Ok(frame)
    }
}

fn name_in(header: &Node) -> Compiled<&Node> {
    let name = header.list().and_then(<[Node]>::first);
    name.ok_or_else(|| Error::compile(header.span, "a procedure needs a name"))
}
