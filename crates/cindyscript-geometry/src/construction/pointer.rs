//! The mouse: what it takes hold of, where it drags that, and what lies under it.

use cindyscript_math::{complex, real};

use super::Construction;
use crate::algebra::{EPSILON, ONE, Vec3, euclid, intersect};
use crate::{Conic, Element, Id, Kind, Shape, Target};

/// These are in pixels. Points are small, so curves count as further away than they are.
const CIRCLE_HANDICAP: f64 = 30.0;
const LINE_HANDICAP: f64 = 25.0;
/// How near the mouse must be to a text or a `narrow` element.
const NARROW: f64 = 20.0;
/// A later element wins unless it is further away by this much.
const TIE: f64 = 0.2;

/// How near an element that is under the mouse is, in units.
const TOUCH: f64 = 0.5;

/// An element that the mouse holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grip {
    /// The element.
    pub id: Id,
    /// From the mouse to the place where it took hold.
    offset: [f64; 2],
}

/// A grid that attracts dragged points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snap {
    /// The distance between its lines.
    pub spacing: f64,
    /// How far it reaches, along each axis.
    pub reach: f64,
}

impl Construction {
    /// The movable element that is nearest to the mouse, at any distance.
    ///
    /// A unit has `scale` pixels. `text_gap` tells how many pixels lie between the mouse and a text,
    /// if that is drawn.
    pub fn grab(
        &self,
        mouse: [f64; 2],
        scale: f64,
        text_gap: impl Fn(Id) -> Option<f64>,
    ) -> Option<Grip> {
        let (mut nearest, mut least) = (None, 1e6);
        for &id in &self.present {
            let (element, look) = (&self[id], self[id].appearance());
            if !element.is_movable() || look.pinned || !look.visible {
                continue;
            }
            let found = match element.kind() {
                Kind::Text if look.dock.is_none() => text_gap(id)
                    .filter(|&gap| gap <= NARROW)
                    .and_then(|gap| Some((gap / scale, offset_to(element.shape(), mouse)?))),
                _ => self.reach(element, mouse, scale),
            };
            if let Some((distance, offset)) = found.filter(|found| found.0 < least + TIE / scale) {
                (nearest, least) = (Some(Grip { id, offset }), distance);
            }
        }
        nearest
    }

    /// Lets a held element follow the mouse.
    pub fn drag(&mut self, Grip { id, offset }: Grip, mouse: [f64; 2], snap: Option<Snap>) {
        let place = Vec3::real(mouse[0] + offset[0], mouse[1] + offset[1], 1.0);
        let element = &self[id];
        let input = || self.inputs(element).vector(0);
        let on_grid = |point| snap?.nearest_to(point);
        let on_grid_and_line = || {
            let crossing = on_grid(euclid::foot(input(), place));
            crossing.filter(|&crossing| input().dot(crossing).norm() < EPSILON)
        };
        let target = match element.type_name() {
            "CircleMr" => Target::Radius(euclid::distance(input(), place).into()),
            name => Target::Position(match name {
                "PointOnCircle" | "PointOnArc" => place,
                "PointOnLine" | "PointOnSegment" => on_grid_and_line().unwrap_or(place),
                "Through" => input().cross(place),
                "HorizontalLine" => place.cross(Vec3::real(1.0, 0.0, 0.0)),
                "VerticalLine" => place.cross(Vec3::real(0.0, 1.0, 0.0)),
                // The place becomes the line's nearest point to the origin.
                "FreeLine" => place.cross(Vec3::real(0.0, 0.0, 1.0)).cross(place),
                // A point is scaled when it is aimed, and scaling twice would change its last bits.
                "Free" => on_grid(place).unwrap_or(place),
                _ => on_grid(place).unwrap_or(place).normalized(),
            }),
        };
        self.move_to(id, target);
    }

    /// The points, then the lines and then the conics that pass near a place, shown or not.
    pub fn elements_at(&self, [x, y]: [f64; 2]) -> Vec<Id> {
        let place = Vec3::real(x, y, 1.0);
        let is_near = |point: Vec3| euclid::distance(point, place) < TOUCH;
        let rank = |id: Id| match self[id].shape() {
            Shape::Point(point) => is_near(*point).then_some(0),
            Shape::Line(line) => is_near(euclid::foot(*line, place)).then_some(1),
            Shape::Segment(segment) => (is_near(euclid::foot(segment.line, place))
                && (0.0..=1.0).contains(&segment.fraction_at(place).re))
            .then_some(1),
            Shape::Conic(Conic { matrix, arc, .. }) => {
                let across = euclid::perpendicular(*matrix * place, place).normalized();
                let is_beside = |[start, via, end]: [Vec3; 3]| {
                    let [over, under] =
                        Vec3::CIRCULAR_POINTS[0].cross_ratio([start, end, via, place]);
                    complex::is_almost_zero(over) || (over * under.conj()).re >= 0.0
                };
                (intersect::line_conic(across, *matrix).into_iter().any(is_near)
                    && arc.is_none_or(is_beside))
                .then_some(2)
            }
            _ => None,
        };
        let mut found: Vec<_> =
            self.present.iter().filter_map(|&id| Some((rank(id)?, id))).collect();
        found.sort_unstable();
        found.into_iter().map(|(_, id)| id).collect()
    }

    /// How far the mouse counts as being from a point, a line or a circle, and the way there.
    fn reach(&self, element: &Element, [x, y]: [f64; 2], scale: f64) -> Option<(f64, [f64; 2])> {
        let length = |[x, y]: [f64; 2]| (x * x + y * y).sqrt();
        let (offset, handicap) = match element.shape() {
            point @ Shape::Point(_) => (offset_to(point, [x, y])?, 0.0),
            Shape::Conic(_) if element.type_name() == "CircleMr" => {
                let radius = element.state.parameter.number();
                let center = self.inputs(element).vector(0).affine();
                if !center.is_real() || !complex::is_almost_real(radius) {
                    return None;
                }
                let (center, mouse) = ([center[0].re, center[1].re], [x, y]);
                let ray = [x - center[0], y - center[1]];
                let rim = |k: usize| center[k] + ray[k] / length(ray) * radius.re - mouse[k];
                ([rim(0), rim(1)], CIRCLE_HANDICAP)
            }
            Shape::Line(line) => {
                let [a, b, c] = line.0.map(|entry| entry.re / euclid::normal(*line).length());
                let gap = a * x + b * y + c;
                return Some((gap.abs() + LINE_HANDICAP / scale, [-a * gap, -b * gap]));
            }
            _ => return None,
        };
        let limit = match &element.appearance().narrow {
            flag if *flag == true => Some(NARROW),
            number => number.as_f64().filter(|&pixels| pixels != 0.0),
        };
        let distance = length(offset) + handicap / scale;
        limit
            .is_none_or(|limit| distance <= (limit + handicap) / scale)
            .then_some((distance, offset))
    }
}

impl Snap {
    fn nearest_to(self, point: Vec3) -> Option<Vec3> {
        let place = point.xy().map(|part| part.re);
        let [x, y] = place.map(|part| real::round(part / self.spacing) * self.spacing);
        let is_near = (x - place[0]).abs() < self.reach && (y - place[1]).abs() < self.reach;
        is_near.then_some(Vec3([x.into(), y.into(), ONE]))
    }
}

fn offset_to(shape: &Shape, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
    let point = shape.coordinates()?.affine();
    point.is_real().then(|| [point[0].re - x, point[1].re - y])
}
