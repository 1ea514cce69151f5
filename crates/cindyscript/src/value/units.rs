//! Copies, compares and searches UTF-16 units.
//!
//! Most strings are a few units long, and that length is hard to predict. So these functions treat
//! several lengths alike, where a loop or `memcpy` would branch on it.

use std::marker::PhantomData;
use std::ptr;

use smallvec::SmallVec;

use crate::limits;

/// As many units are inline as fit beside the largest other object.
pub(super) type Units = SmallVec<[u16; 24]>;

/// A 1 in each of the four units of a word.
const ONES: u64 = 0x0001_0001_0001_0001;

/// Appends to units, and keeps their address and length in registers meanwhile.
///
/// Invariant: it has `units` on loan. `start` and `capacity` are theirs, and the first `length` are written.
pub(crate) struct Writer<'a> {
    /// No reference, as moving one would end `start` where the units are inline.
    units: *mut Units,
    loan: PhantomData<&'a mut Units>,
    start: *mut u16,
    length: usize,
    capacity: usize,
}

#[allow(unsafe_code)]
impl<'a> Writer<'a> {
    #[inline(always)]
    pub(super) fn new(units: &'a mut Units) -> Self {
        let (length, capacity, units) = (units.len(), units.capacity(), ptr::from_mut(units));
        // SAFETY: it was a reference, whose loan the writer holds.
        let start = unsafe { (*units).as_mut_ptr() };
        Self { units, loan: PhantomData, start, length, capacity }
    }

    #[inline(always)]
    pub(crate) fn push<T: Copy + Into<u16>>(&mut self, more: &[T]) {
        let count = more.len();
        limits::check_text_length(self.length + count);
        let end = self.room(count);
        // SAFETY: there is room for `count` units at `end`.
        let copy = |offset: usize| unsafe { end.add(offset).write(more[offset].into()) };
        let copy_four = |offset: usize| (offset..offset + 4).for_each(copy);
        match count {
            1..=3 => [0, count / 2, count - 1].into_iter().for_each(copy),
            4..=8 => [0, count - 4].into_iter().for_each(copy_four),
            _ => (0..count).for_each(copy),
        }
        self.length += count;
    }

    #[inline(always)]
    pub(crate) fn push_integer(&mut self, integer: i32) {
        let Ok(small @ ..10_000) = u32::try_from(integer) else {
            return self.push(itoa::Buffer::new().format(integer).as_bytes());
        };
        // Two digits in each half, and then one in each quarter. Their count needs no branch.
        let pairs = u64::from(small / 100) | u64::from(small % 100) << 32;
        let tens = (pairs * 103) >> 10 & 0x0000_000f_0000_000f;
        let digits = tens | (pairs - 10 * tens) << 16;
        let zeros = (digits | 1 << 48).trailing_zeros() as usize / 16;
        let word = (digits | (ONES * 0x30)) >> (16 * zeros);
        limits::check_text_length(self.length + 4 - zeros);
        let units = [0, 16, 32, 48].map(|shift| (word >> shift) as u16);
        // SAFETY: there is room for all four.
        unsafe { self.room(4).cast::<[u16; 4]>().write(units) };
        self.length += 4 - zeros;
    }

    /// The end of the units, with room for so many more.
    #[inline(always)]
    fn room(&mut self, count: usize) -> *mut u16 {
        if self.capacity - self.length < count {
            // SAFETY: the invariant.
            let units = unsafe {
                (*self.units).set_len(self.length);
                &mut *self.units
            };
            grow(units, count);
            (self.capacity, self.start) = (units.capacity(), units.as_mut_ptr());
        }
        self.start.wrapping_add(self.length)
    }
}

#[allow(unsafe_code)]
impl Drop for Writer<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the invariant.
        unsafe { (*self.units).set_len(self.length) };
    }
}

#[inline(never)]
fn grow(units: &mut Units, count: usize) {
    units.grow((units.len() + count).max(2 * units.capacity()).max(96));
}

/// Two words that, with the length, tell up to eight units from any others.
#[inline(always)]
pub(super) fn ends(units: &[u16]) -> Option<[u64; 2]> {
    let count = units.len();
    match count {
        1..=3 => Some([word(&[units[0], units[count / 2], units[count - 1], 0]), count as u64]),
        4..=8 => Some([word(units), word(&units[count - 4..])]),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn are_equal(a: &[u16], b: &[u16]) -> bool {
    a.len() == b.len()
        && match ends(a).zip(ends(b)) {
            Some(([a, b], [c, d])) => (a ^ c) | (b ^ d) == 0,
            None => a == b,
        }
}

/// The first offset at which `text` has `first`, and `gap` units later `last`.
#[inline(always)]
pub(crate) fn find_pair(text: &[u16], first: u16, gap: usize, last: u16) -> Option<usize> {
    let (starts, ends) = (&text[..text.len().checked_sub(gap)?], &text[gap..]);
    let (firsts, lasts) = (ONES * u64::from(first), ONES * u64::from(last));
    let fours = starts.chunks_exact(4).zip(ends.chunks_exact(4));
    for (index, (starts, ends)) in fours.enumerate() {
        let differences = (word(starts) ^ firsts) | (word(ends) ^ lasts);
        // The lowest bit that this sets is in the first unit that is zero.
        let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 15);
        if zeros != 0 {
            return Some(4 * index + zeros.trailing_zeros() as usize / 16);
        }
    }
    (starts.len() / 4 * 4..starts.len()).find(|&at| starts[at] == first && ends[at] == last)
}

/// The first four, from the lowest bits on.
#[inline(always)]
fn word(units: &[u16]) -> u64 {
    units[..4].iter().rev().fold(0, |word, &unit| word << 16 | u64::from(unit))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::value::Text;

    fn units(longest: usize) -> impl Strategy<Value = Vec<u16>> {
        prop::collection::vec(prop::sample::select(&[0, 1, 0x8000, 0xffff]), 0..=longest)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn appending_is_concatenating(parts in prop::collection::vec(units(9), 0..40)) {
            let mut all = Units::new();
            for some in parts.chunks(3) {
                let mut writer = Writer::new(&mut all);
                some.iter().for_each(|part| writer.push(part));
            }
            prop_assert_eq!(&all[..], parts.concat());
        }

        #[test]
        fn each_unit_counts_in_a_comparison(text in units(12)) {
            prop_assert!(are_equal(&text, &text.clone()));
            for offset in 0..text.len() {
                let mut other = text.clone();
                other[offset] ^= 1;
                prop_assert!(!are_equal(&text, &other) && !are_equal(&text, &text[..offset]));
            }
        }

        #[test]
        fn the_first_pair_is_found(text in units(30), gap in 0..6_usize) {
            let expected = text.windows(gap + 1).position(|part| part[0] == 1 && part[gap] == 1);
            prop_assert_eq!(find_pair(&text, 1, gap, 1), expected);
        }
    }

    #[test]
    fn integers_have_their_digits() {
        let (mut text, mut expected) = (Text::default(), String::new());
        for integer in (-3..10_003).chain([i32::MIN, i32::MAX]) {
            text.push_integer(integer);
            expected += &integer.to_string();
        }
        assert_eq!(text.to_string(), expected);
    }
}
