//! The dictionary through which scripts read and change the environment of physics.

use crate::value::{Record, Value};
use crate::vm::Vm;

impl Vm {
    pub(crate) fn simulation(&mut self) -> Value {
        self.apply_simulation();
        let dictionary = self.stage().simulation.get_or_insert_with(|| Record::default().into());
        let dictionary = dictionary.clone();
        self.update_simulation();
        dictionary
    }

    /// Takes over what scripts have written.
    pub(crate) fn apply_simulation(&mut self) {
        let Some(dictionary) = self.stage().simulation.clone() else { return };
        let [gravity, friction] = ["gravity", "friction"].map(|name| {
            let key = self.key(name);
            Some(dictionary.as_record()?.borrow().get(&key)?.as_number()?.re)
        });
        if let Some(environment) = self.elements.lab.environment_mut() {
            environment.gravity = gravity.unwrap_or(environment.gravity);
            environment.friction = friction.unwrap_or(environment.friction);
        }
    }

    pub(super) fn update_simulation(&mut self) {
        let Some(dictionary) = self.stage().simulation.clone() else { return };
        let lab = &self.elements.lab;
        let [kinetic, potential] = lab.energies(&self.elements.construction);
        let fields = [
            ("gravity", lab.environment().gravity),
            ("friction", lab.environment().friction),
            ("kinetic", kinetic),
            ("ke", kinetic),
            ("potential", potential),
            ("pe", potential),
        ];
        for (name, value) in fields {
            let key = self.key(name);
            dictionary.as_record().map(|record| record.borrow_mut().insert(key, value.into()));
        }
    }
}
