//! Pictures of functions of the plane: colours, vector fields and mapped grids.

use std::time::{Duration, Instant};

use cindyscript_math::Complex;
use cindyscript_math::random::Random;

use super::overlay::{Overlay, Pixel, byte, middle};
use super::placement::{Placement, size_of};
use super::run_variable::{Candidates, PlaneVariable, result_point};
use super::workers::{self, Picture};
use super::{At, Color};
use crate::compile::{Builtin, Call, Eval, Form, Operand, Use};
use crate::diagnostic::Site;
use crate::drawing::{Accepted, Frame, Paint, Point, Style};
use crate::ops::convert::FromValue;
use crate::value::Value;
use crate::vm::Code;
use crate::{hot, limits};

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::form("colorplot", 1, |form| plane_form(form, 0, color_screen)),
    Builtin::form("colorplot", 2, |form| plane_form(form, 1, color_image)),
    Builtin::form("colorplot", 3, |form| plane_form(form, 0, color_screen)),
    Builtin::form("colorplot", 4, |form| plane_form(form, 3, color_image)),
    Builtin::form("drawfield", 1, |form| plane_form(form, 0, vector_field)),
    Builtin::form("drawfieldcomplex", 1, |form| plane_form(form, 0, vector_field)),
    Builtin::form("mapgrid", 1, |form| plane_form(form, 0, map_grid)),
];

const FIELD: Accepted = Accepted::CURVE.with_own(&[
    "resolution",
    "jitter",
    "needlesize",
    "factor",
    "stream",
    "move",
    "color2",
]);
const GRID: Accepted = Accepted::CURVE.with_own(&[
    "xrange",
    "yrange",
    "resolution",
    "resolutionx",
    "resolutiony",
    "step",
    "stepx",
    "stepy",
    "complex",
]);

/// A streamlet has so many pieces, each half as long as a needle.
const STREAM_STEPS: usize = 6;

/// The first rows of a picture show how long it takes.
const SAMPLE: Duration = Duration::from_millis(2);
/// Each thread starts a machine, and compiles for itself.
const WORTH_THREADS: Duration = Duration::from_millis(15);

/// An expression, as a function of a point.
pub(super) struct Field<'a> {
    body: &'a Operand,
    site: &'a Site,
    variable: &'a PlaneVariable,
}

impl Field<'_> {
    fn at(&self, call: &mut Call, point: Point) -> Value {
        self.variable.set(call.vm, point);
        self.body.eval(call.vm)
    }

    pub(super) fn point_at(&self, call: &mut Call, point: Point) -> Option<Point> {
        let value = self.at(call, point);
        result_point(call.vm, &value)
    }

    /// The modifier `alpha` may depend on the point.
    fn color_at(&self, call: &mut Call, point: Point) -> Option<Pixel> {
        let channels = channels(&self.at(call, point))?;
        Some(pixel(channels, call.modifier("alpha").unwrap_or(call.vm.graphics().state.alpha)))
    }

    /// Colours each cell that touches a box of pixels, and for which `locate` has a point.
    fn paint(
        &self,
        call: &mut Call,
        overlay: &mut Overlay,
        corners: &[Point],
        locate: impl Fn(Point) -> Option<Point> + Sync,
    ) {
        let ((columns, rows), cell, start) = (overlay.span(corners), overlay.cell, Instant::now());
        let (opacity, locate) =
            (call.vm.graphics().state.alpha, &|column, row| locate(middle(cell, column, row)));
        let mut may_share = call.modifiers().iter().all(|(name, _)| &**name != "alpha");
        let mut computed = Vec::new().into_iter();
        for row in rows.clone() {
            let (done, left) = ((row - rows.start) as u32, (rows.end - row) as u32);
            if may_share
                && start.elapsed() > SAMPLE
                && start.elapsed() * left > WORTH_THREADS * done
            {
                let color = &|value: &Value| Some(pixel(channels(value)?, opacity));
                let picture =
                    Picture { rows: row..rows.end, columns: columns.clone(), locate, color };
                (may_share, computed) = (
                    false,
                    workers::compute(call.vm, self.site, self.variable, &picture).into_iter(),
                );
            }
            match computed.next().flatten() {
                Some(colors) => overlay.set_row(row, columns.start, colors.into_iter()),
                None => {
                    let colors =
                        columns.clone().map(|column| self.color_at(call, locate(column, row)?));
                    overlay.set_row(row, columns.start, colors);
                }
            }
        }
    }
}

/// Those of a grey, a colour, or a colour with its opacity.
fn channels(value: &Value) -> Option<[f64; 4]> {
    let opaque = value.reals().or_else(|| value.as_number().map(|grey| [grey.re; 3]));
    opaque.map(|[r, g, b]| [r, g, b, 1.0]).or_else(|| value.reals())
}

fn pixel([red, green, blue, alpha]: [f64; 4], opacity: f64) -> Pixel {
    [red, green, blue, alpha.min(1.0) * opacity.clamp(0.0, 1.0)].map(byte)
}

/// A builtin whose argument `index` is a field. `draw` gets the values of the others.
pub(super) fn plane_form(
    mut form: Form,
    index: usize,
    draw: fn(&mut Call, &Field, &mut [Value]) -> Option<()>,
) -> Code {
    let (site, candidates) =
        (form.compiler.site(form.syntax.args[index]), Candidates::in_plane(&mut form, index));
    let body = hot::repeated(form.compiler, site.id, Use::Value);
    let others: Vec<_> =
        (0..form.arity()).filter(|other| *other != index).map(|other| form.arg(other)).collect();
    let is_complex = *form.syntax.name == *"drawfieldcomplex";
    form.finish_effect(move |call| {
        let mut others: Vec<_> = others.iter().map(|other| other.eval(call.vm)).collect();
        let is_complex = is_complex || call.modifier("complex") == Some(true);
        let variable = candidates.point(call.vm, is_complex);
        let field = Field { body: &body, site: &site, variable: &variable };
        call.within(|vm, work| variable.bind(vm, work), |call| _ = draw(call, &field, &mut others));
    })
}

fn color_screen(call: &mut Call, field: &Field, corners: &mut [Value]) -> Option<()> {
    let corners = match corners {
        [a, b] => Some((call.vm.point(a)?, call.vm.point(b)?)),
        _ => None,
    };
    let is_inside = |point: Point| {
        corners.is_none_or(|(a, b)| {
            (0..2).all(|k| (a[k].min(b[k])..=a[k].max(b[k])).contains(&point[k]))
        })
    };
    let cell = call.modifier::<f64>("pxlres").map_or(2.0, |pixels| pixels.round().clamp(1.0, 1e4));
    let (frame, mut overlay) =
        (call.vm.graphics().state.frame, Overlay::new(call.vm.graphics().size, cell));
    let screen = call.vm.screen_corners();
    field.paint(call, &mut overlay, &screen, |pixel| {
        Some(frame.unapply(pixel)).filter(|point| is_inside(*point))
    });
    overlay.show(call.vm);
    Some(())
}

/// Without two points, the lower corners of the image are those of the screen.
fn color_image(call: &mut Call, field: &Field, arguments: &mut [Value]) -> Option<()> {
    let (name, anchors) = arguments.split_last_mut()?;
    let (name, frame) = (name.to_text()?, call.vm.graphics().state.frame);
    let [_, _, right, left] = call.vm.screen_corners().map(|pixel| frame.unapply(pixel));
    let anchors = match anchors {
        [a, b] => [At::from_value(a, call.vm)?.0, At::from_value(b, call.vm)?.0],
        _ => [left, right],
    };
    let size = size_of(&call.image(&name)?);
    let to_script = frame.inverse() * Placement::new(call, &anchors, size).to_screen();
    let mut overlay = Overlay::new(size, 1.0);
    field.paint(call, &mut overlay, &[[0.0; 2], size], |pixel| Some(to_script.apply(pixel)));
    call.vm.graphics_mut().images.insert(name, overlay.to_image());
    Some(())
}

fn vector_field(call: &mut Call, field: &Field, _: &mut [Value]) -> Option<()> {
    let style = call.style(FIELD);
    let mut front_style = style.clone();
    front_style.color = Some(call.modifier("color2").map_or([1.0, 0.0, 0.0], |Color(color)| color));
    let mut number = |name, default: f64| call.modifier(name).unwrap_or(default);
    let (spacing, jitter) = (number("resolution", 20.0).max(1.0), number("jitter", 5.0));
    let flow = Flow { field, longest: number("needlesize", 12.0), factor: number("factor", 1.0) };
    let (drift, is_stream) = (number("move", 0.0), call.modifier("stream").unwrap_or(false));
    // The scatter is the same in every run, and leaves the script's random numbers alone.
    let (frame, mut scatter) = (call.vm.graphics().state.frame, Random::from_entropy(1));
    let [columns, rows] = call.vm.graphics().size.map(|length| (length / spacing).ceil() as u32);
    for place in (0..rows).flat_map(|row| (0..columns).map(move |column| [column, row])) {
        let pixel = place.map(|index| {
            (f64::from(index) + 0.5) * spacing + jitter * (2.0 * scatter.uniform() - 1.0)
        });
        let Some(middle) = flow.step(call, frame.unapply(pixel), drift) else { continue };
        if is_stream {
            let ahead = std::iter::successors(Some(middle), |point| flow.step(call, *point, 0.5));
            let points: Vec<_> = ahead.take(STREAM_STEPS + 1).collect();
            polyline(call, &style, &points);
        } else if let Some(front) = flow.step(call, middle, 0.5) {
            polyline(call, &style, &[[0, 1].map(|k| 2.0 * middle[k] - front[k]), middle]);
            polyline(call, &front_style, &[middle, front]);
        }
    }
    Some(())
}

struct Flow<'a> {
    field: &'a Field<'a>,
    /// The length in pixels that a needle approaches as the field grows.
    longest: f64,
    factor: f64,
}

impl Flow<'_> {
    /// Goes so many needles' lengths with the field.
    fn step(&self, call: &mut Call, from: Point, needles: f64) -> Option<Point> {
        let vector = self.field.point_at(call, from)?.map(|part| part * self.factor);
        let reach = self.longest
            / call.vm.graphics().state.frame.unit()
            / (1.0 + libm::hypot(vector[0], vector[1]));
        Some([0, 1].map(|k| from[k] + needles * reach * vector[k]))
    }
}

fn map_grid(call: &mut Call, field: &Field, _: &mut [Value]) -> Option<()> {
    let (style, source) = (call.style(GRID), source_rectangle(call));
    let cells = counts(call, ["resolution", "resolutionx", "resolutiony"], 10.0);
    let steps = counts(call, ["step", "stepx", "stepy"], 1.0);
    for (along, across) in [(0, 1), (1, 0)] {
        let pieces = limits::list_length(cells[along] as f64 * steps[along] as f64);
        for line in 0..=cells[across] {
            let image = |piece: usize| {
                let mut point = [line as f64 / cells[across] as f64; 2];
                point[along] = piece as f64 / pieces as f64;
                field.point_at(call, source.apply(point))
            };
            let points: Vec<_> = (0..=pieces).map(image).collect();
            for run in points.split(Option::is_none) {
                polyline(call, &style, &run.iter().flatten().copied().collect::<Vec<_>>());
            }
        }
    }
    Some(())
}

/// Takes the unit square to the rectangle of the modifiers `xrange` and `yrange`.
pub(super) fn source_rectangle(call: &mut Call) -> Frame {
    let [[left, right], [bottom, top]] = ["xrange", "yrange"].map(|name| {
        call.modifier(name).map_or([0.0, 1.0], |range: [Complex; 2]| range.map(|end| end.re))
    });
    Frame::basis(&[[left, bottom], [right, bottom], [left, top]])
}

/// A count for each axis, from a modifier for both and one for each.
pub(super) fn counts(call: &mut Call, [both, x, y]: [&str; 3], default: f64) -> [usize; 2] {
    let both = call.modifier(both).unwrap_or(default);
    [x, y].map(|name| limits::list_length(call.modifier(name).unwrap_or(both)).max(1))
}

fn polyline(call: &mut Call, style: &Style, points: &[Point]) {
    if points.len() > 1 {
        call.vm.paint(style, |pen| {
            pen.begin_curve();
            pen.chain(points.iter().copied());
            pen.end_polygon(Paint::Outline);
        });
    }
}
