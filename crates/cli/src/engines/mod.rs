//! The engines that are built into `refcheck`. A new language needs a module and a row here.

mod calls;
mod cindyjs;
mod cindyscript;
mod hosted;
mod mathjson;
mod sci;

use refcheck_doctest::Registration;
use refcheck_drivers::{FILTER, NODE, PYTHON, SHELL};

/// The real CindyJS, under Node.
pub const CINDYJS: Registration = Registration::new("cindyjs", "cindyscript", cindyjs::start)
    .with_options(&["path", "point-color"])
    .with_call_finder(calls::in_cindyscript);

/// Every built-in engine. The first is the default.
pub const ALL: &[Registration] =
    &[cindyscript::ENGINE, CINDYJS, mathjson::ENGINE, sci::ENGINE, PYTHON, NODE, SHELL, FILTER];
