//! The forms of the top level: variables, and the lines that a script file opens with.

use std::rc::Rc;

use super::symbols::{Symbol, new_name};
use super::{Compiled, Compiler, check_count};
use crate::code::{Op, Variable};
use crate::limits::WORDS;
use crate::operator::Word;
use crate::syntax::{Atom, Kind, Node};
use crate::{Error, Span};

pub(super) const KEYWORDS: &[&str] =
    &["procedure", "local", "global", "define", "enum", "script#", "include", "use", "public"];

/// `name` or `[name size]`.
pub(super) struct Declared<'a> {
    pub name: &'a Rc<str>,
    pub size: Option<usize>,
    pub span: Span,
}

impl Declared<'_> {
    pub fn words(&self) -> usize {
        self.size.unwrap_or(1)
    }
}

/// The procedure that script 0 makes public as its entry 0.
pub(super) fn main_procedure(forms: &[Node]) -> Option<&Node> {
    let is_zero = |node: &Node| matches!(node.kind, Kind::Atom(Atom::Number(0)));
    let operands_of = |wanted| forms.iter().filter_map(Node::form).filter(move |it| it.0 == wanted);
    operands_of("script#").find(|(_, number)| number.iter().all(is_zero))?;
    let mut entries = operands_of("public").flat_map(|(_, entries)| entries.chunks_exact(2));
    entries.find(|entry| is_zero(&entry[1])).map(|entry| &entry[0])
}

impl Compiler<'_> {
    /// Returns false if `node` is no declaration.
    pub(super) fn declaration(&mut self, node: &Node) -> Compiled<bool> {
        match node.form() {
            Some(("procedure", operands)) => self.procedure(operands, node.span)?,
            Some(("local", operands)) => self.locals(operands)?,
            Some(("global", operands)) => self.globals(operands)?,
            Some((name @ ("script#" | "include" | "use"), operands)) => {
                check_count(name, (1, 1), operands.len(), node.span)?;
            }
            Some(("public", _)) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn declared<'n>(&mut self, node: &'n Node) -> Compiled<Declared<'n>> {
        let (name, size) = match node.square() {
            Some([name, size]) => (name, Some(self.count(size, 1, "the size of an array")?)),
            Some(_) => return Err(Error::compile(node.span, "expected `[name size]`")),
            None => (node, None),
        };
        Ok(Declared { name: new_name(name)?, size, span: node.span })
    }

    /// For an assignment to a new name at the top level.
    pub(super) fn implicit_variable(&mut self, name: &Rc<str>) -> Variable {
        self.image.blocks.push(vec![0]);
        let variable = Variable::Static { block: self.image.blocks.len() - 1, offset: 0 };
        self.symbols.set(name, Symbol::Variable(variable));
        variable
    }

    fn locals(&mut self, mut items: &[Node]) -> Compiled {
        let block = self.new_block();
        while let [first, rest @ ..] = items {
            let declared = self.declared(first)?;
            items = self.allocate(&declared, block, self.image.blocks[block].len(), rest)?;
        }
        Ok(())
    }

    fn globals(&mut self, mut items: &[Node]) -> Compiled {
        let block = self.image.global_block.unwrap_or_else(|| self.new_block());
        self.image.global_block = Some(block);
        while let [first, rest @ ..] = items {
            let declared = self.declared(first)?;
            let Some((slot, rest)) = rest.split_first().filter(|(slot, _)| slot.name().is_none())
            else {
                return Err(Error::compile(
                    first.span,
                    "a global needs a slot number after its name",
                ));
            };
            let slot = self.count(slot, 0, "a slot number")?;
            items = self.allocate(&declared, block, slot, rest)?;
        }
        Ok(())
    }

    fn new_block(&mut self) -> usize {
        self.image.blocks.push(Vec::new());
        self.image.blocks.len() - 1
    }

    /// Makes room for a variable, and compiles the `= value` that `rest` may start with.
    fn allocate<'n>(
        &mut self,
        declared: &Declared,
        block: usize,
        offset: usize,
        rest: &'n [Node],
    ) -> Compiled<&'n [Node]> {
        let growth = (offset + declared.words()).saturating_sub(self.image.blocks[block].len());
        if self.image.static_words + growth > WORDS {
            let message = format!("the variables take more than {WORDS} words");
            return Err(Error::compile(declared.span, message));
        }
        self.image.static_words += growth;
        self.image.blocks[block].extend(std::iter::repeat_n(0, growth));
        if self.symbols.get(declared.name).is_some() {
            // The procedures above mean the old variable.
            self.compile_waiting()?;
        }
        self.symbols.set(declared.name, Symbol::Variable(Variable::Static { block, offset }));
        match rest {
            [equals, value, rest @ ..] if equals.is("=") => {
                let words = self.initial_words(declared, value)?.into();
                self.emit(Op::Initialize { block, offset, words }, value.span);
                Ok(rest)
            }
            [equals] if equals.is("=") => Err(Error::compile(equals.span, "`=` needs a value")),
            _ => Ok(rest),
        }
    }

    /// `[1 2 3]` fills an array from its start, and a single value fills all of it.
    fn initial_words(&mut self, declared: &Declared, value: &Node) -> Compiled<Vec<Word>> {
        let words = declared.words();
        match value.square() {
            Some(values) if values.len() > words => {
                let message = format!("`{}` has room for {words} of these values", declared.name);
                Err(Error::compile(value.span, message))
            }
            Some(values) => values.iter().map(|value| self.constant(value)).collect(),
            None => Ok(vec![self.constant(value)?; words]),
        }
    }
}
