//! How an element looks. Nothing here affects its position.

use serde_json::Value;

use crate::defaults::Defaults;
use crate::definition::{numbers, real, text};
use crate::{Definition, Kind};

/// The look of an element, with CindyJS's defaults. Colours run from 0 to 1, sizes are in pixels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Appearance {
    /// The colour of a point, a curve or a text.
    pub color: [f64; 3],
    /// The opacity.
    pub alpha: f64,
    /// The radius of a point, the width of a curve or the height of a text.
    pub size: f64,
    /// Whether it is drawn. Dependants do not inherit this.
    pub visible: bool,
    /// Whether anything has said so. Until then, CindyJS has no value for it.
    pub states_visible: bool,
    /// Whether the mouse cannot move it. Scripts can.
    pub pinned: bool,
    /// Whether it is selected.
    pub selected: bool,
    /// Whether a point has a black rim.
    pub border: bool,
    /// How close the mouse must come to grab it: a flag or a distance.
    pub narrow: Value,
    /// The angle of a point's image.
    pub image_rotation: f64,
    /// The colour inside a polygon or behind a button.
    pub fill_color: Option<[f64; 3]>,
    /// The opacity of that colour.
    pub fill_alpha: f64,
    /// `nonzero` or `evenodd`.
    pub fill_rule: Option<String>,
    /// Whether an arc is filled.
    pub filled: bool,
    /// The pattern of a line.
    pub dash: Option<Dash>,
    /// How much of a line is drawn.
    pub clip: Clip,
    /// The factor by which a clipped line is lengthened.
    pub overhang: f64,
    /// The arrow heads of a segment.
    pub arrow: Arrow,
    /// Whether it leaves a trace.
    pub trace: bool,
    /// How many positions a trace shows.
    pub trace_length: f64,
    /// How many positions a trace leaves out.
    pub trace_skip: f64,
    /// The factor by which a trace shrinks.
    pub trace_dim: f64,
    /// The label.
    pub label: Label,
    /// The content of a text or a button.
    pub text: String,
    /// The CindyScript that a button runs.
    pub script: Option<String>,
    /// The alignment of a text.
    pub align: Option<String>,
    /// What a text is attached to.
    pub dock: Option<Dock>,
    /// Whether a toggle button is down.
    pub pressed: bool,
    /// For an iterated function system: one for each of its maps.
    pub shares: Vec<Share>,
}

/// A dash pattern.
#[derive(Clone, Debug, PartialEq)]
pub enum Dash {
    /// By its number.
    Numbered(f64),
    /// By its name.
    Named(String),
}

/// How much of a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clip {
    /// All of it.
    None,
    /// The part between the two points that define it.
    Ends,
    /// The part that holds its incident points.
    Incident,
}

/// The arrow heads of a segment, as far as they are given.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Arrow {
    /// Whether there is an arrow head.
    pub shown: Option<bool>,
    /// Its relative size.
    pub size: Option<f64>,
    /// Its place along the segment, from 0 to 1.
    pub position: Option<f64>,
    /// The name of its shape.
    pub shape: Option<String>,
    /// The ends that have one, such as `<==>`.
    pub sides: Option<String>,
}

/// The text beside an element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// Whether it is drawn.
    pub shown: bool,
    /// Whether anything has said so. Until then, CindyJS has no value for it.
    pub states_shown: bool,
    /// What it says instead of the element's name, unless this is empty.
    pub caption: String,
    /// Its offset in pixels, right and up.
    pub offset: Option<[f64; 2]>,
    /// The font's size.
    pub size: f64,
    /// Whether the font is bold.
    pub bold: bool,
    /// Whether the font is italic.
    pub italic: bool,
    /// The font's family.
    pub family: String,
    /// Whether it has the colour of its point.
    pub is_tinted: bool,
}

/// What a text is attached to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dock {
    /// The name of a point.
    pub to: Option<String>,
    /// A corner of the view: `UL`, `UR`, `LR` or `LL`.
    pub corner: Option<String>,
    /// The offset from there in pixels, right and up.
    pub offset: [f64; 2],
}

/// The part that one map has in an iterated function system.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// How often it is chosen, relative to the others.
    pub weight: f64,
    /// The colour that it gives.
    pub color: [f64; 3],
}

impl Appearance {
    /// Like unknown attributes, those of an unfit type are ignored: exported files hold many.
    pub(crate) fn new(
        definition: &Definition,
        kind: Kind,
        movable: bool,
        defaults: &Defaults,
    ) -> Self {
        let get = |key| definition.get(key);
        let flag = |key, default| get(key).as_bool().unwrap_or(default);
        let number = |key, default| real(get(key)).unwrap_or(default);
        // CindyJS reads these keys as JavaScript conditions, so a zero or an empty text is absent.
        let given = |key| Some(get(key)).filter(|value| is_truthy(value));
        let text_size = given("textsize").and_then(real).unwrap_or(defaults.text_size);
        let (color, size) = match kind {
            Kind::Point => (defaults.point_color, number("size", defaults.point_size)),
            Kind::Text => ([0.0; 3], number("textsize", defaults.text_size)),
            _ => (defaults.line_color, number("size", defaults.line_size)),
        };
        let pinned = given("pinned").is_some();
        let is_dim = kind == Kind::Point && (pinned || !movable);
        let dimming = if is_dim { defaults.dimming } else { 1.0 };
        // `noborder` on a point only tints its label, since `border` is read after it.
        let border = flag("border", !defaults.no_border);
        let overhang =
            if kind == Kind::Segment { defaults.segment_overhang } else { defaults.line_overhang };
        Appearance {
            color: numbers(get("color")).unwrap_or(color).map(|channel| channel * dimming),
            alpha: number("alpha", if kind == Kind::Text { 1.0 } else { defaults.alpha }),
            size,
            visible: flag("visible", true),
            states_visible: !get("visible").is_null(),
            pinned,
            selected: flag("selected", false),
            border,
            narrow: get("narrow").clone(),
            image_rotation: number("imagerot", 0.0),
            fill_color: numbers(get("fillcolor")),
            fill_alpha: number("fillalpha", if kind == Kind::Text { 1.0 } else { 0.0 }),
            fill_rule: text(get("fillrule")),
            filled: given("filled").is_some(),
            dash: given("dashtype").and_then(|dash| {
                dash.as_f64().map(Dash::Numbered).or_else(|| text(dash).map(Dash::Named))
            }),
            clip: match given("clip").map_or(defaults.clip.as_deref(), Value::as_str) {
                Some("end") => Clip::Ends,
                Some("inci") => Clip::Incident,
                _ => Clip::None,
            },
            overhang: number("overhang", overhang),
            arrow: Arrow {
                shown: (!get("arrow").is_null()).then(|| given("arrow").is_some()),
                size: given("arrowsize").and_then(real),
                position: given("arrowposition").and_then(real),
                shape: text(get("arrowshape")),
                sides: text(get("arrowsides")),
            },
            trace: given("drawtrace").is_some(),
            trace_length: number("tracelength", 100.0),
            trace_skip: number("traceskip", 1.0),
            trace_dim: number("tracedim", 1.0),
            label: Label {
                shown: given("labeled").is_some(),
                states_shown: !get("labeled").is_null(),
                caption: given("printname").or(given("caption")).and_then(text).unwrap_or_default(),
                offset: real(&get("labelpos")["x"])
                    .zip(real(&get("labelpos")["y"]))
                    .map(From::from),
                size: text_size,
                bold: flag("textbold", false),
                italic: flag("textitalics", false),
                family: given("text_fontfamily").and_then(text).unwrap_or(defaults.family.clone()),
                is_tinted: flag("noborder", defaults.no_border) || !border,
            },
            text: text(get("text")).unwrap_or_default(),
            script: text(get("script")),
            align: text(get("align")),
            dock: Some(get("dock")).filter(|dock| dock.is_object()).map(|dock| Dock {
                to: text(&dock["to"]),
                corner: text(&dock["corner"]),
                offset: numbers(&dock["offset"]).unwrap_or_default(),
            }),
            pressed: given("pressed").is_some(),
            shares: (0..if kind == Kind::Ifs { definition.inputs.len() } else { 0 })
                .map(|index| Share::from_json(&get("ifs")[index]))
                .collect(),
        }
    }
}

impl Share {
    fn from_json(json: &Value) -> Self {
        Share {
            weight: real(&json["prob"]).filter(|&weight| weight > 0.0).unwrap_or(1.0),
            color: numbers(&json["color"]).unwrap_or_default(),
        }
    }
}

fn is_truthy(value: &Value) -> bool {
    !(value.is_null() || *value == false || *value == "" || value.as_f64() == Some(0.0))
}
