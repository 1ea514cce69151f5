//! What the layers above keep in the machine, which knows it only by its type.
//!
//! Invariant: each value is filed under its own type. Drawing looks its state up several times for each
//! figure, so that is not asked of the value again.
#![allow(unsafe_code)]

use std::any::{Any, TypeId};

/// At most one value of each type. There are few, and those that came first are found first.
#[derive(Default)]
pub(crate) struct Extensions(Vec<(TypeId, Box<dyn Any>)>);

impl Extensions {
    /// `None` until [`Self::get_mut`] has made it.
    #[inline(always)]
    pub(crate) fn get<T: Any>(&self) -> Option<&T> {
        let value = &raw const *self.0[self.position::<T>()?].1;
        // SAFETY: the invariant.
        Some(unsafe { &*value.cast() })
    }

    /// The value of this type, which starts as its default.
    #[inline(always)]
    pub(crate) fn get_mut<T: Any + Default>(&mut self) -> &mut T {
        let position = self.position::<T>().unwrap_or_else(|| self.add::<T>());
        let value = &raw mut *self.0[position].1;
        // SAFETY: the invariant.
        unsafe { &mut *value.cast() }
    }

    #[inline(always)]
    fn position<T: Any>(&self) -> Option<usize> {
        self.0.iter().position(|(id, _)| *id == TypeId::of::<T>())
    }

    #[cold]
    fn add<T: Any + Default>(&mut self) -> usize {
        self.0.push((TypeId::of::<T>(), Box::<T>::default()));
        self.0.len() - 1
    }
}
