//! The top level of a text, and the forms that tie a script to the others of its game.

use super::compiler::Compiler;
use super::engine::{self, KERNEL_SCRIPT};
use super::form::{Compiled, check_count};
use super::symbols::Symbol;
use crate::code::Op;
use crate::operator::Word;
use crate::syntax::Node;
use crate::{Error, Span};

/// Whether these forms rely on declarations that they do not show.
pub(super) fn is_part_of_game(forms: &[Node]) -> bool {
    forms.iter().filter_map(Node::form).any(|form| match form {
        ("script#", [number]) => number.name().is_some(),
        (head, _) => matches!(head, "use" | "class" | "instance"),
    })
}

impl Compiler<'_> {
    /// Returns whether the text has a value. With `start`, script 0 calls its main procedure.
    pub(super) fn top_level(&mut self, forms: &[Node], start: bool) -> Compiled<bool> {
        self.bind_procedures_ahead(forms)?;
        let script = operands_of("script#", forms).find_map(|it| self.constant(it.first()?).ok());
        let mut has_value = false;
        for form in forms {
            if !self.declaration(form, script)? {
                self.expression(form)?;
                has_value = true;
            }
        }
        for entry in operands_of("public", forms).flat_map(|entries| entries.chunks_exact(2)) {
            let export = script.zip(self.constant(&entry[1]).ok());
            if self.publish(&entry[0], export) && export == Some((0, 0)) && start && !has_value {
                self.call(&entry[0], &[], entry[0].span)?;
                has_value = true;
            }
        }
        self.compile_waiting()?;
        self.emit(Op::Return, Span { source: 0, start: 0, end: 0 });
        Ok(has_value)
    }

    /// Returns false if `node` is no declaration.
    fn declaration(&mut self, node: &Node, script: Option<Word>) -> Compiled<bool> {
        let Some((keyword, operands)) = node.form() else { return Ok(false) };
        match keyword {
            _ if matches!(self.symbols.get(keyword), Some(Symbol::Procedure(_))) => {
                return Ok(false);
            }
            "procedure" => self.procedure(operands, false, node.span)?,
            "local" => self.locals(operands, script == Some(0))?,
            "global" => self.globals(operands)?,
            "string" => self.strings(operands)?,
            "extern" => self.externs(operands, node.span)?,
            "class" | "instance" => self.object(keyword, operands, node.span)?,
            "classdef" => operands.iter().take(1).for_each(|name| self.declare_object(name)),
            "script#" | "text#" => check_count(keyword, (1, 1), operands.len(), node.span)?,
            "use" | "public" | "synonyms" | "selectors" => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Returns false if `name` is no procedure, as when it is an object.
    fn publish(&mut self, name: &Node, export: Option<(Word, Word)>) -> bool {
        let Some(name) = name.name() else { return false };
        let Some(&Symbol::Procedure(binding)) = self.symbols.get(name) else { return false };
        self.symbols.export(name);
        self.image.exports.extend(export.map(|export| (export, binding)));
        true
    }

    fn externs(&mut self, operands: &[Node], span: Span) -> Compiled {
        let (entries, []) = operands.as_chunks() else {
            return Err(Error::compile(
                span,
                "`extern` takes a name, a script and an entry, any number of times",
            ));
        };
        for [name, script, entry] in entries {
            let name = self.new_name(name)?;
            let export = self.constant(script).ok().zip(self.constant(entry).ok());
            let missing = match export {
                Some((KERNEL_SCRIPT, _)) => engine::kernel_call(name),
                Some((script, _)) => format!("`{name}` is in script {script}, which is not loaded"),
                None => format!("`{name}` is in another script, which is not loaded"),
            };
            // A header also lists the procedures of the script that includes it.
            if !matches!(self.symbols.get(name), Some(Symbol::Procedure(_))) {
                self.imported.remove(name);
                let import = self.import(name, export, missing);
                self.symbols.set(name, Symbol::Imported(import));
            }
        }
        Ok(())
    }
}

fn operands_of<'n>(keyword: &'n str, forms: &'n [Node]) -> impl Iterator<Item = &'n [Node]> {
    forms.iter().filter_map(Node::form).filter(move |form| form.0 == keyword).map(|form| form.1)
}
