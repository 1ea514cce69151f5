//! The forces on the masses, and the energy that they store.
//!
//! Factors are multiplied in CindyJS's order, since a chaotic path depends on the last bit.

use cindyscript_geometry::{Construction, Id};

use crate::behavior::{Behavior, Environment, Mass, Spring, SpringLaw, Vector, length, place};

/// With `limitSpeed`, friction brakes a mass that is faster than this.
const SPEED_LIMIT: f64 = 0.1;

/// All that forces depend on, besides the masses.
pub(crate) struct Surroundings<'a> {
    pub scene: &'a Construction,
    pub behaviors: &'a [Behavior],
    pub environment: &'a Environment,
    /// The element that the mouse holds.
    pub held: Option<Id>,
}

impl Surroundings<'_> {
    /// Adds to the force of each mass.
    pub fn exert(&self, masses: &mut [Mass]) {
        for behavior in self.behaviors {
            match behavior {
                Behavior::Mass(index) => self.brake(&mut masses[*index]),
                Behavior::Spring(spring) => self.pull(spring, masses),
                Behavior::Environment(environment) => environment.between_masses(masses),
                _ => {}
            }
            for mass in masses.iter_mut().filter(|_| behavior.is_field()) {
                mass.force += self.field(behavior, mass).0;
            }
        }
        for mass in masses {
            for push in mass.pushes {
                mass.force = if push.is_alone { push.force } else { mass.force + push.force };
            }
        }
    }

    /// The force that the fields and the masses exert on a further mass.
    pub fn probe(&self, masses: &[Mass], probe: &Mass) -> Vector {
        let fields = self.behaviors.iter().map(|behavior| self.field(behavior, probe).0);
        let pairs = masses
            .iter()
            .flat_map(|other| self.environment.laws().map(|law| law.between(probe, other).0));
        fields.chain(pairs).sum()
    }

    /// The energy in the fields, the springs and between the masses. Balls store none.
    pub fn potential(&self, masses: &[Mass]) -> f64 {
        let of_behavior = |behavior: &Behavior| match behavior {
            Behavior::Spring(spring) => self.tension(spring, masses).1,
            field => masses.iter().map(|mass| self.field(field, mass).1).sum(),
        };
        let pairs = masses.iter().enumerate().flat_map(|(index, mass)| {
            masses[..index]
                .iter()
                .flat_map(|other| self.environment.laws().map(|law| law.between(mass, other).1))
        });
        self.behaviors.iter().map(of_behavior).chain(pairs).sum()
    }

    /// From the second end of a spring to the first.
    fn span(&self, spring: &Spring, masses: &[Mass]) -> Vector {
        let [a, b] = spring.ends.map(|id| match masses.iter().find(|mass| mass.id == id) {
            Some(mass) if self.held != Some(id) => mass.position,
            _ => place(self.scene, id),
        });
        a - b
    }

    fn brake(&self, mass: &mut Mass) {
        let speed = length(mass.velocity);
        let limit =
            if mass.limits_speed && speed > SPEED_LIMIT { SPEED_LIMIT / speed } else { 1.0 };
        let kept = (1.0 - mass.friction) * ((1.0 - self.environment.friction) * limit);
        mass.force += mass.velocity * libm::log(kept) * mass.mass;
    }

    fn pull(&self, spring: &Spring, masses: &mut [Mass]) {
        let (force, _) = self.tension(spring, masses);
        for (end, force) in spring.ends.into_iter().zip([force, -force]) {
            masses.iter_mut().filter(|mass| mass.id == end).for_each(|mass| mass.force += force);
        }
    }

    /// The force on the first end of a spring, and the spring's energy.
    fn tension(&self, spring: &Spring, masses: &[Mass]) -> (Vector, f64) {
        let span = self.span(spring, masses);
        let distance = length(span);
        spring.stretch.set(distance - spring.length);
        let elastic = |stretch: f64| {
            let scale = self.environment.spring_strength;
            let energy = spring.strength * scale * stretch * stretch / 2.0;
            (-span * spring.strength * stretch / distance * scale, energy)
        };
        let gravitating = |sign: f64| {
            let [a, b] = spring.ends.map(|id| self.weight(id, masses));
            inverse_square(span, [sign, a * b * spring.strength])
        };
        match spring.law {
            _ if distance == 0.0 => Default::default(),
            SpringLaw::Hooke => elastic(distance - spring.length),
            SpringLaw::RubberBand => elastic(distance),
            SpringLaw::Newton => gravitating(-1.0),
            SpringLaw::Coulomb => gravitating(1.0),
        }
    }

    /// The mass of a mass or a sun, and else 0.
    fn weight(&self, point: Id, masses: &[Mass]) -> f64 {
        let found = self.behaviors.iter().find_map(|behavior| match *behavior {
            Behavior::Mass(index) if masses[index].id == point => Some(masses[index].mass),
            Behavior::Sun { id, mass } if id == point => Some(mass),
            _ => None,
        });
        found.unwrap_or(0.0)
    }

    /// The force on a mass from a behaviour that acts everywhere, and the energy of the mass there.
    fn field(&self, behavior: &Behavior, mass: &Mass) -> (Vector, f64) {
        let uniform = |acceleration: Vector| {
            let force = acceleration * mass.mass;
            (force, -(force.conj() * mass.position).re)
        };
        match *behavior {
            // The mass counts twice, so a heavy planet falls faster.
            Behavior::Sun { id, mass: sun } => {
                let (force, energy) =
                    inverse_square(mass.position - place(self.scene, id), [-sun, mass.mass]);
                (force * mass.mass, energy * mass.mass)
            }
            Behavior::Gravity { ends: [from, to], strength } => {
                uniform((place(self.scene, to) - place(self.scene, from)) * strength)
            }
            Behavior::Environment(Environment { gravity, .. }) => {
                uniform(Vector::new(0.0, -gravity))
            }
            _ => Default::default(),
        }
    }
}

impl Behavior {
    fn is_field(&self) -> bool {
        matches!(self, Self::Sun { .. } | Self::Gravity { .. } | Self::Environment(_))
    }
}

/// A force between any two masses.
#[derive(Clone, Copy)]
enum Law {
    Newton,
    Coulomb,
    Balls { hardness: i32 },
}

impl Environment {
    fn laws(&self) -> impl Iterator<Item = Law> {
        let balls = self.ball_hardness.map(|hardness| Law::Balls { hardness });
        [self.has_newton.then_some(Law::Newton), self.has_charges.then_some(Law::Coulomb), balls]
            .into_iter()
            .flatten()
    }

    fn between_masses(&self, masses: &mut [Mass]) {
        for law in self.laws() {
            let mut rest = &mut *masses;
            while let Some((mass, others)) = rest.split_first_mut() {
                for other in others.iter_mut() {
                    let (force, _) = law.between(mass, other);
                    mass.force += force;
                    other.force -= force;
                }
                rest = others;
            }
        }
    }
}

impl Law {
    /// The force on `mass` from `other`, and the energy between them.
    fn between(self, mass: &Mass, other: &Mass) -> (Vector, f64) {
        let span = mass.position - other.position;
        match self {
            Law::Newton => inverse_square(span, [-mass.mass, other.mass]),
            Law::Coulomb => inverse_square(span, [mass.charge, other.charge]),
            Law::Balls { hardness } => {
                let (distance, reach) = (length(span), mass.radius + other.radius);
                if distance > reach || mass.radius == 0.0 || other.radius == 0.0 {
                    return Default::default();
                }
                let power: f64 = (0..hardness).map(|_| distance).product();
                (span / power * ((distance - reach) * (distance - reach)), 0.0)
            }
        }
    }
}

/// A force away from the start of `span`, as strong as the product of two factors, and its energy.
fn inverse_square(span: Vector, [a, b]: [f64; 2]) -> (Vector, f64) {
    let distance = length(span);
    (span * a * b / (distance * distance * distance), a * b / distance)
}
