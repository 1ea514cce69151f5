use std::collections::BTreeMap;

use serde_json::Value;

use crate::{Call, Canvas, Error, FillRule, Font, LineCap, LineJoin, Property, TextAlign};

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
    /// As in a browser, an unknown property or an unfit value has no effect. A trace does not
    /// hold the pixels of images, so `drawImage` draws nothing.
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
        call(name, &arguments, canvas).ok_or_else(|| error("there is no such call"))?;
        // `restore` resets the canvas's properties, but not the recorded ones.
        self.in_step = name != "restore";
        Ok(())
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
        "font" => Property::Font(Font::parse(value.as_str()?)?),
        "textAlign" => Property::TextAlign(TextAlign::from_keyword(value.as_str()?)?),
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
    let pattern = arguments.first().and_then(number_list);
    canvas.call(match (name, arguments) {
        ("beginPath", []) => Call::BeginPath,
        ("closePath", []) => Call::ClosePath,
        ("moveTo", [x, y]) => Call::MoveTo(number(x)?, number(y)?),
        ("lineTo", [x, y]) => Call::LineTo(number(x)?, number(y)?),
        ("quadraticCurveTo", all) => Call::QuadraticCurveTo(numbers(all)?),
        ("bezierCurveTo", all) => Call::BezierCurveTo(numbers(all)?),
        ("arc", [rest @ .., Value::Bool(flag)]) => Call::Arc(numbers(rest)?, Some(*flag)),
        ("arc", all) => Call::Arc(numbers(all)?, None),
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
        ("setTransform", all) => Call::SetTransform(numbers(all)?),
        ("setLineDash", [_]) => Call::SetLineDash(pattern.as_deref()?),
        ("fillText", [text, x, y]) => Call::FillText(text.as_str()?, number(x)?, number(y)?),
        ("strokeText", [text, x, y]) => Call::StrokeText(text.as_str()?, number(x)?, number(y)?),
        ("drawImage", [_, _, _, ..]) => return Some(()),
        _ => return None,
    });
    Some(())
}

fn number(value: &Value) -> Option<f64> {
    if value.is_null() { Some(f64::NAN) } else { value.as_f64() }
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
