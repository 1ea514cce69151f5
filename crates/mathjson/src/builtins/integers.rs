//! Number theory and counting.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::define::{MANY, each, pure};
use super::operands::{at_least, integer, number, small, spread};
use super::primes::{factors, is_prime};
use crate::limits::{DENOMINATOR_BITS, MODULAR_BITS, check_elements, number_too_large};
use crate::machine::{Builtin, Machine};
use crate::number::Number::{self, Small};
use crate::signal::{Flow, Signal};
use crate::value::Expr;

pub(super) const BUILTINS: &[Builtin] = &[
    each("IsEven", 1..=1, |_, args| test(&args[0], |n| Ok(n.is_even()))),
    each("IsOdd", 1..=1, |_, args| test(&args[0], |n| Ok(n.is_odd()))),
    each("IsPrime", 1..=1, |machine, args| test(&args[0], |n| is_prime(machine, n))),
    each("IsComposite", 1..=1, |machine, args| {
        test(&args[0], |n| Ok(*n > BigInt::one() && !is_prime(machine, n)?))
    }),
    each("IsSquare", 1..=1, |_, args| {
        test(&args[0], |n| Ok(!n.is_negative() && n.sqrt().pow(2) == *n))
    }),
    each("Divides", 2..=2, |_, args| {
        Ok(Expr::Bool(integer(&args[1])?.is_multiple_of(&integer(&args[0])?)))
    }),
    pure("GCD", 0..=MANY, |machine, args| combine(machine, args, 0, BigInt::gcd)),
    pure("LCM", 0..=MANY, |machine, args| combine(machine, args, 1, BigInt::lcm)),
    each("PowerMod", 3..=3, power_mod),
    each("ModularInverse", 2..=2, |machine, args| {
        power_mod(machine, &[args[0].clone(), Small(-1).into(), args[1].clone()])
    }),
    each("NextPrime", 1..=1, |machine, args| whole(next_prime(machine, integer(&args[0])?)?)),
    each("NthPrime", 1..=1, |machine, args| {
        whole((0..at_least(1, &args[0])?).try_fold(BigInt::ZERO, |n, _| next_prime(machine, n))?)
    }),
    each("FactorInteger", 1..=1, factor_integer),
    each("PrimeFactors", 1..=1, |machine, args| {
        list(factors(machine, &magnitude(&args[0])?)?.into_iter().map(|(prime, _)| prime))
    }),
    each("Divisors", 1..=1, divisors),
    each("Totient", 1..=1, |machine, args| {
        at_least(1, &args[0])?;
        let n = integer(&args[0])?;
        whole(factors(machine, &n)?.iter().fold(n, |n, (prime, _)| n / prime * (prime - 1)))
    }),
    each("IntegerDigits", 1..=2, |_, args| Ok(Expr::list(digits(args)?.map(Expr::from).collect()))),
    each("DigitSum", 1..=2, |_, args| Ok(digits(args)?.sum::<usize>().into())),
    each("Factorial", 1..=1, |machine, args| factorial(machine, &args[0], 1)),
    each("Factorial2", 1..=1, |machine, args| factorial(machine, &args[0], 2)),
    each("Binomial", 2..=2, binomial),
    each("Choose", 2..=2, binomial),
    each("Fibonacci", 1..=1, fibonacci),
];

fn whole(n: BigInt) -> Flow {
    Ok(Number::integer(n)?.into())
}

fn list(numbers: impl IntoIterator<Item = BigInt>) -> Flow {
    numbers.into_iter().map(whole).collect::<Flow<_>>().map(Expr::list)
}

/// A number that is not whole has none of these properties.
fn test(value: &Expr, property: impl Fn(&BigInt) -> Flow<bool>) -> Flow {
    Ok(Expr::Bool(number(value)?.to_integer().map_or(Ok(false), |n| property(&n))?))
}

fn magnitude(value: &Expr) -> Flow<BigInt> {
    let n = Some(integer(value)?.abs()).filter(|n| !n.is_zero());
    n.ok_or_else(|| Signal::wrong_type("non-zero integer", value))
}

fn combine(
    machine: &Machine,
    args: &[Expr],
    start: u8,
    step: fn(&BigInt, &BigInt) -> BigInt,
) -> Flow {
    let mut result = BigInt::from(start);
    for arg in spread(args)? {
        machine.check_stop()?;
        let n = integer(arg)?;
        if n.bits().max(result.bits()) > DENOMINATOR_BITS {
            return Err(number_too_large().into());
        }
        result = step(&result, &n);
    }
    whole(result)
}

fn power_mod(_: &mut Machine, args: &[Expr]) -> Flow {
    at_least(1, &args[2])?;
    let (base, exponent, modulus) = (integer(&args[0])?, integer(&args[1])?, integer(&args[2])?);
    if exponent.bits().max(modulus.bits()) > MODULAR_BITS {
        return Err(number_too_large().into());
    }
    let base = base.mod_floor(&modulus);
    let base =
        if exponent.is_negative() { base.modinv(&modulus).ok_or(Signal::Stays)? } else { base };
    whole(base.modpow(&exponent.abs(), &modulus))
}

fn next_prime(machine: &Machine, after: BigInt) -> Flow<BigInt> {
    let mut n = after.max(BigInt::one()) + 1;
    while !is_prime(machine, &n)? {
        n += 1;
    }
    Ok(n)
}

fn factor_integer(machine: &mut Machine, args: &[Expr]) -> Flow {
    let n = integer(&args[0])?;
    let mut powers = if n.is_zero() { Vec::new() } else { factors(machine, &n.abs())? };
    if n.is_negative() || powers.is_empty() {
        powers.insert(0, (n.signum(), 1));
    }
    let pair = |(prime, count): (BigInt, usize)| {
        Ok(Expr::call("Tuple", vec![whole(prime)?, count.into()]))
    };
    powers.into_iter().map(pair).collect::<Flow<_>>().map(Expr::list)
}

fn divisors(machine: &mut Machine, args: &[Expr]) -> Flow {
    let mut divisors = vec![BigInt::one()];
    for (prime, count) in factors(machine, &magnitude(&args[0])?)? {
        check_elements(divisors.len() * (count + 1))?;
        for index in 0..divisors.len() * count {
            machine.check_stop()?;
            divisors.push(&divisors[index] * &prime);
        }
    }
    divisors.sort();
    list(divisors)
}

fn digits(args: &[Expr]) -> Flow<impl Iterator<Item = usize>> {
    let base = match args.get(1).map_or(Ok(10), small)? {
        base @ 2..=256 => base as u32,
        _ => return Err(Signal::Stays),
    };
    Ok(integer(&args[0])?.to_radix_be(base).1.into_iter().map(usize::from))
}

/// The product of `n`, `n - step`, … down to 1.
fn factorial(machine: &Machine, value: &Expr, step: i64) -> Flow {
    /// Any larger factorial has too many digits, which need not be found out the slow way.
    const LARGEST: i64 = 134_000;
    match number(value)?.to_i64() {
        _ if number(value)?.to_f64() > (LARGEST * step) as f64 => Err(number_too_large().into()),
        Some(n @ 0..) => Ok(product(machine, n, (n + step - 1) / step, step)?.into()),
        _ => Err(Signal::wrong_type("non-negative integer", value)),
    }
}

/// By halves, since multiplication is fastest on factors of like size.
fn product(machine: &Machine, highest: i64, count: i64, step: i64) -> Flow<Number> {
    machine.check_stop()?;
    if count <= 1 {
        return Ok(Small(if count == 1 { highest } else { 1 }));
    }
    let half = count / 2;
    let lower = product(machine, highest - half * step, count - half, step)?;
    Ok(lower.multiply(&product(machine, highest, half, step)?)?)
}

fn binomial(machine: &mut Machine, args: &[Expr]) -> Flow {
    let (n, mut k) = (number(&args[0])?, small(&args[1])?);
    if let Some(n @ 0..) = n.to_i64() {
        k = k.min(n.saturating_sub(k));
    }
    if k < 0 && n.is_negative() {
        return Err(Signal::Stays);
    }
    let mut result = Small((k >= 0).into());
    for index in 0..k {
        machine.check_stop()?;
        result = result.multiply(&n.subtract(&Small(index))?)?.divide(&Small(index + 1))?;
    }
    Ok(result.into())
}

/// By doubling: F(2k) = F(k) (2 F(k+1) − F(k)), and F(2k+1) = F(k)² + F(k+1)².
fn fibonacci(machine: &mut Machine, args: &[Expr]) -> Flow {
    let n = small(&args[0])?;
    let (mut a, mut b) = (Small(0), Small(1));
    for bit in (0..u64::BITS).rev() {
        machine.check_stop()?;
        (a, b) = (a.multiply(&b.add(&b)?.subtract(&a)?)?, a.multiply(&a)?.add(&b.multiply(&b)?)?);
        if n.unsigned_abs() >> bit & 1 == 1 {
            (a, b) = (b.clone(), a.add(&b)?);
        }
    }
    Ok(if n < 0 && n % 2 == 0 { a.negate()? } else { a }.into())
}
