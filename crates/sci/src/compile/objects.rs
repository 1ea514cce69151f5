//! Classes and instances. They are checked, and nothing of them runs but their procedures.

use super::compiler::{Body, Compiler};
use super::engine;
use super::form::Compiled;
use super::symbols::Symbol;
use crate::syntax::{Kind, Node};
use crate::{Error, Span};

impl Compiler<'_> {
    pub(super) fn object(&mut self, keyword: &str, operands: &[Node], span: Span) -> Compiled {
        let [name @ Node { kind: Kind::Atom(_), .. }, rest @ ..] = operands else {
            return Err(Error::compile(span, format!("`{keyword}` needs a name")));
        };
        let members = match rest {
            [of, Node { kind: Kind::Atom(_), .. }, members @ ..]
                if of.is("of") || of.is("kindof") =>
            {
                members
            }
            _ if keyword == "class" => rest,
            _ => {
                return Err(Error::compile(name.span, "expected `of` and a class after this name"));
            }
        };
        self.declare_object(name);
        members.iter().try_for_each(|member| self.member(member))
    }

    pub(super) fn declare_object(&mut self, node: &Node) {
        if let Some(name) = node.name().filter(|name| !self.symbols.has(name)) {
            let message = engine::objects(name, node.span).message;
            self.symbols.set(name, Symbol::Unavailable(message.into()));
        }
    }

    fn member(&mut self, member: &Node) -> Compiled {
        let span = member.span;
        match member.form() {
            Some(("properties" | "methods", _)) => {}
            Some(("procedure", operands)) => self.procedure(operands, true, span)?,
            Some(("method", operands)) => {
                let Some([_, variables @ ..]) = operands.first().and_then(Node::list) else {
                    return Err(Error::compile(span, "a method starts with `(name parameter …)`"));
                };
                let (variables, code) = (variables.to_vec(), operands[1..].to_vec());
                self.waiting.push(Body { procedure: None, in_object: true, variables, code, span });
            }
            _ => {
                let message = "expected `properties`, `methods`, `method` or `procedure`";
                // A name may be a define that is out of sight.
                match member.name() {
                    Some(_) => self.host.warn(Error::compile(span, message)),
                    None => return Err(Error::compile(span, message)),
                }
            }
        }
        Ok(())
    }
}
