//! The symbols that have a meaning of their own.

use std::f64::consts;

use crate::value::Expr;

/// The standard's symbols that we give no value. They are no free variables.
const LACKING: &str = "ImaginaryUnit ComplexInfinity Undefined Missing MachineEpsilon \
    ContinuationPlaceholder ImaginaryNumbers TranscendentalNumbers AlgebraicNumbers \
    ExtendedRealNumbers ExtendedIntegers ExtendedRationalNumbers ExtendedComplexNumbers";

/// The value of an irrational constant.
pub(crate) fn approximation(expr: &Expr) -> Option<f64> {
    match expr.name()? {
        "Pi" => Some(consts::PI),
        "ExponentialE" => Some(consts::E),
        "GoldenRatio" => Some(1f64.midpoint(5f64.sqrt())),
        "EulerGamma" => Some(0.577_215_664_901_532_9),
        "CatalanConstant" => Some(0.915_965_594_177_219),
        _ => None,
    }
}

pub(crate) fn is_lacking(name: &str) -> bool {
    LACKING.split(' ').any(|known| known == name)
}
