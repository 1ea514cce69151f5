//! Default colours and sizes, and functions that make colours.

use cindyscript_math::{Complex, real};

use crate::compile::{Builtin, function};
use crate::drawing::Rgb;
use crate::ops::kernel::kernel;
use crate::vm::Vm;

/// A colour that depends on one number.
macro_rules! shade {
    ($name:literal, $function:ident) => {
        function!($name, $function(x)).with(&[kernel!(|x: f64| -> Rgb { $function(x) })])
    };
}

pub(crate) const BUILTINS: &[Builtin] = &[
    function!("color", color(vm, channels)),
    function!("pointcolor", point_color(vm, channels)),
    function!("linecolor", line_color(vm, channels)),
    function!("textcolor", text_color(vm, channels)),
    function!("alpha", alpha(vm, opacity)),
    function!("pointsize", point_size(vm, size)),
    function!("linesize", line_size(vm, size)),
    function!("textsize", text_size(vm, size)),
    shade!("red", red),
    shade!("green", green),
    shade!("blue", blue),
    shade!("gray", gray),
    shade!("grey", gray),
    shade!("hue", hue),
];

fn color(vm: &mut Vm, channels: Vec<Complex>) {
    assign(&mut vm.graphics_mut().state.point_color, &channels);
    assign(&mut vm.graphics_mut().state.line_color, &channels);
}

fn point_color(vm: &mut Vm, channels: Vec<Complex>) {
    assign(&mut vm.graphics_mut().state.point_color, &channels);
}

fn line_color(vm: &mut Vm, channels: Vec<Complex>) {
    assign(&mut vm.graphics_mut().state.line_color, &channels);
}

fn text_color(vm: &mut Vm, channels: Vec<Complex>) {
    assign(&mut vm.graphics_mut().state.text_color, &channels);
}

/// A fourth channel, as pixels of images have it, is ignored.
fn assign(color: &mut Rgb, channels: &[Complex]) {
    if let Some(channels) = channels.first_chunk() {
        *color = channels.map(|channel| channel.re);
    }
}

fn alpha(vm: &mut Vm, opacity: f64) {
    vm.graphics_mut().state.alpha = opacity;
}

fn point_size(vm: &mut Vm, size: f64) {
    vm.graphics_mut().state.point_size = size;
}

fn line_size(vm: &mut Vm, size: f64) {
    vm.graphics_mut().state.line_size = size;
}

fn text_size(vm: &mut Vm, size: f64) {
    vm.graphics_mut().state.text_size = size;
}

fn red(amount: f64) -> Rgb {
    [amount.clamp(0.0, 1.0), 0.0, 0.0]
}

fn green(amount: f64) -> Rgb {
    [0.0, amount.clamp(0.0, 1.0), 0.0]
}

fn blue(amount: f64) -> Rgb {
    [0.0, 0.0, amount.clamp(0.0, 1.0)]
}

fn gray(amount: f64) -> Rgb {
    [amount.clamp(0.0, 1.0); 3]
}

fn hue(turns: f64) -> Rgb {
    let sixths = (turns - real::floor(turns)) * 6.0;
    let falling = 1.0 - (sixths - real::floor(sixths));
    let rising = 1.0 - falling;
    match sixths as u8 {
        _ if sixths.is_nan() => [f64::NAN; 3],
        1 => [falling, 1.0, 0.0],
        2 => [0.0, 1.0, rising],
        3 => [0.0, falling, 1.0],
        4 => [rising, 0.0, 1.0],
        5 => [1.0, 0.0, falling],
        _ => [1.0, rising, 0.0],
    }
}
