//! The area between two graphs.

use super::function::Function;
use super::plots;
use super::run_variable::Candidates;
use super::{Color, Switch};
use crate::compile::{Builtin, Call, Form};
use crate::drawing::{Accepted, Paint, Style};
use crate::vm::{Code, Vm};

pub(crate) const BUILTINS: &[Builtin] =
    &[Builtin::form("fillplot", 1, fill_plot), Builtin::form("fillplot", 2, fill_plot)];

const FILL_PLOT: Accepted = Accepted::CURVE.with_own(&[
    "start",
    "stop",
    "graph",
    "color",
    "alpha",
    "pluscolor",
    "minuscolor",
]);

/// An area has so many strips.
const STRIPS: u32 = 640;

fn fill_plot(mut form: Form) -> Code {
    let arguments = &[0, 1][..form.arity()];
    let bodies: Vec<_> = arguments.iter().map(|&index| form.arg(index)).collect();
    let candidates = Candidates::on_line(&mut form, arguments);
    form.finish_effect(move |call| {
        let variable = candidates.number(call.vm);
        let functions: Vec<_> =
            bodies.iter().map(|body| Function { body, variable: &variable }).collect();
        call.within(
            |vm, work| vm.with_run_variable(&variable, work),
            |call| fill_between(call, &functions),
        );
    })
}

/// A place with the heights of the first and the second graph.
type Rung = [f64; 3];

fn fill_between(call: &mut Call, functions: &[Function]) {
    let mut outline = call.style(FILL_PLOT);
    let range @ [start, stop] = plots::range(call);
    let (mut run, mut style): (Vec<Rung>, _) = (Vec::new(), Style::PLAIN);
    for strip in 0..=STRIPS {
        let x = start + (stop - start) * f64::from(strip) / f64::from(STRIPS);
        let mut height =
            |index| functions.get(index).map_or(Some(0.0), |f: &Function| f.real_at(call.vm, x));
        let Some((first, second)) = height(0).zip(height(1)).filter(|(a, b)| (a - b).is_finite())
        else {
            fill_run(call.vm, &std::mem::take(&mut run), &style);
            continue;
        };
        let next = strip_style(call, first >= second);
        if let Some(&last) = run.last()
            && (next.color, next.alpha) != (style.color, style.alpha)
        {
            let border = crossing(last, [x, first, second]);
            run.push(border);
            fill_run(call.vm, &std::mem::replace(&mut run, vec![border]), &style);
        }
        run.push([x, first, second]);
        style = next;
    }
    fill_run(call.vm, &run, &style);
    if let Some(Switch::On(color)) = call.modifier("graph") {
        outline.color = color;
        functions
            .iter()
            .for_each(|&function| plots::draw_graph(call.vm, function, &outline, range));
    }
}

/// The modifiers are evaluated for each strip, so they may depend on the run variable.
fn strip_style(call: &mut Call, is_positive: bool) -> Style {
    let signed = call.modifier(if is_positive { "pluscolor" } else { "minuscolor" });
    let mut style = Style::PLAIN;
    style.color = signed.or_else(|| call.modifier("color")).map(|Color(color)| color);
    style.alpha = Some(call.modifier("alpha").unwrap_or(call.vm.graphics().state.alpha / 2.0));
    style
}

/// Where the graphs cross between two rungs, or else the middle.
fn crossing(before: Rung, after: Rung) -> Rung {
    let [gap, later_gap] = [before, after].map(|[_, first, second]| first - second);
    let t = if (gap >= 0.0) == (later_gap >= 0.0) { 0.5 } else { gap / (gap - later_gap) };
    [0, 1, 2].map(|k| before[k] + t * (after[k] - before[k]))
}

fn fill_run(vm: &mut Vm, run: &[Rung], style: &Style) {
    if run.len() > 1 {
        let there = run.iter().map(|&[x, first, _]| [x, first]);
        let back = run.iter().rev().map(|&[x, _, second]| [x, second]);
        vm.paint(style, |pen| pen.polygons(&[there.chain(back).collect()], Paint::Fill));
    }
}
