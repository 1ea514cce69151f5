//! Random numbers.

use std::hash::{BuildHasher, RandomState};

use cindyscript_math::Complex;
use cindyscript_math::random::Random;

use crate::compile::{Builtin, function};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("random", uniform(vm)),
    function!("random", up_to(vm, bound)),
    function!("randomint", whole(vm, bound)),
    function!("randominteger", whole(vm, bound)),
    function!("randombool", boolean(vm)),
    function!("randomnormal", normal(vm)),
    function!("seedrandom", seed(vm, number)),
];

struct Generator(Random);

impl Default for Generator {
    fn default() -> Self {
        Self(Random::from_entropy(RandomState::new().hash_one(0)))
    }
}

#[inline]
fn generator(vm: &mut Vm) -> &mut Random {
    &mut vm.extensions.get_mut::<Generator>().0
}

fn uniform(vm: &mut Vm) -> f64 {
    generator(vm).uniform()
}

/// It draws for both parts even if one is zero, which a seeded sequence shows.
fn up_to(vm: &mut Vm, bound: Complex) -> Complex {
    Complex::new(bound.re * uniform(vm), bound.im * uniform(vm))
}

fn whole(vm: &mut Vm, bound: Complex) -> Complex {
    let mut part = |bound: f64| (bound as i64 as f64 * uniform(vm)) as i64 as f64;
    Complex::new(part(bound.re), part(bound.im))
}

fn boolean(vm: &mut Vm) -> bool {
    uniform(vm) > 0.5
}

fn normal(vm: &mut Vm) -> f64 {
    generator(vm).normal()
}

fn seed(vm: &mut Vm, seed: f64) {
    // An applet must look as it does in CindyJS, which reads only the fraction.
    let seed = if vm.elements.is_strict { seed - seed.floor() } else { seed };
    reseed(vm, Random::from_seed(seed));
}

pub(crate) fn reseed(vm: &mut Vm, random: Random) {
    *generator(vm) = random;
}
