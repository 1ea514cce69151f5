//! Building matrices and taking them apart. Their entries may be any values.

use cindyscript_math::real;

use crate::compile::{Builtin, function};
use crate::limits;
use crate::ops::convert::Coordinates;
use crate::value::{List, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    function!("zerovector", zero_vector(length)),
    function!("zeromatrix", zero_matrix(rows, columns)),
    function!("rowmatrix", row_matrix(vector)),
    function!("columnmatrix", column_matrix(vector)),
    function!("matrixrowcolumn", dimensions(matrix)),
    function!("transpose", transpose(matrix)),
    function!("row", row(matrix, index)),
    function!("column", column(matrix, index)),
    function!("submatrix", submatrix(matrix, column, row)),
];

fn zero_vector(length: f64) -> Value {
    std::iter::repeat_n(0.0, limits::list_length(length)).collect()
}

/// The rows share one list until they are changed.
fn zero_matrix(rows: f64, columns: f64) -> Value {
    limits::list_length(real::floor(rows).max(0.0) * real::floor(columns).max(1.0));
    std::iter::repeat_n(zero_vector(if rows >= 1.0 { columns } else { 0.0 }), rows as usize)
        .collect()
}

fn row_matrix(vector: &Value) -> Option<[Value; 1]> {
    vector.as_list().map(|_| [vector.clone()])
}

fn column_matrix(vector: &List) -> Value {
    vector.iter().map(|entry| [entry.clone()]).collect()
}

fn dimensions(matrix: &List) -> Option<[usize; 2]> {
    Some([matrix.len(), matrix.column_count()?])
}

fn transpose(Coordinates(matrix): Coordinates) -> Option<Value> {
    let columns = matrix.column_count()?;
    limits::check_list_length(columns.saturating_mul(matrix.len()));
    Some((0..columns).map(|index| column_at(matrix, index)).collect())
}

fn row(matrix: &List, index: f64) -> Option<Value> {
    matrix.column_count()?;
    Some(matrix.rows().nth(offset(index, matrix.len())?)?.iter().cloned().collect())
}

fn column(matrix: &List, index: f64) -> Option<Value> {
    Some(match offset(index, matrix.column_count()?) {
        Some(offset) => column_at(matrix, offset),
        None => matrix.iter().map(|_| Value::UNDEFINED).collect(),
    })
}

fn offset(index: f64, length: usize) -> Option<usize> {
    (index as usize).checked_sub(1).filter(|&offset| offset < length)
}

fn column_at(matrix: &List, index: usize) -> Value {
    let entry = |row: &Value| row.items().map(|row| row[index].clone());
    match &matrix[..] {
        [x, y] => [entry(x), entry(y)].into(),
        [x, y, z] => [entry(x), entry(y), entry(z)].into(),
        rows => rows.iter().map(entry).collect(),
    }
}

/// An index outside the matrix removes nothing.
fn submatrix(matrix: &List, column: f64, row: f64) -> Option<Value> {
    fn without(items: &[Value], index: f64) -> impl Iterator<Item = &Value> {
        let removed = offset(real::round(index), items.len());
        items
            .iter()
            .enumerate()
            .filter(move |&(offset, _)| Some(offset) != removed)
            .map(|(_, item)| item)
    }
    limits::check_list_length(
        matrix.rows().fold(0, |entries, row| row.len().saturating_add(entries)),
    );
    without(matrix, row)
        .map(|row| Some(without(row.items()?, column).cloned().collect::<Value>()))
        .collect()
}
