//! The interpreter as the player of an applet drives it.

use cindyscript_geometry::{Construction, Snap};
use cindyscript_math::random::Random;
use cindyscript_physics::Lab;
use refcheck_canvas::Call;
use serde_json::Value as Json;

use super::Interpreter;
use crate::builtins;
use crate::compile::{self, Plugins};
use crate::diagnostic::Error;
use crate::drawing::{Frame, Grid, Style};
use crate::elements::Elements;
use crate::host::Host;
use crate::stage::{Animation, Input, Locale};
use crate::value::Value;
use crate::vm::Vm;

/// The parts of an interpreter that a page sets up and that events change.
///
/// From [`Interpreter::stage`] on, time is simulated.
pub struct Stage<'a, H>(&'a mut Interpreter<H>);

/// How a construction lies on the canvas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The width and the height of the canvas.
    pub size: [f64; 2],
    /// The pixels of a unit.
    pub unit: f64,
    /// The pixel of the origin, from the upper left.
    pub origin: [f64; 2],
    /// How much finer than usual `plot` samples a graph.
    pub detail: f64,
}

impl<H: Host> Interpreter<H> {
    /// For `cindyscript-applet`.
    #[doc(hidden)]
    pub fn stage(&mut self) -> Stage<'_, H> {
        self.vm.stage().clock.get_or_insert(0.0);
        Stage(self)
    }
}

impl<H: Host> Stage<'_, H> {
    /// Takes the options `geometry`, `defaultAppearance` and `behavior`, and returns their faults,
    /// each with the name of its element. From now on, scripts get only what CindyJS gives them.
    pub fn load(
        &mut self,
        [geometry, appearance, behavior]: [&Json; 3],
    ) -> Vec<(Option<String>, String)> {
        let (construction, faults) = Construction::of_applet(geometry, appearance);
        let (lab, lab_faults) = Lab::from_json(behavior, &construction);
        let vm = &mut self.0.vm;
        let (animation, environment) = (&mut vm.stage().animation, lab.environment());
        animation.speed = environment.speed.unwrap_or(animation.speed);
        animation.accuracy = environment.accuracy.unwrap_or(animation.accuracy);
        vm.elements = Elements::new(construction);
        (vm.elements.lab, vm.elements.is_strict) = (lab, true);
        compile::register(vm, &[builtins::NOT_IN_APPLETS]);
        let graphics = vm.graphics_mut();
        let initial = &mut graphics.initial;
        initial.text_size = appearance["textsize"].as_f64().unwrap_or(initial.text_size);
        initial.line_height = appearance["lineHeight"].as_f64().unwrap_or(initial.line_height);
        initial.point_color = [0.0, 1.0, 0.0];
        graphics.state = *initial;
        let faults =
            faults.iter().map(|fault| (fault.element().map(str::to_owned), fault.to_string()));
        faults.chain(lab_faults.into_iter().map(|fault| (None, fault))).collect()
    }

    /// The view that each frame starts with.
    pub fn view(&self) -> View {
        let graphics = self.0.vm.graphics();
        let [[unit, _, x], [_, _, y], _] = graphics.initial.frame.0;
        View { size: graphics.size, unit, origin: [x, y], detail: graphics.detail }
    }

    /// Sets the view that each frame starts with.
    pub fn set_view(&mut self, View { size, unit, origin, detail }: View) {
        let frame = Frame::translation(origin) * Frame::scaling([unit, -unit]);
        let graphics = self.0.vm.graphics_mut();
        (graphics.size, graphics.initial.frame, graphics.state.frame) = (size, frame, frame);
        graphics.detail = detail;
    }

    /// Makes random numbers go on from the state of the page's generator.
    pub fn seed(&mut self, state: u32) {
        builtins::reseed(&mut self.0.vm, Random::congruential(state));
    }

    /// The mouse and the keyboard.
    pub fn input(&mut self) -> &mut Input {
        &mut self.0.vm.stage().input
    }

    /// The speed and the scripts of the animation.
    pub fn animation(&mut self) -> &mut Animation {
        &mut self.0.vm.stage().animation
    }

    /// The language of the page.
    pub fn locale(&mut self) -> &mut Locale {
        &mut self.0.vm.stage().locale
    }

    /// The plugins that scripts get.
    pub fn plugins(&mut self) -> &mut Plugins {
        self.0.vm.extensions.get_mut()
    }

    /// The time, in milliseconds.
    pub fn clock(&mut self) -> &mut f64 {
        self.0.vm.stage().clock.get_or_insert(0.0)
    }

    /// The elements.
    pub fn construction_mut(&mut self) -> &mut Construction {
        &mut self.0.vm.elements.construction
    }

    /// The coordinates of a value that `draw` would take for a point.
    pub fn point(&self, value: &Value) -> Option<[f64; 2]> {
        self.0.vm.plain(value.clone()).as_point()
    }

    /// Lets the mouse take hold of the nearest element.
    pub fn grab(&mut self) {
        let (pointer, vm) = (self.input().pointer, &mut self.0.vm);
        let (frame, boxes) = (vm.graphics().state.frame, &vm.graphics().text_boxes);
        let gap = |id| Some(boxes.get(&id)?.distance_to(frame.apply(pointer)));
        vm.stage().input.grip = vm.elements.construction.grab(pointer, frame.unit(), gap);
    }

    /// Starts the animation, or lets it go on.
    pub fn play(&mut self) -> Result<(), Error> {
        self.0.guarded(Vm::play)
    }

    /// Halts the animation where it is.
    pub fn pause(&mut self) {
        self.0.vm.pause();
    }

    /// Ends the animation, and puts back the construction.
    pub fn stop(&mut self) -> Result<(), Error> {
        self.0.guarded(Vm::stop)
    }

    /// Runs the timers that are due and steps the physics. Returns whether the animation plays.
    pub fn pass_time(&mut self) -> Result<bool, Error> {
        self.0.guarded(|vm| {
            vm.run_timers();
            vm.animate()
        })
    }

    /// Clears the canvas, draws the grid, and moves the element that the mouse holds.
    pub fn begin_frame(&mut self, grid: Grid, snap: Option<Snap>) -> Result<(), Error> {
        self.0.guarded(|vm| {
            vm.graphics_mut().begin_frame();
            let [width, height] = vm.graphics().size;
            vm.paint(&Style::PLAIN, |pen| {
                pen.calls([Call::Save, Call::ClearRect([0.0, 0.0, width, height])]);
                pen.grid(grid);
            });
            let (pointer, grip) = (vm.stage().input.pointer, vm.stage().input.grip);
            vm.elements.construction.merge_moves(true);
            grip.inspect(|&grip| vm.elements.construction.drag(grip, pointer, snap));
        })
    }

    /// Draws the traces and the elements.
    pub fn end_frame(&mut self) -> Result<(), Error> {
        self.0.guarded(|vm| {
            vm.elements.construction.merge_moves(false);
            // Unlike `greset()`, this leaves the canvas as it is.
            let graphics = vm.graphics_mut();
            graphics.state = graphics.initial;
            graphics.saved.clear();
            vm.draw_trails();
            vm.draw_construction();
            vm.canvas_call(Call::Restore);
        })
    }
}
