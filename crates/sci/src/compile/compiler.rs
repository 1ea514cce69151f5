//! The state of a compilation, and the writing of ops.

use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

use super::form::Compiled;
use super::symbols::Symbols;
use crate::code::{Image, Op, Variable};
use crate::host::Host;
use crate::operator::Operator;
use crate::syntax::Node;
use crate::{Error, Span};

/// A built-in form that is no operator: its name, its fewest and most operands, and its compiler.
pub(super) struct Form(pub &'static str, pub usize, pub usize, pub CompileForm);

type CompileForm = fn(&mut Compiler, &str, &[Node], Span) -> Compiled;

pub(super) struct Compiler<'a> {
    pub forms: &'static [&'static [Form]],
    pub symbols: &'a mut Symbols,
    pub image: &'a mut Image,
    pub host: &'a mut dyn Host,
    pub stop: &'a AtomicBool,
    /// Whether the text is part of a larger program, which may declare the names that it lacks.
    pub is_open: bool,
    /// Bodies wait for the end of the text, so that they can use what is declared below them.
    pub waiting: Vec<Body>,
    /// `None` at the top level.
    pub frame: Option<Frame>,
    /// The loops around the code being compiled, the innermost last.
    pub loops: Vec<Loop>,
    /// Words that unfinished expressions hold on the stack.
    pub height: usize,
    /// The import that stands for each name from outside.
    pub imported: FxHashMap<Rc<str>, usize>,
    /// The unknown names that procedures and statements use, each with its first place.
    pub unknown: Vec<(usize, Span)>,
}

/// The variables of a procedure or a method.
#[derive(Default)]
pub(super) struct Frame {
    pub variables: FxHashMap<Rc<str>, Variable>,
    pub parameters: usize,
    pub temporaries: usize,
    /// Inside an object, any name may be an inherited property.
    pub in_object: bool,
}

/// A procedure or a method that is not compiled yet.
pub(super) struct Body {
    /// `None` for a method, which nothing can call.
    pub procedure: Option<usize>,
    pub in_object: bool,
    pub variables: Vec<Node>,
    pub code: Vec<Node>,
    pub span: Span,
}

/// A loop being compiled, with the jumps that wait for their destinations.
pub(super) struct Loop {
    /// The height of the stack around the loop, to which a jump must bring it back.
    pub height: usize,
    pub breaks: Vec<usize>,
    pub continues: Vec<usize>,
}

impl Compiler<'_> {
    pub fn form_named(&self, name: &str) -> Option<&'static Form> {
        self.forms.iter().copied().flatten().find(|form| form.0 == name)
    }

    pub fn is_reserved(&self, name: &str) -> bool {
        matches!(name, "else" | "argc" | "&rest" | "&tmp")
            || Operator::named(name).is_some()
            || self.form_named(name).is_some()
    }

    /// Makes it an error to get here at run time.
    pub fn fail(&mut self, error: Error) {
        let span = error.span;
        self.emit(Op::Fail(error.into()), span);
    }

    /// For code that has no meaning here, but that the compilers of real games let pass. It must
    /// not keep the rest of such a script from loading.
    pub fn doubtful(&mut self, error: Error) -> Compiled {
        if !self.is_open {
            return Err(error);
        }
        self.host.warn(error.clone());
        self.fail(error);
        Ok(())
    }

    pub fn here(&self) -> usize {
        self.image.ops.len()
    }

    /// Returns the address of the op.
    pub fn emit(&mut self, op: Op, span: Span) -> usize {
        match &op {
            Op::Push | Op::PushOperand => self.height += 1,
            Op::Binary(_) | Op::StoreAt(_) => self.height -= 1,
            Op::Drop(count) => self.height -= count,
            Op::Call(call) => self.height -= call.pushed,
            _ => {}
        }
        self.image.ops.push(op);
        self.image.spans.push(span);
        self.here() - 1
    }

    /// Makes the jumps at these addresses lead to the next op.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = usize>) {
        let here = self.here();
        for jump in jumps {
            if let Op::Jump(to) | Op::JumpIf(to) | Op::JumpUnless(to) = &mut self.image.ops[jump] {
                *to = here;
            }
        }
    }
}
