//! Points, lines and transformations, as coordinates.

use cindyscript_math::Complex;
use cindyscript_math::complex::{self, div};
use cindyscript_math::matrix::small::{self, Matrix3, Vector3};

use crate::compile::{Builtin, function};
use crate::ops::arithmetic;
use crate::ops::convert::{CROSS, Coordinates, Homog, Plain, cross};
use crate::ops::kernel::{Kernel, Real, kernel};
use crate::value::{Usage, Value};
use crate::vm::Vm;

macro_rules! of_three_points {
    ($function:ident) => {
        of_three_points!($function, 2 3)
    };
    ($function:ident, $($length:literal)+) => {
        &[$(kernel!(|a: [Complex; $length], b: [Complex; $length], c: [Complex; $length]| -> Option<Real> {
            Option::from($function(Homog::of(a), Homog::of(b), Homog::of(c))).map(Real)
        })),+]
    };
}

const TURNED: &[Kernel] = &[kernel!(|v: [f64; 2]| -> [f64; 2] { [-v[1], v[0]] })];

pub(super) const BUILTINS: &[Builtin] = &[
    function!("point", point(value)),
    function!("line", line(value)),
    function!("complex", to_complex(point)),
    function!("gauss", gauss(z)),
    function!("cross", cross(a, b)).with(CROSS),
    function!("join", join(a, b)),
    function!("meet", meet(a, b)),
    function!("para", parallel(vm, a, b)),
    function!("parallel", parallel(vm, a, b)),
    function!("perp", perpendicular(vm, a, b)),
    function!("perpendicular", perpendicular(vm, a, b)),
    function!("perp", turned(vm, vector)).with(TURNED),
    function!("perpendicular", turned(vm, vector)).with(TURNED),
    function!("det", det(a, b, c)).with(of_three_points!(det)),
    function!("area", area(a, b, c)).with(of_three_points!(area)),
    function!("crossratio", cross_ratio(vm, a, b, c, d)),
    function!("map", translation(a, a2)),
    function!("map", similarity(a, b, a2, b2)),
    function!("map", affine(a, b, c, a2, b2, c2)),
    function!("map", projective(a, b, c, d, a2, b2, c2, d2)),
    function!("pointreflect", point_reflection(center)),
    function!("linereflect", line_reflection(axis)),
];

const ZERO: Complex = Complex::ZERO;
const ONE: Complex = Complex::ONE;
const LINE_AT_INFINITY: Vector3 = [ZERO, ZERO, ONE];
/// The two circular points, which every similarity keeps.
const I: Vector3 = [ONE, Complex::I, ZERO];
const J: Vector3 = [ONE, Complex::new(0.0, -1.0), ZERO];

fn point(value: Value) -> Value {
    marked(value, Usage::Point, 2)
}

fn line(value: Value) -> Value {
    marked(value, Usage::Line, 3)
}

fn marked(mut value: Value, usage: Usage, shortest: usize) -> Value {
    let fits = value
        .as_list()
        .is_some_and(|list| (shortest..=3).contains(&list.len()) && list.is_number_vector());
    if fits && let Some(list) = value.list_mut() {
        list.recycle();
        list.usage = Some(usage);
    }
    value
}

fn to_complex(Plain(point): Plain) -> Option<Complex> {
    let point = point.as_list()?;
    let [x, y] =
        point.numbers().or_else(|| point.numbers().map(|[x, y, z]| [div(x, z), div(y, z)]))?;
    Some(Complex::new(x.re - y.im, y.re + x.im))
}

fn gauss(z: Complex) -> [f64; 2] {
    [z.re, z.im]
}

fn join(a: Homog, b: Homog) -> Homog {
    Homog { usage: Some(Usage::Line), ..cross(a, b) }
}

fn meet(a: Homog, b: Homog) -> Homog {
    Homog { usage: Some(Usage::Point), ..cross(a, b) }
}

/// The point and the line among two arguments. Unless they are marked otherwise, the point is first.
fn point_and_line(vm: &Vm, Plain(a): Plain, Plain(b): Plain) -> Option<(Vector3, Vector3)> {
    let (a, b) = (vm.homog(&a)?, vm.homog(&b)?);
    let is_swapped = a.usage == Some(Usage::Line) || b.usage == Some(Usage::Point);
    Some(if is_swapped { (b.vector, a.vector) } else { (a.vector, b.vector) })
}

fn parallel(vm: &Vm, a: Plain, b: Plain) -> Option<Homog> {
    let (point, line) = point_and_line(vm, a, b)?;
    Some(Homog { vector: parallel_through(line, point), usage: Some(Usage::Line) })
}

fn parallel_through(line: Vector3, point: Vector3) -> Vector3 {
    small::cross(small::cross(LINE_AT_INFINITY, line), point)
}

fn perpendicular(vm: &Vm, a: Plain, b: Plain) -> Option<Homog> {
    let (point, [x, y, _]) = point_and_line(vm, a, b)?;
    Some(Homog { vector: small::cross([x, y, ZERO], point), usage: Some(Usage::Line) })
}

fn turned(vm: &Vm, Coordinates(vector): Coordinates) -> Option<[Value; 2]> {
    let [x, y] = &vector[..] else { return None };
    vector.is_number_vector().then(|| [arithmetic::negate(vm, y.clone()), x.clone()])
}

fn det(a: Homog, b: Homog, c: Homog) -> Complex {
    small::det([a.vector, b.vector, c.vector])
}

fn area(a: Homog, b: Homog, c: Homog) -> Option<Complex> {
    let finite = |point: Homog| {
        let z = point.vector[2];
        (!complex::is_almost_zero(z)).then(|| point.vector.map(|entry| div(entry, z)))
    };
    Some(small::det([finite(a)?, finite(b)?, finite(c)?]).scale(0.5))
}

fn cross_ratio(vm: &Vm, a: &Value, b: &Value, c: &Value, d: &Value) -> Option<Complex> {
    // Seen from a circular point, two points of the plane are as far apart as two complex numbers.
    let gap = |from: &Value, to: &Value| match a.as_number() {
        Some(_) => Some(from.as_number()? - to.as_number()?),
        None => Some(small::det([vm.homog(from)?.vector, vm.homog(to)?.vector, I])),
    };
    Some(div(gap(a, c)? * gap(b, d)?, gap(a, d)? * gap(b, c)?))
}

fn translation(a: Homog, a2: Homog) -> Matrix3 {
    let ([x, y, z], [x2, y2, z2]) = (a.vector, a2.vector);
    let scale = z * z2;
    normalized([
        [scale, ZERO, x2 * z - x * z2],
        [ZERO, scale, y2 * z - y * z2],
        [ZERO, ZERO, scale],
    ])
}

fn similarity(a: Homog, b: Homog, a2: Homog, b2: Homog) -> Matrix3 {
    between([a.vector, b.vector, I, J], [a2.vector, b2.vector, I, J])
}

fn affine(a: Homog, b: Homog, c: Homog, a2: Homog, b2: Homog, c2: Homog) -> Matrix3 {
    let parallelogram = |a: Vector3, b: Vector3, c: Vector3| {
        let sides =
            (parallel_through(small::cross(a, b), c), parallel_through(small::cross(a, c), b));
        [a, b, c, small::cross(sides.0, sides.1)]
    };
    between(
        parallelogram(a.vector, b.vector, c.vector),
        parallelogram(a2.vector, b2.vector, c2.vector),
    )
}

#[expect(clippy::too_many_arguments, reason = "these are the arguments of `map`")]
fn projective(
    a: Homog,
    b: Homog,
    c: Homog,
    d: Homog,
    a2: Homog,
    b2: Homog,
    c2: Homog,
    d2: Homog,
) -> Matrix3 {
    between([a, b, c, d].map(|point| point.vector), [a2, b2, c2, d2].map(|point| point.vector))
}

fn point_reflection(center: Homog) -> Matrix3 {
    // As the similarity that swaps two neighbours. Near the origin the diagonal's entries tie for
    // the largest, so the rounding of this way decides the sign, as in CindyJS.
    let [x, y, z] = center.vector;
    between([center.vector, [x + ONE, y, z], I, J], [center.vector, [x - ONE, y, z], I, J])
}

fn line_reflection(axis: Homog) -> Matrix3 {
    let [a, b, c] = axis.vector;
    let (cos, sin) = (b * b - a * a, -(a * b).scale(2.0));
    normalized([
        [cos, sin, -(a * c).scale(2.0)],
        [sin, -cos, -(b * c).scale(2.0)],
        [ZERO, ZERO, a * a + b * b],
    ])
}

/// The projective map that sends four points to four others.
fn between(from: [Vector3; 4], to: [Vector3; 4]) -> Matrix3 {
    // The map from the axes and (1, 1, 1) has the first three points as columns, scaled to add up
    // to the fourth.
    let from_axes = |[a, b, c, d]: [Vector3; 4]| {
        let weights = [small::cross(b, c), small::cross(c, a), small::cross(a, b)]
            .map(|side| small::dot(side, d));
        [0, 1, 2].map(|k| [weights[0] * a[k], weights[1] * b[k], weights[2] * c[k]])
    };
    normalized(small::product(from_axes(to), small::adjugate(from_axes(from))))
}

/// Scaled so that its first largest entry is 1.
fn normalized(matrix: Matrix3) -> Matrix3 {
    let larger = |a: Complex, &b: &Complex| if a.norm_sqr() < b.norm_sqr() { b } else { a };
    let factor = complex::inv(matrix.as_flattened().iter().fold(ZERO, larger));
    if factor.is_finite() { matrix.map(|row| row.map(|entry| entry * factor)) } else { matrix }
}
