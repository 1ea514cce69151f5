//! Names that stand for another type with changed inputs or attributes.

use crate::{Conic, Definition, Element, Error, Kind, Shape};

/// Each shorthand with its number of inputs.
pub const ALL: [(&str, usize); 7] = [
    ("CircleMFixedr", 1),
    ("CircleByFixedRadius", 1),
    ("IntersectionConicLine", 2),
    ("angleBisector", 2),
    ("Transform", 2),
    ("TrReflection", 1),
    ("TrCompose", 2),
];

pub fn arity(name: &str) -> Option<usize> {
    ALL.iter().find(|shorthand| shorthand.0 == name).map(|shorthand| shorthand.1)
}

/// Rewrites a shorthand in place, and returns the helper element that it needs first, if any.
pub fn expand(
    definition: &mut Definition,
    inputs: &[&Element],
) -> Result<Option<Definition>, Error> {
    let mut helper = None;
    let tags: Vec<_> = inputs.iter().map(|input| tag(input)).collect();
    let expanded = match (definition.type_name.as_str(), tags.as_slice()) {
        ("CircleMFixedr" | "CircleByFixedRadius", _) => {
            definition.attributes.insert("pinned".into(), true.into());
            "CircleMr".into()
        }
        ("IntersectionConicLine", _) => {
            definition.inputs.reverse();
            "IntersectLC".into()
        }
        ("angleBisector", ["L" | "S", "L" | "S"]) => {
            let name = format!("{}_Intersection", definition.name);
            let meet = helper.insert(Definition::new(&name, "Meet", definition.inputs.clone()));
            meet.attributes.insert("visible".into(), false.into());
            definition.inputs.push(name);
            "AngleBisector".into()
        }
        ("Transform", ["Tr", of @ ("P" | "L" | "S" | "C" | "Arc" | "Polygon")]) => {
            format!("Transform{of}")
        }
        ("Transform", ["Mt", of @ ("P" | "L" | "S" | "C" | "Arc")]) => format!("TrMoebius{of}"),
        ("TrReflection", ["Arc"]) => "TrReflectionC".into(),
        ("TrReflection", [mirror @ ("P" | "L" | "S" | "C")]) => format!("TrReflection{mirror}"),
        ("TrCompose", [a @ ("Tr" | "Mt"), b @ ("Tr" | "Mt")]) => format!("TrCompose{a}{b}"),
        (name, _) => {
            let needs = match name {
                "angleBisector" => "two lines",
                "Transform" => "a transformation and an element that it can map",
                "TrReflection" => "a point, a line or a circle",
                "TrCompose" => "two transformations",
                _ => return Ok(None),
            };
            return Err(definition.error(format!("{name} needs {needs}")));
        }
    };
    definition.type_name = expanded;
    Ok(helper)
}

/// How the names of types refer to an element's kind.
fn tag(element: &Element) -> &'static str {
    match element.kind() {
        _ if matches!(element.shape(), Shape::Conic(Conic { arc: Some(_), .. })) => "Arc",
        Kind::Point => "P",
        Kind::Line => "L",
        Kind::Segment => "S",
        Kind::Conic => "C",
        Kind::Polygon => "Polygon",
        Kind::Projective => "Tr",
        Kind::Moebius => "Mt",
        _ => "",
    }
}
