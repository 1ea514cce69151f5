//! Values as shorthand MathJSON.

use std::fmt::Write;
use std::sync::atomic::AtomicBool;

use crate::Error;
use crate::expr::{Call, Expr};
use crate::limits::{TEXT_BYTES, check_elements, with_stack};
use crate::number::Number;

pub(crate) fn shorthand(expr: &Expr, out: &mut String, stop: &AtomicBool) -> Result<(), Error> {
    Error::if_stopped(stop)?;
    check_elements(expr.weight())?;
    match expr {
        Expr::Number(value) => number(value, out),
        Expr::Bool(true) => quoted("True", out),
        Expr::Bool(false) => quoted("False", out),
        Expr::Nothing => quoted("Nothing", out),
        Expr::String(text) => quoted(&format!("'{text}'"), out),
        Expr::Symbol(name) => quoted(name, out),
        Expr::Call(inner) => call(inner, out, stop)?,
        Expr::Closure(closure) => call(&closure.source, out, stop)?,
    }
    if out.len() > TEXT_BYTES {
        return Err(Error::limit(format!("the text is longer than {} MiB", TEXT_BYTES >> 20)));
    }
    Ok(())
}

fn call(call: &Call, out: &mut String, stop: &AtomicBool) -> Result<(), Error> {
    with_stack(|| {
        out.push('[');
        shorthand(&call.head, out, stop)?;
        for arg in &call.args {
            out.push_str(", ");
            shorthand(arg, out, stop)?;
        }
        out.push(']');
        Ok(())
    })
}

fn quoted(text: &str, out: &mut String) {
    out.push_str(&serde_json::Value::from(text).to_string());
}

fn number(value: &Number, out: &mut String) {
    // Writing to a string cannot fail.
    let _ = match value {
        Number::Small(n) => write!(out, "{n}"),
        Number::Exact(ratio) if ratio.is_integer() => write!(out, "{}", ratio.numer()),
        Number::Exact(ratio) => {
            write!(out, r#"["Rational", {}, {}]"#, ratio.numer(), ratio.denom())
        }
        Number::Float(f64::INFINITY) => out.write_str(r#""PositiveInfinity""#),
        Number::Float(f64::NEG_INFINITY) => out.write_str(r#""NegativeInfinity""#),
        Number::Float(x) if x.is_nan() => out.write_str(r#""NaN""#),
        Number::Float(x) => out.write_str(ryu_js::Buffer::new().format(*x)),
    };
}
