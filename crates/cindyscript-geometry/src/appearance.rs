//! How an element looks. Nothing here affects its position.

use serde_json::Value;

use crate::definition::real;
use crate::{Definition, Kind};

/// Points that cannot be dragged are darker by this factor.
const DIMMING: f64 = 0.7;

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
    /// The alignment of a text.
    pub align: Option<String>,
    /// What a text is attached to.
    pub dock: Option<Dock>,
    /// Whether a toggle button is down.
    pub pressed: bool,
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

impl Appearance {
    /// Like unknown attributes, those of an unfit type are ignored: exported files hold many.
    pub(crate) fn new(definition: &Definition, kind: Kind, movable: bool) -> Self {
        let get = |key| definition.get(key);
        let flag = |key, default| get(key).as_bool().unwrap_or(default);
        let number = |key, default| real(get(key)).unwrap_or(default);
        let text_size = number("textsize", 20.0);
        let (color, size) = match kind {
            Kind::Point => ([1.0, 0.0, 0.0], number("size", 5.0)),
            Kind::Text => ([0.0; 3], text_size),
            _ => ([0.0, 0.0, 1.0], number("size", 1.0)),
        };
        let pinned = flag("pinned", false);
        let dimming = if kind == Kind::Point && (pinned || !movable) { DIMMING } else { 1.0 };
        Appearance {
            color: numbers(get("color")).unwrap_or(color).map(|channel| channel * dimming),
            alpha: number("alpha", 1.0),
            size,
            visible: flag("visible", true),
            pinned,
            selected: flag("selected", false),
            border: flag("border", true) && !flag("noborder", false),
            narrow: get("narrow").clone(),
            image_rotation: number("imagerot", 0.0),
            fill_color: numbers(get("fillcolor")),
            fill_alpha: number("fillalpha", if kind == Kind::Text { 1.0 } else { 0.0 }),
            fill_rule: text(get("fillrule")),
            filled: flag("filled", false),
            dash: (get("dashtype").as_f64().map(Dash::Numbered))
                .or_else(|| text(get("dashtype")).map(Dash::Named)),
            clip: match get("clip").as_str() {
                Some("end") => Clip::Ends,
                Some("inci") => Clip::Incident,
                _ => Clip::None,
            },
            overhang: number("overhang", 1.0),
            arrow: Arrow {
                shown: get("arrow").as_bool(),
                size: real(get("arrowsize")),
                position: real(get("arrowposition")),
                shape: text(get("arrowshape")),
                sides: text(get("arrowsides")),
            },
            trace: flag("drawtrace", false),
            trace_length: number("tracelength", 100.0),
            trace_skip: number("traceskip", 1.0),
            trace_dim: number("tracedim", 1.0),
            label: Label {
                shown: flag("labeled", false),
                caption: text(get("printname"))
                    .or_else(|| text(get("caption")))
                    .unwrap_or_default(),
                offset: real(&get("labelpos")["x"])
                    .zip(real(&get("labelpos")["y"]))
                    .map(From::from),
                size: text_size,
                bold: flag("textbold", false),
                italic: flag("textitalics", false),
                family: text(get("text_fontfamily")).unwrap_or_else(|| "sans-serif".into()),
            },
            text: text(get("text")).unwrap_or_default(),
            align: text(get("align")),
            dock: Some(get("dock")).filter(|dock| dock.is_object()).map(|dock| Dock {
                to: text(&dock["to"]),
                corner: text(&dock["corner"]),
                offset: numbers(&dock["offset"]).unwrap_or_default(),
            }),
            pressed: flag("pressed", false),
        }
    }
}

fn numbers<const N: usize>(value: &Value) -> Option<[f64; N]> {
    value.as_array()?.iter().map(real).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => number.as_f64().map(|number| number.to_string()),
        _ => None,
    }
}
