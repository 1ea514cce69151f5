//! Graphs of functions, and curves.

use refcheck_canvas::Call as CanvasCall;

use super::function::Function;
use super::landmarks;
use super::run_variable::Candidates;
use crate::compile::{Builtin, Call, Form, Use};
use crate::drawing::{Accepted, Point, Style};
use crate::hot;
use crate::ops::convert::FromValue;
use crate::vm::{Code, Vm};

pub(crate) const BUILTINS: &[Builtin] =
    &[Builtin::form("plot", 1, plot), Builtin::form("plot", 2, plot)];

const PLOT: Accepted = Accepted::CURVE.with_own(&[
    "start",
    "stop",
    "steps",
    "connect",
    "pxlres",
    "zeros",
    "extrema",
    "minima",
    "maxima",
    "inflections",
]);

const RANGE: Point = [-10.0, 10.0];
/// The value here tells a graph from a curve.
const PROBE: f64 = 14.32;
/// A graph is sampled in pieces of this width, which are halved while they bend, down to a least one.
const PIECE: f64 = 0.1;
const LEAST_PIECE: f64 = 0.001;
/// The second difference below which a piece is straight.
const STRAIGHT: f64 = 0.2;

/// The modifiers `start` and `stop`.
pub(super) fn range(call: &mut Call) -> Point {
    [call.modifier("start").unwrap_or(RANGE[0]), call.modifier("stop").unwrap_or(RANGE[1])]
}

/// Draws a graph as `plot` does by default.
pub(super) fn draw_graph(vm: &mut Vm, function: Function, style: &Style, range: Point) {
    vm.paint(style, |pen| pen.set_width_and_ink());
    Plotter { function, style, tolerance: STRAIGHT, connects: false, is_down: false }
        .graph(vm, range);
}

fn plot(mut form: Form) -> Code {
    let (body, candidates) = (
        hot::repeated(form.compiler, form.syntax.args[0], Use::Value),
        Candidates::on_line(&mut form, &[0]),
    );
    let named = (form.arity() == 2).then(|| form.variable(1)).flatten();
    form.finish_effect(move |call| {
        let variable = named.clone().unwrap_or_else(|| candidates.number(call.vm));
        let function = Function { body: &body, variable: &variable };
        call.within(
            |vm, work| vm.with_run_variable(&variable, work),
            |call| plot_function(call, function),
        );
    })
}

fn plot_function(call: &mut Call, function: Function) {
    let (style, [start, stop, steps, connect]) =
        call.style_and(PLOT, ["start", "stop", "steps", "connect"]);
    let number = |mut value, default| f64::from_value(&mut value, call.vm).unwrap_or(default);
    let range = [number(start, RANGE[0]), number(stop, RANGE[1])];
    let (steps, connects) = (number(steps, 1000.0), connect.as_bool().unwrap_or(false));
    let unit = call.vm.graphics().state.frame.unit();
    let usual = STRAIGHT / call.vm.graphics().detail;
    let tolerance = call.own_modifier::<f64>("pxlres").map_or(usual, |pixels| pixels / unit);
    call.vm.paint(&style, |pen| pen.set_width_and_ink());
    let mut plotter = Plotter { function, style: &style, tolerance, connects, is_down: false };
    let probe = function.at(call.vm, PROBE);
    if probe.as_number().is_some() {
        plotter.graph(call.vm, range);
        landmarks::mark(call, function, range);
    } else if probe.reals::<2>().is_some() {
        plotter.curve(call.vm, range, steps);
    }
}

struct Plotter<'a> {
    function: Function<'a>,
    style: &'a Style,
    tolerance: f64,
    /// Whether the line goes on across jumps.
    connects: bool,
    /// Whether a path is open.
    is_down: bool,
}

/// A place, and the function's value there if that is real.
type Sample = (f64, Option<f64>);

impl Plotter<'_> {
    fn curve(&mut self, vm: &mut Vm, [start, stop]: Point, steps: f64) {
        let (mut t, step) = (start, (stop - start) / steps);
        while t < stop {
            if let Some(point) = self.function.at(vm, t).reals() {
                self.line_to(vm, point);
            }
            if step < 0.0 {
                break;
            }
            t += step;
        }
        self.lift(vm);
    }

    fn graph(&mut self, vm: &mut Vm, [start, stop]: Point) {
        let (mut x, mut before) = (start, None);
        while x < stop + PIECE {
            let sample = self.sample(vm, x);
            if let Some(before) = before.replace(sample) {
                self.piece(vm, before, sample, PIECE);
            }
            x += PIECE;
        }
        self.lift(vm);
    }

    fn piece(&mut self, vm: &mut Vm, left: Sample, right: Sample, width: f64) {
        if width < LEAST_PIECE {
            if !self.connects {
                self.lift(vm);
            }
            return;
        }
        if left.1.is_none() && right.1.is_none() {
            return;
        }
        let middle = self.sample(vm, (left.0 + right.0) / 2.0);
        if let ((x0, Some(y0)), (x1, Some(y1)), (x2, Some(y2))) = (left, middle, right)
            && self.is_straight(vm, [[x0, y0], [x1, y1], [x2, y2]])
        {
            [[x0, y0], [x1, y1], [x1, y1], [x2, y2]]
                .into_iter()
                .for_each(|point| self.line_to(vm, point));
        } else {
            self.piece(vm, left, middle, width / 2.0);
            self.piece(vm, middle, right, width / 2.0);
        }
    }

    /// Whether a piece and both its halves are straight.
    fn is_straight(&self, vm: &mut Vm, [left, middle, right]: [Point; 3]) -> bool {
        let is_flat = |a: f64, b: f64, c: f64| (a + c - 2.0 * b).abs() / self.tolerance < 1.0;
        let mut is_flat_between = |[x0, y0]: Point, [x1, y1]: Point| {
            self.function.at(vm, (x0 + x1) / 2.0).as_number().is_some_and(|y| is_flat(y0, y.re, y1))
        };
        is_flat(left[1], middle[1], right[1])
            && (is_flat_between(left, middle) & is_flat_between(middle, right))
    }

    fn sample(&self, vm: &mut Vm, x: f64) -> Sample {
        (x, self.function.real_at(vm, x))
    }

    fn line_to(&mut self, vm: &mut Vm, point: Point) {
        let was_down = std::mem::replace(&mut self.is_down, true);
        vm.paint(self.style, |pen| match pen.state.frame.apply(point) {
            [x, y] if was_down => pen.calls([CanvasCall::LineTo(x, y)]),
            [x, y] => pen.calls([CanvasCall::BeginPath, CanvasCall::MoveTo(x, y)]),
        });
    }

    fn lift(&mut self, vm: &mut Vm) {
        if std::mem::take(&mut self.is_down) {
            vm.canvas_call(CanvasCall::Stroke);
        }
    }
}
