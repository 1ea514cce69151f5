//! Continuous movement.
//!
//! The mover's parameter goes to its target in steps, on a detour through complex values. A step
//! is halved until each dependant can tell which new solution continues which old one.

use std::cell::Cell;

use super::Construction;
use crate::algebra::{Complex, Mat3, Vec3};
use crate::state::{Parameter, State};
use crate::step::{Certainty, Step};
use crate::{Id, Kind, Target};

/// How often one move may halve its step. After that, dependants take their best guesses.
const MAX_REFINEMENTS: u32 = 10_000;

/// How many of those one element may ask for.
const PATIENCE: u32 = 1000;

/// An element that is still in doubt at this stride jumps, and has to guess.
const MIN_STRIDE: f64 = 1e-13;

/// What a jump costs in patience. An element that is mere rounding noise jumps all the time, and
/// must not slow the others down for long.
const JUMP_COST: u32 = 150;

/// The states from before a move that ended in a collision of solutions, or that may yet be merged.
///
/// If the same element moves next, it starts from here, so that no identity is lost.
#[derive(Clone, Debug)]
pub(super) struct Checkpoint {
    mover: Id,
    states: Vec<State>,
    has_collided: bool,
}

/// The positions of all elements at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot(Vec<State>);

impl Construction {
    /// Moves a free or half-free element, and updates what depends on it.
    ///
    /// Returns false, and does nothing, if the element cannot take such a target.
    pub fn move_to(&mut self, id: Id, target: Target) -> bool {
        let element = &self[id];
        let checkpoint = self.checkpoint.as_ref().filter(|checkpoint| checkpoint.mover == id);
        let state = checkpoint.map_or(&element.state, |checkpoint| &checkpoint.states[0]);
        let aim = self.types[id.index()].aim.filter(|_| !element.removed);
        let goal = aim.and_then(|aim| aim(self.inputs(element), state, target));
        goal.map(|goal| self.travel(id, goal)).is_some()
    }

    /// Makes the present position the start of the next move, even if solutions collide in it.
    pub fn continue_from_here(&mut self) {
        self.checkpoint = None;
    }

    /// While this is on, an element that moves several times in a row takes the direct way from
    /// where it first was. So a script that corrects a dragged point leaves no trace of the detour.
    pub fn merge_moves(&mut self, is_on: bool) {
        self.merges_moves = is_on;
        self.checkpoint.take_if(|checkpoint| !checkpoint.has_collided);
    }

    /// The present positions.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(self.elements.iter().map(|element| element.state.clone()).collect())
    }

    /// Jumps back to earlier positions. Texts stay where they are, and newer elements follow.
    pub fn rewind(&mut self, Snapshot(states): &Snapshot) {
        self.checkpoint = None;
        let present = self.present.clone();
        for &id in &present {
            match states.get(id.index()) {
                _ if self[id].kind() == Kind::Text => {}
                Some(state) => self.elements[id.index()].state.clone_from(state),
                None => _ = self.step(&[id], self[id].state.parameter, &[], &[]),
            }
        }
        self.update_showing(&present);
    }

    fn travel(&mut self, mover: Id, goal: Parameter) {
        let affected = self.with_dependants(mover);
        let checkpoint = self.checkpoint.take().filter(|checkpoint| checkpoint.mover == mover);
        if let Some(Checkpoint { states, .. }) = &checkpoint {
            self.restore(&affected, states);
        }
        let start = settled(self[mover].state.parameter);
        let start = if start.0.0.iter().all(|row| row.is_finite()) { start } else { goal };
        let route = self.types[mover.index()].route;
        if affected.iter().any(|&id| self.types[id.index()].traced) {
            self.trace(&affected, |time| route(start, goal, time));
        } else {
            let _ = self.step(&affected, route(start, goal, 1.0), &[], &[]);
        }
        self.update_showing(&affected);
    }

    /// Walks a route from time −1 to time 1. The mover is the first of `affected`.
    fn trace(&mut self, affected: &[Id], route: impl Fn(f64) -> Parameter) {
        let mut origins = self.states(affected);
        origins.iter_mut().for_each(|state| state.parameter = settled(state.parameter));
        let mut reached = origins.clone();
        let (mut time, mut stride, mut refinements) = (-1.0, 0.9, 0);
        let mut patience = vec![PATIENCE; affected.len()];
        let mut overall = Certainty::Certain;
        while time < 1.0 {
            let next = f64::min(time + stride, 1.0);
            let must_guess = refinements >= MAX_REFINEMENTS || stride < MIN_STRIDE;
            let allowance = if must_guess { &[] } else { &patience[..] };
            match self.step(affected, route(next), &origins, allowance) {
                Ok(certainty) => {
                    reached = self.states(affected);
                    overall = overall.max(certainty);
                    time = next;
                    stride = if stride < MIN_STRIDE { 0.01 } else { stride * 1.25 };
                }
                Err(doubter) => {
                    self.restore(&affected[..doubter], &reached);
                    refinements += 1;
                    stride *= 0.5;
                    let cost = if stride < MIN_STRIDE { JUMP_COST } else { 1 };
                    patience[doubter] = patience[doubter].saturating_sub(cost);
                }
            }
        }
        let has_collided = overall != Certainty::Certain;
        if has_collided || self.merges_moves {
            self.checkpoint =
                Some(Checkpoint { mover: affected[0], states: origins, has_collided });
        }
    }

    /// Recomputes elements in order. Fails with the index of the first one that asks for a
    /// shorter step and has patience left.
    fn step(
        &mut self,
        affected: &[Id],
        parameter: Parameter,
        origins: &[State],
        patience: &[u32],
    ) -> Result<Certainty, usize> {
        let mut certainty = Certainty::Certain;
        for (index, &id) in affected.iter().enumerate() {
            let element = &self[id];
            let mut step = Step {
                inputs: self.inputs(element),
                previous: Some(&element.state),
                carried_from: origins.get(index).filter(|_| index > 0),
                parameter: if index == 0 { parameter } else { element.state.parameter },
                companion: element.state.companion,
                certainty: Cell::default(),
            };
            let shape = (self.types[id.index()].compute)(&mut step);
            let own = step.certainty.get();
            if own == Certainty::Ambiguous && patience.get(index).is_some_and(|&left| left > 0) {
                return Err(index);
            }
            certainty = certainty.max(own);
            let state = State { shape, parameter: step.parameter, companion: step.companion };
            self.elements[id.index()].state = state;
        }
        Ok(certainty)
    }

    fn states(&self, ids: &[Id]) -> Vec<State> {
        ids.iter().map(|&id| self[id].state.clone()).collect()
    }

    fn restore(&mut self, ids: &[Id], states: &[State]) {
        for (id, state) in ids.iter().zip(states) {
            self.elements[id.index()].state.clone_from(state);
        }
    }
}

/// Drops imaginary parts that are only rounding noise, so that it cannot build up over moves.
fn settled(parameter: Parameter) -> Parameter {
    let settle = |z: Complex| if z.im.abs() * 1e12 < z.re.abs() { z.re.into() } else { z };
    Parameter(Mat3(parameter.0.0.map(|row| Vec3(row.0.map(settle)))))
}
