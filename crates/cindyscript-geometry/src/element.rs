use crate::state::State;
use crate::{Appearance, Kind, Shape};

/// The handle of an element in its [`Construction`](crate::Construction). Handles sort in the
/// order of creation, and one stays valid after its element is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(crate) u32);

/// A named point, line, conic or other part of a construction.
#[derive(Clone, Debug)]
pub struct Element {
    pub(crate) name: String,
    pub(crate) type_name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) is_movable: bool,
    pub(crate) inputs: Vec<Id>,
    /// The elements that have this one as an input.
    pub(crate) users: Vec<Id>,
    pub(crate) state: State,
    pub(crate) appearance: Box<Appearance>,
    /// Whether it was hidden together with its dependants.
    pub(crate) suppressed: bool,
    pub(crate) showing: bool,
    pub(crate) removed: bool,
}

impl Id {
    /// A small number that no other element of the construction has.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Element {
    /// The name, which is unique in the construction.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of the type, after aliases and shorthands are resolved.
    pub fn type_name(&self) -> &'static str {
        self.type_name
    }

    /// The sort of its shape.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The elements that it is defined from.
    pub fn inputs(&self) -> &[Id] {
        &self.inputs
    }

    /// Where it is now.
    pub fn shape(&self) -> &Shape {
        &self.state.shape
    }

    /// How it looks.
    pub fn appearance(&self) -> &Appearance {
        &self.appearance
    }

    /// Whether it is free or half-free.
    pub fn is_movable(&self) -> bool {
        self.is_movable
    }

    /// False if it, or something that it depends on, is hidden or is a meet beyond a segment's end.
    pub fn is_showing(&self) -> bool {
        self.showing
    }
}
