//! A value, and a variable's cell.
//!
//! Invariants:
//!
//! 1. If `tag` is `DEFERRED` or `OBJECT`, then `payload` has the address of the contents of an `Rc<Object>`,
//!    and the value owns one strong count. Only `Value::owning` and `clone` make such a value.
//! 2. No reference into a `Slot` leaves this module, or lives while code outside of it runs.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use cindyscript_math::Complex;

use super::scalar::{DEFERRED, FALSE, OBJECT, REAL, REAL_ANGLE, Scalar, UNDEFINED, UNSET};
use super::{Object, Usage, pool};

/// A CindyScript value. Cloning is cheap.
///
/// It displays as `print` shows it.
#[repr(C)]
pub struct Value {
    payload: f64,
    tag: u64,
    owns: PhantomData<Rc<Object>>,
}

impl Value {
    /// The undefined value, `___`.
    pub const UNDEFINED: Self = Self::inline(0.0, UNDEFINED);

    /// What a variable holds before its first assignment. Scripts never see it.
    pub(crate) const UNSET: Self = Self::inline(0.0, UNSET);

    /// Whether this is `___`.
    #[inline(always)]
    pub fn is_undefined(&self) -> bool {
        self.tag == UNDEFINED
    }

    /// The Boolean, if this is one.
    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        self.scalar().as_bool()
    }

    #[inline(always)]
    pub(crate) fn scalar(&self) -> Scalar {
        Scalar { payload: self.payload, tag: self.tag }
    }

    #[inline(always)]
    pub(crate) const fn real(x: f64) -> Self {
        Self::inline(x, REAL)
    }

    #[inline(always)]
    pub(crate) fn number(z: Complex) -> Self {
        // Adding zero turns -0 into 0, so a negative real is never below a branch cut.
        Self::inline(z.re, (z.im + 0.0).to_bits().min(REAL_ANGLE - 1))
    }

    #[inline(always)]
    pub(super) const fn real_angle(radians: f64) -> Self {
        Self::inline(radians, REAL_ANGLE)
    }

    #[inline(always)]
    pub(super) const fn boolean(truth: bool) -> Self {
        Self::inline(0.0, FALSE + truth as u64)
    }

    /// Allocates before it calls `make`, so that the object is built in its place. Copying one that
    /// was only just written stalls the processor.
    #[inline(always)]
    pub(crate) fn owning(make: impl FnOnce() -> Object) -> Self {
        let pointer = pool::take();
        // SAFETY: nothing else refers to the block.
        let object = unsafe { &mut *pointer }.write(make());
        let tag = if matches!(object, Object::Deferred(_)) { DEFERRED } else { OBJECT };
        Self { payload: f64::from_bits(pointer.expose_provenance() as u64), tag, owns: PhantomData }
    }

    /// [`Self::owning`], with the object finished by `fill`, which may unwind.
    #[inline(always)]
    pub(super) fn filled(make: impl FnOnce() -> Object, fill: impl FnOnce(&mut Object)) -> Self {
        let value = Self::owning(make);
        // SAFETY: nothing else refers to the object, and `value` is not used meanwhile.
        fill(unsafe { &mut *value.pointer().cast_mut() });
        value
    }

    #[inline(always)]
    pub(super) fn as_real_angle(&self) -> Option<f64> {
        (self.tag == REAL_ANGLE).then_some(self.payload)
    }

    #[inline(always)]
    pub(crate) fn is_unset(&self) -> bool {
        self.tag == UNSET
    }

    #[inline(always)]
    pub(crate) fn is_deferred(&self) -> bool {
        self.tag == DEFERRED
    }

    #[inline(always)]
    pub(crate) fn is_object(&self) -> bool {
        self.tag >= DEFERRED
    }

    /// Whether both point at the same object.
    #[inline(always)]
    pub(crate) fn is_same_object(&self, other: &Self) -> bool {
        self.is_object() && self.tag == other.tag && self.pointer() == other.pointer()
    }

    #[inline(always)]
    pub(crate) fn object(&self) -> Option<&Object> {
        // SAFETY: by invariant 1, `self` keeps the object alive for as long as it is borrowed.
        self.is_object().then(|| unsafe { &*self.pointer() })
    }

    /// One more reference to the object.
    #[inline]
    pub(super) fn counted(&self) -> Option<Rc<Object>> {
        // SAFETY: by invariant 1 this is a live `Rc`, and the result takes over the count of the clone.
        self.is_object().then(|| unsafe { Rc::from_raw(ManuallyDrop::new(self.clone()).pointer()) })
    }

    /// The object, if no other value shares it.
    #[inline(always)]
    pub(crate) fn unshared_object(&mut self) -> Option<&mut Object> {
        if !self.is_object() {
            return None;
        }
        // SAFETY: by invariant 1 this is a live `Rc`, and `ManuallyDrop` leaves its count alone.
        let mut counted = ManuallyDrop::new(unsafe { Rc::from_raw(self.pointer()) });
        let object: *mut Object = Rc::get_mut(&mut counted)?;
        // SAFETY: `self` is the only owner, and stays mutably borrowed for as long as the result.
        Some(unsafe { &mut *object })
    }

    /// A word of the object, for finding its layout. The caller picks one that is no padding.
    pub(super) fn word_at(&self, offset: usize) -> Option<usize> {
        let fits = self.is_object() && offset.is_multiple_of(8) && offset < size_of::<Object>();
        // SAFETY: by invariant 1 the object is alive, and the word is aligned and inside of it.
        fits.then(|| unsafe { self.pointer().byte_add(offset).cast::<usize>().read_volatile() })
    }

    /// The count of the object's owners, read as machine code reads it.
    pub(super) fn owners(&self) -> Option<usize> {
        let offset = super::ObjectLayout::COUNT as isize;
        // SAFETY: by invariant 1 this is an `Rc`, whose allocation starts with two counts.
        self.is_object()
            .then(|| unsafe { self.pointer().byte_offset(offset).cast::<usize>().read() })
    }

    #[inline(always)]
    const fn inline(payload: f64, tag: u64) -> Self {
        Self { payload, tag, owns: PhantomData }
    }

    #[inline(always)]
    fn pointer(&self) -> *const Object {
        std::ptr::with_exposed_provenance(self.payload.to_bits() as usize)
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if self.is_object() {
            // SAFETY: by invariant 1 this is a live `Rc`. The copy owns the new count.
            unsafe { Rc::increment_strong_count(self.pointer()) };
        }
        Self { payload: self.payload, tag: self.tag, owns: PhantomData }
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: it is not used again.
        unsafe { let_go(self, 0) }
    }
}

/// Lists that nest deeper than this are dropped by a way that minds the stack.
const SHALLOW: u32 = 24;

/// Gives up the count that `value` owns, so that must not be used again.
#[inline(always)]
unsafe fn let_go(value: &Value, depth: u32) {
    if value.is_object() {
        // SAFETY: by invariant 1 and the caller's promise.
        let counted = unsafe { Rc::from_raw(value.pointer()) };
        if Rc::strong_count(&counted) == 1 {
            release(counted, depth);
        }
    }
}

/// Out of line, so that dropping a shared value is a mere subtraction.
#[inline(never)]
fn release(last: Rc<Object>, depth: u32) {
    if Rc::weak_count(&last) > 0 {
        return drop(last);
    }
    let object = Rc::into_raw(last).cast_mut();
    // SAFETY: nothing else refers to the object. Each arm drops all that it owns, and nothing twice.
    unsafe {
        match &mut *object {
            Object::List(list) if list.is_plain() && depth < SHALLOW => {
                list.iter().for_each(|item| let_go(item, depth + 1));
                if list.items.spilled() {
                    list.items.set_len(0);
                    drop_elsewhere(&raw mut list.items);
                }
            }
            Object::Text(text) if text.user_data.is_none() && text.is_short() => {}
            _ => drop_elsewhere(object),
        }
        pool::give(object.cast());
    }
}

/// `drop_in_place`, out of the way of the quick cases.
#[inline(never)]
unsafe fn drop_elsewhere<T>(thing: *mut T) {
    // SAFETY: the caller's promise.
    unsafe { thing.drop_in_place() }
}

pub(super) fn byte_of(usage: Option<Usage>) -> u8 {
    // SAFETY: it is a single byte, which all its values set.
    unsafe { std::mem::transmute(usage) }
}

/// A cell whose value can be cloned in place.
#[repr(transparent)]
pub(crate) struct Slot(Cell<Value>);

/// A value that goes back into its cell.
struct Loan<'a> {
    slot: &'a Slot,
    value: ManuallyDrop<Value>,
}

impl Drop for Loan<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        std::mem::forget(self.slot.0.replace(std::mem::take(&mut *self.value)));
    }
}

impl Slot {
    pub(crate) const fn new(value: Value) -> Self {
        Self(Cell::new(value))
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> Value {
        // SAFETY: by invariant 2 nothing writes to the cell meanwhile, since `clone` only counts.
        unsafe { &*self.0.as_ptr() }.clone()
    }

    #[inline(always)]
    pub(crate) fn scalar(&self) -> Scalar {
        // SAFETY: as in `get`.
        unsafe { &*self.0.as_ptr() }.scalar()
    }

    /// Shows the value without counting it. Meanwhile the cell holds `___`, so `look` may do anything,
    /// even unwind. Only a value that it puts into this very cell is never freed.
    #[inline(always)]
    pub(crate) fn lend<T>(&self, look: impl FnOnce(&Value) -> T) -> T {
        let loan = Loan { slot: self, value: ManuallyDrop::new(self.0.take()) };
        look(&loan.value)
    }

    /// The value, unless it is unset or deferred.
    #[inline(always)]
    pub(crate) fn get_ready(&self) -> Option<Value> {
        // SAFETY: as in `get`.
        let value = unsafe { &*self.0.as_ptr() };
        if value.tag < UNSET {
            Some(Value::inline(value.payload, value.tag))
        } else {
            (value.tag == OBJECT).then(|| value.clone())
        }
    }

    #[inline(always)]
    pub(crate) fn replace(&self, value: Value) -> Value {
        self.0.replace(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits;

    fn holders(value: &Value) -> usize {
        value.counted().map_or(0, |counted| Rc::strong_count(&counted) - 1)
    }

    #[test]
    fn clones_and_cells_count_exactly() {
        let mut list = Value::from(["a", "b"]);
        let slot = Slot::new(list.clone());
        assert_eq!([slot.get(), slot.get_ready().unwrap()].each_ref().map(holders), [4, 4]);
        assert!(list.unshared_object().is_none());
        assert_eq!(slot.lend(holders), 2);
        slot.replace(Value::UNDEFINED);
        assert!(list.unshared_object().is_some());
    }

    #[test]
    fn a_loan_outlives_a_write_to_its_cell_and_an_abort() {
        let slot = Slot::new("lent".into());
        let seen = slot.lend(|value| {
            slot.replace(Value::real(1.0));
            value.to_string()
        });
        assert_eq!(seen, "lent");
        assert!(limits::catch(|| slot.lend(|_| limits::exceeded("stop"))).is_err());
        assert_eq!(slot.lend(|value| (value.to_string(), holders(value))), ("lent".into(), 1));
    }

    #[test]
    fn no_imaginary_part_passes_for_a_pointer() {
        for bits in u64::MAX - 8..=u64::MAX {
            assert!(!Value::number(Complex::new(1.0, f64::from_bits(bits))).is_object());
        }
    }

    #[test]
    fn a_counted_object_fits_a_small_block() {
        assert!(size_of::<Object>() <= 80, "{}", size_of::<Object>());
    }
}
