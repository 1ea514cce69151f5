//! Assigning to `element.property`. As in CindyJS, a value that does not fit has no effect.

use cindyscript_geometry::{Id, Kind, Mat3, Target, Vec3};

use super::{Elements, color};
use crate::limits::Watch;
use crate::value::{Quotes, Value};

const READ_ONLY_IN_CINDYJS: [&str; 7] =
    ["caption", "colorhsb", "coord", "imagerot", "isshowing", "selected", "tracelength"];

impl Elements {
    pub(crate) fn write(&mut self, watch: &Watch, id: Id, name: &str, value: Value) {
        let value = self.plain(value);
        if self.is_strict && READ_ONLY_IN_CINDYJS.contains(&name)
            || self.write_physical(id, name, &value).is_some()
        {
            return;
        }
        match self.target(id, name, &value) {
            Some(target) => {
                watch.check();
                self.construction.move_to(id, target);
            }
            None => _ = self.restyle(watch, id, name, &value),
        }
    }

    fn target(&self, id: Id, name: &str, value: &Value) -> Option<Target> {
        let element = &self.construction[id];
        let has_position = matches!(element.kind(), Kind::Point | Kind::Text);
        Some(match name {
            "xy" | "coord" if has_position => {
                Target::Position(Vec3(value.as_list()?.homogeneous()?))
            }
            "x" | "y" if has_position => {
                let mut point = element.shape().coordinates()?;
                point.0[usize::from(name == "y")] = value.as_number()? * point[2];
                Target::Position(point)
            }
            "homog" => Target::Position(vector(value)?),
            "angle" => Target::Angle(value.as_number()?),
            "slope" => Target::Slope(value.as_number()?),
            "radius" => Target::Radius(value.as_number()?),
            "matrix" => {
                let [a, b, c] = value.items()? else { return None };
                Target::Matrix(Mat3([vector(a)?, vector(b)?, vector(c)?]))
            }
            _ => return None,
        })
    }

    fn restyle(&mut self, watch: &Watch, id: Id, name: &str, value: &Value) -> Option<()> {
        let is_text = matches!(name, "caption" | "printlabel" | "text" | "val" | "currenttext");
        let text = is_text.then(|| value.printed(watch, Quotes::None).to_string());
        let construction = &mut self.construction;
        let is_button = construction[id].type_name().ends_with("Button");
        let look = construction.appearance_mut(id);
        match name {
            "color" => look.color = value.reals()?,
            "colorhsb" => look.color = color::from_hsb(value.reals()?),
            "fillcolor" => look.fill_color = Some(value.reals()?),
            "alpha" => look.alpha = real(value)?,
            "fillalpha" => look.fill_alpha = real(value)?,
            "size" => look.size = real(value)?,
            "imagerot" => look.image_rotation = real(value)?,
            "tracelength" => look.trace_length = real(value)?,
            "trace" => {
                look.trace = value.as_bool()?;
                self.trails.retain(|&other, _| other != id || look.trace);
            }
            "visible" => (look.visible, look.states_visible) = (value.as_bool()?, true),
            "pinned" => look.pinned = value.as_bool()?,
            "selected" => look.selected = value.as_bool()?,
            "labeled" | "labelled" => {
                (look.label.shown, look.label.states_shown) = (value.as_bool()?, true)
            }
            "pressed" if is_button => look.pressed = value.as_bool()?,
            "narrow" => {
                look.narrow = value.as_bool().map(From::from).or(real(value).map(From::from))?
            }
            "caption" | "printlabel" => look.label.caption = text?,
            "text" | "val" | "currenttext" => look.text = text?,
            "isshowing" => construction.set_showing(id, value.as_bool()?),
            _ => return None,
        }
        Some(())
    }
}

pub(super) fn real(value: &Value) -> Option<f64> {
    value.as_number().map(|z| z.re)
}

fn vector(value: &Value) -> Option<Vec3> {
    value.as_list()?.numbers().map(Vec3)
}
