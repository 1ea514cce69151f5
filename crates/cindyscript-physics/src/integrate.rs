//! The Runge–Kutta pair of orders 5 and 4 by Dormand and Prince (1980).

use crate::behavior::{Mass, Vector};

const STAGES: usize = 7;

/// The weights of the earlier slopes in each stage.
const STAGE_WEIGHTS: [&[f64]; STAGES] = [
    &[],
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    FIFTH_ORDER,
];
const FIFTH_ORDER: &[f64] =
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0];
const FOURTH_ORDER: &[f64] = &[
    5179.0 / 57600.0,
    0.0,
    7571.0 / 16695.0,
    393.0 / 640.0,
    -92097.0 / 339200.0,
    187.0 / 2100.0,
    1.0 / 40.0,
];

/// When a step is short enough.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// The error that it may have, for each unit of time.
    pub(crate) error: f64,
    /// A step that is no longer is taken whatever its error.
    pub(crate) least_time: f64,
    /// What a step with too large an error is divided by.
    pub(crate) divisor: f64,
}

impl Tolerance {
    /// From coarse to fine. The second is the default.
    pub const LEVELS: [Self; 4] = [
        Self { error: 1e-2, least_time: 1e-5, divisor: 2.0 },
        Self { error: 1e-3, least_time: 1e-7, divisor: 2.0 },
        Self { error: 1e-5, least_time: 1e-10, divisor: 4.0 },
        Self { error: 1e-6, least_time: 1e-12, divisor: 4.0 },
    ];
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::LEVELS[1]
    }
}

/// The state of a mass, or the rate at which that changes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Motion {
    pub position: Vector,
    pub velocity: Vector,
}

/// Takes the masses from `start` through `time`, and returns the error for each unit of time.
///
/// `exert` sets their forces. Like CindyJS, and unlike the method's authors, this goes on from the
/// result of the lower order.
pub(crate) fn attempt(
    masses: &mut [Mass],
    start: &[Motion],
    time: f64,
    mut exert: impl FnMut(&mut [Mass]),
) -> f64 {
    let mut slopes = vec![[Motion::default(); STAGES]; masses.len()];
    for (stage, weights) in STAGE_WEIGHTS.iter().enumerate() {
        for ((mass, start), slopes) in masses.iter_mut().zip(start).zip(&slopes) {
            settle(mass, combined(*start, slopes, weights, time));
        }
        exert(masses);
        for (mass, slopes) in masses.iter().zip(&mut slopes) {
            slopes[stage] = Motion { position: mass.velocity, velocity: mass.force / mass.mass };
        }
    }
    let mut squares = 0.0;
    for ((mass, start), slopes) in masses.iter_mut().zip(start).zip(&slopes) {
        // The last stage has left the mass at the result of the higher order.
        let (position, velocity) = (mass.position, mass.velocity);
        settle(mass, combined(*start, slopes, FOURTH_ORDER, time));
        squares += (position - mass.position).norm_sqr() + (velocity - mass.velocity).norm_sqr();
    }
    squares.sqrt() / time
}

fn combined(start: Motion, slopes: &[Motion], weights: &[f64], time: f64) -> Motion {
    weights.iter().zip(slopes).fold(start, |sum, (&weight, slope)| Motion {
        position: sum.position + slope.position * weight * time,
        velocity: sum.velocity + slope.velocity * weight * time,
    })
}

fn settle(mass: &mut Mass, motion: Motion) {
    if !mass.is_fixed {
        (mass.position, mass.velocity) = (motion.position, motion.velocity);
    }
}
