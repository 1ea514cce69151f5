//! The assignment problem.

use crate::Checkpoint;

/// For each row of a square table of costs, its column in a cheapest perfect matching. Of several,
/// this is the first in dictionary order.
///
/// Returns `None` if a cost is not finite.
pub fn cheapest(
    size: usize,
    cost: impl Fn(usize, usize) -> f64,
    checkpoint: Checkpoint,
) -> Option<Vec<usize>> {
    let is_finite = (0..size).all(|row| {
        checkpoint();
        (0..size).all(|column| cost(row, column).is_finite())
    });
    let Solution { mut columns, row_potential, column_potential } =
        is_finite.then(|| shortest_augmenting_paths(size, &cost, checkpoint))??;
    // The cheapest matchings are those whose every pair costs exactly its potentials.
    let is_tight = |row: usize, column: usize| {
        let parts = [cost(row, column), -row_potential[row], -column_potential[column]];
        parts.iter().sum::<f64>() <= 1e-14 * parts.iter().map(|part| part.abs()).sum::<f64>()
    };
    for row in 0..size {
        take_first_column(&mut columns, row, is_tight, checkpoint);
    }
    Some(columns)
}

struct Solution {
    columns: Vec<usize>,
    row_potential: Vec<f64>,
    column_potential: Vec<f64>,
}

/// Gives `row` the lowest column that it can get if the later rows move along.
fn take_first_column(
    columns: &mut [usize],
    row: usize,
    is_tight: impl Fn(usize, usize) -> bool,
    checkpoint: Checkpoint,
) {
    // Each row that can give way, with the row whose column it would take.
    let mut successor = vec![None; columns.len()];
    let mut movable = vec![row];
    let mut next = 0;
    while let Some(&leaving) = movable.get(next) {
        checkpoint();
        for (later, successor) in successor.iter_mut().enumerate().skip(row + 1) {
            if successor.is_none() && is_tight(later, columns[leaving]) {
                *successor = Some(leaving);
                movable.push(later);
            }
        }
        next += 1;
    }
    let donors = movable.into_iter().filter(|&donor| donor == row || is_tight(row, columns[donor]));
    let mut donor = donors.min_by_key(|&donor| columns[donor]).unwrap_or(row);
    while let Some(leaving) = successor[donor] {
        columns.swap(donor, leaving);
        donor = leaving;
    }
}

/// The Hungarian method with potentials. Column `size` is where each new row starts its search.
fn shortest_augmenting_paths(
    size: usize,
    cost: &impl Fn(usize, usize) -> f64,
    checkpoint: Checkpoint,
) -> Option<Solution> {
    let mut row_potential = vec![0.0; size];
    let mut column_potential = vec![0.0; size + 1];
    let mut owner: Vec<Option<usize>> = vec![None; size + 1];
    for new_row in 0..size {
        owner[size] = Some(new_row);
        let mut slack = vec![f64::INFINITY; size + 1];
        let mut reached_from = vec![size; size + 1];
        let mut visited = vec![false; size + 1];
        let mut column = size;
        while let Some(row) = owner[column] {
            checkpoint();
            visited[column] = true;
            for next in (0..size).filter(|&next| !visited[next]) {
                let reduced = cost(row, next) - row_potential[row] - column_potential[next];
                if reduced < slack[next] {
                    (slack[next], reached_from[next]) = (reduced, column);
                }
            }
            column = (0..size)
                .filter(|&c| !visited[c])
                .min_by(|&a, &b| slack[a].total_cmp(&slack[b]))?;
            let step = slack[column];
            for other in 0..=size {
                match owner[other] {
                    Some(row) if visited[other] => {
                        row_potential[row] += step;
                        column_potential[other] -= step;
                    }
                    _ => slack[other] -= step,
                }
            }
        }
        while column != size {
            owner[column] = owner[reached_from[column]];
            column = reached_from[column];
        }
    }
    let mut columns = vec![0; size];
    for (column, row) in owner[..size].iter().enumerate() {
        columns[(*row)?] = column;
    }
    Some(Solution { columns, row_potential, column_potential })
}
