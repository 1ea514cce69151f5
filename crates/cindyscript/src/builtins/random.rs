//! Random numbers.

use std::hash::{BuildHasher, RandomState};

use cindyscript_math::Complex;
use cindyscript_math::random::Random;

use super::{Builtin, function};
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

impl Vm {
    #[inline]
    pub(crate) fn random(&mut self) -> &mut Random {
        self.library
            .random
            .get_or_insert_with(|| Random::from_entropy(RandomState::new().hash_one(0)))
    }
}

fn uniform(vm: &mut Vm) -> f64 {
    vm.random().uniform()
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
    vm.random().normal()
}

fn seed(vm: &mut Vm, seed: f64) {
    vm.library.random = Some(Random::from_seed(seed));
}
