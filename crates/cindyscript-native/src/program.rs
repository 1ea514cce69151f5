//! Programs for a stack machine, with what was seen while they ran.
//!
//! The stack also holds the parameters, regional variables and run variables. Called functions are
//! inlined unless they recurse. Jumps go forward, except to the [`Op::Header`] of a loop.

use std::cell::Cell;
use std::rc::Rc;

use crate::kernel::Kernel;
use crate::kinds::Kinds;
use crate::layout::Words;
use crate::routine::Link;

/// A loop, a function or an expression.
#[derive(Default)]
pub struct Program {
    /// The last one is [`Op::Return`].
    pub steps: Vec<Step>,
    /// The greatest height of the stack.
    pub height: usize,
    /// The address of the strings of one character, by their code up to 255.
    pub characters: usize,
}

/// An instruction, and its profile.
pub struct Step {
    /// What it does.
    pub op: Op,
    /// Where it stands.
    pub scope: Rc<Scope>,
    /// What performs it without its scope and its variable. Unless it opens, an [`Op::Apply`] or an
    /// [`Op::Update`] has one, and an [`Op::StoreItem`] has one for dictionaries.
    pub routine: Option<Link>,
    /// Other ways to its result.
    pub kernels: &'static [Kernel],
    /// For a field, which entry of its dictionary that last was.
    pub entry: Cell<usize>,
    /// Whether it has run.
    pub is_reached: Cell<bool>,
    /// What it has pushed, or for [`Op::Store`] what it has replaced.
    pub seen: Cell<Kinds>,
    /// Whether it has needed its scope, to warn or to run other code.
    pub has_opened: Cell<bool>,
    /// Whether its guards fail for a reason that the profile does not show.
    pub is_stubborn: Cell<bool>,
}

/// What other code must find if a step runs it. Until then, no variable's cell is touched.
#[derive(Default)]
pub struct Scope {
    /// The position on the stack of each bound variable, with the address of its cell.
    pub bindings: Vec<(usize, usize)>,
    /// The inlined calls, from the outermost, as the machine notes them.
    pub calls: Vec<u64>,
}

/// Where a variable is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// At this position of the stack.
    Local(usize),
    /// In the cell at this address.
    Cell(usize),
}

/// An instruction. A loop over a [`Source`] keeps four values from its `base` on: the list or the
/// first number, the step, the count, and how many rounds have begun.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Op {
    /// Pushes a value that outlives the program.
    Constant(Words),
    /// The same for the address of a string, with the one unit that it has.
    Character(u64, u16),
    /// Pushes the value of a variable.
    Load(Place),
    /// Pushes the value at this position, whatever it is.
    Copy(usize),
    /// Pops a value into a variable.
    Store(Place),
    /// Applies an operation to so many values, for a result that goes into the variable. If that holds
    /// the first, it lets go, so that the operation can work in place.
    Update(Operation, Place, usize),
    /// Pops a value, what the variable held, and so many indices, and stores the value there.
    StoreItem(Place, usize),
    Pop,
    /// Drops so many values below the top.
    Slide(usize),
    /// Replaces so many values by the result.
    Apply(Operation, usize),
    /// Replaces the arguments by the result. `entry` is the address of the word that has the address of
    /// the function's code, or zero.
    Call {
        arity: usize,
        entry: usize,
    },
    /// If a function has been redefined, the runtime gives the result and it goes on at `end`. Code never
    /// gets here in that case.
    Assume {
        end: usize,
    },
    /// If the top fails the test, the runtime replaces it by the result and it goes on at `end`.
    Unless {
        test: Test,
        end: usize,
    },
    /// Pops a Boolean, and jumps if it is false.
    Branch {
        otherwise: usize,
    },
    Jump(usize),
    /// Replaces a count, two bounds or a list by the four values of a loop. Bounds that are no numbers
    /// give `___` at `end`.
    Begin {
        source: Source,
        end: usize,
    },
    /// The start of each round of a loop whose steps go up to `end`.
    Header {
        end: usize,
    },
    /// Begins a round, or else jumps.
    Next {
        base: usize,
        end: usize,
    },
    /// Pushes the item of this round.
    Item {
        source: Source,
        base: usize,
    },
    /// Ends with the top as the result.
    Return,
}

/// What a loop runs over.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Source {
    Count,
    Range,
    List,
}

/// What [`Op::Unless`] asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Test {
    Boolean,
    Real,
    /// Any number that needs no object.
    Number,
    List,
    Text,
    NoText,
}

/// The comparison operators.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

/// The operations that code knows a quick way for. Most are named as operators or builtins are.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power(extern "C" fn(f64, f64) -> f64),
    Modulo,
    Negate,
    Root,
    Norm,
    Distance,
    Floor,
    Ceil,
    Round,
    Re,
    Im,
    Conjugate,
    Degrees,
    Max,
    Min,
    Complex,
    Gauss,
    /// A function of one or two real numbers. `function` gives NaN where the result is not real.
    Real {
        function: extern "C" fn(f64, f64) -> f64,
        gives_angle: bool,
    },
    Compare(Comparison),
    And,
    Or,
    Not,
    IsUndefined,
    IsTrue,
    Is(Test),
    /// Whether `(x - offset) * factor` is a whole number.
    IsWhole {
        offset: f64,
        factor: f64,
    },
    Transpose,
    /// Whether `while` goes on.
    GoesOn,
    List,
    Length,
    Take,
    Append,
    /// The operand, or its text if what it prints as could change.
    Printable,
    /// `object.name`. `key` is the address of the name as a string, and `axis` its offset in a pair.
    Field {
        key: u64,
        axis: Option<usize>,
    },
    /// `object.name = value`, of the value and the object.
    StoreField {
        key: u64,
    },
    /// Of the total, a term, the number of the round and the count.
    Sum,
    /// As `Sum`.
    Product,
    /// Of the total and the count, for which this stands in if that is zero.
    Total(f64),
    /// Of a list that nothing else holds, and an item.
    Collect,
    /// Anything else. It changes nothing that exists, unless it opens its scope.
    Other,
}

impl Step {
    /// A step that has not run yet.
    pub fn new(op: Op, scope: Rc<Scope>) -> Self {
        let (routine, kernels, entry, is_reached, seen, has_opened, is_stubborn) =
            Default::default();
        Self { op, scope, routine, kernels, entry, is_reached, seen, has_opened, is_stubborn }
    }
}

impl Op {
    /// How many values the runtime takes from the stack when it performs this.
    pub fn operands(self) -> usize {
        match self {
            Self::Apply(_, arity) | Self::Update(.., arity) | Self::Call { arity, .. } => arity,
            Self::StoreItem(_, indices) => indices + 2,
            Self::Unless { .. } => 1,
            _ => 0,
        }
    }
}
