//! What the content of a JSON string stands for: a number, a string or a symbol.

use num_bigint::BigInt;

use crate::Error;
use crate::expr::Expr;
use crate::limits::{INTEGER_BITS, number_too_large};
use crate::number::Number;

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
    if !(unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        || matches!(unsigned, "NaN" | "Infinity"))
    {
        return None;
    }
    if let Some((front, period)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) {
        return repeating_decimal(front, period);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    match (exponent.parse::<u32>(), integer(mantissa)) {
        (Ok(zeros), Some(digits)) => {
            Some(digits.and_then(|digits| Number::integer(digits * power_of_ten(zeros as usize)?)))
        }
        _ => text.parse().ok().map(|float| Ok(Number::Float(float))),
    }
}

/// `1.2(34)` is (1234 − 12) / (1000 − 10).
fn repeating_decimal(front: &str, period: &str) -> Option<Result<Number, Error>> {
    let (whole, decimals) = front.split_once('.').filter(|_| !period.is_empty())?;
    let long = integer(&format!("{whole}{decimals}{period}"))?;
    let short = integer(&format!("{whole}{decimals}"))?;
    let fraction = || {
        let scale = power_of_ten(decimals.len() + period.len())? - power_of_ten(decimals.len())?;
        Number::fraction(long? - short?, scale)
    };
    Some(fraction())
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
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}
