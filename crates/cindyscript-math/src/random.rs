//! The generator behind `random` and `seedrandom`.

use std::f64::consts::TAU;

use crate::{real, trig};

/// A source of pseudo-random numbers that is the same on every platform.
#[derive(Debug, Clone)]
pub struct Random(State);

#[derive(Debug, Clone)]
enum State {
    SplitMix(u64),
    /// The digits of an iterated sine, which is the sequence that CindyJS has for a seed.
    Sine(f64),
    Congruential(u64),
}

impl Random {
    /// A generator that starts from arbitrary bits.
    pub fn from_entropy(bits: u64) -> Self {
        Self(State::SplitMix(bits))
    }

    /// The generator that stands in for JavaScript's in an applet, so that a run can be repeated.
    pub fn congruential(state: u32) -> Self {
        Self(State::Congruential(state.into()))
    }

    /// The generator for a script's seed.
    ///
    /// CindyJS reads only a seed's fraction. Seeds from 0 up to 1 therefore keep its sequences, and
    /// every other seed gets one of its own.
    pub fn from_seed(seed: f64) -> Self {
        if (0.0..1.0).contains(&seed) {
            Self(State::Sine(seed * 0.8 + 0.1))
        } else {
            Self(State::SplitMix(seed.to_bits()))
        }
    }

    /// A number from 0 up to 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        match &mut self.0 {
            State::SplitMix(state) => {
                *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
                let mut bits = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
                bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
                ((bits ^ (bits >> 31)) >> 11) as f64 / (1u64 << 53) as f64
            }
            State::Congruential(state) => {
                const MODULUS: u64 = (1 << 31) - 1;
                *state = (*state * 48271 + 12345) % MODULUS;
                *state as f64 / MODULUS as f64
            }
            State::Sine(state) => {
                let spread = trig::sin(1000.0 * *state) * 1000.0;
                *state = spread - real::floor(spread);
                *state
            }
        }
    }

    /// A number of the standard normal distribution, by the Box-Muller transform.
    pub fn normal(&mut self) -> f64 {
        let radius = (-2.0 * libm::log(self.uniform().max(f64::MIN_POSITIVE))).sqrt();
        radius * trig::cos(TAU * self.uniform())
    }
}
