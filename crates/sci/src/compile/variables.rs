//! `local`, `global` and `string`.

use std::rc::Rc;

use super::compiler::Compiler;
use super::form::Compiled;
use super::symbols::Symbol;
use crate::Error;
use crate::code::{Op, Variable};
use crate::limits::WORDS;
use crate::operator::Word;
use crate::syntax::{Atom, Kind, Node};

/// `name`, `[name]` or `[name size]`, then the slot of a global, then perhaps `= value`.
struct Declared<'a> {
    name: &'a Rc<str>,
    whole: &'a Node,
    size: Option<&'a Node>,
    slot: Option<&'a Node>,
    value: Option<&'a Node>,
}

impl Compiler<'_> {
    /// The locals of script 0 are the globals of its game.
    pub(super) fn locals(&mut self, mut items: &[Node], are_global: bool) -> Compiled {
        let mut block = self.new_block();
        while let Some(declared) = self.next_declared(&mut items, false)? {
            if !self.allocate(&declared, block)? {
                // No index may reach across a variable whose size or value is unknown.
                block = self.new_block();
            }
            if are_global {
                self.symbols.export(declared.name);
            }
        }
        Ok(())
    }

    pub(super) fn globals(&mut self, mut items: &[Node]) -> Compiled {
        let block = self.image.global_block.unwrap_or_else(|| self.new_block());
        self.image.global_block = Some(block);
        while let Some(declared) = self.next_declared(&mut items, true)? {
            self.allocate(&declared, block)?;
            self.symbols.export(declared.name);
        }
        Ok(())
    }

    /// Only kernel calls can change a string, so one with a text is a constant.
    pub(super) fn strings(&mut self, mut items: &[Node]) -> Compiled {
        while let Some(Declared { name, mut value, .. }) = self.next_declared(&mut items, false)? {
            if let [text @ Node { kind: Kind::Atom(Atom::String(_)), .. }, rest @ ..] = items {
                (value, items) = (Some(text), rest);
            }
            match value.map(|text| self.constant(text)) {
                Some(Ok(word)) => self.symbols.set(name, Symbol::Constant(word)),
                Some(Err(error)) if !self.is_open => return Err(error),
                Some(Err(error)) => self.symbols.set_unavailable(name, &error.message),
                None => self.symbols.set_unavailable(name, "it is a buffer for kernel calls"),
            }
        }
        Ok(())
    }

    fn next_declared<'n>(
        &self,
        items: &mut &'n [Node],
        has_slot: bool,
    ) -> Compiled<Option<Declared<'n>>> {
        let Some(whole) = items.split_off_first() else { return Ok(None) };
        let (name, size) = match whole.square() {
            Some([name, size]) => (name, Some(size)),
            Some([name]) => (name, None),
            Some(_) => return Err(Error::compile(whole.span, "expected `[name size]`")),
            None => (whole, None),
        };
        let slot = if has_slot { items.split_off_first() } else { None };
        if has_slot && slot.is_none_or(|slot| slot.name().is_some() && !self.is_open) {
            return Err(Error::compile(whole.span, "a global needs a slot number after its name"));
        }
        let value = match *items {
            [equals, value, rest @ ..] if equals.is("=") => {
                *items = rest;
                Some(value)
            }
            [equals] if equals.is("=") => {
                return Err(Error::compile(equals.span, "`=` needs a value"));
            }
            _ => None,
        };
        Ok(Some(Declared { name: self.new_name(name)?, whole, size, slot, value }))
    }

    fn new_block(&mut self) -> usize {
        self.image.blocks.push(Vec::new());
        self.image.blocks.len() - 1
    }

    /// Returns false if the variable depends on something that an open text lacks.
    fn allocate(&mut self, declared: &Declared, block: usize) -> Compiled<bool> {
        let span = declared.whole.span;
        if matches!(
            self.symbols.get(declared.name),
            Some(Symbol::Variable(_) | Symbol::Procedure(_))
        ) {
            // The procedures above mean the old one.
            self.compile_waiting()?;
        }
        let (offset, size, words) = match self.layout(declared, block) {
            Ok(layout) => layout,
            Err(error) if self.is_open => {
                self.symbols.set_unavailable(declared.name, &error.message);
                return Ok(false);
            }
            Err(error) => return Err(error),
        };
        let growth = (offset + size).saturating_sub(self.image.blocks[block].len());
        if self.image.static_words + growth > WORDS {
            return Err(Error::compile(
                span,
                format!("the variables take more than {WORDS} words"),
            ));
        }
        self.image.static_words += growth;
        self.image.blocks[block].extend(std::iter::repeat_n(0, growth));
        self.symbols.set(declared.name, Symbol::Variable(Variable::Static { block, offset }));
        self.emit(Op::Initialize { block, offset, words: words.into() }, span);
        Ok(true)
    }

    /// The offset, the size and the first values. `[1 2 3]` fills an array from its start, and a
    /// single value fills all of it.
    fn layout(&mut self, declared: &Declared, block: usize) -> Compiled<(usize, usize, Vec<Word>)> {
        let offset = match declared.slot {
            Some(slot) => self.count(slot, 0, "a slot number")?,
            None => self.image.blocks[block].len(),
        };
        let size =
            declared.size.map(|size| self.count(size, 1, "the size of an array")).transpose()?;
        let words = match declared.value.map(|value| (value, value.square())) {
            Some((_, Some(values))) => {
                values.iter().map(|it| self.constant(it)).collect::<Compiled<_>>()?
            }
            Some((value, None)) => vec![self.constant(value)?; size.unwrap_or(1)],
            None => Vec::new(),
        };
        // The array of a game's script grows to hold its list.
        if let Some(size) = size.filter(|&size| size < words.len()) {
            let message = format!("`{}` has room for {size} of these values", declared.name);
            let error = Error::compile(declared.value.unwrap_or(declared.whole).span, message);
            if !self.is_open {
                return Err(error);
            }
            self.host.warn(error);
        }
        Ok((offset, size.unwrap_or(1).max(words.len()), words))
    }
}
