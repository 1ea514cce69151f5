//! Points, lines, polygons, circles and conics.

use cindyscript_geometry::Vec3;
use cindyscript_math::matrix::small::{self, Matrix3};
use cindyscript_math::{Complex, complex};

use super::At;
use crate::compile::{Builtin, Call, Eval, Form, function};
use crate::drawing::{Accepted, Paint, Point, Style};
use crate::ops::convert::{Homog, Plain};
use crate::value::{Region, Usage, Value};
use crate::vm::{Code, Vm};

pub(crate) const BUILTINS: &[Builtin] = &[
    function!("draw", draw(call, figure)),
    function!("draw", segment(call, from, to)),
    function!("drawall", draw_all(call, figures)),
    Builtin::form("connect", 1, |form| polygon(form, None)),
    Builtin::form("drawpoly", 1, |form| polygon(form, Some(Paint::Outline))),
    Builtin::form("drawpolygon", 1, |form| polygon(form, Some(Paint::Outline))),
    Builtin::form("fillpoly", 1, |form| polygon(form, Some(Paint::Fill))),
    Builtin::form("fillpolygon", 1, |form| polygon(form, Some(Paint::Fill))),
    function!("drawcircle", draw_circle(call, center, radius)),
    function!("fillcircle", fill_circle(call, center, radius)),
    function!("drawarc", draw_arc(call, start, via, end)),
    function!("fillarc", fill_arc(call, start, via, end)),
    function!("drawconic", conic(call, equation)),
];

/// What `draw` takes a value for.
enum Figure<'a> {
    Point(Point),
    Segment(Point, Point),
    Line([Complex; 3]),
    Region(&'a Region),
}

impl<'a> Figure<'a> {
    #[inline]
    fn of(value: &'a Value, vm: &Vm) -> Option<Self> {
        if let Some(line) = value.as_list().filter(|list| list.usage == Some(Usage::Line)) {
            return line.numbers().map(Self::Line);
        }
        match (vm.point(value), value.items()) {
            (Some(point), _) => Some(Self::Point(point)),
            (None, Some([from, to])) => Some(Self::Segment(vm.point(from)?, vm.point(to)?)),
            _ => value.as_region().map(Self::Region),
        }
    }

    #[inline]
    fn draw(&self, vm: &mut Vm, style: &Style) {
        vm.paint(style, |pen| match *self {
            Self::Point(point) => pen.dot(point),
            Self::Segment(from, to) => pen.segment(from, to),
            Self::Line(line) => pen.line(line),
            Self::Region(region) => pen.region(region, Paint::Outline),
        });
    }
}

fn draw(call: &mut Call, figure: &Value) {
    let Some(figure) = Figure::of(figure, call.vm) else { return };
    let style = call.style(match figure {
        Figure::Point(_) => Accepted::POINT,
        Figure::Segment(..) | Figure::Line(_) => Accepted::LINE,
        Figure::Region(_) => Accepted::OUTLINE,
    });
    figure.draw(call.vm, &style);
}

fn segment(call: &mut Call, At(from): At, At(to): At) {
    let style = call.style(Accepted::LINE);
    call.vm.paint(&style, |pen| pen.segment(from, to));
}

fn draw_all(call: &mut Call, figures: &Value) {
    let Some(figures) = figures.items() else { return };
    let mut style = call.style(Accepted::POINTS_AND_LINES);
    for figure in figures {
        let Some(figure) = Figure::of(figure, call.vm) else { continue };
        // As in CindyJS, the modifiers hold up to the first whole line or shape.
        if matches!(figure, Figure::Line(_) | Figure::Region(_)) {
            style = Style::PLAIN;
            call.vm.begin_figure(&style);
        }
        figure.draw(call.vm, &style);
    }
}

/// With no `paint`, the chain stays open. The modifiers are evaluated before the corners.
fn polygon(mut form: Form, paint: Option<Paint>) -> Code {
    let corners = form.arg(0);
    form.finish_effect(move |call| {
        let style = call.style(if paint.is_some() { Accepted::OUTLINE } else { Accepted::LINE });
        let corners = corners.eval(call.vm);
        let items = corners.items().filter(|_| call.vm.is_watched());
        let points: Vec<_> =
            items.into_iter().flatten().map_while(|item| call.vm.point(item)).collect();
        call.vm.paint(&style, |pen| {
            if let Some(Region::Polygon(rings)) = corners.as_region() {
                return pen.polygons(rings, paint.unwrap_or(Paint::Outline));
            }
            let is_closed =
                paint.is_some() && items.is_some_and(|items| items.len() == points.len());
            pen.begin_curve();
            pen.chain(points);
            if is_closed {
                pen.calls([refcheck_canvas::Call::ClosePath]);
            }
            pen.end_polygon(paint.unwrap_or(Paint::Outline));
        });
    })
}

fn draw_circle(call: &mut Call, At(center): At, radius: Complex) {
    circle(call, center, radius, Paint::Outline);
}

fn fill_circle(call: &mut Call, At(center): At, radius: Complex) {
    circle(call, center, radius, Paint::Fill);
}

fn circle(call: &mut Call, center: Point, radius: Complex, paint: Paint) {
    if complex::is_almost_real(radius) {
        let style = call.style(Accepted::OUTLINE);
        call.vm.paint(&style, |pen| pen.circle(center, radius.re, paint));
    }
}

fn draw_arc(call: &mut Call, start: Homog, via: Homog, end: Homog) {
    arc(call, [start, via, end], Paint::Outline);
}

fn fill_arc(call: &mut Call, start: Homog, via: Homog, end: Homog) {
    arc(call, [start, via, end], Paint::Fill);
}

fn arc(call: &mut Call, points: [Homog; 3], paint: Paint) {
    if points.iter().all(|point| Vec3(point.vector).is_real()) {
        let style = call.style(Accepted::OUTLINE);
        call.vm.paint(&style, |pen| pen.arc(points.map(|point| point.vector), paint));
    }
}

fn conic(call: &mut Call, Plain(equation): Plain) {
    let Some(matrix) = conic_matrix(&equation) else {
        return call.advise("A conic is a matrix of three by three numbers, or a list of six");
    };
    let style = call.style(Accepted::OUTLINE);
    call.vm.paint(&style, |pen| pen.conic(matrix));
}

/// A symmetric matrix, up to a factor.
fn conic_matrix(equation: &Value) -> Option<Matrix3> {
    if let Some([xx, yy, xy, x, y, one]) = equation.as_list()?.numbers() {
        let [xy, x, y] = [xy, x, y].map(|both| both.scale(0.5));
        return Some([[xx, xy, x], [xy, yy, y], [x, y, one]]);
    }
    let [a, b, c] = equation.items()? else { return None };
    let rows = [a.as_list()?.numbers()?, b.as_list()?.numbers()?, c.as_list()?.numbers()?];
    let columns = small::transpose(rows);
    Some([0, 1, 2].map(|j| [0, 1, 2].map(|k| rows[j][k] + columns[j][k])))
}
