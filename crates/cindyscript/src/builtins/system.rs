//! The surroundings of a script: its version and language, and the devices that it does not have.

use crate::compile::{Builtin, Call, Plugins, function};
use crate::value::Value;
use crate::vm::Vm;

/// A function that would act on a browser or a device. Its arguments are not evaluated.
macro_rules! unsupported {
    ($name:literal, $arity:literal) => {
        Builtin::form($name, $arity, |form| form.finish_effect(|call| call.unavailable($name)))
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    function!("version", version()),
    function!("currentlanguage", language(vm)),
    function!("international", translate(vm, key)),
    function!("international", translate_plural(vm, key, count)),
    function!("use", use_plugin(call, name)),
    function!("dropped", nothing()),
    function!("droppoint", nothing()),
    unsupported!("cameravideo", 0),
    unsupported!("createtool", 3),
    unsupported!("javascript", 1),
    unsupported!("load", 2),
    unsupported!("load", 3),
    unsupported!("pausevideo", 1),
    unsupported!("playfunction", 1),
    unsupported!("playsin", 0),
    unsupported!("playsin", 1),
    unsupported!("playvideo", 1),
    unsupported!("playwave", 1),
    unsupported!("stopsound", 0),
];

/// Scripts test this to learn which dialect they run on, so it names the release that we follow.
fn version() -> [Value; 6] {
    ["CindyJS".into(), 0.0.into(), 8.0.into(), 43.0.into(), 6.0.into(), "gc9c97dd".into()]
}

fn language(vm: &mut Vm) -> String {
    vm.stage().locale.language.clone().unwrap_or_else(|| "en".into())
}

fn translate(vm: &mut Vm, key: String) -> String {
    vm.stage().locale.translations[&key].as_str().map_or(key, str::to_owned)
}

fn translate_plural(vm: &mut Vm, key: String, count: &Value) -> String {
    let form = usize::from(count.to_f64() != Some(1.0));
    let inflected = vm.stage().locale.translations[&key][form].as_str().map(str::to_owned);
    inflected.unwrap_or_else(|| translate(vm, key))
}

fn use_plugin(call: &mut Call, name: String) -> bool {
    let plugins = call.vm.extensions.get_mut::<Plugins>();
    let (is_present, news) = (plugins.present.contains(&&*name), plugins.ask(&name));
    let news =
        if call.vm.elements.is_strict { news } else { Some(format!("Plugin {name} not found")) };
    news.inspect(|message| call.warn(message));
    is_present
}

fn nothing() {}
