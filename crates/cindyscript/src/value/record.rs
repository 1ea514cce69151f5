//! `{…}` dictionaries, which also hold user data.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use indexmap::{Equivalent, IndexMap};
use rustc_hash::FxBuildHasher;

use super::cycles::{Holder, Visit};
use super::{Text, Value, units};
use crate::limits;

#[derive(Clone, Default)]
pub(crate) struct Record {
    entries: IndexMap<Key, Entry, FxBuildHasher>,
    next_serial: u64,
}

#[derive(Clone)]
struct Entry {
    value: Value,
    /// Keeps the order of insertion, so that removal may move entries and stay quick.
    serial: u64,
}

/// A string as a key.
#[derive(Clone)]
pub(crate) struct Key(Value);

/// A key to look for.
struct Units<'a>(&'a [u16]);

/// The name after a dot. Records of one shape keep it at one position, so it remembers the last.
pub(crate) struct FieldName {
    pub(crate) key: Key,
    pub(crate) name: Box<str>,
    /// For `x` and `y`, their offset in a pair of coordinates.
    pub(crate) axis: Option<usize>,
    pub(crate) position: Cell<usize>,
}

impl Record {
    #[inline]
    pub(crate) fn get(&self, key: &Text) -> Option<&Value> {
        Some(&self.entries[self.position(key)?].value)
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, key: &Text) -> Option<&mut Value> {
        let position = self.position(key)?;
        Some(&mut self.entries[position].value)
    }

    #[inline]
    pub(crate) fn field(&self, name: &FieldName) -> Option<&Value> {
        self.remembered_field(name).or_else(|| Some(&self.entries[self.find(name)?].value))
    }

    /// The field, if it is where `name` was last found.
    #[inline(always)]
    pub(crate) fn remembered_field(&self, name: &FieldName) -> Option<&Value> {
        let (key, entry) = self.entries.get_index(name.position.get())?;
        key.0.is_same_object(&name.key.0).then_some(&entry.value)
    }

    #[inline(always)]
    pub(crate) fn field_mut(&mut self, name: &FieldName) -> Option<&mut Value> {
        let position = match self.entries.get_index(name.position.get()) {
            Some((key, _)) if key.0.is_same_object(&name.key.0) => name.position.get(),
            _ => self.find(name)?,
        };
        Some(&mut self.entries[position].value)
    }

    /// The value of the entry that was inserted as number `position`, if none was removed.
    #[inline]
    pub(crate) fn at_mut(&mut self, position: usize) -> &mut Value {
        &mut self.entries[position].value
    }

    /// Sets a key, also to `___`. Returns the position of its entry.
    pub(crate) fn insert(&mut self, key: Key, value: Value) -> usize {
        let serial = self.next_serial;
        self.next_serial += 1;
        let entry = self.entries.entry(key);
        let position = entry.index();
        entry.or_insert(Entry { value: Value::UNDEFINED, serial }).value = value;
        position
    }

    /// Sets a key, or removes it if it is there and `value` is `___`.
    pub(crate) fn assign(&mut self, key: Key, value: Value) {
        if !(value.is_undefined() && self.entries.swap_remove(&key).is_some()) {
            self.insert(key, value);
        }
    }

    /// The keys in JavaScript's order: whole numbers ascending, then the others as they came.
    pub(crate) fn keys(&self) -> Vec<Key> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_cached_key(|(key, entry)| key.array_index().ok_or(entry.serial));
        entries.into_iter().map(|(key, _)| key.clone()).collect()
    }

    /// The entries in the alphabetical order of their keys.
    pub(crate) fn sorted(&self) -> Vec<(&Key, &Value)> {
        let mut entries: Vec<_> =
            self.entries.iter().map(|(key, entry)| (key, &entry.value)).collect();
        entries.sort_unstable_by_key(|&(key, _)| &key[..]);
        entries
    }

    /// Its table, and the addresses of the keys and values of the first two entries.
    pub(super) fn samples(&self) -> Option<(&impl Sized, [(usize, usize); 2])> {
        let address = |value| std::ptr::from_ref::<Value>(value).addr();
        let entry =
            |index| self.entries.get_index(index).map(|(k, e)| (address(&k.0), address(&e.value)));
        Some((&self.entries, [entry(0)?, entry(1)?]))
    }

    #[inline(always)]
    fn position(&self, key: &Text) -> Option<usize> {
        match self.entries.get_index(key.position.get()) {
            Some((found, _)) if Units(key).equivalent(found) => Some(key.position.get()),
            _ => self.entries.get_index_of(&Units(key)).inspect(|&found| key.position.set(found)),
        }
    }

    fn find(&self, name: &FieldName) -> Option<usize> {
        self.entries.get_index_of(&name.key).inspect(|&position| name.position.set(position))
    }
}

impl Holder for Record {
    fn show(&self, visit: &mut Visit) {
        for (key, entry) in &self.entries {
            visit.value(&key.0);
            visit.value(&entry.value);
        }
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        if self.entries.values().any(|entry| entry.value.is_object()) {
            limits::with_stack(|| self.entries.clear());
        }
    }
}

impl FieldName {
    pub(crate) fn new(name: &str, key: Key) -> Self {
        let axis = ["x", "y"].iter().position(|axis| *axis == name);
        Self { key, name: name.into(), axis, position: Cell::new(0) }
    }
}

impl Key {
    /// The key that `fill` writes.
    #[inline]
    pub(crate) fn new(fill: impl FnOnce(&mut Text)) -> Self {
        Self(Value::new_text(fill))
    }

    /// The key that shares a string with `value`, if that is one.
    #[inline]
    pub(crate) fn of(value: &Value) -> Option<Self> {
        value.as_text().map(|_| Self(value.clone()))
    }

    fn array_index(&self) -> Option<u32> {
        let digit = |unit: u16| char::from_u32(unit.into())?.to_digit(10);
        if self.is_empty() || (self.len() > 1 && digit(self[0]) == Some(0)) {
            return None;
        }
        let index = self
            .iter()
            .try_fold(0u32, |index, &unit| index.checked_mul(10)?.checked_add(digit(unit)?));
        index.filter(|&index| index < u32::MAX)
    }
}

impl From<Text> for Key {
    fn from(text: Text) -> Self {
        Self(text.into())
    }
}

impl From<Key> for Value {
    fn from(key: Key) -> Self {
        key.0
    }
}

impl Deref for Key {
    type Target = Text;

    #[inline(always)]
    fn deref(&self) -> &Text {
        self.0.as_text().expect("a key is made of a string")
    }
}

impl Equivalent<Key> for Units<'_> {
    #[inline(always)]
    fn equivalent(&self, key: &Key) -> bool {
        units::are_equal(self.0, key)
    }
}

impl Hash for Units<'_> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match units::ends(self.0) {
            // The hasher only multiplies, so on its own the last unit of a word would reach few bits.
            Some([first, last]) => {
                let product = u128::from(first ^ 0x9e37_79b9_7f4a_7c15)
                    * u128::from(last ^ 0xbf58_476d_1ce4_e5b9);
                state.write_u64(product as u64 ^ (product >> 64) as u64);
            }
            None => self.0.hash(state),
        }
    }
}

impl Hash for Key {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        Units(self).hash(state);
    }
}

impl PartialEq for Key {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        units::are_equal(self, other)
    }
}

impl Eq for Key {}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::hash::BuildHasher;

    use super::*;

    #[test]
    fn numbered_keys_spread_over_the_table() {
        for prefix in ["", "k", "key", "item_", "a long name "] {
            let hash = |k| FxBuildHasher.hash_one(Units(&Text::from(&*format!("{prefix}{k}"))));
            let buckets: BTreeSet<_> = (0..1000).map(|k| hash(k) % 2048).collect();
            // At random, 791 are expected.
            assert!(buckets.len() > 700, "{prefix}: {}", buckets.len());
        }
    }
}
