//! Lists.

use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::rc::Rc;

use cindyscript_math::Complex;
use smallvec::SmallVec;

use super::{Record, Value};
use crate::limits;

/// Coordinates are most of what scripts compute with, so three items need no second allocation.
pub(crate) type Items = SmallVec<[Value; 3]>;

#[derive(Clone, Default)]
pub(crate) struct List {
    pub(crate) items: Items,
    pub(crate) usage: Option<Usage>,
    /// What `list:"key" = …` attached.
    pub(crate) user_data: Option<Rc<Record>>,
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
        Self { items, usage: None, user_data: None }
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
        if self.user_data.is_some() {
            self.user_data = None;
        }
        &mut self.items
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
