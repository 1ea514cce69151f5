//! One interpreter of a page, and what has run on it.

use std::path::PathBuf;

use super::canvas::Properties;
use super::engines::{Engines, catching, discard};
use crate::engine::{Engine, Fault, Identity, Limits, Outcome, Request, Setup};
use crate::example::{self, Example, Step};
use crate::project::EngineSpec;

pub(crate) struct Session<'a> {
    engines: &'a Engines,
    spec: &'a EngineSpec,
    engine: Option<Box<dyn Engine>>,
    identity: Option<Identity>,
    /// What made the interpreter's state.
    history: Vec<Job<'a>>,
    /// Whether that state must be made anew before the next example.
    broken: bool,
    properties: Properties,
}

#[derive(Clone)]
pub(super) struct Job<'a> {
    pub example: &'a Example,
    pub tolerance: Option<f64>,
    /// The applet to open first.
    pub applet: Option<PathBuf>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(engines: &'a Engines, spec: &'a EngineSpec) -> Self {
        let (history, properties) = Default::default();
        Self { engines, spec, engine: None, identity: None, history, broken: false, properties }
    }

    /// Gets a fresh interpreter, the first time it is called.
    pub(super) fn open(&mut self) -> Result<&Identity, Fault> {
        self.introduce(true)
    }

    /// The same, for one who only asks questions: no setup code runs outside our sandbox.
    pub(crate) fn open_to_ask(&mut self) -> Result<&Identity, Fault> {
        self.introduce(!self.spec.is_unconfined())
    }

    fn introduce(&mut self, resets: bool) -> Result<&Identity, Fault> {
        let spec = self.spec;
        let identity = match self.identity.take() {
            Some(identity) => identity,
            None => self.call(|engine| {
                resets.then(|| engine.reset(&spec.setup, None)).transpose()?;
                let mut identity = engine.identity();
                identity.names.push(spec.name.clone());
                Ok(identity)
            })?,
        };
        Ok(self.identity.insert(identity))
    }

    /// The pragma that keeps `example` off this engine. Known once the session is open.
    pub(crate) fn excludes(&self, example: &Example) -> Option<String> {
        example.pragmas.excludes(self.identity.as_ref()?).map(str::to_owned)
    }

    /// Calls the engine, after starting it if need be. One that cannot go on is dropped.
    pub(crate) fn call<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Engine) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut engine = self.engine.take().map_or_else(|| self.engines.take(self.spec), Ok)?;
        let result = catching(|| action(engine.as_mut()));
        match result {
            Err(Fault::Lost(_) | Fault::Panic(_) | Fault::Ended(_)) => discard(engine),
            _ => self.engine = Some(engine),
        }
        result
    }

    pub(super) fn run(&mut self, job: Job<'a>) -> Result<Outcome, Fault> {
        self.open()?;
        let setup = &self.spec.setup;
        if job.example.input.construction.is_some() || job.applet.is_some() {
            self.history.clear();
            self.properties.restart();
        } else if self.broken {
            let lost = |fault| Fault::Lost(format!("the page could not be replayed: {fault}"));
            self.restore().map_err(lost)?;
        }
        let result = self.call(|engine| job.perform(engine, setup));
        self.broken = matches!(result, Err(Fault::Panic(_) | Fault::Refused(_) | Fault::Ended(_)));
        let mut outcome = result?;
        if job.plays_events() {
            // A frame stands alone.
            self.properties = Properties::default();
        } else {
            self.properties.follow(&mut outcome.trace);
        }
        self.history.push(job);
        Ok(outcome)
    }

    /// The property lines that were in force when the latest example began to draw.
    pub(super) fn inherited_properties(&self) -> &[String] {
        &self.properties.inherited
    }

    fn restore(&mut self) -> Result<(), Fault> {
        let (setup, history) = (&self.spec.setup, self.history.clone());
        self.call(|engine| {
            engine.reset(setup, None)?;
            history.iter().try_for_each(|job| job.perform(engine, setup).map(drop))
        })
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.engine.take().into_iter().for_each(|engine| self.engines.give_back(self.spec, engine));
    }
}

impl Job<'_> {
    fn plays_events(&self) -> bool {
        self.example.input.lines_of(Step::Event).next().is_some()
    }

    fn perform(&self, engine: &mut dyn Engine, setup: &Setup) -> Result<Outcome, Fault> {
        let Example { input, pragmas, .. } = self.example;
        let limits =
            Limits { timeout: pragmas.timeout.unwrap_or(setup.limits.timeout), ..setup.limits };
        let start = self.applet.as_ref().map(|path| engine.open_applet(setup, path)).transpose()?;
        if let Some(construction) = &input.construction {
            engine.reset(setup, Some(construction))?;
        }
        let mut outcome = match start {
            Some(failed @ Outcome { result: Err(_), .. }) => return Ok(failed),
            _ if self.plays_events() => self.play(engine, limits)?,
            _ => self.evaluate(engine, &input.code(), limits)?,
        };
        if let Some(mut start) = start {
            if self.plays_events() && outcome.trace.is_empty() {
                outcome.trace = start.trace;
            }
            // A page may show what the applet printed as it started, or leave that out.
            outcome.other_output = Some(outcome.output.clone());
            start.output.append(&mut outcome.output);
            outcome.output = start.output;
        }
        Ok(outcome)
    }

    fn evaluate(
        &self,
        engine: &mut dyn Engine,
        code: &str,
        limits: Limits,
    ) -> Result<Outcome, Fault> {
        let Example { input, stated, .. } = self.example;
        let (mode, tags, tolerance) = (input.mode, &*input.tags, self.tolerance);
        let expected = stated.value.as_deref();
        engine.run(&Request { input: code, limits, mode, expected, tolerance, tags })
    }

    /// Gives events and code their turns. The value is that of the last code, and the trace the last frame.
    fn play(&self, engine: &mut dyn Engine, limits: Limits) -> Result<Outcome, Fault> {
        let lines = self.example.input.lines.iter().filter(|line| line.step != Step::Construction);
        let lines: Vec<_> = lines.collect();
        let has_code = lines.iter().any(|line| line.step == Step::Code);
        let mut all = Outcome::new(Ok(String::new()), Vec::new(), Vec::new());
        for turn in
            lines.chunk_by(|left, right| left.step == Step::Code && right.step == Step::Code)
        {
            let (text, is_event) =
                (example::join(turn.iter().copied()), turn[0].step == Step::Event);
            let mut outcome = if is_event {
                engine.event(&text, &limits)?
            } else {
                self.evaluate(engine, &text, limits)?
            };
            all.output.append(&mut outcome.output);
            if is_event && !outcome.trace.is_empty() {
                all.trace = outcome.trace;
            }
            if !(is_event && has_code) || outcome.result.is_err() {
                all.result = outcome.result;
            }
            if all.result.is_err() {
                break;
            }
        }
        Ok(all)
    }
}
