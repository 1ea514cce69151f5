//! Recovers a formula from a floating-point number.
//!
//! The method is that of CindyJS (Apache-2.0): look for a relation in whole numbers between π, x and 1,
//! or between x², x and 1. Its bounds and its way of writing a formula are kept. The search is our own.

use std::f64::consts::PI;

use crate::{Complex, complex, text};

/// A formula `a + b*pi` or `a + b*sqrt(c)` with small rational numbers that equals `z`, or else
/// the digits of `z`.
pub fn formula(z: Complex) -> String {
    if complex::is_almost_zero(z) {
        return "0".to_owned();
    }
    let found = if complex::is_almost_real(z) { of_real(z.re) } else { of_complex(z) };
    match found {
        Some(terms) => terms.strip_prefix('+').unwrap_or(&terms).to_owned(),
        None if complex::is_almost_real(z) => text::exact(z.re),
        None => {
            let mut digits = String::new();
            text::write_number(&mut digits, z);
            digits
        }
    }
}

const TOLERANCE: f64 = 1e-12;

/// Keeps the share of arbitrary numbers that get a formula below one in two hundred.
const MOST_CHANCE: f64 = 1e-5;

/// A formula, the relation that it solves, and by how much it misses.
struct Fit {
    terms: String,
    relation: [i64; 3],
    error: f64,
}

impl Fit {
    /// The product of the relation's numbers, which grows as the count of simpler formulas does.
    fn rivals(&self) -> f64 {
        self.relation.iter().map(|n| n.abs().max(1) as f64).product()
    }

    /// With large enough numbers, some formula fits any `x`. Far from zero they thin out as x² grows.
    fn is_no_chance(&self, x: f64) -> bool {
        let scale = x.abs().max(1.0);
        let chance = self.rivals() * self.error.max(f64::EPSILON * scale) / (scale * scale);
        self.error < TOLERANCE && chance < MOST_CHANCE
    }
}

fn of_real(x: f64) -> Option<String> {
    let fits = [linear_in_pi(x), quadratic(x)].into_iter().flatten();
    let sound = fits.filter(|fit| fit.is_no_chance(x));
    Some(sound.min_by(|a, b| a.rivals().total_cmp(&b.rivals()))?.terms)
}

fn linear_in_pi(x: f64) -> Option<Fit> {
    let relation @ [a, b, c] = relation([PI, x, 1.0], 3000.0).filter(|found| found[1] != 0)?;
    let error = (x + (a as f64 * PI + c as f64) / b as f64).abs();
    Some(Fit { terms: term(c, -b, "") + &term(a, -b, "*pi"), relation, error })
}

fn quadratic(x: f64) -> Option<Fit> {
    let relation = relation([x * x, x, 1.0], 8990.0)?;
    let [a, b, c] = relation.map(|n| n as f64);
    let (offset, root) = (x + b / (2.0 * a), (b * b - 4.0 * a * c).sqrt());
    let error = (offset.abs() - root / (2.0 * a).abs()).abs();
    // A whole root would make it a mere fraction.
    (root.fract() > 0.0).then(|| Fit { terms: surd(relation, offset > 0.0), relation, error })
}

/// A complex number is a quadratic surd if its real part and its squared size are rational.
fn of_complex(z: Complex) -> Option<String> {
    let ((p, q), (r, s)) = (rational(z.re)?, rational(z.norm_sqr())?);
    Some(surd([q * s, -2 * p * s, q * r], z.im > 0.0))
}

fn rational(x: f64) -> Option<(i64, i64)> {
    (1..3000).find_map(|denominator| {
        let numerator = (x * denominator as f64).round();
        let fits = numerator.abs() < 1e5 && (numerator / denominator as f64 - x).abs() < TOLERANCE;
        fits.then_some((numerator as i64, denominator))
    })
}

/// The upper or the lower root of `a x² + b x + c`.
fn surd([a, b, c]: [i64; 3], upper: bool) -> String {
    let common = gcd(a, gcd(b, c)).max(1);
    let [a, b, c] = [a, b, c].map(|n| n / common);
    let discriminant = b * b - 4 * a * c;
    let outside = (1..=3000).rev().find(|n| discriminant % (n * n) == 0).unwrap_or(1);
    let factor = match term(outside, 2 * a.abs(), "*") {
        one if one == "+1*" => String::new(),
        factor => factor[1..].to_owned(),
    };
    format!(
        "{}{}{}{factor}sqrt({})",
        term(-b, 2 * a, ""),
        if upper { '+' } else { '-' },
        if discriminant < 0 { "i*" } else { "" },
        discriminant.abs() / (outside * outside),
    )
}

/// A signed fraction in lowest terms followed by `suffix`, or nothing for zero.
fn term(numerator: i64, denominator: i64, suffix: &str) -> String {
    if numerator == 0 {
        return String::new();
    }
    let sign = if (numerator < 0) == (denominator < 0) { '+' } else { '-' };
    let common = gcd(numerator, denominator);
    match (numerator.abs() / common, denominator.abs() / common) {
        (whole, 1) => format!("{sign}{whole}{suffix}"),
        (top, bottom) => format!("{sign}{top}/{bottom}{suffix}"),
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Whole numbers below `bound` whose combination of `values` is nearly zero, by lattice reduction.
fn relation(values: [f64; 3], bound: f64) -> Option<[i64; 3]> {
    let weight = 1e13 / values.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    let embed = |row: [f64; 3]| {
        let residue = (0..3).fold(0.0, |sum, k| libm::fma(row[k], values[k], sum));
        [row[0], row[1], row[2], weight * residue]
    };
    let dot =
        |a: [f64; 3], b: [f64; 3]| embed(a).iter().zip(embed(b)).map(|(x, y)| x * y).sum::<f64>();
    let minus = |a: [f64; 3], times: f64, b: [f64; 3]| [0, 1, 2].map(|k| a[k] - times * b[k]);
    let mut basis = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for _ in 0..300 {
        basis.sort_by(|&a, &b| dot(a, a).total_cmp(&dot(b, b)));
        let before = basis;
        for (long, short) in [(1, 0), (2, 1), (2, 0)] {
            let times = (dot(basis[long], basis[short]) / dot(basis[short], basis[short])).round();
            basis[long] = minus(basis[long], times, basis[short]);
        }
        if basis == before {
            break;
        }
    }
    basis[0].iter().all(|n| n.abs() < bound).then(|| basis[0].map(|n| n as i64))
}
