//! Linear algebra on matrices of numbers.

use cindyscript_math::matrix::small;
use cindyscript_math::matrix::{Lu, Matrix};
use cindyscript_math::{Complex, EPSILON, assignment, complex, hull};
use smallvec::SmallVec;

use crate::compile::{Builtin, Call, function};
use crate::limits;
use crate::ops::convert::{FromValue, Plain};
use crate::ops::kernel::{Real, kernel};
use crate::value::{List, Value};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("det", det(vm, matrix)).with(&[
        kernel!(|m: Square<2>| -> Option<Real> { square(m).map(|m| Real(m.det(&|| ()))) }),
        kernel!(|m: Square<3>| -> Real { Real(small::det(m)) }),
        kernel!(|m: Square<4>| -> Option<Real> { square(m).map(|m| Real(m.det(&|| ()))) }),
    ]),
    function!("adj", adjugate(vm, matrix))
        .with(&[kernel!(|m: Square<3>| -> Square<3> { small::adjugate(m) })]),
    function!("inverse", inverse(call, matrix)).with(&[
        kernel!(|m: Square<2>| -> Option<Square<2>> {
            let inverse = square(m).and_then(|m| m.inverse_by_cofactors(&|| ()));
            inverse.map(|m| [0, 1].map(|row| [0, 1].map(|column| m[(row, column)])))
        }),
        kernel!(|m: Square<3>| -> Option<Square<3>> { small::inverse(m) }),
    ]),
    function!("linearsolve", solve(call, matrix, right)),
    function!("rank", rank(call, matrix)),
    function!("kernel", kernel(call, matrix)),
    function!("eigenvalues", eigenvalues(vm, matrix)),
    function!("eigenvectors", eigenvectors(vm, matrix)),
    function!("eig", eig(vm, matrix)),
    function!("hermiteanproduct", hermitian_product(a, b)),
    function!("mincostmatching", cheapest_matching(vm, costs)),
    function!("convexhull3d", convex_hull(vm, points)),
];

type Square<const N: usize> = [[Complex; N]; N];

fn square<const N: usize>(rows: Square<N>) -> Option<Matrix> {
    Matrix::new(N, SmallVec::from_slice(rows.as_flattened()))
}

/// A square matrix of numbers.
impl FromValue<'_> for Matrix {
    #[inline]
    fn from_value(value: &mut Value, _: &Vm) -> Option<Self> {
        let (rows, columns, entries) = table(value.as_list()?)?;
        Self::new(rows, entries).filter(|_| rows == columns)
    }
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Self {
        matrix.rows().map(vector).collect()
    }
}

/// The row count, the column count and the entries of a matrix of numbers.
#[inline]
fn table(matrix: &List) -> Option<(usize, usize, SmallVec<[Complex; 9]>)> {
    let columns = matrix.column_count()?;
    limits::check_list_length(columns.saturating_mul(matrix.len()));
    let mut entries = SmallVec::with_capacity(columns * matrix.len());
    for entry in matrix.rows().flatten() {
        entries.push(entry.as_number()?);
    }
    Some((matrix.len(), columns, entries))
}

fn vector(entries: &[Complex]) -> Value {
    match *entries {
        [x, y, z] => [x, y, z].into(),
        _ => entries.iter().copied().collect(),
    }
}

/// The matrix with these columns, which all have `rows` entries.
fn from_columns(columns: &[Vec<Complex>], rows: usize) -> Value {
    (0..rows).map(|row| columns.iter().map(|column| column[row]).collect::<Value>()).collect()
}

fn det(vm: &Vm, matrix: Matrix) -> Complex {
    matrix.det(&|| vm.watch.check())
}

fn adjugate(vm: &Vm, matrix: Matrix) -> Matrix {
    matrix.adjugate(&|| vm.watch.check())
}

fn inverse(call: &mut Call, matrix: Matrix) -> Option<Matrix> {
    match matrix.size() {
        2 | 3 => matrix.inverse_by_cofactors(&|| ()),
        _ => eliminate(call, &matrix).inverse(&|| call.vm.watch.check()),
    }
}

/// The right side is a vector, or a matrix whose columns are solved for one by one.
fn solve(call: &mut Call, matrix: Matrix, Plain(right): Plain) -> Option<Value> {
    let size = matrix.size();
    let right = right.as_list().filter(|right| right.len() == size)?;
    let single: Option<Vec<_>> = right.iter().map(Value::as_number).collect();
    let columns = match &single {
        Some(column) => vec![column.clone()],
        None => {
            let (_, count, entries) = table(right)?;
            (0..count).map(|k| entries[k..].iter().step_by(count).copied().collect()).collect()
        }
    };
    let eliminated = (!matches!(size, 2 | 3)).then(|| eliminate(call, &matrix));
    let solution = |column: &Vec<Complex>| {
        call.vm.watch.check();
        eliminated
            .as_ref()
            .map_or_else(|| matrix.solve_by_cofactors(column, &|| ()), |lu| lu.solve(column))
    };
    let solutions: Option<Vec<_>> = columns.iter().map(solution).collect();
    if solutions.is_none() && eliminated.is_none() {
        call.warn("A is not regular!");
    }
    solutions.map(|solutions| {
        if single.is_some() { vector(&solutions[0]) } else { from_columns(&solutions, size) }
    })
}

fn eliminate(call: &mut Call, matrix: &Matrix) -> Lu {
    let lu = Lu::new(matrix, &|| call.vm.watch.check());
    if lu.pivots().any(|pivot| complex::abs(pivot) < EPSILON) {
        call.warn("Warning: singular matrix!");
    }
    lu
}

fn rank(call: &mut Call, matrix: Matrix) -> usize {
    matrix.rank(call.modifier("precision"), &|| call.vm.watch.check())
}

/// The basis vectors are the columns. With no basis, the zero vector is the only column.
fn kernel(call: &mut Call, matrix: Matrix) -> Value {
    let mut basis = matrix.kernel(call.modifier("precision"), &|| call.vm.watch.check());
    if basis.is_empty() {
        basis.push(vec![Complex::ZERO; matrix.size()]);
    }
    from_columns(&basis, matrix.size())
}

fn eigenvalues(vm: &Vm, matrix: Matrix) -> Value {
    vector(&matrix.eigenvalues(&|| vm.watch.check()))
}

fn eigenvectors(vm: &Vm, matrix: Matrix) -> Value {
    let [_, vectors] = eig(vm, matrix);
    vectors
}

fn eig(vm: &Vm, matrix: Matrix) -> [Value; 2] {
    let values = matrix.eigenvalues(&|| vm.watch.check());
    [
        vector(&values),
        from_columns(&matrix.eigenvectors(&values, &|| vm.watch.check()), matrix.size()),
    ]
}

fn hermitian_product(a: Vec<Complex>, b: Vec<Complex>) -> Option<Complex> {
    (a.len() == b.len()).then(|| a.iter().zip(&b).map(|(a, b)| a * b.conj()).sum())
}

/// A table that is not square is filled up with zeros. A row that gets such a column has a 0.
fn cheapest_matching(vm: &Vm, costs: &List) -> Option<Value> {
    let (rows, columns, costs) = table(costs)?;
    let cost = |row: usize, column: usize| {
        if row < rows && column < columns { costs[row * columns + column].re } else { 0.0 }
    };
    let matching = assignment::cheapest(rows.max(columns), cost, &|| vm.watch.check())?;
    Some(
        matching[..rows]
            .iter()
            .map(|&column| if column < columns { column + 1 } else { 0 })
            .collect(),
    )
}

fn convex_hull(vm: &Vm, points: &List) -> Option<[Value; 2]> {
    let position = |point: &Value| Some(point.as_list()?.numbers::<3>()?.map(|z| z.re));
    let positions: Vec<_> = points.iter().map(position).collect::<Option<_>>()?;
    let faces = hull::faces(&positions, &|| vm.watch.check())?;
    let mut corners = faces.concat();
    corners.sort_unstable();
    corners.dedup();
    let renumbered = |face: &Vec<usize>| {
        face.iter().map(|old| corners.partition_point(|k| k <= old)).collect::<Value>()
    };
    Some([
        corners.iter().map(|&k| points[k].clone()).collect(),
        faces.iter().map(renumbered).collect(),
    ])
}
