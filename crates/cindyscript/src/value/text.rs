//! Strings. They are UTF-16, because lengths and indices count those units.

use std::fmt::{self, Write};
use std::ops::Deref;
use std::rc::Rc;

use smallvec::SmallVec;

use super::Record;
use crate::limits;

#[derive(Default)]
pub(crate) struct Text {
    /// As many units are inline as fit beside the largest other object.
    units: SmallVec<[u16; 24]>,
    /// What `string:"key" = …` attached.
    pub(crate) user_data: Option<Rc<Record>>,
}

impl Text {
    #[inline(always)]
    pub(crate) fn push(&mut self, units: &[u16]) {
        limits::check_text_length(self.len() + units.len());
        match *units {
            [unit] => self.units.push(unit),
            // A few units are copied sooner than `memcpy` is called.
            _ if units.len() < 6 => units.iter().for_each(|&unit| self.units.push(unit)),
            _ => self.units.extend_from_slice(units),
        }
    }

    #[inline]
    pub(crate) fn push_str(&mut self, text: &str) {
        limits::check_text_length(self.len() + text.len());
        if text.is_ascii() {
            self.units.extend(text.bytes().map(u16::from));
        } else {
            self.units.extend(text.encode_utf16());
        }
    }

    pub(crate) fn push_integer(&mut self, integer: i32) {
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(integer);
        limits::check_text_length(self.len() + digits.len());
        digits.bytes().for_each(|digit| self.units.push(digit.into()));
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

    pub(super) fn units(&self) -> &SmallVec<[u16; 24]> {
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
        Self { units: SmallVec::from_slice(self), user_data: self.user_data.clone() }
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
        Self { units: SmallVec::from_slice(units), user_data: None }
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
