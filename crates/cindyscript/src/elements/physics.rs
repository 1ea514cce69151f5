//! The properties that an element has from its behaviour.

use cindyscript_geometry::Id;
use cindyscript_physics::Vector;

use super::Elements;
use crate::value::Value;

impl Elements {
    pub(super) fn read_physical(&self, id: Id, name: &str) -> Option<Value> {
        if name == "ldiff" {
            return self.lab.stretch(id).map(Value::from);
        }
        let mass = self.lab.masses().iter().find(|mass| mass.id == id)?;
        let pair = |vector: Vector| [vector.re, vector.im].into();
        Some(match name {
            "mass" => mass.mass.into(),
            "charge" => mass.charge.into(),
            "radius" => mass.radius.into(),
            "friction" => mass.friction.into(),
            "v" => pair(mass.velocity),
            "vx" => mass.velocity.re.into(),
            "vy" => mass.velocity.im.into(),
            "f" => pair(mass.force),
            "fx" => mass.force.re.into(),
            "fy" => mass.force.im.into(),
            _ => return None,
        })
    }

    /// `None` if the element has no such property, or if the value does not fit.
    pub(super) fn write_physical(&mut self, id: Id, name: &str, value: &Value) -> Option<()> {
        let number = || value.as_number().map(|z| z.re);
        if name == "mass"
            && let Some(sun) = self.lab.sun_mut(id)
        {
            *sun = number()?;
            return Some(());
        }
        let mass = self.lab.masses_mut().iter_mut().find(|mass| mass.id == id)?;
        match name {
            "mass" => mass.mass = number()?,
            "charge" => mass.charge = number()?,
            "radius" => mass.radius = number()?,
            "friction" => mass.friction = number()?,
            "v" => mass.velocity = value.reals().map(|[x, y]| Vector::new(x, y))?,
            "vx" => mass.velocity.re = number()?,
            "vy" => mass.velocity.im = number()?,
            _ => return None,
        }
        Some(())
    }
}
