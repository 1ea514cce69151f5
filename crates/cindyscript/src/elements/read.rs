//! Reading `element.property`.

use cindyscript_geometry::{Element, Id, Kind, Shape};
use cindyscript_math::complex::div;

use super::{Elements, color, homog, matrix, xy};
use crate::value::Value;

impl Elements {
    /// `None` if the element has no such property.
    pub(super) fn read(&self, id: Id, name: &str) -> Option<Value> {
        let element = &self.construction[id];
        match (element.kind(), name) {
            _ if self.is_strict && is_unreadable_in_cindyjs(element, name) => None,
            (Kind::Point, "angle") => {
                self.construction.angle_on_circle(id).map(|angle| Value::angle(angle.into()))
            }
            _ => position(element.shape(), name)
                .or_else(|| look(element, name))
                .or_else(|| self.read_physical(id, name)),
        }
    }
}

fn is_unreadable_in_cindyjs(element: &Element, name: &str) -> bool {
    match name {
        "visible" => !element.appearance().states_visible,
        "labeled" | "labelled" => !element.appearance().label.states_shown,
        "text" | "val" => !matches!(element.type_name(), "ToggleButton" | "EditableText"),
        "currenttext" => element.type_name() != "EditableText",
        "caption" | "colorhsb" | "imagerot" | "inverse" | "selected" | "tracelength" => true,
        _ => false,
    }
}

fn position(shape: &Shape, name: &str) -> Option<Value> {
    Some(match (shape, name) {
        (Shape::Point(point) | Shape::Text(Some(point)), "xy" | "coord") => xy(*point),
        (Shape::Point(point) | Shape::Text(Some(point)), "x") => div(point[0], point[2]).into(),
        (Shape::Point(point) | Shape::Text(Some(point)), "y") => div(point[1], point[2]).into(),
        (_, "homog") => homog(shape)?,
        (_, "angle") => Value::angle(shape.inclination()?),
        (Shape::Line(_) | Shape::Segment(_), "slope") => {
            shape.coordinates().map(|line| -div(line[0], line[1])).into()
        }
        (Shape::Conic(conic), "center") => xy(conic.center()),
        (Shape::Conic(conic), "radius") => conic.radius().into(),
        (Shape::Conic(conic), "matrix") => matrix(conic.matrix),
        (Shape::Conic(conic), "dualMatrix") => matrix(conic.matrix.adjugate().normalized()),
        (Shape::Projective(map), "matrix") => matrix(map.matrix),
        (Shape::Projective(map), "inverse") => matrix(map.dual.transposed()),
        _ => return None,
    })
}

fn look(element: &Element, name: &str) -> Option<Value> {
    let (look, kind) = (element.appearance(), element.kind());
    let is_drawn = matches!(
        kind,
        Kind::Point | Kind::Line | Kind::Segment | Kind::Conic | Kind::Polygon | Kind::Text
    );
    Some(match (kind, name) {
        (_, "name") => element.name().into(),
        (_, "caption") => look.label.caption.as_str().into(),
        (_, "labeled" | "labelled") => look.label.shown.into(),
        (_, "isshowing") => element.is_showing().into(),
        (_, "visible") => look.visible.into(),
        (_, "pinned") => look.pinned.into(),
        (_, "selected") => look.selected.into(),
        (_, "trace") => look.trace.into(),
        (_, "tracelength") => look.trace_length.into(),
        (_, "color") if is_drawn => look.color.into(),
        (_, "colorhsb") if is_drawn => color::to_hsb(look.color).into(),
        (_, "alpha") if is_drawn => look.alpha.into(),
        (_, "size") if is_drawn => look.size.into(),
        (_, "fillcolor") => look.fill_color?.into(),
        (_, "fillalpha") if is_drawn => look.fill_alpha.into(),
        (Kind::Point, "imagerot") => look.image_rotation.into(),
        (Kind::Point | Kind::Conic, "narrow") => {
            look.narrow.as_bool().map_or_else(|| look.narrow.as_f64().into(), Value::from)
        }
        (Kind::Text, "text" | "val" | "currenttext") => look.text.as_str().into(),
        (Kind::Text, "pressed") => look.pressed.into(),
        _ => return None,
    })
}
