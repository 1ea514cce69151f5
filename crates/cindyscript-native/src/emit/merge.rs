//! Where paths meet: how each value is held from there on.

use cranelift_codegen::ir::types::{F64, I8};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::builder::Emitter;
use super::state::{Entry, State, Typed, twins};
use crate::kinds::{Kinds, Shape};

/// The forms that fit all the paths seen so far. They only ever get more general.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Plan {
    stack: Vec<Form>,
    /// A cell that is not listed is `Same`.
    cells: Vec<(usize, Form)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// As on the first path.
    Same,
    /// In parameters of the block.
    Parts { shape: Shape, is_optional: bool },
    /// In memory.
    Stored(Kinds),
}

impl Plan {
    /// Makes room for `other`, a path that meets `first`.
    pub fn admit(&mut self, first: &State, other: &State) {
        self.stack.resize(first.stack.len(), Form::Same);
        for (form, (a, b)) in self.stack.iter_mut().zip(first.stack.iter().zip(&other.stack)) {
            if *form != Form::Same || a != b {
                *form = form.with(a).with(b);
            }
        }
        for (address, a) in &first.cells {
            let (form, b) = (self.cell(*address), other.cell(*address));
            let wider = match b {
                Some(b) if form == Form::Same && a == b => continue,
                Some(b) if !a.is_grid() => form.with_typed(a).with_typed(b),
                _ => Form::Stored(Kinds::NONE),
            };
            let wider = if let Form::Parts { is_optional: false, .. } = wider {
                wider
            } else {
                Form::Stored(Kinds::NONE)
            };
            match self.cells.iter_mut().find(|(known, _)| known == address) {
                Some((_, form)) => *form = wider,
                None => self.cells.push((*address, wider)),
            }
        }
    }

    /// Parameters cannot show that two grids are one list, so those go to memory.
    pub fn keep_twins<'a>(&mut self, paths: impl Iterator<Item = &'a State> + Clone) {
        loop {
            let before = self.stack.clone();
            for stack in paths.clone().map(|path| &path.stack) {
                for position in (0..stack.len()).filter(|position| before[*position] != Form::Same)
                {
                    for twin in twins(stack, position) {
                        for index in [twin, position] {
                            self.stack[index] =
                                Form::Stored(self.stack[index].seen() | stack[index].seen());
                        }
                    }
                }
            }
            if self.stack == before {
                return;
            }
        }
    }

    /// Whether code for one serves the other.
    pub fn is_like(&self, other: &Self) -> bool {
        let alike =
            |(a, b): (&Form, &Form)| a == b || matches!((a, b), (Form::Stored(_), Form::Stored(_)));
        self.cells == other.cells && self.stack.iter().zip(&other.stack).all(alike)
    }

    fn cell(&self, address: usize) -> Form {
        self.cells.iter().find(|(known, _)| *known == address).map_or(Form::Same, |entry| entry.1)
    }
}

impl Form {
    fn with(self, entry: &Entry) -> Self {
        match entry {
            Entry::Typed(typed) => self.with_typed(typed),
            _ => Self::Stored(self.seen() | entry.seen()),
        }
    }

    fn with_typed(self, typed: &Typed) -> Self {
        let (other, is_absent) = (typed.shape, typed.is_present.is_some());
        let stored = Self::Stored(self.seen() | Entry::Typed(typed.clone()).seen());
        let (shape, is_optional) = match self {
            Self::Stored(_) => return stored,
            Self::Same => (other, false),
            Self::Parts { shape, is_optional } => match (shape, other) {
                _ if shape == other => (shape, is_optional),
                (Shape::Undefined, shape) | (shape, Shape::Undefined) => (shape, true),
                (Shape::Real, Shape::Complex) | (Shape::Complex, Shape::Real) => {
                    (Shape::Complex, is_optional)
                }
                _ => return stored,
            },
        };
        Self::Parts { shape, is_optional: is_optional || is_absent }
    }

    fn seen(self) -> Kinds {
        match self {
            Self::Same => Kinds::NONE,
            Self::Parts { shape, is_optional } => {
                let absent = if is_optional { Kinds::UNDEFINED } else { Kinds::NONE };
                Entry::Typed(Typed::new(shape, &[])).seen() | absent
            }
            Self::Stored(seen) => seen,
        }
    }
}

impl Emitter<'_> {
    /// Ends the current path in `block`, which has the parameters of `plan` for the path `first`.
    pub(super) fn conform(&mut self, plan: &Plan, first: &State, block: Block) {
        for (position, form) in plan.stack.iter().enumerate() {
            if let Form::Stored(_) = form {
                self.put_in_frame(position);
            }
        }
        let mut arguments = Vec::new();
        for (position, form) in plan.stack.iter().enumerate() {
            if let Entry::Typed(typed) = self.state.stack[position].clone() {
                self.convert(&typed, *form, &mut arguments);
            }
        }
        for (address, _) in &first.cells {
            if let Some(typed) = self.state.cell(*address).cloned() {
                self.convert(&typed, plan.cell(*address), &mut arguments);
            }
        }
        self.jump(block, &arguments);
    }

    /// Gives `block` its parameters, and returns the state in it.
    pub(super) fn meeting(&mut self, plan: &Plan, first: &State, block: Block) -> State {
        let mut state = State { facts: first.facts.clone(), ..State::default() };
        state.forget_entries();
        for (entry, form) in first.stack.iter().zip(&plan.stack) {
            state.stack.push(match *form {
                Form::Same => entry.clone(),
                Form::Parts { shape, is_optional } => {
                    Entry::Typed(self.parameters(block, shape, is_optional))
                }
                Form::Stored(seen) => Entry::Stored(seen),
            });
        }
        for (address, typed) in &first.cells {
            match plan.cell(*address) {
                Form::Same => state.cells.push((*address, typed.clone())),
                Form::Parts { shape, .. } => {
                    state.cells.push((*address, self.parameters(block, shape, false)))
                }
                Form::Stored(_) => {}
            }
        }
        state
    }

    fn parameters(&mut self, block: Block, shape: Shape, is_optional: bool) -> Typed {
        let is_present = is_optional.then(|| self.b.append_block_param(block, I8));
        let kind = if shape == Shape::Boolean { I8 } else { F64 };
        let parts = (0..shape.parts()).map(|_| self.b.append_block_param(block, kind)).collect();
        self.identities += 1;
        Typed { shape, parts, is_present, identity: self.identities }
    }

    fn convert(&mut self, typed: &Typed, form: Form, arguments: &mut Vec<Value>) {
        let Form::Parts { shape, is_optional } = form else { return };
        if is_optional {
            let is_there = i64::from(typed.shape != Shape::Undefined);
            arguments.push(typed.is_present.unwrap_or_else(|| self.b.ins().iconst(I8, is_there)));
        }
        arguments.extend(&typed.parts);
        for _ in typed.parts.len()..shape.parts() {
            let is_truth = shape == Shape::Boolean;
            arguments.push(if is_truth { self.b.ins().iconst(I8, 0) } else { self.float(0.0) });
        }
    }
}
