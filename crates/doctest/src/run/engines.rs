//! The engines that one worker has started, kept from page to page.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::engine::{Engine, Fault};
use crate::process_engine::ProcessEngine;
use crate::project::{EngineSpec, Launch};

/// Each folder may have an engine of its own, and each of those may be a process.
const MAX_KEPT: usize = 8;

type Started = Result<Box<dyn Engine>, Fault>;

/// An engine's own name, and that of the built-in one that it is based on.
type Names = (String, &'static str);

/// Those that no session is using.
#[derive(Default)]
pub(crate) struct Engines {
    idle: RefCell<Vec<(EngineSpec, Started)>>,
    /// Unconfined ones that have left their pages.
    between_pages: RefCell<HashMap<Names, Box<dyn Engine>>>,
}

impl Engines {
    /// An idle engine, or a new one. One that has refused to start is not asked again.
    pub(super) fn take(&self, spec: &EngineSpec) -> Started {
        let index = self.idle.borrow().iter().position(|(known, _)| known == spec);
        let idle = index.map(|index| self.idle.borrow_mut().remove(index).1);
        let started =
            idle.unwrap_or_else(|| catching(|| self.resume(spec).map_or_else(|| start(spec), Ok)));
        if let Err(refusal @ Fault::Refused(_)) = &started {
            self.keep(spec, Err(refusal.clone()));
        }
        started
    }

    fn resume(&self, spec: &EngineSpec) -> Option<Box<dyn Engine>> {
        let key = (spec.name.clone(), spec.registration()?.name);
        let mut engine = self.between_pages.borrow_mut().remove(&key)?;
        engine.enter_page(&spec.setup).then_some(engine)
    }

    /// An interpreter outside our sandbox is ended, unless it vouches that it has forgotten the page.
    pub(super) fn give_back(&self, spec: &EngineSpec, mut engine: Box<dyn Engine>) {
        match spec.registration() {
            Some(known) if known.is_unconfined && !known.is_stateless => {
                let key = (spec.name.clone(), known.name);
                let spare = match catching(|| Ok(engine.leave_page())) {
                    Ok(true) => self.between_pages.borrow_mut().insert(key, engine),
                    _ => Some(engine),
                };
                spare.into_iter().for_each(discard);
            }
            _ => self.keep(spec, Ok(engine)),
        }
    }

    fn keep(&self, spec: &EngineSpec, started: Started) {
        let mut idle = self.idle.borrow_mut();
        if idle.len() == MAX_KEPT {
            idle.remove(0).1.into_iter().for_each(discard);
        }
        idle.push((spec.clone(), started));
    }
}

/// An engine that a panic left half-way may panic again as it is dropped.
pub(super) fn discard(engine: Box<dyn Engine>) {
    let _ = catching(|| {
        drop(engine);
        Ok(())
    });
}

fn start(spec: &EngineSpec) -> Started {
    match &spec.launch {
        Launch::BuiltIn(registration) => registration.start(&spec.setup),
        Launch::Command(words, folder) => {
            let mut command = refcheck_process::command(&words[0], folder);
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
