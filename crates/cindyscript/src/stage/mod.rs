//! What scripts see of a running applet: the mouse, the keyboard, the clock and the animation.

mod animation;
mod program;
mod simulation;
mod timers;

use cindyscript_geometry::{Grip, Id};

pub use self::animation::Animation;
use self::animation::Playback;
pub use self::program::Program;
use self::timers::Timer;
use crate::value::Value;
use crate::vm::Vm;

/// The state of the mouse and the keyboard.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// What `mouse()` gives.
    pub pointer: [f64; 2],
    /// Whether the mouse counts as a finger on the screen.
    pub is_touching: bool,
    /// Whether the button is down.
    pub is_pressed: bool,
    /// The element that the mouse has taken hold of.
    pub grip: Option<Grip>,
    /// What `key()` gives.
    pub key: String,
    /// What `keycode()` gives.
    pub key_code: u32,
}

/// What an applet's page tells its scripts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Locale {
    /// What `currentlanguage()` gives, unless that is English.
    pub language: Option<String>,
    /// For each key of `international`: a text, or its singular and its plural.
    pub translations: serde_json::Value,
}

#[derive(Default)]
pub(crate) struct Stage {
    /// The simulated time in milliseconds. Outside an applet there is none.
    pub(crate) clock: Option<f64>,
    pub(crate) input: Input,
    pub(crate) animation: Animation,
    pub(crate) locale: Locale,
    playback: Playback,
    timers: Vec<Timer>,
    /// What `simulation()` gives, once a script has asked for it.
    simulation: Option<Value>,
}

impl Default for Input {
    fn default() -> Self {
        Self {
            pointer: [100.0; 2],
            is_touching: false,
            is_pressed: false,
            grip: None,
            key: String::new(),
            key_code: 0,
        }
    }
}

impl Input {
    fn held(&self) -> Option<Id> {
        self.grip.filter(|_| self.is_pressed).map(|grip| grip.id)
    }
}

impl Vm {
    pub(crate) fn stage(&mut self) -> &mut Stage {
        self.extensions.get_mut()
    }
}
