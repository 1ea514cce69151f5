//! The attributes of Cinderella's inspector, which `inspect` reads and writes.

use cindyscript_geometry::{Id, Kind};

use super::Elements;
use super::write::real;
use crate::limits::Watch;
use crate::value::Value;

/// What all elements have, and then what each kind adds.
const COMMON: &str = "name definition color color.red color.blue color.green alpha visibility \
    drawtrace tracelength traceskip tracedim render isvisible text.fontfamily plane pinning \
    incidences labeled textsize textbold textitalics";
const OF_POINTS: &str =
    "ptsize pointborder printname point.image point.image.media point.image.rotation";
const OF_CURVES: &str = "linesize printname";
const OF_POLYGONS: &str = "linesize colorfill fillalpha printname";
const OF_TEXTS: &str = "text.text";

/// Java's names of font families, with those of CSS.
const FAMILIES: [(&str, &str); 3] =
    [("SansSerif", "sans-serif"), ("Serif", "serif"), ("Monospaced", "monospace")];

impl Elements {
    pub(crate) fn attribute_names(&self, id: Id) -> impl Iterator<Item = &'static str> {
        let element = &self.construction[id];
        let own = match element.kind() {
            Kind::Point => OF_POINTS,
            Kind::Line | Kind::Segment | Kind::Conic => OF_CURVES,
            Kind::Polygon => OF_POLYGONS,
            Kind::Text => OF_TEXTS,
            _ => "",
        };
        let position = (element.type_name() == "Free").then_some("freept.pos");
        COMMON.split_whitespace().chain(own.split_whitespace()).chain(position)
    }

    pub(crate) fn inspect(&self, id: Id, name: &str) -> Option<Value> {
        let element = &self.construction[id];
        let look = element.appearance();
        Some(match name {
            "definition" => {
                let inputs = element.inputs().iter().map(|&input| self.construction[input].name());
                format!("{}({})", element.type_name(), inputs.collect::<Vec<_>>().join(", ")).into()
            }
            "incidences" => self.handles(self.construction.incidences(id)),
            "color.red" => look.color[0].into(),
            "color.green" => look.color[1].into(),
            "color.blue" => look.color[2].into(),
            "visibility" => (look.alpha * 10.0).into(),
            "traceskip" => look.trace_skip.into(),
            "tracedim" => look.trace_dim.into(),
            "pointborder" => look.border.into(),
            "textsize" if element.kind() == Kind::Text => look.size.into(),
            "textsize" => look.label.size.into(),
            "textbold" => look.label.bold.into(),
            "textitalics" => look.label.italic.into(),
            "text.fontfamily" => {
                let java = FAMILIES.iter().find(|names| names.1 == look.label.family);
                java.map_or(look.label.family.as_str(), |names| names.0).into()
            }
            _ => match property(name) {
                Some(property) => self.read(id, property)?,
                None => self.attributes.get(&(id, name.to_owned()))?.clone(),
            },
        })
    }

    pub(crate) fn set_inspected(
        &mut self,
        watch: &Watch,
        id: Id,
        name: &str,
        value: Value,
    ) -> Option<()> {
        let is_text = self.construction[id].kind() == Kind::Text;
        let look = self.construction.appearance_mut(id);
        match name {
            "definition" | "incidences" => {}
            "color.red" => look.color[0] = real(&value)?,
            "color.green" => look.color[1] = real(&value)?,
            "color.blue" => look.color[2] = real(&value)?,
            "visibility" => look.alpha = real(&value)? / 10.0,
            "traceskip" => look.trace_skip = real(&value)?,
            "tracedim" => look.trace_dim = real(&value)?,
            "pointborder" => look.border = value.as_bool()?,
            "textsize" if is_text => look.size = real(&value)?,
            "textsize" => look.label.size = real(&value)?,
            "textbold" => look.label.bold = value.as_bool()?,
            "textitalics" => look.label.italic = value.as_bool()?,
            "text.fontfamily" => {
                let family = value.to_text()?;
                let css = FAMILIES.iter().find(|names| names.0 == family);
                look.label.family = css.map_or(family, |names| names.1.to_owned());
            }
            _ => match property(name) {
                Some(property) => self.write(watch, id, property, value),
                None => _ = self.attributes.insert((id, name.to_owned()), value),
            },
        }
        Some(())
    }
}

/// The property that an attribute is another name for.
fn property(attribute: &str) -> Option<&str> {
    Some(match attribute {
        "name" | "color" | "alpha" | "fillalpha" | "labeled" | "tracelength" => attribute,
        "colorfill" => "fillcolor",
        "drawtrace" => "trace",
        "isvisible" => "visible",
        "pinning" => "pinned",
        "ptsize" | "linesize" => "size",
        "printname" => "caption",
        "point.image.rotation" => "imagerot",
        "freept.pos" => "xy",
        "text.text" => "text",
        _ => return None,
    })
}
