//! The engines that one worker has started, kept from page to page.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::Command;
use std::sync::Once;

use crate::engine::{Engine, Fault};
use crate::process::ProcessEngine;
use crate::project::{EngineSpec, Launch};

/// Each folder may have an engine of its own, and each of those may be a process.
const MAX_KEPT: usize = 8;

type Started = Result<Box<dyn Engine>, Fault>;

#[derive(Default)]
pub(crate) struct Engines(Vec<(EngineSpec, Started)>);

impl Engines {
    /// Calls the engine, after starting it if need be. One that panics or is lost is dropped.
    pub(crate) fn call<T>(
        &mut self,
        spec: &EngineSpec,
        action: impl FnOnce(&mut dyn Engine) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let index = self.0.iter().position(|(known, _)| known == spec).unwrap_or_else(|| {
            if self.0.len() == MAX_KEPT {
                self.discard(0);
            }
            self.0.push((spec.clone(), catching(|| start(spec))));
            self.0.len() - 1
        });
        let result = match &mut self.0[index].1 {
            Ok(engine) => catching(|| action(engine.as_mut())),
            Err(fault) => Err(fault.clone()),
        };
        if matches!(result, Err(Fault::Lost(_) | Fault::Panic(_))) {
            self.discard(index);
        }
        result
    }

    fn discard(&mut self, index: usize) {
        let engine = self.0.remove(index);
        // An engine that a panic left half-way may panic again as it is dropped.
        let _ = catching(|| {
            drop(engine);
            Ok(())
        });
    }
}

fn start(spec: &EngineSpec) -> Started {
    match &spec.launch {
        Launch::BuiltIn(registration) => registration.start(&spec.setup),
        Launch::Command(words, folder) => {
            // Platforms differ on whether a relative program is found from the new folder.
            let program = Path::new(&words[0]);
            let is_path = program.components().count() > 1;
            let mut command =
                Command::new(if is_path { folder.join(program) } else { program.into() });
            command.args(&words[1..]).current_dir(folder);
            Ok(Box::new(ProcessEngine::start(command, &spec.setup)?))
        }
    }
}

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    static CAUGHT: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Turns a panic into a fault, and keeps its message for the report and off the terminal.
pub(super) fn catching<T>(action: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !CATCHING.get() {
                return usual(panic);
            }
            let place = panic.location().map(|place| format!(" ({place})")).unwrap_or_default();
            CAUGHT.set(format!("{}{place}", panic.payload_as_str().unwrap_or("no message")));
        }));
    });
    CATCHING.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(action));
    CATCHING.set(false);
    result.unwrap_or_else(|_| Err(Fault::Panic(CAUGHT.take())))
}
