//! Shapes: regions to fill, to combine and to clip with.

use cindyscript_math::Complex;

use super::At;
use crate::compile::{Builtin, Call, function};
use crate::drawing::{Accepted, Paint, Style};
use crate::ops::convert::Homog;
use crate::value::{Region, Usage, Value};
use crate::vm::Vm;

pub(crate) const BUILTINS: &[Builtin] = &[
    function!("circle", circle(center, radius)),
    function!("polygon", polygon(vm, corners)),
    function!("halfplane", half_plane(edge, inside)),
    function!("screen", screen(vm)),
    function!("fill", fill(call, shape)),
    function!("clip", clip(call, shape)),
];

/// A half-plane is a square of this side.
const HALF_PLANE_SIZE: f64 = 1000.0;

fn circle(At(center): At, radius: Complex) -> Region {
    Region::Circle { center, radius }
}

fn polygon(vm: &mut Vm, corners: &Value) -> Option<Region> {
    let ring = corners.items()?.iter().map(|corner| vm.point(corner)).collect::<Option<_>>()?;
    Some(Region::Polygon(vec![ring]))
}

/// The point comes first, unless the arguments are marked as a line and a point.
fn half_plane(first: Homog, second: Homog) -> Option<Region> {
    let is_swapped = first.usage == Some(Usage::Line) || second.usage == Some(Usage::Point);
    let (point, line) = if is_swapped { (second, first) } else { (first, second) };
    let ([x, y], [a, b, c]) = (Value::from(point).as_point()?, line.vector.map(|entry| entry.re));
    let excess = (a * x + b * y + c) / (a * a + b * b);
    let foot = [x - a * excess, y - b * excess];
    let [dx, dy] = [a, b].map(|part| part * excess / (excess.abs() * a.hypot(b)) * HALF_PLANE_SIZE);
    let corner = |along: f64, inwards: f64| {
        [foot[0] + along * dy + inwards * dx, foot[1] - along * dx + inwards * dy]
    };
    Some(Region::Polygon(vec![vec![
        corner(0.5, 0.0),
        corner(0.5, 1.0),
        corner(-0.5, 1.0),
        corner(-0.5, 0.0),
    ]]))
}

fn screen(vm: &mut Vm) -> Region {
    Region::Polygon(vec![
        vm.screen_corners().map(|pixel| vm.graphics().initial.frame.unapply(pixel)).to_vec(),
    ])
}

fn fill(call: &mut Call, shape: &Value) {
    if let Some(region) = shape.as_region() {
        let style = call.style(Accepted::OUTLINE);
        call.vm.paint(&style, |pen| pen.region(region, Paint::Fill));
    }
}

fn clip(call: &mut Call, shape: &Value) {
    if let Some(region) = shape.as_region() {
        let style = call.style(Accepted::OUTLINE);
        call.vm.paint(&style, |pen| pen.region(region, Paint::Clip));
    } else if let Some(region) = polygon(call.vm, shape) {
        call.vm.begin_figure(&Style::PLAIN);
        call.vm.paint(&Style::PLAIN, |pen| pen.region(&region, Paint::Clip));
    }
}
