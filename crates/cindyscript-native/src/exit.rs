//! How to rebuild the interpreter's stack where code leaves.
#![allow(unsafe_code)]

use std::cell::Cell;

use crate::kinds::{Grid, Shape};
use crate::layout::{Tags, Words};

/// Where and why code has left.
#[derive(Debug, Clone, Copy)]
pub struct Departure {
    /// The step to go on with.
    pub step: usize,
    /// The step whose guard failed, or none if the loop has merely ended.
    pub blamed: Option<usize>,
}

/// What `blamed` is if nothing is.
pub(crate) const BLAMELESS: usize = usize::MAX;

/// Where a value of the stack is. Words are *spilled* in order, after the values of the frame.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Saved {
    /// At its position in the frame.
    Stored,
    /// These words, which own nothing.
    Constant(Words),
    /// Two spilled words that own nothing.
    Lent,
    /// A spilled word for each part.
    Parts(Shape),
    /// A spilled word that is zero for `___`, and then the parts.
    Optional(Shape),
    /// The same list as at this lower position.
    Twin(usize),
}

pub(crate) struct Exit {
    pub step: usize,
    pub stack: Vec<Saved>,
    /// How many values of the frame come before the spilled words.
    pub spill: usize,
    /// Set as the code leaves.
    pub blamed: Cell<usize>,
}

impl Exit {
    pub fn height(&self) -> usize {
        self.stack.len()
    }

    pub fn departure(&self) -> Departure {
        Departure { step: self.step, blamed: Some(self.blamed.get()).filter(|b| *b != BLAMELESS) }
    }

    /// # Safety
    ///
    /// `V` has the layout of [`Words`]. `frame` is as this exit describes it, and gives its values.
    /// `stack` has room for them all. The two may be the same.
    pub unsafe fn rebuild<V: Default + Clone>(
        &self,
        frame: *mut V,
        stack: *mut V,
        pack: fn(Grid, &[f64]) -> V,
    ) {
        let mut spilled = frame.wrapping_add(self.spill).cast::<u64>();
        let mut next = |count: usize| {
            let words = spilled;
            spilled = spilled.wrapping_add(count);
            words
        };
        // SAFETY: the caller's promise. Words that own nothing are cloned and never dropped.
        unsafe {
            let copy = |words: Words| (*std::ptr::from_ref(&words).cast::<V>()).clone();
            let make = |shape, parts: *mut u64| {
                let (payload, tag) = match shape {
                    Shape::Undefined => (0, Tags::UNDEFINED),
                    Shape::Boolean => (0, Tags::FALSE + u64::from(parts.cast::<u8>().read())),
                    Shape::Real => (parts.read(), Tags::REAL),
                    Shape::Angle => (parts.read(), Tags::ANGLE),
                    Shape::Complex => (parts.read(), parts.add(1).read().min(Tags::ANGLE - 1)),
                    Shape::Grid(grid) => {
                        return pack(grid, std::slice::from_raw_parts(parts.cast(), grid.size()));
                    }
                };
                copy(Words { payload, tag })
            };
            for (position, saved) in self.stack.iter().enumerate() {
                stack.add(position).write(match *saved {
                    Saved::Stored => frame.add(position).read(),
                    Saved::Constant(words) => copy(words),
                    Saved::Lent => copy(next(2).cast::<Words>().read()),
                    Saved::Parts(shape) => make(shape, next(shape.parts())),
                    Saved::Optional(shape) => {
                        match (next(1).cast::<u8>().read(), next(shape.parts())) {
                            (0, _) => V::default(),
                            (_, parts) => make(shape, parts),
                        }
                    }
                    Saved::Twin(lower) => (*stack.add(lower)).clone(),
                });
            }
        }
    }
}
