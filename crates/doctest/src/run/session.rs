//! The interpreter of one page: what has run on it, and what its canvas has recorded.

use std::collections::{BTreeMap, BTreeSet};

use super::Engines;
use crate::engine::{Fault, Identity, Outcome, SyntaxError};
use crate::page::Example;
use crate::project::EngineSpec;

pub(crate) struct Session<'a> {
    engines: &'a mut Engines,
    spec: &'a EngineSpec,
    identity: Option<Identity>,
    /// The examples that made the interpreter's state.
    history: Vec<&'a Example>,
    /// Whether that state must be made anew before the next example.
    broken: bool,
    properties: Properties,
}

impl<'a> Session<'a> {
    pub(crate) fn new(engines: &'a mut Engines, spec: &'a EngineSpec) -> Self {
        let properties = Properties::default();
        Self { engines, spec, identity: None, history: Vec::new(), broken: false, properties }
    }

    /// Gets a fresh interpreter, the first time it is called.
    pub(crate) fn open(&mut self) -> Result<(), Fault> {
        if self.identity.is_none() {
            let mut identity = self.engines.call(self.spec, |engine| {
                engine.reset(&self.spec.setup, None)?;
                Ok(engine.identity())
            })?;
            identity.names.push(self.spec.name.clone());
            self.identity = Some(identity);
        }
        Ok(())
    }

    /// The pragma that keeps `example` off this engine. Known once the session is open.
    pub(crate) fn excludes(&self, example: &Example) -> Option<String> {
        example.pragmas.excludes(self.identity.as_ref()?).map(str::to_owned)
    }

    pub(crate) fn run(&mut self, example: &'a Example) -> Result<Outcome, Fault> {
        if example.construction.is_some() {
            self.history.clear();
            self.properties.restart();
        } else if self.broken {
            let lost = |fault| Fault::Lost(format!("the page could not be replayed: {fault}"));
            self.restore().map_err(lost)?;
        }
        let result = self.evaluate(example);
        self.broken = matches!(result, Err(Fault::Panic(_) | Fault::Refused(_)));
        let mut outcome = result?;
        self.history.push(example);
        self.properties.follow(&mut outcome.trace);
        Ok(outcome)
    }

    pub(crate) fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        self.engines.call(self.spec, |engine| engine.check_syntax(input))
    }

    /// The property lines that were in force when the latest example began to draw.
    pub(crate) fn inherited_properties(&self) -> &[String] {
        &self.properties.inherited
    }

    fn evaluate(&mut self, example: &Example) -> Result<Outcome, Fault> {
        let setup = &self.spec.setup;
        self.engines.call(self.spec, |engine| {
            if let Some(construction) = &example.construction {
                engine.reset(setup, Some(construction))?;
            }
            engine.evaluate(&example.input(), &setup.limits)
        })
    }

    fn restore(&mut self) -> Result<(), Fault> {
        self.engines.call(self.spec, |engine| engine.reset(&self.spec.setup, None))?;
        self.history.clone().into_iter().try_for_each(|example| self.evaluate(example).map(drop))
    }
}

/// The canvas properties that the page's trace has recorded.
#[derive(Default)]
struct Properties {
    /// The latest `name = value` line for each name.
    latest: BTreeMap<String, String>,
    inherited: Vec<String>,
    /// Those that the page has recorded, but the present interpreter has not.
    forgotten: BTreeSet<String>,
}

impl Properties {
    fn restart(&mut self) {
        self.forgotten = self.latest.keys().cloned().collect();
    }

    /// Notes the properties in `trace`. A fresh interpreter records each of them anew, but the
    /// format records a value once on a page, so such repeats are dropped.
    fn follow(&mut self, trace: &mut Vec<String>) {
        self.inherited.clear();
        if !trace.is_empty() {
            self.inherited.extend(self.latest.values().cloned());
        }
        trace.retain(|line| {
            let (name, rest) = line.split_at(line.find([' ', '(']).unwrap_or(0));
            if !rest.starts_with(" = ") {
                return true;
            }
            let previous = self.latest.insert(name.into(), line.clone());
            !(self.forgotten.remove(name) && previous.as_ref() == Some(line))
        });
    }
}
