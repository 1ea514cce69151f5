//! Regions of the plane, which the language calls shapes.

use std::f64::consts::TAU;

use cindyscript_math::{Complex, trig};
use i_overlay::core::fill_rule::FillRule;
pub(crate) use i_overlay::core::overlay_rule::OverlayRule as Combination;
use i_overlay::float::single::SingleFloatOverlay;

use crate::limits::{self, Watch};

type Point = [f64; 2];

/// A circle has so many corners once it is combined with something.
const CIRCLE_CORNERS: u32 = 125;
/// Combining cannot be interrupted, and its time grows with the pairs of edges that meet.
const MAX_MEETINGS: usize = 200_000;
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

    pub(crate) fn combine(&self, other: &Self, combination: Combination, watch: &Watch) -> Self {
        let (these, those) = (self.rings(), other.rings());
        if meet_too_often(these.iter().chain(&those), watch) {
            limits::exceeded(&format!(
                "The edges of these shapes meet more than {MAX_MEETINGS} times"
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

/// Sweeps from left to right, so that an edge is held only against those beside it.
fn meet_too_often<'a>(rings: impl Iterator<Item = &'a Vec<Point>>, watch: &Watch) -> bool {
    let edges = rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let mut edges: Vec<_> =
        edges.map(|(&p, &q)| if p[0] <= q[0] { [p, q] } else { [q, p] }).collect();
    edges.sort_unstable_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    let straddles = |[p, q]: [Point; 2], ends: [Point; 2]| {
        let sides = ends.map(|[x, y]| (q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0]));
        sides[0] * sides[1] <= 0.0
    };
    let mut meetings = 0;
    edges.iter().enumerate().any(|(index, &edge)| {
        watch.check();
        let beside = edges[index + 1..].iter().take_while(|other| other[0][0] <= edge[1][0]);
        meetings +=
            beside.filter(|&&other| straddles(edge, other) && straddles(other, edge)).count();
        meetings > MAX_MEETINGS
    })
}
