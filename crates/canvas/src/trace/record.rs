use std::fmt::Write;

use crate::{Call, Canvas, Error, FillRule, Property};

/// Records each call as a line `name(arg, arg)`.
///
/// Before a call, each property whose value differs from the one last recorded gets a line
/// `name = value`, sorted by name. Values are written as `JSON.stringify` writes them, so an
/// image is `{}` and a number that is not finite is `null`.
#[derive(Debug)]
pub struct Trace {
    text: String,
    limit: usize,
    /// One for each of [`NAMES`].
    slots: [Slot; NAMES.len()],
    /// A bit for each slot that was assigned since the last call.
    assigned: u32,
}

#[derive(Debug, Default)]
struct Slot {
    current: String,
    recorded: String,
}

/// In the order in which they are recorded.
const NAMES: [&str; 17] = [
    "fillStyle",
    "fillrule",
    "font",
    "globalAlpha",
    "globalCompositeOperation",
    "imageSmoothingEnabled",
    "lineCap",
    "lineDashOffset",
    "lineJoin",
    "lineWidth",
    "miterLimit",
    "mozDash",
    "mozFillRule",
    "strokeStyle",
    "textAlign",
    "textBaseline",
    "webkitLineDash",
];

impl Trace {
    /// An empty trace that holds 256 MiB.
    pub fn new() -> Self {
        Self::with_limit(256 << 20)
    }

    /// An empty trace that is full once it holds more than so many bytes.
    pub fn with_limit(limit: usize) -> Self {
        Trace { text: String::new(), limit, slots: Default::default(), assigned: 0 }
    }

    /// Removes the lines so far, each with its newline. The recorded values stay known.
    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    /// How many bytes [`Trace::take`] would return.
    pub fn pending(&self) -> usize {
        self.text.len()
    }

    fn is_full(&self) -> bool {
        self.text.len() > self.limit
    }

    fn record_properties(&mut self) {
        while self.assigned != 0 {
            let index = self.assigned.trailing_zeros() as usize;
            self.assigned &= self.assigned - 1;
            let slot = &mut self.slots[index];
            if slot.current != slot.recorded {
                slot.recorded.clone_from(&slot.current);
                let value = if slot.current.is_empty() { "undefined" } else { &slot.current };
                self.text.extend([NAMES[index], " = ", value, "\n"]);
            }
        }
    }

    fn record(&mut self, name: &str, arguments: &[&dyn Json]) {
        self.text.extend([name, "("]);
        for (index, argument) in arguments.iter().enumerate() {
            if index > 0 {
                self.text.push_str(", ");
            }
            argument.write(&mut self.text);
        }
        self.text.push_str(")\n");
    }

    fn assign(&mut self, index: usize, value: &dyn Json) {
        let current = &mut self.slots[index].current;
        current.clear();
        value.write(current);
        self.assigned |= 1 << index;
    }
}

impl Default for Trace {
    fn default() -> Self {
        Self::new()
    }
}

impl Canvas for Trace {
    fn call(&mut self, call: Call<'_>) {
        if self.is_full() {
            return;
        }
        self.record_properties();
        match call {
            Call::BeginPath => self.record("beginPath", &[]),
            Call::ClosePath => self.record("closePath", &[]),
            Call::MoveTo(x, y) => self.record("moveTo", &[&x, &y]),
            Call::LineTo(x, y) => self.record("lineTo", &[&x, &y]),
            Call::QuadraticCurveTo(n) => self.record("quadraticCurveTo", &[&Spread(&n)]),
            Call::BezierCurveTo(n) => self.record("bezierCurveTo", &[&Spread(&n)]),
            Call::Arc(n, None) => self.record("arc", &[&Spread(&n)]),
            Call::Arc(n, Some(anticlockwise)) => self.record("arc", &[&Spread(&n), &anticlockwise]),
            Call::Rect(n) => self.record("rect", &[&Spread(&n)]),
            Call::Fill(rule) => self.record("fill", &[&rule]),
            Call::Stroke => self.record("stroke", &[]),
            Call::Clip(rule) => self.record("clip", &[&rule]),
            Call::FillRect(n) => self.record("fillRect", &[&Spread(&n)]),
            Call::StrokeRect(n) => self.record("strokeRect", &[&Spread(&n)]),
            Call::ClearRect(n) => self.record("clearRect", &[&Spread(&n)]),
            Call::Save => self.record("save", &[]),
            Call::Restore => self.record("restore", &[]),
            Call::Translate(x, y) => self.record("translate", &[&x, &y]),
            Call::Rotate(angle) => self.record("rotate", &[&angle]),
            Call::Scale(x, y) => self.record("scale", &[&x, &y]),
            Call::Transform(n) => self.record("transform", &[&Spread(&n)]),
            Call::SetTransform(n) => self.record("setTransform", &[&Spread(&n)]),
            Call::SetLineDash(pattern) => self.record("setLineDash", &[&pattern]),
            Call::FillText(text, x, y) => self.record("fillText", &[&text, &x, &y]),
            Call::StrokeText(text, x, y) => self.record("strokeText", &[&text, &x, &y]),
            Call::DrawImage(_, x, y, None) => self.record("drawImage", &[&Object, &x, &y]),
            Call::DrawImage(_, x, y, Some(size)) => {
                self.record("drawImage", &[&Object, &x, &y, &Spread(&size)]);
            }
            Call::Ellipse(n, None) => self.record("ellipse", &[&Spread(n)]),
            Call::Ellipse(n, Some(flag)) => self.record("ellipse", &[&Spread(n), &flag]),
            Call::ArcTo(n) => self.record("arcTo", &[&Spread(&n)]),
            Call::RoundRect(n, radii) => self.record("roundRect", &[&Spread(&n), &radii]),
            Call::FillTextWithin(text, n) => self.record("fillText", &[&text, &Spread(&n)]),
            Call::StrokeTextWithin(text, n) => self.record("strokeText", &[&text, &Spread(&n)]),
            Call::Reset => self.record("reset", &[]),
        }
    }

    fn set(&mut self, property: Property<'_>) {
        match property {
            Property::FillStyle(color) => self.assign(0, &color),
            Property::FillRule(rule) => self.assign(1, &Some(rule)),
            Property::Font(font) => self.assign(2, &font.to_string().as_str()),
            Property::GlobalAlpha(alpha) => self.assign(3, &alpha),
            Property::ImageSmoothingEnabled(smooth) => self.assign(5, &smooth),
            Property::LineCap(cap) => self.assign(6, &cap.keyword()),
            Property::LineJoin(join) => self.assign(8, &join.keyword()),
            Property::UndefinedLineJoin => self.assign(8, &Undefined),
            Property::LineWidth(width) => self.assign(9, &width),
            Property::MiterLimit(limit) => self.assign(10, &limit),
            Property::MozDash(pattern) => self.assign(11, &pattern),
            Property::MozFillRule(rule) => self.assign(12, &Some(rule)),
            Property::StrokeStyle(color) => self.assign(13, &color),
            Property::TextAlign(align) => self.assign(14, &align.keyword()),
            Property::WebkitLineDash(pattern) => self.assign(16, &pattern),
            Property::PictureDash(_) => {}
            Property::GlobalCompositeOperation(mode) => self.assign(4, &mode.keyword()),
            Property::LineDashOffset(offset) => self.assign(7, &offset),
            Property::TextBaseline(baseline) => self.assign(15, &baseline.keyword()),
        }
    }

    fn status(&self) -> Result<(), Error> {
        if self.is_full() {
            return Err(Error::TooLarge { limit: self.limit, unit: "bytes of trace" });
        }
        Ok(())
    }
}

/// A value that can be written as `JSON.stringify` writes it.
trait Json {
    fn write(&self, out: &mut String);
}

/// Numbers that are separate arguments.
struct Spread<'a>(&'a [f64]);

/// A browser object without enumerable properties.
struct Object;

/// It has no text, like a property that was never assigned.
struct Undefined;

impl Json for Undefined {
    fn write(&self, _: &mut String) {}
}

impl Json for f64 {
    fn write(&self, out: &mut String) {
        let mut buffer = ryu_js::Buffer::new();
        out.push_str(if self.is_finite() { buffer.format_finite(*self) } else { "null" });
    }
}

impl Json for bool {
    fn write(&self, out: &mut String) {
        out.push_str(if *self { "true" } else { "false" });
    }
}

impl Json for &str {
    fn write(&self, out: &mut String) {
        if self.bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
            out.push_str(&serde_json::Value::from(*self).to_string());
        } else {
            out.extend(["\"", self, "\""]);
        }
    }
}

impl Json for crate::Color {
    fn write(&self, out: &mut String) {
        let _ = write!(out, "\"{self}\"");
    }
}

impl Json for Option<FillRule> {
    fn write(&self, out: &mut String) {
        if let Some(rule) = self {
            rule.keyword().write(out);
        }
    }
}

impl Json for &[f64] {
    fn write(&self, out: &mut String) {
        out.push('[');
        write_numbers(self, ",", out);
        out.push(']');
    }
}

impl Json for Spread<'_> {
    fn write(&self, out: &mut String) {
        write_numbers(self.0, ", ", out);
    }
}

impl Json for Object {
    fn write(&self, out: &mut String) {
        out.push_str("{}");
    }
}

fn write_numbers(numbers: &[f64], separator: &str, out: &mut String) {
    for (index, number) in numbers.iter().enumerate() {
        if index > 0 {
            out.push_str(separator);
        }
        number.write(out);
    }
}
