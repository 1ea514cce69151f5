//! The builtins that we have and CindyJS lacks. An applet must behave as it does in a browser, so
//! there they only warn. Those of physics and `colorplot` are spared.

use crate::compile::Builtin;

macro_rules! lacking {
    ($($name:literal: $($arity:literal)+,)+) => {
        &[$($(Builtin::form($name, $arity, |form| {
            form.finish_effect(|call| call.warn_once($name, || lacks($name, $arity)))
        })),+),+]
    };
}

pub(crate) const NOT_IN_APPLETS: &[Builtin] = lacking! {
    "adj": 1,
    "attribute": 2 3,
    "canvas": 3,
    "clear": 0 1,
    "closefile": 1,
    "drawfield": 1,
    "drawfieldcomplex": 1,
    "drawimage": 5,
    "fillplot": 1 2,
    "geotype": 1,
    "hermiteanproduct": 2,
    "inspect": 1 2 3,
    "isselected": 1,
    "load": 1,
    "mapgrid": 1,
    "mapimage": 2,
    "message": 1,
    "openfile": 1,
    "print": 2,
    "println": 0 2,
    "removeimage": 1,
    "setbasis": 1 2 3 4,
    "setdirectory": 1,
    "textcolor": 1,
    "trigger": 2,
    "wait": 1,
};

fn lacks(name: &str, arity: usize) -> String {
    let plural = if arity == 1 { "" } else { "s" };
    format!(
        "Warning: CindyJS has no {name} of {arity} argument{plural}, so it does nothing in an applet"
    )
}
