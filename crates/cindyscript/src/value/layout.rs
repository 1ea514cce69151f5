//! What machine code knows of values: where their parts are, and what kinds there are.

use std::mem::offset_of;

use cindyscript_native::{Grid, Kinds, Sequence, Words};

use super::{Items, List, Object, Record, Text, Usage, Value};

/// The offsets that do not depend on the machine. Some lie in the types of other crates, and are found
/// by looking at samples.
pub(crate) struct ObjectLayout {
    pub(crate) list: Sequence,
    pub(crate) usage: i32,
    pub(crate) no_usage: u8,
    pub(crate) label: i32,
    pub(crate) text: Sequence,
    pub(crate) record_kind: u64,
    pub(crate) entries: i32,
    pub(crate) entry_count: i32,
    pub(crate) entry_size: i32,
    pub(crate) entry_key: i32,
    pub(crate) entry_value: i32,
}

impl ObjectLayout {
    /// An `Rc` has its two counts before its contents.
    pub(crate) const COUNT: i32 = -2 * size_of::<usize>() as i32;

    /// `None` if a sample is not as machine code expects.
    pub(crate) fn find() -> Option<Self> {
        let list = |length: usize| {
            let mut items = Items::with_capacity(length + 2 * usize::from(length > 3));
            items.extend((0..length).map(|_| Value::UNDEFINED));
            Value::from(List::new(items))
        };
        let text = |length: usize| {
            let mut text = Text::from(&vec![0; length][..]);
            text.push(&[0]);
            Value::from(text)
        };
        let (sample, mut record) = (list(3), Record::default());
        let fields = address(sample.as_list()?) - sample.words().payload as usize;
        let twin = sample.clone();
        if twin.owners() != Some(2) || size_of::<Option<Usage>>() != 1 {
            return None;
        }
        for name in ["a", "b", "c", "d", "e"] {
            record.insert(Text::from(name).into(), Value::UNDEFINED);
        }
        let record = Value::from(record);
        let borrowed = record.as_record()?.borrow();
        let (table, [(key, value), (_, next)]) = borrowed.samples()?;
        let (start, size) = (address(table) - record.words().payload as usize, next - value);
        let word = |index: usize| record.word_at(start + 8 * index);
        let words: Vec<_> = (0..size_of_val(table) / 8).map(word).collect::<Option<_>>()?;
        // The hash table beside the entries has the same count, so either serves.
        let first =
            words.iter().position(|&word| (word..word.saturating_add(size)).contains(&value))?;
        let count = words.iter().position(|&word| word == 5)?;
        Some(Self {
            list: sequence(&sample, &list(7), |list| {
                list.as_list().map(|list| span(&list.items, list))
            })?,
            usage: (fields + offset_of!(List, usage)) as i32,
            no_usage: super::repr::byte_of(None),
            label: (fields + offset_of!(List, label)) as i32,
            text: sequence(&text(23), &text(40), |text| {
                text.as_text().map(|text| span(text.units(), text))
            })?,
            record_kind: record.kind_word()?,
            entries: (start + 8 * first) as i32,
            entry_count: (start + 8 * count) as i32,
            entry_size: size as i32,
            entry_key: key.checked_sub(words[first])? as i32,
            entry_value: (value - words[first]) as i32,
        })
    }
}

/// Where a `SmallVec` and its items are.
struct Span {
    address: usize,
    first: usize,
    length: usize,
    capacity: usize,
    size: usize,
}

fn span<A: smallvec::Array>(vector: &smallvec::SmallVec<A>, items: &[A::Item]) -> Span {
    let (first, length, capacity) = (items.as_ptr().addr(), items.len(), vector.capacity());
    Span { address: address(vector), first, length, capacity, size: size_of_val(vector) }
}

fn sequence(
    full: &Value,
    spilled: &Value,
    span: impl Fn(&Value) -> Option<Span>,
) -> Option<Sequence> {
    let (small, large) = (span(full)?, span(spilled)?);
    let object = full.words().payload as usize;
    let (start, inside) = (small.address - object, small.first.checked_sub(object)?);
    let capacity = if inside == start { start + small.size - 8 } else { start };
    let [first, second] = [inside, inside + 8].map(|offset| spilled.word_at(offset));
    let (address, length) =
        if first? == large.first { (inside, inside + 8) } else { (inside + 8, inside) };
    let fits = small.length == small.capacity
        && full.word_at(capacity)? == small.length
        && spilled.word_at(capacity)? == large.capacity
        && [[first?, second?], [second?, first?]].contains(&[large.first, large.length]);
    let [capacity, inside, address, length] = [capacity, inside, address, length].map(|x| x as i32);
    fits.then_some(Sequence {
        kind: full.kind_word()?,
        capacity,
        room: small.length,
        inside,
        address,
        length,
    })
}

fn address<T>(thing: &T) -> usize {
    std::ptr::from_ref(thing).addr()
}

impl Value {
    pub(crate) fn words(&self) -> Words {
        Words { payload: self.scalar().payload.to_bits(), tag: self.scalar().tag }
    }

    fn kind_word(&self) -> Option<u64> {
        self.word_at(0).map(|word| word as u64)
    }

    #[inline]
    pub(crate) fn kinds(&self) -> Kinds {
        if let Some(x) = self.as_real() {
            return if x.is_finite() { Kinds::REAL } else { Kinds::ENDLESS };
        }
        match self.object() {
            Some(Object::List(list)) if list.is_empty() => Kinds::EMPTY,
            Some(Object::List(list)) => grid(list).map_or(Kinds::LIST, Kinds::of_grid),
            Some(Object::Text(_)) => Kinds::TEXT,
            Some(Object::Record(_)) => Kinds::RECORD,
            Some(_) => Kinds::OTHER,
            None if self.as_bool().is_some() => Kinds::BOOLEAN,
            None if self.is_undefined() => Kinds::UNDEFINED,
            None if self.is_unset() => Kinds::UNSET,
            None if self.as_real_angle().is_some() => Kinds::ANGLE,
            None => Kinds::COMPLEX,
        }
    }
}

/// Up to three items must be inside the list.
fn grid(list: &List) -> Option<Grid> {
    let is_small = |list: &List| list.len() == Grid::WIDEST || list.short().is_some();
    let is_vector =
        |list: &List| is_small(list) && list.iter().all(|item| item.as_real().is_some());
    let is_row =
        |row: &Value| row.as_list().is_some_and(|row| row.len() == list.len() && is_vector(row));
    if is_vector(list) {
        return Some(Grid::vector(list.len()));
    }
    (is_small(list) && list.iter().all(is_row)).then(|| Grid::square(list.len()))
}
