//! The behaviours of one construction, and the steps that they take together.

use cindyscript_geometry::{Construction, Id, Target, Vec3};

use crate::behavior::{Behavior, Environment, Mass, Role, Vector, length, place};
use crate::forces::Surroundings;
use crate::integrate::{self, Motion, Tolerance};

/// A span of time is done when this much of it has passed.
const NEARLY_ALL: f64 = 0.999;

/// The behaviours of a construction.
#[derive(Clone, Debug, Default)]
pub struct Lab {
    /// When a step is short enough.
    pub tolerance: Tolerance,
    pub(crate) behaviors: Vec<Behavior>,
    pub(crate) masses: Vec<Mass>,
}

impl Lab {
    /// Whether there are no behaviours at all.
    pub fn is_empty(&self) -> bool {
        self.behaviors.is_empty()
    }

    /// The masses, in the order of their behaviours.
    pub fn masses(&self) -> &[Mass] {
        &self.masses
    }

    /// The masses, in the order of their behaviours.
    pub fn masses_mut(&mut self) -> &mut [Mass] {
        &mut self.masses
    }

    /// The mass of a sun.
    pub fn sun_mut(&mut self, point: Id) -> Option<&mut f64> {
        self.behaviors.iter_mut().find_map(|behavior| match behavior {
            Behavior::Sun { id, mass } if *id == point => Some(mass),
            _ => None,
        })
    }

    /// By how much a spring is longer than when the animation was started.
    pub fn stretch(&self, segment: Id) -> Option<f64> {
        self.behaviors.iter().find_map(|behavior| match behavior {
            Behavior::Spring(spring) if spring.id == segment => Some(spring.stretch.get()),
            _ => None,
        })
    }

    /// The elements that have a role.
    pub fn elements(&self, role: Role) -> impl Iterator<Item = Id> {
        self.behaviors.iter().filter_map(move |behavior| match (behavior, role) {
            (Behavior::Mass(index), Role::Mass) => Some(self.masses[*index].id),
            (Behavior::Sun { id, .. }, Role::Sun) => Some(*id),
            (Behavior::Spring(spring), Role::Spring) => Some(spring.id),
            (Behavior::Bouncer(wall), Role::Bouncer) => Some(wall.id),
            _ => None,
        })
    }

    /// The last environment, which decides on friction and springs.
    pub fn environment(&self) -> &Environment {
        let found = self.behaviors.iter().rev().find_map(|behavior| match behavior {
            Behavior::Environment(environment) => Some(environment),
            _ => None,
        });
        found.unwrap_or(&Environment::STILL)
    }

    /// Like [`Self::environment`]. `None` if there is no physics.
    pub fn environment_mut(&mut self) -> Option<&mut Environment> {
        self.behaviors.iter_mut().rev().find_map(|behavior| match behavior {
            Behavior::Environment(environment) => Some(environment),
            _ => None,
        })
    }

    /// Takes the lengths of springs and the velocities that arrows show from the present positions.
    pub fn start(&mut self, scene: &Construction) {
        self.masses.iter_mut().for_each(|mass| mass.force = Vector::ZERO);
        for behavior in &mut self.behaviors {
            match behavior {
                Behavior::Spring(spring) => {
                    let [a, b] = spring.ends.map(|id| place(scene, id));
                    spring.length = length(a - b);
                    spring.stretch.set(0.0);
                }
                Behavior::Velocity { mass: id, tip } => {
                    for mass in self.masses.iter_mut().filter(|mass| mass.id == *id) {
                        mass.velocity = place(scene, *tip) - place(scene, *id);
                    }
                }
                Behavior::Bouncer(wall) => wall.start(wall.ends.map(|id| place(scene, id))),
                _ => {}
            }
        }
    }

    /// Lets time pass, and moves all points but the one that is `held`.
    ///
    /// Near a singularity this takes very many steps. It calls `poll` in each, which may unwind.
    pub fn advance(
        &mut self,
        scene: &mut Construction,
        time: f64,
        held: Option<Id>,
        poll: &dyn Fn(),
    ) {
        let (mut passed, mut stride) = (0.0, time);
        while time > 0.0 && passed < time * NEARLY_ALL || time < 0.0 && passed > time * NEARLY_ALL {
            let taken = self.step(scene, stride, held, poll);
            passed += taken;
            stride = (taken * 2.0).min(time - passed).max(1e-16);
            self.show(scene, held);
        }
    }

    /// The kinetic and the potential energy.
    pub fn energies(&self, scene: &Construction) -> [f64; 2] {
        let masses = self.placed(scene);
        let kinetic = masses.iter().map(|mass| mass.mass * mass.velocity.norm_sqr() / 2.0).sum();
        [kinetic, surroundings(self, scene, None).potential(&masses)]
    }

    /// The force on a mass at rest that had this position, and this mass, charge and radius.
    pub fn force_at(&self, scene: &Construction, position: Vector, body: [f64; 3]) -> Vector {
        let (masses, [mass, charge, radius]) = (self.placed(scene), body);
        let Some(&any) = scene.ids().first() else { return Vector::ZERO };
        let probe = Mass { position, mass, charge, radius, ..Mass::at_rest(any) };
        surroundings(self, scene, None).probe(&masses, &probe)
    }

    fn placed(&self, scene: &Construction) -> Vec<Mass> {
        let placed = |mass: &Mass| Mass { position: place(scene, mass.id), ..mass.clone() };
        self.masses.iter().map(placed).collect()
    }

    /// Takes one step of at most `time`, and returns how long it was.
    fn step(
        &mut self,
        scene: &Construction,
        mut time: f64,
        held: Option<Id>,
        poll: &dyn Fn(),
    ) -> f64 {
        let mut masses = self.placed(scene);
        let motion = |mass: &Mass| Motion { position: mass.position, velocity: mass.velocity };
        let start: Vec<_> = masses.iter().map(motion).collect();
        let (around, tolerance) = (surroundings(self, scene, held), self.tolerance);
        let exert = |masses: &mut [Mass]| {
            masses.iter_mut().for_each(|mass| mass.force = Vector::ZERO);
            around.exert(masses);
        };
        poll();
        while integrate::attempt(&mut masses, &start, time, exert) > tolerance.error
            && time > tolerance.least_time
        {
            poll();
            time /= tolerance.divisor;
        }

        for behavior in &mut self.behaviors {
            if let Behavior::Bouncer(wall) = behavior {
                let ends = wall.ends.map(|id| place(scene, id));
                masses
                    .iter_mut()
                    .zip(&start)
                    .for_each(|(m, &before)| wall.reflect(ends, m, before, time));
                wall.earlier = ends;
            }
        }
        // Scripts read the sum of the last two forces, as they do in CindyJS.
        surroundings(self, scene, held).exert(&mut masses);
        self.masses = masses;
        time
    }

    /// Moves the points to their masses, and the arrows of velocities with them.
    fn show(&self, scene: &mut Construction, held: Option<Id>) {
        for behavior in &self.behaviors {
            let (id, goal) = match *behavior {
                Behavior::Mass(index) => (self.masses[index].id, self.masses[index].position),
                Behavior::Velocity { mass: id, tip } => {
                    let Some(mass) = self.masses.iter().find(|mass| mass.id == id) else {
                        continue;
                    };
                    (tip, place(scene, id) + mass.velocity)
                }
                _ => continue,
            };
            if held != Some(id) {
                scene.move_to(id, Target::Position(Vec3::real(goal.re, goal.im, 1.0)));
            }
        }
    }
}

fn surroundings<'a>(lab: &'a Lab, scene: &'a Construction, held: Option<Id>) -> Surroundings<'a> {
    Surroundings { scene, behaviors: &lab.behaviors, environment: lab.environment(), held }
}
