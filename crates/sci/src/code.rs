//! What the compiler makes and the machine runs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::operator::{Operator, Word, unsigned};
use crate::{Error, Span};

/// The code and the data of all texts so far.
#[derive(Default)]
pub(crate) struct Image {
    pub ops: Vec<Op>,
    /// The place of each op.
    pub spans: Vec<Span>,
    /// The globals, once there are any, and the variables of each `local` form.
    pub blocks: Vec<Vec<Word>>,
    /// The length of all blocks together.
    pub static_words: usize,
    pub global_block: Option<usize>,
    pub procedures: Vec<Procedure>,
    /// For each procedure name, which of the `procedures` it stands for at present.
    pub bindings: Vec<(Rc<str>, Option<usize>)>,
    pub imports: Vec<Import>,
    /// The binding of each public procedure, by the number of its script and of its entry.
    pub exports: FxHashMap<(Word, Word), usize>,
    pub strings: Strings,
}

/// A name that its text uses, and that another text may define.
pub(crate) struct Import {
    pub name: Rc<str>,
    /// The script and the entry, from an `extern`.
    pub export: Option<(Word, Word)>,
    /// The error for using it while it has no meaning.
    pub missing: String,
    pub variable: Option<Variable>,
    pub procedure: Option<Target>,
}

/// An instruction. Each leaves its result in the accumulator.
pub(crate) enum Op {
    Constant(Word),
    Load(Variable),
    Store(Variable),
    /// The index is in the accumulator.
    LoadAt(Variable),
    /// The index is popped.
    StoreAt(Variable),
    Push,
    /// Pushes the right operand of the latest `Binary`, which a chain of comparisons uses twice.
    PushOperand,
    Drop(usize),
    Unary(&'static Operator),
    /// The left operand is popped.
    Binary(&'static Operator),
    /// Compares the accumulator with the subject of a `switch`, which stays on the stack.
    Case,
    /// Stands for what cannot run here, such as a send.
    Fail(Box<Error>),
    Jump(usize),
    JumpIf(usize),
    JumpUnless(usize),
    Call(Box<Call>),
    Return,
    /// Gives a declared variable its first value, and leaves the accumulator alone.
    Initialize {
        block: usize,
        offset: usize,
        words: Box<[Word]>,
    },
    /// A `procedure` form takes effect.
    Bind {
        binding: usize,
        procedure: usize,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Variable {
    Static {
        block: usize,
        offset: usize,
    },
    /// Counted from `argc`, which comes first in a frame.
    Parameter(usize),
    Temporary(usize),
    Imported(usize),
}

pub(crate) struct Call {
    pub target: Target,
    /// The arguments on the stack.
    pub pushed: usize,
    /// For each `&rest`, how many pushed arguments precede it, and its first parameter.
    pub rests: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Target {
    Binding(usize),
    Imported(usize),
    Prints,
    Printf,
}

impl Target {
    /// The procedures that a program has unless it defines its own.
    pub const BUILT_IN: [(&str, Self); 2] = [("Prints", Self::Prints), ("Printf", Self::Printf)];

    pub fn built_in(name: &str) -> Option<Self> {
        Self::BUILT_IN.iter().find(|(known, _)| *known == name).map(|&(_, target)| target)
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Procedure {
    pub entry: usize,
    pub parameters: usize,
    pub temporaries: usize,
}

/// As a word, a string is its number in this table, much as it was an address in the original.
#[derive(Default)]
pub(crate) struct Strings {
    texts: Vec<Rc<str>>,
    words: FxHashMap<Rc<str>, Word>,
}

impl Strings {
    /// Above the numbers that a program is likely to pass for a string by mistake.
    const FIRST: usize = 0x1000;

    /// `None` if no word is left.
    pub fn intern(&mut self, text: &Rc<str>) -> Option<Word> {
        if let Some(&word) = self.words.get(text) {
            return Some(word);
        }
        let word = u16::try_from(Self::FIRST + self.texts.len()).ok()?.cast_signed();
        self.texts.push(text.clone());
        self.words.insert(text.clone(), word);
        Some(word)
    }

    pub fn get(&self, word: Word) -> Option<&str> {
        Some(self.texts.get((unsigned(word) as usize).checked_sub(Self::FIRST)?)?)
    }
}
