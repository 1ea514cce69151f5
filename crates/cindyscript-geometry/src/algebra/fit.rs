//! The conic that meets five linear conditions.

use super::{Complex, Mat3, ONE, Vec3, ZERO, index_of_max, pencil};

/// A linear condition on a conic.
#[derive(Clone, Copy)]
pub enum Condition {
    /// The conic passes through a point. This counts once.
    Point(Vec3),
    /// A point has a line as its polar. This counts twice.
    Polar(Vec3, Vec3),
}

/// Solves conditions of rank five. If they leave more freedom, the result is the null matrix.
pub fn fit(conditions: &[Condition]) -> Mat3 {
    // Each row says that two points are conjugate.
    let conjugate = |p: Vec3, q: Vec3| pencil::line_pair(p, q).coefficients();
    let mut rows = Vec::with_capacity(8);
    for condition in conditions {
        match *condition {
            Condition::Point(point) => rows.push(conjugate(point, point)),
            Condition::Polar(pole, polar) => {
                rows.extend(Mat3::cross_with(polar).0.map(|on_polar| conjugate(pole, on_polar)));
            }
        }
    }
    null_vector(rows).map_or(Mat3::NULL, |entries| Mat3::symmetric(entries).normalized())
}

/// Gauss-Jordan elimination with full pivoting, stopped after five pivots.
fn null_vector(mut rows: Vec<[Complex; 6]>) -> Option<[Complex; 6]> {
    let mut pivot_columns = [0; 5];
    for done in 0..5 {
        let open = rows.get(done..)?.as_flattened();
        let index = index_of_max(open.iter().map(Complex::norm_sqr));
        let (pivot, column) = (*open.get(index)?, index % 6);
        if !pivot.is_finite() || pivot.norm_sqr() < 1e-30 {
            return None;
        }
        rows.swap(done, done + index / 6);
        let unit = rows[done].map(|entry| entry / pivot);
        for row in &mut rows {
            let factor = row[column];
            *row =
                std::array::from_fn(|k| if k == column { ZERO } else { row[k] - unit[k] * factor });
        }
        rows[done] = unit;
        pivot_columns[done] = column;
    }
    let free = (0..6).find(|column| !pivot_columns.contains(column))?;
    let mut solution = [ONE; 6];
    for (row, column) in rows.iter().zip(pivot_columns) {
        solution[column] = -row[free];
    }
    Some(solution)
}
