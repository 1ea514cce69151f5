//! Products of vectors and matrices.

use std::ops::{Add, Mul};

use cindyscript_math::Complex;
use cindyscript_math::real::finite;
use smallvec::SmallVec;

use crate::limits::{self, Watch};
use crate::value::{Items, List, Value};

/// The product of two lists, if their shapes fit and they hold only numbers.
pub(super) fn product(watch: &Watch, a: &List, b: &List) -> Option<Value> {
    let is_nested = |list: &List| list.first().is_some_and(|first| first.as_list().is_some());
    match (is_nested(a), is_nested(b)) {
        (false, false) => dot(a, b).map(Value::number),
        (true, false) => {
            let entry = |row: &Value| {
                watch.check();
                dot(row.items()?, b).map(Value::number)
            };
            Some(match &a[..] {
                [x, y] => [entry(x)?, entry(y)?].into(),
                [x, y, z] => [entry(x)?, entry(y)?, entry(z)?].into(),
                rows => rows.iter().map(entry).collect::<Option<Value>>()?,
            })
        }
        (false, true) => rows_times(watch, std::iter::once(&a[..]), b)?.pop(),
        (true, true) if let Some(product) = product_of_maps(a, b) => Some(product),
        (true, true) => Some(List::new(rows_times(watch, a.rows(), b)?).into()),
    }
}

/// Real matrices of three by three, which are the maps of the plane.
fn product_of_maps(a: &List, b: &List) -> Option<Value> {
    let row = |row: &Value| match row.items()? {
        [x, y, z] => x.as_reals(y).zip(z.as_real()).map(|((x, y), z)| [x, y, z]),
        _ => None,
    };
    let ([a0, a1, a2], [b0, b1, b2]) = (&a[..], &b[..]) else { return None };
    let (p, q, r) = (row(b0)?, row(b1)?, row(b2)?);
    let times = |left: &Value| {
        let [x, y, z] = row(left)?;
        let entries = [0, 1, 2].map(|k| 0.0 + x * p[k] + y * q[k] + z * r[k]);
        entries.iter().sum::<f64>().is_finite().then(|| Value::from(entries))
    };
    Some([times(a0)?, times(a1)?, times(a2)?].into())
}

#[inline]
fn dot(a: &[Value], b: &[Value]) -> Option<Complex> {
    if a.len() != b.len() {
        return None;
    }
    let real = a.iter().zip(b).try_fold(0.0, |sum, (a, b)| a.as_reals(b).map(|(a, b)| a * b + sum));
    if let Some(sum) = real.and_then(finite) {
        return Some(sum.into());
    }
    a.iter()
        .zip(b)
        .try_fold(Complex::ZERO, |sum, (a, b)| Some(a.as_number()? * b.as_number()? + sum))
}

/// Each of `rows` times the matrix `b`. Finite reals get a path of their own, which vectorises.
fn rows_times<'a>(
    watch: &Watch,
    rows: impl Iterator<Item = &'a [Value]> + Clone,
    b: &List,
) -> Option<Items> {
    let columns = b.column_count()?;
    // Rows can be shared, so a small list may stand for a huge matrix.
    limits::check_list_length(columns.saturating_mul(b.len().max(rows.size_hint().0)));
    let finite_real = |entry: &Value| entry.as_real().and_then(finite);
    rows_times_as(watch, rows.clone(), b, columns, finite_real)
        .or_else(|| rows_times_as(watch, rows, b, columns, Value::as_number))
}

fn rows_times_as<'a, T>(
    watch: &Watch,
    rows: impl Iterator<Item = &'a [Value]>,
    b: &List,
    columns: usize,
    number: impl Fn(&Value) -> Option<T>,
) -> Option<Items>
where
    T: Copy + Default + Add<Output = T> + Mul<Output = T> + Into<Value>,
{
    let mut right = SmallVec::<[T; 16]>::with_capacity(b.len() * columns);
    for entry in b.rows().flatten() {
        right.push(number(entry)?);
    }
    let mut sums = SmallVec::<[T; 4]>::from_elem(T::default(), columns);
    let mut product = Items::new();
    for row in rows {
        watch.check();
        if row.len() != b.len() {
            return None;
        }
        sums.fill(T::default());
        for (k, factor) in row.iter().enumerate() {
            let factor = number(factor)?;
            for (sum, &entry) in sums.iter_mut().zip(&right[k * columns..][..columns]) {
                *sum = factor * entry + *sum;
            }
        }
        product.push(match sums[..] {
            [x, y, z] => [x, y, z].into(),
            _ => sums.iter().copied().collect(),
        });
    }
    Some(product)
}
