//! Marks the zeros, extrema and inflection points of a graph.

use cindyscript_math::real::finite;

use super::Switch;
use super::function::Function;
use crate::compile::Call;
use crate::drawing::{Point, Style};
use crate::vm::Vm;

/// Each modifier marks where a derivative changes its sign: its order, and whether it must rise.
const KINDS: [(&str, u8, Option<bool>); 5] = [
    ("zeros", 0, None),
    ("extrema", 1, None),
    ("minima", 1, Some(true)),
    ("maxima", 1, Some(false)),
    ("inflections", 2, None),
];

const SAMPLES: u32 = 2000;
const HALVINGS: u32 = 40;
/// The step of the difference quotients.
const STEP: f64 = 1e-3;
/// A smaller difference, relative to the values, is rounding noise and has no sign.
const NOISE: f64 = 1e-13;

pub(super) fn mark(call: &mut Call, function: Function, range: Point) {
    for (name, order, rises) in KINDS {
        let Some(Switch::On(color)) = call.own_modifier(name) else { continue };
        let mut style = Style::PLAIN;
        style.point_color = color;
        call.vm.begin_figure(&style);
        let derivative = Derivative { function, order };
        for x in derivative.sign_changes(call.vm, range, rises) {
            if let Some(y) = function.real_at(call.vm, x) {
                call.vm.paint(&style, |pen| pen.dot([x, y]));
            }
        }
    }
}

struct Derivative<'a> {
    function: Function<'a>,
    order: u8,
}

impl Derivative<'_> {
    fn sign_changes(&self, vm: &mut Vm, [start, stop]: Point, rises: Option<bool>) -> Vec<f64> {
        let (mut found, mut before) = (Vec::new(), None);
        for sample in 0..=SAMPLES {
            let x = start + (stop - start) * f64::from(sample) / f64::from(SAMPLES);
            let value = self.at(vm, x);
            if value == Some(0.0) {
                continue;
            }
            if let (Some(left), Some(value)) =
                (std::mem::replace(&mut before, value.map(|value| [x, value])), value)
                && (left[1] > 0.0) != (value > 0.0)
                && rises.is_none_or(|rises| rises == (value > 0.0))
            {
                found.extend(self.root(vm, left, [x, value]));
            }
        }
        found
    }

    /// `None` if the sign changes at a pole or a jump.
    fn root(&self, vm: &mut Vm, [mut low, first]: Point, [mut high, last]: Point) -> Option<f64> {
        for _ in 0..HALVINGS {
            let middle = (low + high) / 2.0;
            match self.at(vm, middle)? {
                0.0 => return Some(middle).filter(|_| self.is_continuous(vm, middle)),
                value if (value > 0.0) == (first > 0.0) => low = middle,
                _ => high = middle,
            }
        }
        let vanishes = self.at(vm, low)?.abs() < 1e-3 * first.abs().max(last.abs());
        (vanishes && self.is_continuous(vm, low)).then_some(low)
    }

    /// Across a pole, difference quotients do vanish somewhere.
    fn is_continuous(&self, vm: &mut Vm, x: f64) -> bool {
        let [before, here, after] =
            [x - STEP, x, x + STEP].map(|x| self.function.real_at(vm, x).unwrap_or(f64::NAN));
        (before - here).abs() + (after - here).abs() < 0.5
    }

    /// The derivative, up to a positive factor.
    fn at(&self, vm: &mut Vm, x: f64) -> Option<f64> {
        let mut f = |x| self.function.real_at(vm, x).and_then(finite);
        if self.order == 0 {
            return f(x);
        }
        let (before, after) = (f(x - STEP)?, f(x + STEP)?);
        let difference =
            if self.order == 1 { after - before } else { after + before - 2.0 * f(x)? };
        Some(if difference.abs() < NOISE * (1.0 + after.abs()) { 0.0 } else { difference })
    }
}
