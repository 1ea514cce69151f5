//! A list of elements, each defined from earlier ones.

mod generic;
mod load;
mod motion;
mod pointer;

use std::cell::{Cell, OnceCell};
use std::f64::consts::TAU;
use std::ops::Index;

use cindyscript_math::{complex, real};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::motion::Snapshot;
pub use self::pointer::{Grip, Snap};
use crate::algebra::{Vec3, circle};
use crate::defaults::Defaults;
use crate::state::State;
use crate::step::{Inputs, Step};
use crate::types::{Origin, Type, shorthands};
use crate::{Appearance, Definition, Element, Error, Id, Kind, Shape};

/// Elements that depend on each other. Index it with an [`Id`] that it has handed out.
#[derive(Clone, Debug, Default)]
pub struct Construction {
    /// Removed elements keep their places, so that their handles stay valid.
    elements: Vec<Element>,
    /// One for each of the elements.
    types: Vec<&'static Type>,
    present: Vec<Id>,
    names: FxHashMap<String, Id>,
    checkpoint: Option<motion::Checkpoint>,
    /// The shapes in a few random positions, made when a question needs them.
    samples: OnceCell<Vec<Vec<Shape>>>,
    dice: generic::Dice,
    defaults: Defaults,
    /// Whether successive moves of one element count as one.
    merges_moves: bool,
}

/// How exactly an element's inputs must fit its type.
#[derive(Clone, Copy, PartialEq)]
enum Rigor {
    Strict,
    Lenient,
}

impl Construction {
    /// A construction without elements.
    pub fn new() -> Self {
        Self::default()
    }

    /// The elements, in the order of their creation.
    pub fn ids(&self) -> &[Id] {
        &self.present
    }

    /// The element with a name.
    pub fn find(&self, name: &str) -> Option<Id> {
        self.names.get(name).copied()
    }

    /// Lets the caller change how an element looks.
    pub fn appearance_mut(&mut self, id: Id) -> &mut Appearance {
        &mut self.elements[id.index()].appearance
    }

    /// The number of inputs of a type, an alias or a shorthand. `None` if any number will do, or
    /// if there is no such type.
    pub fn arity(type_name: &str) -> Option<usize> {
        match Type::named(type_name) {
            Some(found) => (!found.variadic).then_some(found.needs.len()),
            None => shorthands::arity(type_name),
        }
    }

    /// The kind of element that a definition would give.
    pub fn kind_of(&self, definition: &Definition) -> Result<Kind, Error> {
        Ok(self.resolve(&mut definition.clone())?.0.kind)
    }

    /// Adds an element. After an error, the construction is unchanged.
    pub fn add(&mut self, definition: Definition) -> Result<Id, Error> {
        self.insert(definition, Rigor::Strict)
    }

    fn insert(&mut self, mut definition: Definition, rigor: Rigor) -> Result<Id, Error> {
        if self.names.contains_key(&definition.name) {
            return Err(definition.error("the name is already taken"));
        }
        let (found, helper) = self.resolve(&mut definition)?;
        if let Some(helper) = helper {
            self.add(helper)?;
        }
        let ids = self.input_ids(&definition)?;
        self.check_inputs(&definition, found, &ids, rigor)?;

        let random = [(); 3].map(|()| self.dice.0.uniform());
        let inputs = Inputs { elements: &self.elements, ids: &ids };
        let parameter = (found.start)(&Origin { definition: &definition, inputs, random })?;
        let mut step = Step {
            inputs,
            previous: None,
            carried_from: None,
            parameter,
            companion: Vec3::NULL,
            certainty: Cell::default(),
        };
        let shape = (found.compute)(&mut step);
        let state = State { shape, parameter: step.parameter, companion: step.companion };

        let id = Id(self.elements.len() as u32);
        ids.iter().for_each(|input| self.elements[input.index()].users.push(id));
        self.names.insert(definition.name.clone(), id);
        self.present.push(id);
        self.types.push(found);
        self.elements.push(Element {
            appearance: Box::new(Appearance::new(
                &definition,
                found.kind,
                found.aim.is_some(),
                &self.defaults,
            )),
            name: definition.name,
            type_name: found.name,
            kind: found.kind,
            is_movable: found.aim.is_some(),
            inputs: ids,
            users: Vec::new(),
            state,
            suppressed: false,
            showing: true,
            removed: false,
        });
        self.update_showing(&[id]);
        self.structure_changed();
        Ok(id)
    }

    /// Removes an element and all that depends on it, and returns what was removed.
    pub fn remove(&mut self, id: Id) -> Vec<Id> {
        if self[id].removed {
            return Vec::new();
        }
        let doomed = self.with_dependants(id);
        for &id in &doomed {
            let element = &mut self.elements[id.index()];
            element.removed = true;
            self.names.remove(&element.name);
            for input in element.inputs.clone() {
                self.elements[input.index()].users.retain(|&user| user != id);
            }
        }
        self.present.retain(|id| !self.elements[id.index()].removed);
        self.structure_changed();
        doomed
    }

    /// Hides an element together with its dependants, or undoes that.
    pub fn set_showing(&mut self, id: Id, showing: bool) {
        self.elements[id.index()].suppressed = !showing;
        self.update_showing(&self.with_dependants(id));
    }

    /// The direction from the centre to a point on a circle, from 0 to 2π.
    pub fn angle_on_circle(&self, id: Id) -> Option<f64> {
        let mut carrier = &self[id];
        if carrier.type_name() == "OtherPointOnCircle" {
            carrier = &self[carrier.inputs[0]];
        }
        if carrier.type_name() != "PointOnCircle" {
            return None;
        }
        let center = circle::center(self.inputs(carrier).conic(0));
        let point = self[id].shape().coordinates().filter(|p| !p.is_far() && !center.is_far())?;
        let [x, y, _] = (point.affine() - center.affine()).0;
        Some(real::modulo(complex::arctan2(x, y).re + TAU, TAU))
    }

    /// The type of a definition, whose shorthand is expanded, and the helper that it needs.
    fn resolve(
        &self,
        definition: &mut Definition,
    ) -> Result<(&'static Type, Option<Definition>), Error> {
        let inputs: Vec<_> = self.input_ids(definition)?.into_iter().map(|id| &self[id]).collect();
        let helper = shorthands::expand(definition, &inputs)?;
        let unknown = || definition.error(format!("there is no type `{}`", definition.type_name));
        Ok((Type::named(&definition.type_name).ok_or_else(unknown)?, helper))
    }

    fn input_ids(&self, definition: &Definition) -> Result<Vec<Id>, Error> {
        let missing = |name| definition.error(format!("its argument `{name}` does not exist"));
        definition.inputs.iter().map(|name| self.find(name).ok_or_else(|| missing(name))).collect()
    }

    fn check_inputs(
        &self,
        definition: &Definition,
        found: &Type,
        ids: &[Id],
        rigor: Rigor,
    ) -> Result<(), Error> {
        let (name, wanted, given) = (found.name, found.needs.len(), ids.len());
        if !found.variadic && wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            return Err(
                definition.error(format!("{name} takes {wanted} argument{plural}, not {given}"))
            );
        }
        for (need, &id) in found.needs.iter().cycle().zip(ids) {
            let need = if rigor == Rigor::Strict { *need } else { need.relaxed() };
            if let Some(expected) = need.unmet_by(&self[id]) {
                let input = self[id].name();
                return Err(
                    definition.error(format!("{name} needs {expected} in place of `{input}`"))
                );
            }
        }
        Ok(())
    }

    fn inputs<'a>(&'a self, element: &'a Element) -> Inputs<'a> {
        Inputs { elements: &self.elements, ids: &element.inputs }
    }

    /// An element and all that depends on it, inputs first.
    fn with_dependants(&self, id: Id) -> Vec<Id> {
        let (mut found, mut seen, mut next) = (vec![id], FxHashSet::default(), 0);
        while let Some(&id) = found.get(next) {
            found.extend(self[id].users.iter().filter(|&&user| seen.insert(user)));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    fn update_showing(&mut self, ids: &[Id]) {
        for &id in ids {
            let element = &self[id];
            self.elements[id.index()].showing = !element.suppressed
                && element.inputs.iter().all(|&input| self[input].showing)
                && (self.types[id.index()].exists)(self.inputs(element), element.shape());
        }
    }

    fn structure_changed(&mut self) {
        self.checkpoint = None;
        self.samples.take();
    }
}

impl Index<Id> for Construction {
    type Output = Element;

    fn index(&self, id: Id) -> &Element {
        &self.elements[id.index()]
    }
}
