//! Looking names up, and what becomes of one that stands for nothing.

use std::rc::Rc;

use super::compiler::Compiler;
use super::form::Compiled;
use super::symbols::Symbol;
use super::{constants, engine};
use crate::code::{Import, Target, Variable};
use crate::operator::{OPERATORS, Word};
use crate::syntax::{Atom, Kind, Node};
use crate::{Error, Span};

impl Compiler<'_> {
    pub(super) fn variable_named(&self, name: &str) -> Option<Variable> {
        let in_frame = self.frame.as_ref().and_then(|frame| frame.variables.get(name));
        match (in_frame, self.symbols.get(name)) {
            (Some(variable), _) | (None, Some(Symbol::Variable(variable))) => Some(*variable),
            _ => None,
        }
    }

    pub(super) fn constant_named(&self, name: &str) -> Option<Word> {
        match self.symbols.get(name) {
            Some(&Symbol::Constant(word)) if self.variable_named(name).is_none() => Some(word),
            _ => None,
        }
    }

    pub(super) fn constant(&mut self, node: &Node) -> Compiled<Word> {
        constants::evaluate(node, &mut |leaf| {
            if let Kind::Atom(Atom::String(text)) = &leaf.kind {
                let word = self.image.strings.intern(text);
                let message = "there are too many different strings";
                return word.ok_or_else(|| Error::compile(leaf.span, message));
            }
            let name = leaf.name().map_or("", |name| name);
            self.constant_named(name).ok_or_else(|| self.misused(name, "constant", leaf.span))
        })
    }

    /// A constant that must be `least` or more.
    pub(super) fn count(&mut self, node: &Node, least: usize, what: &str) -> Compiled<usize> {
        let count = usize::try_from(self.constant(node)?).ok().filter(|&count| count >= least);
        count.ok_or_else(|| Error::compile(node.span, format!("{what} must be at least {least}")))
    }

    /// The name that a declaration introduces.
    pub(super) fn new_name<'n>(&self, node: &'n Node) -> Compiled<&'n Rc<str>> {
        match node.name() {
            Some(name) if self.is_reserved(name) => {
                Err(Error::compile(node.span, format!("`{name}` is a reserved word")))
            }
            Some(name) => Ok(name),
            None => Err(Error::compile(node.span, "expected a name")),
        }
    }

    /// For an assignment to a new name at the top level. In an open text, the variable gives way
    /// to one that another file declares.
    pub(super) fn implicit_variable(&mut self, name: &Rc<str>) -> Variable {
        self.image.blocks.push(vec![0]);
        let variable = Variable::Static { block: self.image.blocks.len() - 1, offset: 0 };
        if !self.is_open {
            self.symbols.set(name, Symbol::Variable(variable));
            return variable;
        }
        let import = self.import(name, None, format!("`{name}` is not a variable"));
        self.image.imports[import].variable = Some(variable);
        Variable::Imported(import)
    }

    pub(super) fn import(
        &mut self,
        name: &Rc<str>,
        export: Option<(Word, Word)>,
        missing: String,
    ) -> usize {
        *self.imported.entry(name.clone()).or_insert_with(|| {
            let name = name.clone();
            self.image.imports.push(Import {
                name,
                export,
                missing,
                variable: None,
                procedure: None,
            });
            self.image.imports.len() - 1
        })
    }

    /// Deals with a name that is not the `wanted` kind of thing in this text. Gives an import if
    /// another text may define it. `None` says that the code fails here when it runs.
    pub(super) fn foreign(
        &mut self,
        name: &Rc<str>,
        wanted: &str,
        span: Span,
    ) -> Compiled<Option<usize>> {
        let is_declared = self.variable_named(name).is_some() || self.symbols.has(name);
        let in_object = self.frame.as_ref().is_some_and(|frame| frame.in_object);
        match self.symbols.get(name) {
            Some(Symbol::Unavailable(message)) => self.fail(Error::compile(span, &**message)),
            // A property hides whatever else has its name.
            _ if in_object && wanted == "variable" => self.fail(engine::objects(name, span)),
            _ if is_declared || self.is_reserved(name) => {
                self.doubtful(self.misused(name, wanted, span))?;
            }
            _ if engine::is_about_objects(name) => self.fail(engine::objects(name, span)),
            _ if engine::is_kernel_call(name) => {
                return Ok(Some(self.import(name, None, engine::kernel_call(name))));
            }
            _ if self.is_open => {
                let is_new = !self.imported.contains_key(name);
                let missing = format!("unknown name `{name}`: no loaded file declares it");
                let import = self.import(name, None, missing);
                self.unknown.extend((is_new && !in_object).then_some((import, span)));
                return Ok(Some(import));
            }
            _ => return Err(self.misused(name, wanted, span)),
        }
        Ok(None)
    }

    /// Explains why `name` is not the `wanted` kind of thing.
    fn misused(&self, name: &str, wanted: &str, span: Span) -> Error {
        let message = match name {
            _ if let Some(Symbol::Unavailable(message)) = self.symbols.get(name) => {
                message.to_string()
            }
            _ if self.variable_named(name).is_some() || self.symbols.has(name) => {
                format!("`{name}` is not a {wanted}")
            }
            "else" | "&rest" | "&tmp" => format!("`{name}` is out of place here"),
            "argc" => "`argc` has no meaning outside a procedure".to_owned(),
            _ if self.is_reserved(name) || Target::built_in(name).is_some() => {
                format!("`{name}` must come first in its parentheses")
            }
            _ if engine::is_about_objects(name) => return engine::objects(name, span),
            _ if name
                .trim_start_matches('-')
                .starts_with(|c| matches!(c, '0'..='9' | '$' | '%')) =>
            {
                format!("`{name}` is not a number")
            }
            _ => {
                let help = self.nearest(name).map(|near| format!("did you mean `{near}`?"));
                return Error { help, ..Error::compile(span, format!("unknown name `{name}`")) };
            }
        };
        Error::compile(span, message)
    }

    fn nearest(&self, name: &str) -> Option<String> {
        // An open text has many unknown names, and none of them is likely to be a slip.
        if self.is_open {
            return None;
        }
        let in_frame = self.frame.iter().flat_map(|frame| frame.variables.keys().map(|key| &**key));
        let mut known: Vec<&str> = in_frame.chain(self.symbols.names()).collect();
        known.extend(self.forms.iter().copied().flatten().map(|form| form.0));
        known.extend(OPERATORS.iter().map(|operator| operator.name));
        known.extend(Target::BUILT_IN.map(|(name, _)| name));
        let (lower, reach) = (name.to_lowercase(), name.len() / 3);
        let close =
            known.into_iter().filter(|it| it.len() < 64 && it.len().abs_diff(name.len()) < 4);
        let best = close.map(|it| (strsim::osa_distance(&lower, &it.to_lowercase()), it)).min();
        best.filter(|&(distance, _)| distance <= reach).map(|(_, near)| near.to_owned())
    }
}
