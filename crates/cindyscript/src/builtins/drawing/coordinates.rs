//! The coordinate system, the stack of drawing states, and the screen.

use cindyscript_geometry::Shape;
use cindyscript_math::Complex;
use refcheck_canvas::Call;

use super::At;
use crate::compile::{Builtin, function};
use crate::drawing::{Frame, Point};
use crate::limits;
use crate::value::Value;
use crate::vm::Vm;

pub(crate) const BUILTINS: &[Builtin] = &[
    function!("translate", translate(vm, offset)),
    function!("rotate", rotate(vm, angle)),
    function!("scale", scale(vm, factor)),
    function!("setbasis", named_basis(vm, basis)),
    function!("setbasis", similar_basis(vm, a, b)),
    function!("setbasis", affine_basis(vm, a, b, c)),
    function!("setbasis", projective_basis(vm, a, b, c, d)),
    function!("gsave", save(vm)),
    function!("grestore", restore(vm)),
    function!("greset", Vm::reset_graphics(vm)),
    function!("screenbounds", bounds(vm)),
    function!("screenresolution", resolution(vm)),
    function!("clrscr", clear(vm)),
    Builtin::form("layer", 1, |form| form.finish_effect(|_| {})),
    Builtin::form("repaint", 0, |form| form.finish_effect(|_| {})),
];

const MAX_SAVED_STATES: usize = 1_000_000;

fn translate(vm: &mut Vm, [x, y]: [Complex; 2]) {
    transform(vm, Frame::translation([x.re, y.re]));
}

fn rotate(vm: &mut Vm, angle: f64) {
    transform(vm, Frame::rotation(angle));
}

fn scale(vm: &mut Vm, factor: f64) {
    transform(vm, Frame::scaling([factor; 2]));
}

#[inline(always)]
fn transform(vm: &mut Vm, inner: Frame) {
    let frame = &mut vm.graphics_mut().state.frame;
    *frame = *frame * inner;
}

/// A point, or an element that is a projective transformation.
fn named_basis(vm: &mut Vm, basis: &Value) {
    if let Some(origin) = vm.point(basis) {
        set_basis(vm, &[origin]);
    } else if let Some(Shape::Projective(map)) =
        basis.as_element().and_then(|basis| vm.elements.shape_of(basis))
    {
        let rows = map.matrix.normalized().0.map(|row| row.0.map(|entry| entry.re));
        vm.graphics_mut().state.frame = vm.graphics().initial.frame * Frame(rows);
    }
}

fn similar_basis(vm: &mut Vm, At(a): At, At(b): At) {
    set_basis(vm, &[a, b]);
}

fn affine_basis(vm: &mut Vm, At(a): At, At(b): At, At(c): At) {
    set_basis(vm, &[a, b, c]);
}

fn projective_basis(vm: &mut Vm, At(a): At, At(b): At, At(c): At, At(d): At) {
    set_basis(vm, &[a, b, c, d]);
}

fn set_basis(vm: &mut Vm, points: &[Point]) {
    vm.graphics_mut().state.frame = vm.graphics().initial.frame * Frame::basis(points);
}

fn save(vm: &mut Vm) {
    let graphics = vm.graphics_mut();
    if graphics.saved.len() == MAX_SAVED_STATES {
        limits::exceeded(&format!("More than {MAX_SAVED_STATES} calls of gsave have no grestore"));
    }
    // `push` and `pop` would copy the state twice, by way of the stack.
    graphics.saved.extend_from_slice(std::slice::from_ref(&graphics.state));
    vm.canvas_call(Call::Save);
}

fn restore(vm: &mut Vm) {
    let graphics = vm.graphics_mut();
    if let Some(saved) = graphics.saved.last() {
        graphics.state = *saved;
        graphics.saved.pop();
    }
    vm.restore_canvas();
}

fn bounds(vm: &mut Vm) -> Value {
    vm.points_at(vm.screen_corners())
}

/// How far right a step along the x-axis leads, so it shrinks when the axes are turned.
fn resolution(vm: &mut Vm) -> f64 {
    vm.graphics().state.frame.canvas_matrix()[0]
}

fn clear(vm: &mut Vm) {
    let [width, height] = vm.graphics().size;
    vm.canvas_call(Call::ClearRect([0.0, 0.0, width, height]));
}
