//! The look of elements that do not say otherwise.

use serde_json::Value;

use crate::definition::{numbers, real, text};

/// CindyJS's `defaultAppearance`.
#[derive(Clone, Debug)]
pub(crate) struct Defaults {
    pub clip: Option<String>,
    pub point_color: [f64; 3],
    pub line_color: [f64; 3],
    pub point_size: f64,
    pub line_size: f64,
    pub text_size: f64,
    pub alpha: f64,
    pub line_overhang: f64,
    pub segment_overhang: f64,
    /// Points that cannot be dragged are darker by this factor.
    pub dimming: f64,
    pub family: String,
    pub no_border: bool,
}

impl Defaults {
    pub fn from_json(json: &Value) -> Self {
        let number = |key: &str, default| real(&json[key]).unwrap_or(default);
        Defaults {
            clip: text(&json["clip"]),
            point_color: numbers(&json["pointColor"]).unwrap_or([1.0, 0.0, 0.0]),
            line_color: numbers(&json["lineColor"]).unwrap_or([0.0, 0.0, 1.0]),
            point_size: number("pointSize", 5.0),
            line_size: number("lineSize", 1.0),
            text_size: number("textsize", 20.0),
            alpha: number("alpha", 1.0),
            line_overhang: number("overhangLine", 1.0),
            segment_overhang: number("overhangSeg", 1.0),
            dimming: number("dimDependent", 0.7),
            family: text(&json["fontFamily"]).unwrap_or_else(|| "sans-serif".into()),
            no_border: json["noborder"] == true,
        }
    }
}

impl Default for Defaults {
    fn default() -> Self {
        Self::from_json(&Value::Null)
    }
}
