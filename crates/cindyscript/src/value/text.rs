//! Strings. They are UTF-16, because lengths and indices count those units.

use std::cell::Cell;
use std::fmt::{self, Write};
use std::ops::Deref;
use std::rc::Rc;

use super::Record;
use super::units::{Units, Writer};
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
    /// For several parts in a row.
    #[inline(always)]
    pub(crate) fn writer(&mut self) -> Writer<'_> {
        Writer::new(&mut self.units)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, units: &[u16]) {
        self.writer().push(units);
    }

    #[inline]
    pub(crate) fn push_str(&mut self, text: &str) {
        if text.is_ascii() {
            return self.writer().push(text.as_bytes());
        }
        limits::check_text_length(self.len() + text.len());
        self.units.extend(text.encode_utf16());
    }

    #[inline]
    pub(crate) fn push_integer(&mut self, integer: i32) {
        self.writer().push_integer(integer);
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
