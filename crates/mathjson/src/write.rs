//! Values as shorthand MathJSON.

use std::fmt::Write;
use std::sync::atomic::AtomicBool;

use crate::Error;
use crate::limits::{TEXT_BYTES, check_elements, with_stack};
use crate::number::Number;
use crate::value::{Call, Expr};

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
        Expr::Call(_) if expr.args_of("Dictionary").is_some() && is_data(expr) => {
            data(expr, out, stop)?
        }
        Expr::Call(inner) => call(inner, out, stop)?,
        Expr::Closure(closure) => call(&closure.source, out, stop)?,
    }
    check_length(out)
}

pub(crate) fn check_length(out: &str) -> Result<(), Error> {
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

/// Whether plain JSON can hold this, as it does the values of `{"dict": …}`.
fn is_data(expr: &Expr) -> bool {
    let is_entry = |entry: &Expr| matches!(entry.args_of("Tuple"), Some([Expr::String(_), value]) if is_data(value));
    with_stack(|| match expr {
        Expr::Number(number) => !number.is_fraction() && number.to_f64().is_finite(),
        Expr::Bool(_) | Expr::String(_) => true,
        _ if let Some(entries) = expr.args_of("Dictionary") => entries.iter().all(is_entry),
        _ => expr.args_of("List").is_some_and(|items| items.iter().all(is_data)),
    })
}

fn data(expr: &Expr, out: &mut String, stop: &AtomicBool) -> Result<(), Error> {
    let (open, separator, close) = match expr {
        Expr::Bool(holds) => (if *holds { "true" } else { "false" }, "", ""),
        Expr::String(text) => {
            quoted(text, out);
            return check_length(out);
        }
        Expr::Call(call) => match call.head.name() {
            Some("Dictionary") => (r#"{"dict": {"#, ", ", "}}"),
            Some("Tuple") => ("", ": ", ""),
            _ => ("[", ", ", "]"),
        },
        _ => return shorthand(expr, out, stop),
    };
    out.push_str(open);
    for (index, item) in expr.items().unwrap_or_default().iter().enumerate() {
        out.push_str(if index > 0 { separator } else { "" });
        with_stack(|| data(item, out, stop))?;
    }
    out.push_str(close);
    Ok(())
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
