//! How the compiler reaches the world.

use std::rc::Rc;

use crate::Error;

/// Finds the files that a script includes, and hears of what is doubtful in it.
pub trait Host {
    /// The number and the text of the file `name`, which the text with the number `from` includes.
    /// A file must always get the same number. `Ok(None)` says that there is no such file, and
    /// `Err` why it cannot be read.
    fn include(&mut self, name: &str, from: usize) -> Result<Option<(usize, Rc<str>)>, String>;

    /// Reports something that does not keep the script from loading.
    fn warn(&mut self, warning: Error);
}

/// A host without files, which drops the warnings.
pub(crate) struct Alone;

impl Host for Alone {
    fn include(&mut self, _: &str, _: usize) -> Result<Option<(usize, Rc<str>)>, String> {
        Ok(None)
    }

    fn warn(&mut self, _: Error) {}
}
