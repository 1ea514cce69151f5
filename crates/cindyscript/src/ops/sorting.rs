//! Sorts values, with equal ones in the order that they had.

use crate::limits::Watch;
use crate::value::Value;

/// So many reals sort within a fraction of a second.
const UNINTERRUPTED_SORT: usize = 4_000_000;
/// The bits of a digit. Counting is quicker than comparing for long lists and few digits.
const DIGIT: u32 = 11;
const MOST_DIGITS: u32 = 3;
const FEWEST_COUNTED: usize = 512;

pub(crate) fn sorted(watch: &Watch, items: &[Value]) -> Vec<Value> {
    sorted_positions(watch, items)
        .iter()
        .map(|&position| items[position as usize].clone())
        .collect()
}

/// The positions of `keys` in the order of values.
pub(crate) fn sorted_positions(watch: &Watch, keys: &[Value]) -> Vec<u32> {
    let real = |key: &Value| key.as_real().filter(|x| !x.is_nan());
    if keys.len() <= UNINTERRUPTED_SORT && keys.iter().all(|key| real(key).is_some()) {
        return of_reals(keys.iter().map(|key| key.as_real().unwrap_or_default()));
    }
    let mut positions: Vec<_> = (0..keys.len() as u32).collect();
    positions.sort_by(|&a, &b| {
        watch.check();
        keys[a as usize].order(&keys[b as usize], watch)
    });
    positions
}

fn of_reals(keys: impl ExactSizeIterator<Item = f64> + Clone) -> Vec<u32> {
    if keys.len() >= FEWEST_COUNTED && keys.clone().all(|x| f64::from(x as i32) == x) {
        return by_digits(keys.map(|x| x as i32));
    }
    let mut numbered: Vec<_> = keys.map(ordered_bits).zip(0..).collect();
    numbered.sort_by_key(|&(bits, _)| bits);
    numbered.into_iter().map(|(_, position)| position).collect()
}

/// A radix sort, from the lowest digit on.
fn by_digits(keys: impl Iterator<Item = i32> + Clone) -> Vec<u32> {
    let (least, most) = keys.clone().fold((i32::MAX, i32::MIN), |(a, b), x| (a.min(x), b.max(x)));
    let mut numbered: Vec<_> = keys.map(|key| key.abs_diff(least)).zip(0..).collect();
    let mut next = vec![(0, 0); numbered.len()];
    let bits = u32::BITS - most.abs_diff(least).leading_zeros();
    let digits = bits.div_ceil(DIGIT).clamp(1, MOST_DIGITS);
    let width = bits.div_ceil(digits);
    for shift in (0..digits).map(|digit| digit * width) {
        let digit = |key: u32| (key >> shift & ((1 << width) - 1)) as usize % (1 << DIGIT);
        let (mut starts, mut total) = ([0_u32; 1 << DIGIT], 0);
        numbered.iter().for_each(|&(key, _)| starts[digit(key)] += 1);
        starts[..1 << width].iter_mut().for_each(|start| total += std::mem::replace(start, total));
        for &entry in &numbered {
            let start = &mut starts[digit(entry.0)];
            next[*start as usize] = entry;
            *start += 1;
        }
        std::mem::swap(&mut numbered, &mut next);
    }
    numbered.into_iter().map(|(_, position)| position).collect()
}

/// An integer that sorts as `x` does, and compares without a branch.
#[inline(always)]
fn ordered_bits(x: f64) -> i64 {
    let bits = (x + 0.0).to_bits().cast_signed();
    bits ^ ((bits >> 63) & i64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_agrees_with_comparing() {
        for spread in [1, 2, 7, 2048, 2049, 1 << 22, 5_000_000, u32::MAX] {
            let key = |k: u32| (k.wrapping_mul(2_654_435_761) % spread).wrapping_sub(spread / 2);
            let keys: Vec<_> = (0..2 * FEWEST_COUNTED as u32).map(|k| key(k) as i32).collect();
            let mut expected: Vec<_> = (0..keys.len() as u32).collect();
            expected.sort_by_key(|&position| keys[position as usize]);
            assert_eq!(of_reals(keys.iter().map(|&key| key.into())), expected, "{spread}");
        }
    }
}
