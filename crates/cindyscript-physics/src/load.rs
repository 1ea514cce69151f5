//! Reading CindyJS's `behavior` option.

use cindyscript_geometry::{Construction, Id, Kind};
use serde_json::Value;

use crate::Lab;
use crate::behavior::{Behavior, Bouncer, Environment, Mass, Spring, SpringLaw, Vector};

/// The `deltat` of an environment at which the animation has the speed 1.
const UNIT_DELTA: f64 = 0.6;

impl Lab {
    /// Reads a list of `{type, geo, …}` objects, or of the older `{name, behavior: {type, …}}`.
    ///
    /// A faulty one is left out, and gives a message.
    pub fn from_json(json: &Value, scene: &Construction) -> (Self, Vec<String>) {
        let (mut lab, mut faults) = (Self::default(), Vec::new());
        let entries = json.as_array().map_or(&[][..], Vec::as_slice);
        for (entry, number) in entries.iter().zip(1..) {
            match Entry::new(entry, scene).behavior(&mut lab.masses) {
                Ok(behavior) => lab.behaviors.push(behavior),
                Err(problem) => faults.push(format!("behavior number {number}: {problem}")),
            }
        }
        if !entries.is_empty() && lab.environment_mut().is_none() {
            lab.behaviors.push(Behavior::Environment(Environment::STILL));
        }
        (lab, faults)
    }
}

struct Entry<'a> {
    settings: &'a Value,
    names: Vec<&'a str>,
    is_old: bool,
    scene: &'a Construction,
}

impl<'a> Entry<'a> {
    fn new(json: &'a Value, scene: &'a Construction) -> Self {
        let is_old = json["behavior"].is_object();
        let settings = if is_old { &json["behavior"] } else { json };
        let names = match json["name"].as_str().filter(|_| is_old) {
            Some(name) => vec![name],
            None => {
                settings["geo"].as_array().into_iter().flatten().filter_map(Value::as_str).collect()
            }
        };
        Self { settings, names, is_old, scene }
    }

    fn behavior(&self, masses: &mut Vec<Mass>) -> Result<Behavior, String> {
        let strength = self.number("strength").unwrap_or(1.0);
        Ok(match self.settings["type"].as_str().ok_or("it has no `type`")? {
            "Mass" => {
                masses.push(self.mass()?);
                Behavior::Mass(masses.len() - 1)
            }
            "Sun" => {
                Behavior::Sun { id: self.point(0)?, mass: self.number("mass").unwrap_or(10.0) }
            }
            "Spring" => Behavior::Spring(Spring {
                id: self.element(0)?,
                ends: self.ends()?,
                law: match self.number("stype").unwrap_or(1.0) {
                    0.0 => SpringLaw::Hooke,
                    1.0 => SpringLaw::RubberBand,
                    2.0 => SpringLaw::Newton,
                    3.0 => SpringLaw::Coulomb,
                    _ => return Err("`stype` must be 0, 1, 2 or 3".into()),
                },
                strength,
                length: 0.0,
                stretch: 0.0.into(),
            }),
            "Gravity" => Behavior::Gravity { ends: self.ends()?, strength },
            "Velocity" => Behavior::Velocity { mass: self.point(1)?, tip: self.point(2)? },
            "Bouncer" => Behavior::Bouncer(Bouncer {
                id: self.element(0)?,
                ends: self.ends()?,
                damping: ["xdamp", "ydamp"].map(|key| self.number(key).unwrap_or(0.0)),
                earlier: Default::default(),
            }),
            "Environment" => Behavior::Environment(self.environment()),
            other => return Err(format!("there is no type `{other}`")),
        })
    }

    fn mass(&self) -> Result<Mass, String> {
        let usual = Mass::at_rest(self.point(0)?);
        let [vx, vy] = ["vx", "vy"].map(|key| self.number(key).unwrap_or(0.0));
        Ok(Mass {
            mass: self.number("mass").unwrap_or(usual.mass),
            charge: self.number("charge").unwrap_or(usual.charge),
            radius: self.number("radius").unwrap_or(usual.radius),
            friction: self.number("friction").unwrap_or(usual.friction),
            velocity: Vector::new(vx, vy),
            is_fixed: self.flag("fixed"),
            limits_speed: self.flag("limitSpeed"),
            ..usual
        })
    }

    fn environment(&self) -> Environment {
        let gravity = self.number("gravity").unwrap_or(0.0);
        let hardness = match self.number("ballInteractionBoosting").unwrap_or(1.0) {
            0.0 => 3,
            1.0 => 4,
            _ => 5,
        };
        Environment {
            gravity: if self.is_old { -gravity } else { gravity },
            friction: self.number("friction").unwrap_or(0.0),
            accuracy: self.number("accuracy"),
            speed: self.number("deltat").map(|delta| delta / UNIT_DELTA),
            spring_strength: self.number("springstrength").unwrap_or(1.0),
            has_newton: self.flag("newton"),
            has_charges: self.flag("charges"),
            ball_hardness: self.flag("balls").then_some(hardness),
        }
    }

    fn number(&self, key: &str) -> Option<f64> {
        let value = &self.settings[key];
        value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())
    }

    fn flag(&self, key: &str) -> bool {
        self.settings[key] == true || self.number(key).is_some_and(|number| number != 0.0)
    }

    fn element(&self, index: usize) -> Result<Id, String> {
        let name = self.names.get(index).ok_or("its `geo` names too few elements")?;
        self.scene.find(name).ok_or_else(|| format!("the element `{name}` does not exist"))
    }

    fn point(&self, index: usize) -> Result<Id, String> {
        let id = self.element(index)?;
        let is_point = self.scene[id].kind() == Kind::Point;
        is_point.then_some(id).ok_or_else(|| format!("`{}` is no point", self.names[index]))
    }

    fn ends(&self) -> Result<[Id; 2], String> {
        match *self.scene[self.element(0)?].inputs() {
            [a, b, ..] if [a, b].iter().all(|&end| self.scene[end].kind() == Kind::Point) => {
                Ok([a, b])
            }
            _ => Err(format!("`{}` does not join two points", self.names[0])),
        }
    }
}
