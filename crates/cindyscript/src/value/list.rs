//! Lists.

use std::cell::OnceCell;
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::rc::Rc;

use cindyscript_math::Complex;
use smallvec::SmallVec;

use super::Value;
use super::user_data::Label;
use crate::limits;

/// Coordinates are most of what scripts compute with, so three items need no second allocation.
pub(crate) type Items = SmallVec<[Value; 3]>;

#[derive(Default)]
pub(crate) struct List {
    pub(crate) items: Items,
    pub(crate) usage: Option<Usage>,
    /// Whether it stands for a literal, each evaluation of which counts as a new list.
    pub(crate) is_literal: bool,
    /// Only a list that has user data, or was stored as such, has one.
    pub(super) label: OnceCell<Rc<Label>>,
}

/// What a list of coordinates stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Point,
    Line,
}

impl List {
    #[inline(always)]
    pub(crate) fn new(items: Items) -> Self {
        Self { items, usage: None, is_literal: false, label: OnceCell::new() }
    }

    /// Coordinates that stand for a point or a line.
    #[inline]
    pub(crate) fn coordinates<const N: usize>(numbers: [Complex; N], usage: Option<Usage>) -> Self {
        let mut list = Self::from(numbers.map(Value::number));
        list.usage = usage;
        list
    }

    /// The items, if they need no allocation of their own. Those are quicker to reach.
    #[inline(always)]
    pub(crate) fn short(&self) -> Option<&[Value]> {
        (!self.items.spilled()).then(|| &self.items[..])
    }

    /// The items, to make a new list of them in place. What was attached to the old one goes.
    #[inline(always)]
    pub(crate) fn recycle(&mut self) -> &mut Items {
        self.usage = None;
        if !self.is_plain() {
            self.label.take();
        }
        &mut self.items
    }

    /// Whether user data plays no part in a change to it.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.label.get().is_none()
    }

    /// The items, if they are exactly `N` numbers.
    #[inline]
    pub(crate) fn numbers<const N: usize>(&self) -> Option<[Complex; N]> {
        let items: &[Value; N] = self[..].try_into().ok()?;
        let mut numbers = [Complex::ZERO; N];
        for (number, item) in numbers.iter_mut().zip(items) {
            *number = item.as_number()?;
        }
        Some(numbers)
    }

    /// The homogeneous coordinates, if the items are two or three numbers.
    #[inline]
    pub(crate) fn homogeneous(&self) -> Option<[Complex; 3]> {
        self.numbers().or_else(|| self.numbers().map(|[x, y]| [x, y, Complex::ONE]))
    }

    #[inline]
    pub(crate) fn is_number_vector(&self) -> bool {
        self.iter().all(|item| item.as_number().is_some())
    }

    /// The length of the rows, if there is a row and all items are lists of that length.
    #[inline]
    pub(crate) fn column_count(&self) -> Option<usize> {
        let count = self.first()?.items()?.len();
        self.iter().all(|row| row.items().is_some_and(|row| row.len() == count)).then_some(count)
    }

    /// The items that are lists.
    #[inline]
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Value]> + Clone {
        self.iter().map(|row| row.items().unwrap_or_default())
    }
}

impl<const N: usize> From<[Value; N]> for List {
    #[inline(always)]
    fn from(items: [Value; N]) -> Self {
        if N > 3 {
            return Self::new(Items::from_vec(items.into()));
        }
        let mut items = ManuallyDrop::new(items);
        let mut take = |index: usize| items.get_mut(index).map(mem::take).unwrap_or_default();
        Self::new(Items::from_buf_and_len([take(0), take(1), take(2)], N))
    }
}

impl Clone for List {
    #[inline]
    fn clone(&self) -> Self {
        let (items, label) = (self.items.clone(), self.label.clone());
        Self { items, usage: self.usage, is_literal: false, label }
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl Drop for List {
    #[inline]
    fn drop(&mut self) {
        if self.iter().any(Value::is_object) {
            limits::with_stack(|| self.items.clear());
        }
    }
}
