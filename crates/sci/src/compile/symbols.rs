//! What the names of a program stand for, and what to say about one that stands for nothing.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Compiled, Compiler, builtin_names};
use crate::code::Variable;
use crate::operator::Word;
use crate::syntax::Node;
use crate::{Error, Span};

pub(crate) struct Symbols {
    meanings: FxHashMap<Rc<str>, Symbol>,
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
}

const OBJECT_WORDS: &str =
    "class classdef instance method methods properties selectors send self super extern";

const KERNEL_CALLS: &str = "Abs AddAfter AddToEnd AddToFront AddToPic Animate BaseSetter CanBeHere \
    CelHigh CelWide Clone CosDiv CosMult DeleteKey Display DisposeClone DisposeList DisposeScript \
    DisposeWindow DoAvoider DoBresen DoSound DrawCel DrawControl DrawMenuBar DrawPic DrawStatus \
    EditControl EmptyList FClose FGets FOpen FPuts FileIO FindKey FirstNode Format GameIsRestarting \
    GetAngle GetDistance GetEvent GetFarText GetPort GetTime GlobalToLocal Graph HaveMouse \
    InitBresen IsObject LastNode Load LocalToGlobal Memory MemoryInfo NewList NewNode NewWindow \
    NextNode NodeValue NumCels NumLoops OnControl Palette Parse PrevNode Random ReadNumber \
    RespondsTo RestartGame RestoreGame Said SaveGame ScriptID SetCursor SetPort ShakeScreen SinDiv \
    SinMult Sqrt StrAt StrCat StrCmp StrCpy StrEnd StrLen TextSize UnLoad Wait";

impl Symbols {
    pub fn new() -> Self {
        let meanings =
            [("TRUE".into(), Symbol::Constant(1)), ("FALSE".into(), Symbol::Constant(0))];
        Self { meanings: meanings.into_iter().collect(), undo: Vec::new() }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.meanings.keys().map(|name| &**name)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Symbol> {
        self.meanings.get(name)
    }

    pub(super) fn set(&mut self, name: &Rc<str>, symbol: Symbol) {
        self.undo.push((name.clone(), self.meanings.insert(name.clone(), symbol)));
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

impl Compiler<'_> {
    pub(super) fn variable_named(&self, name: &str) -> Option<Variable> {
        let in_frame = self.frame.as_ref().and_then(|frame| frame.variables.get(name));
        match (in_frame, self.symbols.get(name)) {
            (Some(variable), _) | (None, Some(Symbol::Variable(variable))) => Some(*variable),
            _ => None,
        }
    }

    /// Explains why `name` is not the `wanted` kind of thing.
    pub(super) fn misused(&self, name: &str, wanted: &str, span: Span) -> Error {
        let listed = |words: &str| words.split(' ').any(|word| word == name);
        let message = match name {
            _ if self.variable_named(name).is_some() || self.symbols.get(name).is_some() => {
                format!("`{name}` is not a {wanted}")
            }
            "else" | "&rest" | "&tmp" => format!("`{name}` is out of place here"),
            "argc" => "`argc` has no meaning outside a procedure".to_owned(),
            _ if is_reserved(name) => format!("`{name}` must come first in its parentheses"),
            _ if listed(KERNEL_CALLS) => {
                format!("`{name}` is a kernel call, which belongs to the game engine")
            }
            _ if listed(OBJECT_WORDS) || is_selector(name) => return needs_engine(name, span),
            _ if name.starts_with('@') => {
                format!(
                    "`{name}` is an address for a kernel call, which belongs to the game engine"
                )
            }
            _ => {
                let help = self.nearest(name).map(|near| format!("did you mean `{near}`?"));
                return Error { help, ..Error::compile(span, format!("unknown name `{name}`")) };
            }
        };
        Error::compile(span, message)
    }

    fn nearest(&self, name: &str) -> Option<String> {
        let in_frame = self.frame.iter().flat_map(|frame| frame.variables.keys().map(|key| &**key));
        let mut known: Vec<&str> = in_frame.chain(self.symbols.names()).collect();
        builtin_names().for_each(|builtin| known.push(builtin));
        let (lower, reach) = (name.to_lowercase(), name.len() / 3);
        let close =
            known.into_iter().filter(|it| it.len() < 64 && it.len().abs_diff(name.len()) < 4);
        let best = close.map(|it| (strsim::osa_distance(&lower, &it.to_lowercase()), it)).min();
        best.filter(|&(distance, _)| distance <= reach).map(|(_, near)| near.to_owned())
    }
}

/// The name that a declaration introduces.
pub(super) fn new_name(node: &Node) -> Compiled<&Rc<str>> {
    match node.name() {
        Some(name) if is_reserved(name) => {
            Err(Error::compile(node.span, format!("`{name}` is a reserved word")))
        }
        Some(name) => Ok(name),
        None => Err(Error::compile(node.span, "expected a name")),
    }
}

/// `(object selector: …)` sends a message, and `#selector` names one.
pub(super) fn is_selector(name: &str) -> bool {
    name.ends_with([':', '?']) || name.starts_with('#')
}

pub(super) fn needs_engine(name: &str, span: Span) -> Error {
    Error::compile(
        span,
        format!("`{name}` needs classes and objects, which belong to the game engine"),
    )
}

fn is_reserved(name: &str) -> bool {
    matches!(name, "else" | "argc" | "&rest" | "&tmp") || builtin_names().any(|word| word == name)
}
