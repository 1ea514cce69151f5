//! The assignment problem.

use crate::Checkpoint;

/// For each row of a square table of costs, its column in a cheapest perfect matching.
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
    match size {
        _ if !is_finite => None,
        // Among equally cheap matchings of a small table, CindyJS gives the first in dictionary order.
        ..=4 => Some(first_cheapest(size, &cost, &mut Vec::new()).1),
        _ => shortest_augmenting_paths(size, &cost, checkpoint),
    }
}

fn first_cheapest(
    size: usize,
    cost: &impl Fn(usize, usize) -> f64,
    chosen: &mut Vec<usize>,
) -> (f64, Vec<usize>) {
    let mut best: Option<(f64, Vec<usize>)> = None;
    for column in 0..size {
        if !chosen.contains(&column) {
            chosen.push(column);
            let candidate = first_cheapest(size, cost, chosen);
            chosen.pop();
            if best.as_ref().is_none_or(|best| candidate.0 < best.0) {
                best = Some(candidate);
            }
        }
    }
    best.unwrap_or_else(|| {
        (chosen.iter().enumerate().map(|(row, &column)| cost(row, column)).sum(), chosen.clone())
    })
}

/// The Hungarian method with potentials. Column `size` is where each new row starts its search.
fn shortest_augmenting_paths(
    size: usize,
    cost: &impl Fn(usize, usize) -> f64,
    checkpoint: Checkpoint,
) -> Option<Vec<usize>> {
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
    Some(columns)
}
