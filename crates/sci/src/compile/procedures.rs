//! The definitions of procedures, and the bodies of procedures and methods.

use std::mem;

use super::compiler::{Body, Compiler, Frame};
use super::form::Compiled;
use super::symbols::Symbol;
use crate::code::{Op, Procedure, Variable};
use crate::syntax::Node;
use crate::{Error, Span};

impl Compiler<'_> {
    /// Lets a text call its procedures above their definitions. `procedure` numbers them in the
    /// same order.
    pub(super) fn bind_procedures_ahead(&mut self, forms: &[Node]) -> Compiled {
        let mut binds = Vec::new();
        let with_members = forms.iter().flat_map(|form| match form.form() {
            Some(("class" | "instance", members)) => members,
            _ => std::slice::from_ref(form),
        });
        for form in with_members {
            if let Some(("procedure", [header, ..])) = form.form()
                && let Some([name, ..]) = header.list()
            {
                binds.push((self.binding(name)?, header.span));
            }
        }
        // Backwards, so that the first of two definitions holds until the second is reached.
        let first = self.image.procedures.len();
        for (index, (binding, span)) in binds.into_iter().enumerate().rev() {
            self.emit(Op::Bind { binding, procedure: first + index }, span);
        }
        Ok(())
    }

    pub(super) fn procedure(&mut self, operands: &[Node], in_object: bool, span: Span) -> Compiled {
        match operands.first().map(Node::list) {
            Some(Some([name, variables @ ..])) => {
                let (binding, procedure) = (self.binding(name)?, self.image.procedures.len());
                self.image.procedures.push(Procedure::default());
                let (variables, code) = (variables.to_vec(), operands[1..].to_vec());
                self.waiting.push(Body {
                    procedure: Some(procedure),
                    in_object,
                    variables,
                    code,
                    span,
                });
                self.emit(Op::Bind { binding, procedure }, span);
                Ok(())
            }
            Some(Some([])) => Err(Error::compile(span, "a procedure needs a name")),
            // A list of bare names only announces procedures.
            _ => operands.iter().try_for_each(|name| self.announce(name)),
        }
    }

    pub(super) fn compile_waiting(&mut self) -> Compiled {
        for Body { procedure, in_object, variables, code, span } in mem::take(&mut self.waiting) {
            let around = self.emit(Op::Jump(0), span);
            let entry = self.here();
            let frame = Frame { in_object, ..self.frame_of(&variables)? };
            if let Some(procedure) = procedure {
                let Frame { parameters, temporaries, .. } = frame;
                self.image.procedures[procedure] = Procedure { entry, parameters, temporaries };
            }
            self.frame = Some(frame);
            self.sequence(&code)?;
            self.frame = None;
            self.emit(Op::Return, span);
            self.land([around]);
        }
        Ok(())
    }

    fn announce(&mut self, node: &Node) -> Compiled {
        let name = self.new_name(node)?;
        if !matches!(self.symbols.get(name), Some(Symbol::Procedure(_) | Symbol::Imported(_))) {
            let import = self.import(name, None, format!("`{name}` is announced, but not defined"));
            self.symbols.set(name, Symbol::Imported(import));
        }
        Ok(())
    }

    fn binding(&mut self, name: &Node) -> Compiled<usize> {
        let name = self.new_name(name)?;
        if let Some(&Symbol::Procedure(binding)) = self.symbols.get(name) {
            return Ok(binding);
        }
        let binding = self.image.bindings.len();
        self.image.bindings.push((name.clone(), None));
        self.symbols.set(name, Symbol::Procedure(binding));
        Ok(binding)
    }

    /// A procedure whose frame is in doubt fails as soon as it is entered.
    fn frame_of(&mut self, variables: &[Node]) -> Compiled<Frame> {
        let mut frame = Frame::default();
        frame.variables.insert("argc".into(), Variable::Parameter(0));
        let mut after_tmp = false;
        for node in variables {
            if node.is("&tmp") {
                after_tmp = true;
            } else if let Err(error) = self.add_to_frame(&mut frame, node, after_tmp) {
                self.doubtful(error)?;
            }
        }
        Ok(frame)
    }

    fn add_to_frame(&mut self, frame: &mut Frame, node: &Node, is_temporary: bool) -> Compiled {
        let (name, words) = match node.square() {
            Some([name, size]) if is_temporary => match self.count(size, 1, "the size of an array")
            {
                Ok(words) => (name, words),
                Err(error) if self.is_open => {
                    self.fail(error);
                    (name, 1)
                }
                Err(error) => return Err(error),
            },
            Some([_, _]) => {
                return Err(Error::compile(node.span, "an array must come after `&tmp`"));
            }
            Some(_) => return Err(Error::compile(node.span, "expected `[name size]`")),
            None => (node, 1),
        };
        let variable = if is_temporary {
            frame.temporaries += words;
            Variable::Temporary(frame.temporaries - words)
        } else {
            frame.parameters += 1;
            Variable::Parameter(frame.parameters)
        };
        let name = self.new_name(name)?;
        match frame.variables.insert(name.clone(), variable) {
            Some(_) => Err(Error::compile(node.span, format!("`{name}` is declared twice"))),
            None => Ok(()),
        }
    }
}
