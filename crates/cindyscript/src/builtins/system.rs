//! The surroundings of a script: its version and language, and the devices that it does not have.

use crate::compile::{Builtin, Call, function};
use crate::value::{List, Value};

/// A function that would act on a browser or a device. Its arguments are not evaluated.
macro_rules! unsupported {
    ($name:literal, $arity:literal) => {
        Builtin::form($name, $arity, |form| form.finish_effect(|call| call.unavailable($name)))
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    function!("version", version()),
    function!("currentlanguage", language()),
    function!("international", untranslated(text)),
    function!("international", untranslated_plural(text, count)),
    function!("use", use_plugin(call, name)),
    function!("mouse", mouse(call)),
    function!("mover", nothing()),
    function!("dropped", nothing()),
    function!("droppoint", nothing()),
    function!("key", String::new()),
    function!("keycode", zero()),
    function!("multiid", zero()),
    function!("multiidlist", List::default()),
    function!("simulationtime", zero()),
    unsupported!("cameravideo", 0),
    unsupported!("createtool", 3),
    unsupported!("javascript", 1),
    unsupported!("load", 2),
    unsupported!("load", 3),
    unsupported!("pauseanimation", 0),
    unsupported!("pausevideo", 1),
    unsupported!("playanimation", 0),
    unsupported!("playfunction", 1),
    unsupported!("playsin", 0),
    unsupported!("playsin", 1),
    unsupported!("playvideo", 1),
    unsupported!("playwave", 1),
    unsupported!("setsimulationaccuracy", 1),
    unsupported!("setsimulationquality", 1),
    unsupported!("setsimulationspeed", 1),
    unsupported!("settimeout", 2),
    unsupported!("stopanimation", 0),
    unsupported!("stopsound", 0),
];

/// Scripts test this to learn which dialect they run on, so it names the release that we follow.
fn version() -> [Value; 6] {
    ["CindyJS".into(), 0.0.into(), 8.0.into(), 43.0.into(), 6.0.into(), "gc9c97dd".into()]
}

fn language() -> &'static str {
    "en"
}

fn untranslated(text: &Value) -> Option<Value> {
    text.as_text().map(|_| text.clone())
}

fn untranslated_plural(text: &Value, _count: &Value) -> Option<Value> {
    untranslated(text)
}

fn use_plugin(call: &mut Call, name: String) -> bool {
    call.warn(&format!("Plugin {name} not found"));
    false
}

/// Where CindyJS has the pointer until it first moves. No finger has an id.
fn mouse(call: &mut Call) -> Option<[f64; 2]> {
    call.modifier::<Value>("id").is_none().then_some([100.0, 100.0])
}

fn nothing() {}

fn zero() -> f64 {
    0.0
}
