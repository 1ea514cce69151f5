//! The builtins that draw. Each module is one topic of the reference.

pub(super) mod appearance;
pub(super) mod areas;
pub(super) mod coordinates;
pub(super) mod fields;
pub(super) mod figures;
mod function;
pub(super) mod images;
mod landmarks;
mod overlay;
mod placement;
pub(super) mod plots;
mod run_variable;
pub(super) mod shapes;
pub(super) mod texts;
mod workers;

use crate::drawing::{Point, Rgb};
use crate::ops::convert::FromValue;
use crate::value::{List, Usage, Value};
use crate::vm::Vm;

/// A point to draw at: an element, or two or three coordinates. Imaginary parts are dropped.
#[derive(Clone, Copy)]
struct At(Point);

/// Three numbers.
#[derive(Clone, Copy)]
struct Color(Rgb);

/// A modifier that is `true` or a colour to switch something on.
#[derive(Clone, Copy)]
enum Switch {
    Off,
    On(Option<Rgb>),
}

impl FromValue<'_> for At {
    #[inline]
    fn from_value(value: &mut Value, vm: &Vm) -> Option<Self> {
        vm.point(value).map(Self)
    }
}

impl FromValue<'_> for Color {
    fn from_value(value: &mut Value, _: &Vm) -> Option<Self> {
        value.reals().map(Self)
    }
}

impl FromValue<'_> for Switch {
    fn from_value(value: &mut Value, _: &Vm) -> Option<Self> {
        match value.as_bool() {
            Some(is_on) => Some(if is_on { Self::On(None) } else { Self::Off }),
            None => value.reals().map(|color| Self::On(Some(color))),
        }
    }
}

impl Vm {
    #[inline]
    fn point(&self, value: &Value) -> Option<Point> {
        value.as_point().or_else(|| self.elements.value_of(value.as_element()?)?.as_point())
    }

    /// The points, in homogeneous script coordinates, that lie at some pixels.
    fn points_at(&self, pixels: [Point; 4]) -> Value {
        let points = pixels.map(|pixel| self.graphics().state.frame.unapply(pixel));
        points
            .map(|[x, y]| List::coordinates([x, y, 1.0].map(Into::into), Some(Usage::Point)))
            .into()
    }

    /// The pixels at the screen's corners, clockwise from the upper left.
    fn screen_corners(&self) -> [Point; 4] {
        let [width, height] = self.graphics().size;
        [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]
    }
}
