//! Strings. They are UTF-16, because lengths and indices count those units.

use std::cell::Cell;
use std::fmt::{self, Write};
use std::ops::Deref;
use std::rc::Rc;

use super::Record;
use super::units::{self, Units};
use crate::limits;

#[derive(Default)]
pub(crate) struct Text {
    units: Units,
    /// Where a dictionary last had it as a key. Mostly the next look is at the same place.
    pub(super) position: Cell<usize>,
    /// What `string:"key" = …` attached.
    pub(crate) user_data: Option<Rc<Record>>,
}

impl Text {
    #[inline(always)]
    pub(crate) fn push(&mut self, units: &[u16]) {
        limits::check_text_length(self.len() + units.len());
        units::append(&mut self.units, units);
    }

    #[inline]
    pub(crate) fn push_str(&mut self, text: &str) {
        limits::check_text_length(self.len() + text.len());
        if text.is_ascii() {
            units::append(&mut self.units, text.as_bytes());
        } else {
            self.units.extend(text.encode_utf16());
        }
    }

    #[inline]
    pub(crate) fn push_integer(&mut self, integer: i32) {
        if let Ok(small @ ..10_000) = u16::try_from(integer) {
            // Their count is hard to predict, so this has no branch for it.
            let digits = [1000, 100, 10, 1].map(|place| u64::from(small / place % 10));
            let word = digits.iter().rev().fold(0, |word, digit| word << 16 | digit);
            let zeros = (word | 1 << 48).trailing_zeros() as usize / 16;
            limits::check_text_length(self.len() + 4 - zeros);
            let word = (word | 0x0030_0030_0030_0030) >> (16 * zeros);
            return units::append_word(&mut self.units, word, 4 - zeros);
        }
        self.push_large_integer(integer);
    }

    #[inline(never)]
    fn push_large_integer(&mut self, integer: i32) {
        self.push_str(itoa::Buffer::new().format(integer));
    }

    /// Replaces the unit at `index`, which must exist, by any number of them.
    pub(crate) fn splice(&mut self, index: usize, replacement: &[u16]) {
        if let [unit] = replacement {
            self.units[index] = *unit;
        } else {
            limits::check_text_length(self.len() + replacement.len());
            self.units.remove(index);
            self.units.insert_from_slice(index, replacement);
        }
    }

    /// Whether the units need no allocation of their own.
    #[inline(always)]
    pub(super) fn is_short(&self) -> bool {
        !self.units.spilled()
    }

    pub(super) fn units(&self) -> &Units {
        &self.units
    }

    pub(crate) fn is(&self, text: &str) -> bool {
        self.iter().copied().eq(text.encode_utf16())
    }
}

/// Copies the units as a block, which the derived one does not.
impl Clone for Text {
    #[inline]
    fn clone(&self) -> Self {
        Self { user_data: self.user_data.clone(), ..Self::from(&self[..]) }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        let mut new = Self::default();
        new.push_str(text);
        new
    }
}

impl From<&[u16]> for Text {
    #[inline]
    fn from(units: &[u16]) -> Self {
        Self { units: Units::from_slice(units), position: Cell::new(0), user_data: None }
    }
}

impl Deref for Text {
    type Target = [u16];

    #[inline(always)]
    fn deref(&self) -> &[u16] {
        &self.units
    }
}

/// Half of a surrogate pair shows as the replacement character.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        char::decode_utf16(self.iter().copied())
            .try_for_each(|c| f.write_char(c.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }
}
