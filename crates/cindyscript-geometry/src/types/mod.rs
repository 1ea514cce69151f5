//! The element types. Each is declared once, with the kinds of its inputs, in its family's file.

mod circles;
mod conics;
mod intersections;
mod lines;
mod maps;
mod others;
mod points;
pub(crate) mod shorthands;

use crate::algebra::Complex;
use crate::state::{Parameter, State};
use crate::step::{Inputs, Step};
use crate::{Conic, Definition, Element, Error, Kind, Shape, Target};

const FAMILIES: [&[Type]; 7] = [
    points::TYPES,
    lines::TYPES,
    circles::TYPES,
    conics::TYPES,
    intersections::TYPES,
    maps::TYPES,
    others::TYPES,
];

/// Every name that a definition may give as its type: types, aliases and shorthands.
pub fn type_names() -> impl Iterator<Item = &'static str> {
    let types = FAMILIES.into_iter().flatten();
    types
        .flat_map(|t| [&t.name].into_iter().chain(t.aliases))
        .copied()
        .chain(shorthands::ALL.map(|s| s.0))
}

/// A way to define an element.
#[derive(Debug)]
pub(crate) struct Type {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub needs: &'static [Need],
    /// Whether the one need stands for any number of inputs.
    pub variadic: bool,
    pub kind: Kind,
    pub compute: fn(&mut Step<'_>) -> Shape,
    /// Reads the parameter from a definition.
    pub start: Start,
    /// For a movable type: the parameter that comes closest to a target.
    pub aim: Option<Aim>,
    pub route: Route,
    /// Whether the result depends on the path that the inputs took.
    pub traced: bool,
    /// Whether the shape is a real part of the picture.
    pub exists: fn(Inputs<'_>, &Shape) -> bool,
}

type Start = fn(&Origin<'_>) -> Result<Parameter, Error>;
type Aim = fn(Inputs<'_>, &State, Target) -> Option<Parameter>;

/// The parameter between two others, at a time from −1 to 1.
type Route = fn(Parameter, Parameter, f64) -> Parameter;

/// What a new element starts from.
pub(crate) struct Origin<'a> {
    pub definition: &'a Definition,
    pub inputs: Inputs<'a>,
    /// Numbers from 0 to 1, for the random types.
    pub random: [f64; 3],
}

/// What an input must be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Need {
    Point,
    PointOnCircle,
    /// A line or a segment.
    Line,
    Segment,
    Conic,
    Circle,
    Arc,
    Polygon,
    Points,
    Lines,
    Conics,
    Projective,
    Similarity,
    Moebius,
    /// A projective or a Möbius map.
    Map,
    Measure,
    Anything,
}

impl Type {
    pub fn named(name: &str) -> Option<&'static Type> {
        FAMILIES.into_iter().flatten().find(|t| t.name == name || t.aliases.contains(&name))
    }

    const fn new(
        name: &'static str,
        needs: &'static [Need],
        kind: Kind,
        compute: fn(&mut Step<'_>) -> Shape,
    ) -> Self {
        Type {
            name,
            aliases: &[],
            needs,
            variadic: false,
            kind,
            compute,
            start: |_| Ok(Parameter::default()),
            aim: None,
            route: straight_route,
            traced: false,
            exists: |_, _| true,
        }
    }

    const fn alias(self, aliases: &'static [&'static str]) -> Self {
        Type { aliases, ..self }
    }

    const fn variadic(self) -> Self {
        Type { variadic: true, ..self }
    }

    const fn starting(self, start: Start) -> Self {
        Type { start, ..self }
    }

    const fn movable(self, aim: Aim) -> Self {
        Type { aim: Some(aim), ..self }
    }

    const fn traced(self) -> Self {
        Type { traced: true, ..self }
    }
}

impl Need {
    /// What CindyJS insists on. It cannot tell every circle or similarity, so it only complains.
    pub fn relaxed(self) -> Need {
        match self {
            Need::Circle => Need::Conic,
            Need::Similarity => Need::Projective,
            other => other,
        }
    }

    /// What the input should have been, if it is not that.
    pub fn unmet_by(self, input: &Element) -> Option<&'static str> {
        let is = |kind| input.kind() == kind;
        let (met, description) = match (self, input.shape()) {
            (Need::Point, _) => (is(Kind::Point), "a point"),
            (Need::PointOnCircle, _) => (input.type_name() == "PointOnCircle", "a PointOnCircle"),
            (Need::Line, _) => (is(Kind::Line) || is(Kind::Segment), "a line"),
            (Need::Segment, _) => (is(Kind::Segment), "a segment"),
            (Need::Conic, _) => (is(Kind::Conic), "a conic or a circle"),
            (Need::Circle, shape) => {
                (matches!(shape, Shape::Conic(Conic { is_circle: true, .. })), "a circle")
            }
            (Need::Arc, shape) => {
                (matches!(shape, Shape::Conic(Conic { arc: Some(_), .. })), "an arc")
            }
            (Need::Polygon, _) => (is(Kind::Polygon), "a polygon"),
            (Need::Points, _) => (is(Kind::Points), "a set of points"),
            (Need::Lines, _) => (is(Kind::Lines), "a set of lines"),
            (Need::Conics, _) => (is(Kind::Conics), "a set of conics"),
            (Need::Projective, _) => (is(Kind::Projective), "a projective transformation"),
            (Need::Similarity, shape) => {
                (matches!(shape, Shape::Projective(map) if map.reflects.is_some()), "a similarity")
            }
            (Need::Moebius, _) => (is(Kind::Moebius), "a Möbius transformation"),
            (Need::Map, _) => (is(Kind::Projective) || is(Kind::Moebius), "a transformation"),
            (Need::Measure, _) => (is(Kind::Measure), "a distance or an angle"),
            (Need::Anything, _) => return None,
        };
        (!met).then_some(description)
    }
}

/// A half circle from 0 to 1 through the upper half plane, for times from −1 to 1.
///
/// Solutions collide only at isolated parameters, and those that matter are real. So a complex
/// detour passes them by.
fn detour(time: f64) -> Complex {
    let radius = 0.5 / (1.0 + time * time);
    Complex::new(2.0 * time * radius + 0.5, (1.0 - time * time) * radius)
}

fn straight_route(from: Parameter, to: Parameter, time: f64) -> Parameter {
    Parameter(from.0 + (to.0 - from.0) * detour(time))
}

/// The start of a free point or line.
fn given_place(origin: &Origin<'_>) -> Result<Parameter, Error> {
    origin.definition.place().map(Parameter::from)
}

/// The aim of a free point or line.
fn any_place(_: Inputs<'_>, _: &State, target: Target) -> Option<Parameter> {
    Some(target.position()?.normalized().into())
}

impl Target {
    fn position(self) -> Option<crate::Vec3> {
        if let Target::Position(position) = self { Some(position) } else { None }
    }
}
