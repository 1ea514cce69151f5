//! What an element can be in physics.

use std::cell::Cell;

use cindyscript_geometry::{Construction, Id};
use cindyscript_math::{Complex, complex};

/// A position, a velocity or a force, as `x + iy`.
pub type Vector = Complex;

/// The part that an element has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A point that forces move.
    Mass,
    /// A point that attracts the masses.
    Sun,
    /// A segment that pulls its ends.
    Spring,
    /// A segment that masses bounce off.
    Bouncer,
}

/// A point that forces move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mass {
    /// The point.
    pub id: Id,
    /// Its inertia and its weight.
    pub mass: f64,
    /// Its electric charge.
    pub charge: f64,
    /// Its radius as a ball.
    pub radius: f64,
    /// The fraction of its speed that it loses in a unit of time.
    pub friction: f64,
    /// Its velocity.
    pub velocity: Vector,
    /// The force that was last computed for it.
    pub force: Vector,
    /// The force from scripts: for a whole step of the animation, and for one part of a step.
    pub pushes: [Push; 2],
    pub(crate) position: Vector,
    pub(crate) is_fixed: bool,
    pub(crate) limits_speed: bool,
}

/// A force that a script exerts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Push {
    /// The force.
    pub force: Vector,
    /// Whether it takes the place of all other forces.
    pub is_alone: bool,
}

/// What holds for all masses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Environment {
    /// The acceleration downwards.
    pub gravity: f64,
    /// The fraction of their speed that masses lose in a unit of time.
    pub friction: f64,
    /// Into how many parts it asks a step to be cut.
    pub accuracy: Option<f64>,
    /// The speed that it asks of the animation.
    pub speed: Option<f64>,
    pub(crate) spring_strength: f64,
    pub(crate) has_newton: bool,
    pub(crate) has_charges: bool,
    /// If masses are balls: the power of the distance by which their repulsion is divided.
    pub(crate) ball_hardness: Option<i32>,
}

#[derive(Clone, Debug)]
pub(crate) enum Behavior {
    /// By its index among the masses.
    Mass(usize),
    Sun {
        id: Id,
        mass: f64,
    },
    Spring(Spring),
    /// A segment that is the acceleration of all masses.
    Gravity {
        ends: [Id; 2],
        strength: f64,
    },
    /// An arrow from a mass to `tip`, which sets and then shows its velocity.
    Velocity {
        mass: Id,
        tip: Id,
    },
    Bouncer(Bouncer),
    Environment(Environment),
}

#[derive(Clone, Debug)]
pub(crate) struct Spring {
    pub id: Id,
    pub ends: [Id; 2],
    pub law: SpringLaw,
    pub strength: f64,
    /// Its length when the animation was last started.
    pub length: f64,
    /// By how much it was last longer than that.
    pub stretch: Cell<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SpringLaw {
    Hooke,
    /// Its length at rest is 0.
    RubberBand,
    /// The masses attract each other.
    Newton,
    /// The masses repel each other.
    Coulomb,
}

#[derive(Clone, Debug)]
pub(crate) struct Bouncer {
    pub id: Id,
    pub ends: [Id; 2],
    /// The fractions of a velocity along and across it that a bounce takes away.
    pub damping: [f64; 2],
    /// Where its ends were at the step before.
    pub earlier: [Vector; 2],
}

impl Mass {
    pub(crate) fn at_rest(id: Id) -> Self {
        Self {
            id,
            mass: 1.0,
            charge: 0.0,
            radius: 1.0,
            friction: 0.0,
            velocity: Vector::ZERO,
            force: Vector::ZERO,
            pushes: Default::default(),
            position: Vector::ZERO,
            is_fixed: false,
            limits_speed: false,
        }
    }
}

impl Environment {
    pub(crate) const STILL: Self = Self {
        gravity: 0.0,
        friction: 0.0,
        accuracy: None,
        speed: None,
        spring_strength: 1.0,
        has_newton: false,
        has_charges: false,
        ball_hardness: None,
    };
}

pub(crate) fn place(scene: &Construction, id: Id) -> Vector {
    let [x, y, z] = scene[id].shape().coordinates().unwrap_or_default().0;
    Vector::new(complex::div(x, z).re, complex::div(y, z).re)
}

pub(crate) fn length(vector: Vector) -> f64 {
    vector.norm_sqr().sqrt()
}
