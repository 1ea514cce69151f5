//! Testing for primes, and factoring.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use crate::limits::{MODULAR_BITS, number_too_large};
use crate::machine::Machine;
use crate::signal::Flow;

/// As bases of the Miller–Rabin test, the first 13 primes decide every number below 3.3e24
/// (Sorenson and Webster).
const BASES: [u32; 25] = [
    2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97,
];

pub(super) fn is_prime(machine: &Machine, n: &BigInt) -> Flow<bool> {
    machine.check_stop()?;
    if *n < BigInt::from(2) {
        return Ok(false);
    }
    if let Some(base) = BASES.map(BigInt::from).into_iter().find(|base| n.is_multiple_of(base)) {
        return Ok(base == *n);
    }
    if *n < BigInt::from(100 * 100) {
        return Ok(true);
    }
    if n.bits() > MODULAR_BITS {
        return Err(number_too_large().into());
    }
    let before: BigInt = n - 1;
    let twos = before.trailing_zeros().unwrap_or(0);
    // Four bases decide every number below 3.2e9.
    for &base in &BASES[..if n.bits() < 32 { 4 } else { BASES.len() }] {
        machine.check_stop()?;
        let first = BigInt::from(base).modpow(&(&before >> twos), n);
        let mut squares =
            std::iter::successors(Some(first.clone()), |x| Some(x * x % n)).take(twos as usize);
        if !first.is_one() && !squares.any(|x| x == before) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The primes of a positive number in ascending order, each with its exponent.
pub(super) fn factors(machine: &Machine, n: &BigInt) -> Flow<Vec<(BigInt, usize)>> {
    let (mut primes, mut pending) = (Vec::new(), vec![n.clone()]);
    while let Some(n) = pending.pop() {
        if is_prime(machine, &n)? {
            primes.push(n);
        } else if !n.is_one() {
            let divisor = divisor(machine, &n)?;
            pending.extend([n / &divisor, divisor]);
        }
    }
    primes.sort();
    Ok(primes.chunk_by(|a, b| a == b).map(|run| (run[0].clone(), run.len())).collect())
}

/// A proper divisor of a composite number, by Pollard's rho method.
fn divisor(machine: &Machine, n: &BigInt) -> Flow<BigInt> {
    if let Some(small) = BASES.map(BigInt::from).into_iter().find(|base| n.is_multiple_of(base)) {
        return Ok(small);
    }
    let mut shift = 0u64;
    loop {
        shift += 1;
        let step = |x: &BigInt| (x * x + shift) % n;
        let (mut slow, mut fast, mut common) = (BigInt::from(2), BigInt::from(2), BigInt::one());
        while common.is_one() {
            machine.check_stop()?;
            (slow, fast) = (step(&slow), step(&step(&fast)));
            common = (&slow - &fast).abs().gcd(n);
        }
        if common != *n {
            return Ok(common);
        }
    }
}
