//! The two sides of the comparison.

mod applet_tool;
mod cindyjs;
mod native;

use anyhow::Result;

pub use self::applet_tool::AppletTool;
pub use self::cindyjs::CindyJs;
pub use self::native::Native;
use crate::outcome::Outcome;
use crate::program::Program;

pub trait Engine {
    /// An error says that the engine is broken, and so nothing of the program.
    fn run(&mut self, program: &Program) -> Result<Outcome>;

    /// Like `run`, but it may save time by keeping what earlier programs have left.
    fn run_in_haste(&mut self, program: &Program) -> Result<Outcome> {
        self.run(program)
    }
}
