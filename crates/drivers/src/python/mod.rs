//! The machine's Python.

use std::path::PathBuf;

use refcheck_doctest::{Engine, Fault, Registration, Setup};

use crate::driven::Driven;
use crate::launch::{Directory, Launch};

/// The engine `python`.
pub const PYTHON: Registration = Registration::new("python", "python", start)
    .with_options(&["command", "directory", "flags", "setup"])
    .with_format("session")
    .with_fences(&["py", "pycon", "python3"])
    .with_prompts(">>> ", "... ")
    .with_void("None")
    .with_known_names(&["cpython", "pypy"])
    .unconfined();

const DRIVER: &str = include_str!("driver.py");
const FORKS: &str = include_str!("forks.py");

/// It leaves no name in `__main__`, where the examples run.
const LOADER: &str = "exec(eval(__import__('sys').stdin.buffer.readline()), {})";

fn start(setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
    let launch = launch_for(setup)?;
    let mut command = launch.command();
    command.args(["-c", LOADER]);
    let advice = "install Python 3, or name it in the option `command`";
    // Windows has no forks, and on macOS one may crash in the system's libraries.
    if cfg!(target_os = "linux") && setup.is_one_of_many {
        Driven::start(launch, command, &[FORKS, DRIVER].concat(), advice, Some(launch_for))
    } else {
        Driven::start(launch, command, DRIVER, advice, None)
    }
}

fn launch_for(setup: &Setup) -> Result<Launch, Fault> {
    Launch::new(setup, &interpreter(), Directory::Page)
}

fn interpreter() -> String {
    // Windows has a `python3` that only opens its store.
    let (inside, usual) =
        if cfg!(windows) { ("Scripts/python.exe", "python") } else { ("bin/python", "python3") };
    let active = std::env::var_os("VIRTUAL_ENV").map(|folder| PathBuf::from(folder).join(inside));
    active.filter(|path| path.is_file()).map_or(usual.into(), |path| path.to_string_lossy().into())
}
