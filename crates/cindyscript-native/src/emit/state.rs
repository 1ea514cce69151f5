//! What the compiler knows of the stack and of the variables at some point of the code.

use cranelift_codegen::ir::Value;

use crate::kinds::{Kinds, Shape};

#[derive(Clone, Default)]
pub(super) struct State {
    pub stack: Vec<Entry>,
    /// What some cells hold, by address. Cells are always up to date, so forgetting is safe.
    pub cells: Vec<(usize, Typed)>,
    pub facts: Vec<Fact>,
}

/// What has been tested or computed on every way here, and need not be again.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fact {
    /// The value with this payload is an object, and of this kind if that is known.
    Object(Value, Option<u64>),
    /// The dictionary has the key in the entry at this offset from that address. Any call may end that.
    Entry { record: Value, key: u64, first: Value, offset: i32 },
    /// A function of two reals has this result.
    Result { function: usize, arguments: [Value; 2], result: Value },
}

#[derive(Clone, PartialEq)]
pub(super) enum Entry {
    Typed(Typed),
    Lent(Loan),
    /// At its position in the frame, which owns it. It has been seen to be of these kinds.
    Stored(Kinds),
}

/// A value in registers.
#[derive(Clone, PartialEq)]
pub(super) struct Typed {
    pub shape: Shape,
    pub parts: Vec<Value>,
    /// If this is false, the value is `___` instead.
    pub is_present: Option<Value>,
    /// Grids with one identity are *twins*: they stand for one list, which user data can tell.
    pub identity: u32,
}

/// Any value, which is not counted. It must be stored before its owner changes.
#[derive(Clone, PartialEq)]
pub(super) struct Loan {
    pub payload: Value,
    pub tag: Value,
    pub owner: Owner,
    pub seen: Kinds,
    /// Its numbers, if they are at hand.
    pub numbers: Option<Typed>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Program,
    Frame(usize),
    Cell(usize),
}

impl Typed {
    pub fn new(shape: Shape, parts: &[Value]) -> Self {
        Self { shape, parts: parts.to_vec(), is_present: None, identity: 0 }
    }

    pub fn real(x: Value) -> Self {
        Self::new(Shape::Real, &[x])
    }

    pub fn boolean(truth: Value) -> Self {
        Self::new(Shape::Boolean, &[truth])
    }

    pub fn undefined() -> Self {
        Self::new(Shape::Undefined, &[])
    }

    pub fn is_grid(&self) -> bool {
        matches!(self.shape, Shape::Grid(_))
    }
}

impl Entry {
    pub fn seen(&self) -> Kinds {
        match self {
            Self::Lent(Loan { seen, .. }) | Self::Stored(seen) => *seen,
            Self::Typed(typed) => {
                let absent = typed.is_present.map_or(Kinds::NONE, |_| Kinds::UNDEFINED);
                typed.shape.kinds() | absent
            }
        }
    }

    fn identity(&self) -> Option<u32> {
        match self {
            Self::Typed(typed) if typed.is_grid() => Some(typed.identity),
            _ => None,
        }
    }
}

impl State {
    pub fn cell(&self, address: usize) -> Option<&Typed> {
        self.cells.iter().find(|(known, _)| *known == address).map(|(_, typed)| typed)
    }

    pub fn forget_entries(&mut self) {
        self.facts.retain(|fact| !matches!(fact, Fact::Entry { .. }));
    }

    pub fn learn(&mut self, address: usize, content: Option<Typed>) {
        self.cells.retain(|(known, _)| *known != address);
        self.cells.extend(content.filter(|typed| typed.is_present.is_none()).map(|t| (address, t)));
    }
}

/// The other positions that have the same grid.
pub(super) fn twins(stack: &[Entry], position: usize) -> Vec<usize> {
    let Some(identity) = stack[position].identity() else { return Vec::new() };
    let is_twin = |other: &usize| *other != position && stack[*other].identity() == Some(identity);
    (0..stack.len()).filter(is_twin).collect()
}

/// The shape that holds all of these kinds without an object.
pub(super) fn scalar_shape(seen: Kinds) -> Option<Shape> {
    [Shape::Real, Shape::Complex, Shape::Boolean, Shape::Angle, Shape::Undefined]
        .into_iter()
        .find(|&shape| seen.are(shape.kinds()))
}
