//! Regions of the plane, which the language calls shapes.

use std::f64::consts::TAU;

use cindyscript_math::{Complex, complex, trig};
use i_overlay::core::fill_rule::FillRule;
pub(crate) use i_overlay::core::overlay_rule::OverlayRule as Combination;
use i_overlay::float::single::SingleFloatOverlay;

use super::{Paint, Pen, Point};
use crate::limits;

/// A circle has so many corners once it is combined with something.
const CIRCLE_CORNERS: u32 = 125;
/// Combining cannot be interrupted, and its worst case is quadratic.
const MAX_CORNERS: usize = 20_000;
/// Combining works on a grid that spans both regions, so a corner further out would blur the rest.
const HORIZON: f64 = 1e9;

pub(crate) enum Region {
    Circle {
        center: Point,
        radius: Complex,
    },
    /// Closed chains. One that runs the other way round is a hole.
    Polygon(Vec<Vec<Point>>),
}

impl Region {
    /// How it prints.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Circle { .. } => "circle",
            Self::Polygon(_) => "polygon",
        }
    }

    pub(crate) fn combine(&self, other: &Self, combination: Combination) -> Self {
        let (these, those) = (self.rings(), other.rings());
        if these.iter().chain(&those).map(Vec::len).sum::<usize>() > MAX_CORNERS {
            limits::exceeded(&format!(
                "Shapes with more than {MAX_CORNERS} corners cannot be combined"
            ));
        }
        Self::Polygon(these.overlay(&those, combination, FillRule::NonZero).concat())
    }

    fn rings(&self) -> Vec<Vec<Point>> {
        let mut rings = match *self {
            Self::Polygon(ref rings) => rings.clone(),
            Self::Circle { center: [x, y], radius } => {
                let turns =
                    (0..CIRCLE_CORNERS).map(|k| f64::from(k) * TAU / f64::from(CIRCLE_CORNERS));
                vec![
                    turns
                        .map(|turn| {
                            [x + trig::cos(turn) * radius.re, y + trig::sin(turn) * radius.re]
                        })
                        .collect(),
                ]
            }
        };
        rings.retain(|ring| {
            ring.len() > 2 && ring.as_flattened().iter().all(|part| part.abs() < HORIZON)
        });
        rings
    }
}

impl Pen<'_> {
    pub(crate) fn region(&mut self, region: &Region, paint: Paint) {
        match *region {
            Region::Circle { center, radius } if complex::is_almost_real(radius) => {
                self.circle(center, radius.re, paint)
            }
            Region::Circle { .. } => {}
            Region::Polygon(ref rings) => self.polygons(rings, paint),
        }
    }
}
