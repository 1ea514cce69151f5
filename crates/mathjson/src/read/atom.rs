//! What the content of a JSON string stands for: a number, a string or a symbol.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::Error;
use crate::limits::{INTEGER_BITS, number_too_large};
use crate::number::Number;
use crate::value::Expr;

/// No float needs more digits than this, so a longer number is meant to be more precise than one.
const FLOAT_DIGITS: usize = 17;

pub(super) fn shorthand(text: &str) -> Result<Expr, Error> {
    let between = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    Ok(if let Some(content) = between('\'') {
        Expr::String(content.into())
    } else if let Some(name) = between('`') {
        symbol(name)
    } else if let Some(number) = number(text) {
        number?.into()
    } else if is_identifier(text) {
        symbol(text)
    } else {
        Expr::String(text.into())
    })
}

pub(super) fn symbol(name: &str) -> Expr {
    match name {
        "True" => Expr::Bool(true),
        "False" => Expr::Bool(false),
        "EmptySet" => Expr::call("Set", Vec::new()),
        "Half" => Expr::call("Rational", vec![1.into(), 2.into()]),
        "Nothing" => Expr::Nothing,
        "NaN" => Number::Float(f64::NAN).into(),
        "PositiveInfinity" => Number::Float(f64::INFINITY).into(),
        "NegativeInfinity" => Number::Float(f64::NEG_INFINITY).into(),
        _ => Expr::Symbol(name.into()),
    }
}

/// `None` if the text does not have the form of a number.
pub(super) fn number(text: &str) -> Option<Result<Number, Error>> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_signed = unsigned.len() < text.len();
    let infinity = if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY };
    match unsigned {
        "NaN" => return Some(Ok(Number::Float(f64::NAN))),
        "Infinity" => return Some(Ok(Number::Float(infinity))),
        "oo" | "infinity" if is_signed => return Some(Ok(Number::Float(infinity))),
        _ if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => return None,
        _ => {}
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = match integer(exponent)? {
        Ok(exponent) => exponent.to_i32().unwrap_or(i32::MAX),
        Err(error) => return Some(Err(error)),
    };
    let (front, period) = match mantissa.strip_suffix(')') {
        Some(rest) => rest
            .split_once('(')
            .filter(|(front, period)| front.contains('.') && !period.is_empty())?,
        None => (mantissa, ""),
    };
    let (whole, decimals) = front.split_once('.').unwrap_or((front, ""));
    if !decimals.chars().chain(period.chars()).all(|c| c.is_ascii_digit()) {
        return None;
    }
    let digits = format!("{whole}{decimals}{period}");
    let long = integer(&digits)?;
    let significant = digits.trim_matches(['+', '-', '0']).len();
    if let Ok(float) = text.parse::<f64>()
        && (front.contains('.') || exponent < 0)
        && (significant == 0 || significant <= FLOAT_DIGITS && float.is_normal())
    {
        return Some(Ok(Number::Float(float)));
    }
    let exact = || {
        let (mut numerator, mut denominator) = (long?, power_of_ten(decimals.len())?);
        if !period.is_empty() {
            // `1.2(34)` is (1234 − 12) / (1000 − 10).
            let shift = power_of_ten(period.len())?;
            numerator -= &numerator / &shift;
            denominator *= shift - 1;
        }
        let scale = power_of_ten(exponent.unsigned_abs() as usize)?;
        *if exponent < 0 { &mut denominator } else { &mut numerator } *= scale;
        Number::fraction(numerator, denominator)
    };
    Some(exact())
}

/// The value of the key `num`, which may have spaces among its digits, and a letter for its type.
pub(super) fn spelled_number(text: &str) -> String {
    let text: String = text.split_whitespace().collect();
    match text.strip_suffix(['n', 'd']) {
        _ if text.eq_ignore_ascii_case("nan") => "NaN".into(),
        _ if text.eq_ignore_ascii_case("infinity") || text == "oo" => "Infinity".into(),
        Some(digits) => digits.into(),
        None => text,
    }
}

fn integer(text: &str) -> Option<Result<BigInt, Error>> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    check_digits(digits.len()).map(|()| text.parse().ok()).transpose()
}

fn power_of_ten(zeros: usize) -> Result<BigInt, Error> {
    check_digits(zeros).map(|()| BigInt::from(10).pow(zeros as u32))
}

/// A decimal digit holds more than three bits.
fn check_digits(count: usize) -> Result<(), Error> {
    if count as u64 > INTEGER_BITS / 3 { Err(number_too_large()) } else { Ok(()) }
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| unicode_ident::is_xid_start(c) || c == '_')
        && text.chars().all(unicode_ident::is_xid_continue)
}
