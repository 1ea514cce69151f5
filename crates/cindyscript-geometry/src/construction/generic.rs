//! What holds by construction, not by chance. A fact is generic if it survives random moves of
//! all elements that are not pinned.

use cindyscript_math::random::Random;

use super::Construction;
use crate::algebra::{Complex, Vec3, ZERO};
use crate::{Id, Kind, Shape, Target};

/// Chance with a fixed seed, so that every run gives the same answers.
#[derive(Clone, Debug)]
pub(super) struct Dice(pub Random);

impl Construction {
    /// The points that lie on a line or a conic in every position, or the lines and conics that
    /// pass through a point.
    pub fn incidences(&self, id: Id) -> Vec<Id> {
        let incident = |a: &Shape, b: &Shape| match (a, b) {
            (Shape::Point(point), curve) | (curve, Shape::Point(point)) => {
                curve.passes_through(*point)
            }
            _ => false,
        };
        let mut found: Vec<Id> = self.related(id, incident).collect();
        // CindyJS lists the older lines before the older conics.
        found.sort_by_key(|&other| (other > id, other < id && self[other].kind() == Kind::Conic));
        found
    }

    /// The latest other element that coincides with this one in every position.
    pub fn duplicate_of(&self, id: Id) -> Option<Id> {
        let coincide = |a: &Shape, b: &Shape| a.coincides_with(b);
        let element = &self[id];
        // Sampling is costly, and nearly always nothing coincides even now.
        let suspect = |&other: &Id| other != id && coincide(element.shape(), self[other].shape());
        if !self.present.iter().any(suspect) {
            return None;
        }
        self.related(id, coincide).last()
    }

    fn related(&self, id: Id, holds: impl Fn(&Shape, &Shape) -> bool) -> impl Iterator<Item = Id> {
        let samples = self.samples.get_or_init(|| self.sample());
        self.present.iter().copied().filter(move |&other| {
            let generic =
                samples.iter().all(|shapes| holds(&shapes[id.index()], &shapes[other.index()]));
            other != id && !self[id].removed && generic
        })
    }

    fn sample(&self) -> Vec<Vec<Shape>> {
        let mut copy = self.clone();
        let mut shake = || {
            for &id in self.present.iter().filter(|&&id| !self[id].appearance.pinned) {
                copy.nudge(id);
            }
            copy.elements.iter().map(|element| element.shape().clone()).collect()
        };
        vec![shake(), shake()]
    }

    /// Moves an element a little, to a complex position.
    fn nudge(&mut self, id: Id) {
        let [x, y, z] = [(); 3].map(|()| self.dice.offset());
        let target = match *self[id].shape() {
            Shape::Point(point) if point.is_far() => Target::Position(point + Vec3([x, y, z])),
            Shape::Point(point) => Target::Position(point.affine() + Vec3([x, y, ZERO])),
            Shape::Line(line) => Target::Position(line + Vec3([x, y, z]) * 0.5),
            Shape::Conic(conic) if conic.is_circle => Target::Radius(conic.radius() + x),
            _ => return,
        };
        self.move_to(id, target);
    }
}

impl Dice {
    fn offset(&mut self) -> Complex {
        Complex::new(self.0.uniform() - 0.5, self.0.uniform() - 0.5) * 0.2
    }
}

impl Default for Dice {
    fn default() -> Self {
        Dice(Random::from_entropy(0))
    }
}
