use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::gaps;
use crate::{
    Call, Canvas, Composite, Error, FillRule, LineCap, LineJoin, Property, TextAlign, TextBaseline,
    css_font,
};

const IDENTITY: [f64; 6] = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

/// Turns the lines of a trace back into calls.
///
/// A trace names a property only when it changes, so a part of a trace needs the lines before
/// it: give those to [`Replay::skip`]. A clone starts from the same values on another canvas.
///
/// ```
/// use refcheck_canvas::{PictureOptions, Replay, Svg};
///
/// let mut replay = Replay::new();
/// replay.skip("fillStyle = \"rgb(255,0,0)\"");
/// let mut svg = Svg::new(PictureOptions::default())?;
/// replay.play("fillRect(0, 0, 10, 10)", &mut svg)?;
/// assert!(svg.document().contains("#ff0000"));
/// # Ok::<(), refcheck_canvas::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Replay {
    properties: BTreeMap<String, Value>,
    /// Whether the canvas holds all of `properties`.
    in_step: bool,
    warnings: BTreeSet<String>,
}

impl Replay {
    /// A replay in which no property has a value yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Notes the property that a line sets, if any, and draws nothing.
    pub fn skip(&mut self, line: &str) {
        if let Some((name, value)) = assignment(line) {
            self.properties.insert(name.to_owned(), value);
            self.in_step = false;
        }
    }

    /// Sends one line to a canvas. After an error, the following lines can still be played.
    ///
    /// As in a browser, an unknown property or an unfit value has no effect. What a browser would
    /// draw and we cannot is left out, and named in [`Replay::warnings`].
    pub fn play(&mut self, line: &str, canvas: &mut dyn Canvas) -> Result<(), Error> {
        if !self.in_step {
            self.properties.iter().for_each(|(name, value)| _ = set(name, value, canvas));
            self.in_step = true;
        }
        if let Some((name, value)) = assignment(line) {
            set(name, &value, canvas);
            self.properties.insert(name.to_owned(), value);
            return Ok(());
        }
        let error = |reason| Error::TraceLine { line: line.to_owned(), reason };
        let (name, arguments) = line
            .trim()
            .strip_suffix(')')
            .and_then(|call| call.split_once('('))
            .ok_or_else(|| error("it is neither `name(…)` nor `name = value`"))?;
        let arguments: Vec<Value> = serde_json::from_str(&format!("[{arguments}]"))
            .map_err(|_| error("its arguments are not JSON"))?;
        if let Some(warning) = gaps::in_call(name, &arguments) {
            self.warnings.insert(warning);
        } else if !gaps::only_asks(name) {
            call(name, &arguments, canvas).ok_or_else(|| error("there is no such call"))?;
            self.warnings.extend(gaps::in_properties(name, &self.properties));
        }
        // These reset the canvas's properties, but not the recorded ones.
        self.in_step = !matches!(name, "restore" | "reset");
        Ok(())
    }

    /// What the lines so far ask for and the canvas did not get, each kind once.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }
}

fn assignment(line: &str) -> Option<(&str, Value)> {
    let (name, value) = line.trim().split_once(" = ")?;
    if !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    let value =
        if value == "undefined" { Value::Null } else { serde_json::from_str(value).ok()? };
    Some((name, value))
}

fn set(name: &str, value: &Value, canvas: &mut dyn Canvas) -> Option<()> {
    let pattern = number_list(value);
    canvas.set(match name {
        "fillStyle" => Property::FillStyle(value.as_str()?.parse().ok()?),
        "strokeStyle" => Property::StrokeStyle(value.as_str()?.parse().ok()?),
        "lineWidth" => Property::LineWidth(number(value)?),
        "lineCap" => Property::LineCap(LineCap::from_keyword(value.as_str()?)?),
        "lineJoin" => Property::LineJoin(LineJoin::from_keyword(value.as_str()?)?),
        "miterLimit" => Property::MiterLimit(number(value)?),
        "globalAlpha" => Property::GlobalAlpha(number(value)?),
        "font" => Property::Font(css_font::parse(value.as_str()?)?),
        "textAlign" => Property::TextAlign(TextAlign::from_keyword(value.as_str()?)?),
        "textBaseline" => Property::TextBaseline(TextBaseline::from_keyword(value.as_str()?)?),
        "lineDashOffset" => Property::LineDashOffset(number(value)?),
        "globalCompositeOperation" => {
            Property::GlobalCompositeOperation(Composite::from_keyword(value.as_str()?)?)
        }
        "imageSmoothingEnabled" => Property::ImageSmoothingEnabled(value.as_bool()?),
        "fillrule" => Property::FillRule(fill_rule(value)?),
        "mozFillRule" => Property::MozFillRule(fill_rule(value)?),
        "mozDash" => Property::MozDash(pattern.as_deref()?),
        "webkitLineDash" => Property::WebkitLineDash(pattern.as_deref()?),
        _ => return None,
    });
    Some(())
}

fn call(name: &str, arguments: &[Value], canvas: &mut dyn Canvas) -> Option<()> {
    let list = arguments.last().and_then(number_list);
    let text = arguments.first().map(|text| match text {
        Value::String(text) => Cow::from(text),
        other => other.to_string().into(),
    });
    canvas.call(match (name, arguments) {
        ("beginPath", []) => Call::BeginPath,
        ("closePath", []) => Call::ClosePath,
        ("moveTo", [x, y]) => Call::MoveTo(number(x)?, number(y)?),
        ("lineTo", [x, y]) => Call::LineTo(number(x)?, number(y)?),
        ("quadraticCurveTo", all) => Call::QuadraticCurveTo(numbers(all)?),
        ("bezierCurveTo", all) => Call::BezierCurveTo(numbers(all)?),
        ("arc", [rest @ .., Value::Bool(flag)]) => Call::Arc(numbers(rest)?, Some(*flag)),
        ("arc", all) => Call::Arc(numbers(all)?, None),
        ("ellipse", [rest @ .., Value::Bool(flag)]) => {
            return numbers(rest).map(|all| canvas.call(Call::Ellipse(&all, Some(*flag))));
        }
        ("ellipse", all) => return numbers(all).map(|all| canvas.call(Call::Ellipse(&all, None))),
        ("arcTo", all) => Call::ArcTo(numbers(all)?),
        ("roundRect", all @ [_, _, _, _]) => Call::RoundRect(numbers(all)?, &[0.0]),
        ("roundRect", [rest @ .., radii]) => {
            let radii = list.or_else(|| Some(vec![number(radii)?]))?;
            return numbers(rest).map(|all| canvas.call(Call::RoundRect(all, &radii)));
        }
        ("rect", all) => Call::Rect(numbers(all)?),
        ("fill", []) => Call::Fill(None),
        ("fill", [rule]) => Call::Fill(Some(fill_rule(rule)?)),
        ("stroke", []) => Call::Stroke,
        ("clip", []) => Call::Clip(None),
        ("clip", [rule]) => Call::Clip(Some(fill_rule(rule)?)),
        ("fillRect", all) => Call::FillRect(numbers(all)?),
        ("strokeRect", all) => Call::StrokeRect(numbers(all)?),
        ("clearRect", all) => Call::ClearRect(numbers(all)?),
        ("save", []) => Call::Save,
        ("restore", []) => Call::Restore,
        ("translate", [x, y]) => Call::Translate(number(x)?, number(y)?),
        ("rotate", [angle]) => Call::Rotate(number(angle)?),
        ("scale", [x, y]) => Call::Scale(number(x)?, number(y)?),
        ("transform", all) => Call::Transform(numbers(all)?),
        ("reset", []) => Call::Reset,
        ("setTransform" | "resetTransform", []) => Call::SetTransform(IDENTITY),
        ("setTransform", [Value::Object(matrix)]) => {
            Call::SetTransform(std::array::from_fn(|at| {
                matrix.get(&"abcdef"[at..=at]).and_then(number).unwrap_or(IDENTITY[at])
            }))
        }
        ("setTransform", all) => Call::SetTransform(numbers(all)?),
        ("setLineDash", [_]) => Call::SetLineDash(list.as_deref()?),
        ("fillText", [_, x, y]) => Call::FillText(text.as_deref()?, number(x)?, number(y)?),
        ("strokeText", [_, x, y]) => Call::StrokeText(text.as_deref()?, number(x)?, number(y)?),
        ("fillText", [_, rest @ ..]) => Call::FillTextWithin(text.as_deref()?, numbers(rest)?),
        ("strokeText", [_, rest @ ..]) => Call::StrokeTextWithin(text.as_deref()?, numbers(rest)?),
        _ => return None,
    });
    Some(())
}

/// JavaScript also takes a string where it wants a number.
fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Null => Some(f64::NAN),
        Value::String(text) => text.trim().parse().ok(),
        other => other.as_f64(),
    }
}

fn numbers<const N: usize>(values: &[Value]) -> Option<[f64; N]> {
    values.iter().map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn number_list(value: &Value) -> Option<Vec<f64>> {
    value.as_array()?.iter().map(number).collect()
}

fn fill_rule(value: &Value) -> Option<FillRule> {
    FillRule::from_keyword(value.as_str()?)
}
