//! What the names of a program stand for.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::{Image, Target, Variable};
use crate::operator::Word;
use crate::syntax::Node;

pub(crate) struct Symbols {
    meanings: FxHashMap<Rc<str>, Symbol>,
    /// Public procedures and globals, which the private names of other files do not hide.
    exported: FxHashSet<Rc<str>>,
    /// What the text being compiled has replaced.
    undo: Vec<(Rc<str>, Option<Symbol>)>,
}

#[derive(Clone)]
pub(super) enum Symbol {
    Define(Rc<[Node]>),
    Constant(Word),
    Variable(Variable),
    /// An index into the image's bindings.
    Procedure(usize),
    /// A procedure of another text, as an index into the image's imports.
    Imported(usize),
    /// A name that is declared but has no value here, with the error for using it.
    Unavailable(Rc<str>),
}

impl Symbols {
    pub fn new() -> Self {
        let constants = [("TRUE", 1), ("FALSE", 0), ("NULL", 0)];
        let meanings = constants.map(|(name, word)| (name.into(), Symbol::Constant(word)));
        Self {
            meanings: meanings.into_iter().collect(),
            exported: FxHashSet::default(),
            undo: Vec::new(),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.meanings.keys().map(|name| &**name)
    }

    /// Takes in the names of a file that was compiled on its own.
    pub fn absorb(&mut self, file: Self) {
        for (name, symbol) in file.meanings {
            let is_hidden = match symbol {
                Symbol::Imported(_) => self.has(&name),
                _ => self.exported.contains(&name) && !file.exported.contains(&name),
            };
            if !is_hidden {
                self.meanings.insert(name, symbol);
            }
        }
        self.exported.extend(file.exported);
    }

    /// Gives each import the meaning that its name, or its script and entry, now have.
    pub fn link(&mut self, image: &mut Image) {
        for import in &image.imports {
            if let Some(implicit) = import.variable {
                self.meanings.entry(import.name.clone()).or_insert(Symbol::Variable(implicit));
            }
        }
        for import in &mut image.imports {
            let exported = import.export.and_then(|entry| image.exports.get(&entry));
            (import.variable, import.procedure) = match (exported, self.get(&import.name)) {
                (Some(&binding), _) | (_, Some(&Symbol::Procedure(binding))) => {
                    (None, Some(Target::Binding(binding)))
                }
                (_, Some(&Symbol::Variable(variable))) => (Some(variable), None),
                _ => (None, Target::built_in(&import.name)),
            };
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Symbol> {
        self.meanings.get(name)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.meanings.contains_key(name)
    }

    pub(super) fn set(&mut self, name: &Rc<str>, symbol: Symbol) {
        self.undo.push((name.clone(), self.meanings.insert(name.clone(), symbol)));
    }

    /// Declares a name whose value depends on something that is not there.
    pub(super) fn set_unavailable(&mut self, name: &Rc<str>, cause: &str) {
        self.set(name, Symbol::Unavailable(format!("`{name}` has no value here: {cause}").into()));
    }

    pub(super) fn export(&mut self, name: &Rc<str>) {
        self.exported.insert(name.clone());
    }

    /// Keeps or takes back all changes since the last call.
    pub(super) fn settle(&mut self, keep: bool) {
        for (name, old) in self.undo.drain(..).rev().filter(|_| !keep) {
            match old {
                Some(symbol) => self.meanings.insert(name, symbol),
                None => self.meanings.remove(&name),
            };
        }
    }
}
