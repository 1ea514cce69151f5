//! Playing, pausing and stopping, and the step that an animation takes in each frame.

use cindyscript_geometry::Snapshot;
use cindyscript_physics::{Push, Vector};

use super::Program;
use crate::vm::Vm;

/// A step is never for more milliseconds than this.
const LONGEST_FRAME: f64 = 50.0;
/// What `simulationtime()` gives for a unit of the time of physics.
const TIME_UNIT: f64 = 5.0 / 360.0;
/// The time of physics that passes in a millisecond at the speed 1.
const PACE: f64 = 0.32 / TIME_UNIT / 1000.0 * 2.0;

/// How an applet animates.
#[derive(Clone)]
#[non_exhaustive]
pub struct Animation {
    /// The factor of each step.
    pub speed: f64,
    /// Into how many parts a step of physics is cut.
    pub accuracy: f64,
    /// The `simulationstart` script.
    pub on_start: Vec<Program>,
    /// The `simulationstep` script.
    pub on_step: Vec<Program>,
    /// The `simulationstop` script.
    pub on_stop: Vec<Program>,
}

#[derive(Default)]
pub(super) struct Playback {
    is_playing: bool,
    /// Whether the `simulationstep` script is running.
    is_stepping: bool,
    /// The positions and the velocities that stopping goes back to. `None` while it is stopped.
    origin: Option<(Snapshot, Vec<Vector>)>,
    /// The clock at the latest start.
    started: f64,
    time: f64,
}

impl Default for Animation {
    fn default() -> Self {
        let [on_start, on_step, on_stop] = Default::default();
        Self { speed: 0.5, accuracy: 10.0, on_start, on_step, on_stop }
    }
}

impl Vm {
    pub(crate) fn play(&mut self) {
        if self.stage().playback.is_playing {
            return;
        }
        if self.stage().playback.origin.is_none() {
            let velocities = self.elements.lab.masses().iter().map(|mass| mass.velocity).collect();
            let origin = Some((self.elements.construction.snapshot(), velocities));
            self.stage().playback = Playback { origin, ..Playback::default() };
        }
        self.elements.lab.start(&self.elements.construction);
        let stage = self.stage();
        (stage.playback.is_playing, stage.playback.started) = (true, stage.clock.unwrap_or(0.0));
        self.run_hook(|animation| &animation.on_start);
    }

    pub(crate) fn pause(&mut self) {
        self.stage().playback.is_playing = false;
    }

    pub(crate) fn stop(&mut self) {
        // It is taken first, so that a script that stops once more does not start over.
        let Some((positions, velocities)) = self.stage().playback.origin.take() else { return };
        if self.stage().playback.is_playing {
            self.run_hook(|animation| &animation.on_stop);
        }
        self.pause();
        self.elements.construction.rewind(&positions);
        for (mass, velocity) in self.elements.lab.masses_mut().iter_mut().zip(velocities) {
            (mass.velocity, mass.force, mass.pushes) = (velocity, Vector::ZERO, Default::default());
        }
    }

    pub(crate) fn simulation_time(&mut self) -> f64 {
        self.stage().playback.time * TIME_UNIT
    }

    /// Where a force goes that a script exerts now, among [`cindyscript_physics::Mass::pushes`].
    pub(crate) fn push_slot(&mut self) -> usize {
        self.stage().playback.is_stepping.into()
    }

    /// Takes a step if the animation plays, and returns whether it then still does.
    pub(crate) fn animate(&mut self) -> bool {
        let stage = self.stage();
        if !stage.playback.is_playing {
            return false;
        }
        let now = stage.clock.unwrap_or(0.0);
        let step = LONGEST_FRAME.min(now - stage.playback.started) * stage.animation.speed * PACE;
        // CindyJS counts on from the clock, and not from the time before.
        stage.playback.time = now;
        if !self.elements.lab.is_empty() {
            self.simulate(step);
        }
        self.stage().playback.time = now + step;
        self.stage().playback.is_playing
    }

    fn simulate(&mut self, step: f64) {
        let parts = self.stage().animation.accuracy;
        for _ in 0..parts.ceil() as u64 {
            self.watch.check();
            self.apply_simulation();
            let (held, elements, watch) =
                (self.stage().input.held(), &mut self.elements, &self.watch);
            elements.lab.advance(&mut elements.construction, step / parts, held, &|| watch.check());
            self.end_pushes(1);
            self.update_simulation();
            let playback = &mut self.stage().playback;
            (playback.time, playback.is_stepping) = (playback.time + step / parts, true);
            self.finally(
                |vm| vm.run_hook(|animation| &animation.on_step),
                |vm| vm.stage().playback.is_stepping = false,
            );
        }
        self.end_pushes(0);
    }

    fn end_pushes(&mut self, slot: usize) {
        self.elements
            .lab
            .masses_mut()
            .iter_mut()
            .for_each(|mass| mass.pushes[slot] = Push::default());
    }

    fn run_hook(&mut self, hook: fn(&Animation) -> &[Program]) {
        for program in hook(&self.stage().animation).to_vec() {
            self.descend(|vm| program.run(vm, |_| {}));
        }
    }
}
