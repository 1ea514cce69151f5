//! The names beside points and segments.

use cindyscript_geometry::{Element, Kind, Shape};

use super::figures::is_finite;
use crate::drawing::circle::position;
use crate::drawing::frame::lerp;
use crate::drawing::{Point, Style};

/// The place, the text and the style of an element's label.
pub(super) fn of(element: &Element) -> Option<(Point, String, Style)> {
    let (look, mut style) = (element.appearance(), Style::PLAIN);
    let label = Some(&look.label).filter(|label| label.shown)?;
    let (place, usual_offset) = match element.shape() {
        Shape::Point(point) => (position(point.0), [3.0; 2]),
        Shape::Segment(segment) if is_finite(segment) => {
            let [from, to] = [segment.start, segment.end].map(|end| position(end.0));
            let normal = [from[1] - to[1], to[0] - from[0]];
            (lerp(from, to, 0.75), normal.map(|part| 8.0 * part / normal[0].hypot(normal[1]) - 3.0))
        }
        _ => return None,
    };
    let [x, y] = label.offset.unwrap_or(usual_offset);
    // The offset counts from the element's rim.
    let clearance = if x * x + y * y > 0.0 { 1.0 + look.size / x.hypot(y) } else { 1.0 };
    let is_tinted = element.kind() == Kind::Point && (label.is_tinted || !look.border);
    style.color = is_tinted.then_some(look.color);
    (style.alpha, style.size) = (Some(look.alpha), Some(label.size.clamp(0.0, 1000.0)));
    style.lettering.offset = [x * clearance, y * clearance];
    (style.lettering.bold, style.lettering.italic) = (label.bold, label.italic);
    style.lettering.family = Some(label.family.clone());
    let text = if label.caption.is_empty() { element.name() } else { &label.caption };
    Some((place, text.to_owned(), style))
}
