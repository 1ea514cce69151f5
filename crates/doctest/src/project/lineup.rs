//! From the names of engines to all that is needed to start them and to read for them.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::Value;

use super::config::{Config, EngineConfig};
use crate::diagnostic::Diagnostic;
use crate::engine::{Limits, Registration, Setup};
use crate::format::{self, Dialect, Format};
use crate::page::Reader;

/// What the command line says about engines. It wins over `refcheck.toml`.
#[derive(Clone, Default)]
pub(crate) struct Overrides {
    /// Lineups to compare.
    pub engines: Vec<String>,
    pub format: Option<String>,
    pub options: Vec<(String, Value)>,
    pub timeout: Option<Duration>,
    pub memory: Option<usize>,
}

/// The engines that share a page, each taking its own blocks.
#[derive(Clone)]
pub(crate) struct Lineup {
    /// Their names, with `+` between them.
    pub name: String,
    /// At least one.
    pub engines: Vec<EngineSpec>,
}

#[derive(Clone)]
pub(crate) struct EngineSpec {
    pub name: String,
    pub language: String,
    pub launch: Launch,
    pub setup: Setup,
    pub formats: Vec<&'static dyn Format>,
    pub dialect: Dialect,
}

#[derive(Clone)]
pub(crate) enum Launch {
    BuiltIn(Registration),
    /// A program and its arguments, and the folder to run it in.
    Command(Vec<String>, PathBuf),
}

pub(super) struct Resolver<'a> {
    pub built_in: &'a [Registration],
    pub overrides: &'a Overrides,
    pub config: &'a Config,
}

type Resolved<T> = Result<T, Box<Diagnostic>>;

impl Resolver<'_> {
    /// Those that the command line asks for, or else the page's own.
    pub(super) fn lineups(&self) -> Resolved<Vec<Lineup>> {
        let default = [self.built_in.first().map_or("", |engine| engine.name).to_owned()];
        let own =
            self.lineup(if self.config.engine.is_empty() { &default } else { &self.config.engine });
        if self.overrides.engines.is_empty() {
            return Ok(vec![own?]);
        }
        let asked =
            self.overrides.engines.iter().map(|name| self.lineup(std::slice::from_ref(name)));
        let mut lineups = asked.collect::<Resolved<Vec<_>>>()?;
        // Another engine runs the same fenced blocks as the page's own, and as those beside it.
        let alone = own.iter().chain(&lineups).filter(|lineup| lineup.engines.len() == 1);
        let alone: Vec<_> = alone.map(|lineup| lineup.engines[0].clone()).collect();
        for lineup in lineups.iter_mut().filter(|lineup| lineup.engines.len() == 1) {
            let spec = &mut lineup.engines[0];
            let alike =
                alone.iter().filter(|other| other.formats[0].name() == spec.formats[0].name());
            let fences = alike.flat_map(|other| other.dialect.fences.clone());
            spec.dialect.fences = fences.collect();
        }
        Ok(lineups)
    }

    fn lineup(&self, texts: &[String]) -> Resolved<Lineup> {
        let mut names = Vec::new();
        for text in texts {
            // An engine may be called `c++`.
            let is_whole =
                self.config.engines.contains_key(text) || self.registration(text).is_some();
            for name in if is_whole { vec![&**text] } else { text.split('+').collect() } {
                names.extend(Some(name).filter(|name| !names.contains(name)));
            }
        }
        let engines = names.iter().map(|name| self.engine(name)).collect::<Resolved<_>>()?;
        Ok(Lineup { name: names.join("+"), engines })
    }

    fn registration(&self, name: &str) -> Option<&Registration> {
        self.built_in.iter().find(|engine| engine.name == name)
    }

    fn engine(&self, name: &str) -> Resolved<EngineSpec> {
        let (config, plain) = (self.config, EngineConfig::default());
        let declared = config.engines.get(name).unwrap_or(&plain);
        let base = declared.base.as_deref().unwrap_or(name);
        let mut spec = match (&declared.command, self.registration(base)) {
            (Some(command), like) if declared.base.is_none() => EngineSpec {
                name: name.into(),
                language: like.map_or(name, |engine| engine.language).into(),
                launch: Launch::Command(command.clone(), config.folder.clone()),
                setup: Setup::default(),
                formats: vec![format::ALL[0]],
                dialect: Dialect::default(),
            },
            (_, Some(registration)) => {
                EngineSpec { name: name.into(), ..EngineSpec::of(registration) }
            }
            (_, None) => return Err(self.unknown_engine(base).into()),
        };
        spec.language = declared.language.clone().unwrap_or(spec.language);
        let fences = std::iter::once(&spec.language).chain(&declared.fences);
        let own = spec.registration().map_or(&[][..], |engine| engine.fences);
        let fences = fences.map(String::as_str).chain(own.iter().copied());
        spec.dialect.fences = fences.map(str::to_lowercase).collect();
        if let Some(prompt) = &declared.prompt {
            if prompt.trim().is_empty() {
                let error = Diagnostic::error(format!("the prompt of `{name}` is empty"));
                return Err(Diagnostic { path: config.name(), ..error }.into());
            }
            spec.dialect.prompts =
                Some((prompt.clone(), declared.continuation.clone().unwrap_or_default()));
        }
        let has_prompt = declared.prompt.is_some().then_some("session");
        let formats = [&self.overrides.format, &declared.format, &config.format];
        if let Some(text) = formats.into_iter().find_map(Option::as_deref).or(has_prompt) {
            spec.formats = format::named(text).map_err(Diagnostic::error)?;
        }
        spec.setup = self.setup(declared, spec.registration())?;
        spec.dialect.options.clone_from(&spec.setup.options);
        Ok(spec)
    }

    fn setup(&self, declared: &EngineConfig, built_in: Option<&Registration>) -> Resolved<Setup> {
        let (config, overrides) = (self.config, self.overrides);
        let mut setup = Setup::default();
        let command = declared.command.clone().filter(|_| declared.base.is_some());
        let command = command.map(|words| ("command".to_owned(), Value::from(words)));
        let options =
            config.options.clone().into_iter().chain(command).chain(declared.options.clone());
        for (key, value) in options {
            setup.origins.insert(key.clone(), config.folder.clone());
            setup.options.insert(key, value);
        }
        for (key, value) in &overrides.options {
            setup.options.insert(key.clone(), value.clone());
            setup.origins.remove(key);
        }
        if let Some(registration) = built_in {
            self.check_options(&setup)?;
            setup.options.retain(|key, _| registration.options.contains(&key.as_str()));
        }
        setup.limits = Limits {
            timeout: overrides.timeout.or(config.timeout).unwrap_or(setup.limits.timeout),
            memory: overrides.memory.or(config.memory_limit).unwrap_or(setup.limits.memory),
        };
        Ok(setup)
    }

    /// The names of the engines that can be asked for.
    pub(super) fn engine_names(&self) -> impl Iterator<Item = &str> {
        let is_new = |engine: &EngineConfig| engine.command.is_some() || engine.base.is_some();
        let declared = self.config.engines.iter().filter(move |(_, engine)| is_new(engine));
        self.built_in
            .iter()
            .map(|engine| engine.name)
            .chain(declared.map(|(name, _)| name.as_str()))
    }

    fn unknown_engine(&self, name: &str) -> Diagnostic {
        let help = format!(
            "the engines are {}; declare another in refcheck.toml with `[engines.{name}]` and \
             `command = [...]`",
            self.engine_names().collect::<Vec<_>>().join(", ")
        );
        let error = Diagnostic::error(format!("there is no engine `{name}`")).help(help);
        Diagnostic { path: self.config.name(), ..error }
    }

    /// An option may be meant for another engine. One that no engine can read is a slip.
    fn check_options(&self, setup: &Setup) -> Resolved<()> {
        let mut declared = self.config.engines.values();
        if declared.any(|engine| engine.command.is_some() && engine.base.is_none()) {
            return Ok(());
        }
        let mut known: Vec<_> = self.built_in.iter().flat_map(|e| e.options).copied().collect();
        let Some(key) = setup.options.keys().find(|key| !known.contains(&key.as_str())) else {
            return Ok(());
        };
        known.sort_unstable();
        known.dedup();
        let error = Diagnostic::error(format!("no engine has an option `{key}`"));
        let error = error.help(format!("the options are {}", known.join(", ")));
        let path = self.config.name().filter(|_| setup.origins.contains_key(key));
        Err(Diagnostic { path, ..error }.into())
    }
}

impl Lineup {
    pub(crate) fn readers(&self) -> Vec<Reader> {
        let engines = self.engines.iter().enumerate();
        engines
            .flat_map(|(index, spec)| spec.formats.iter().map(move |&f| spec.reader(index, f)))
            .collect()
    }
}

impl EngineSpec {
    /// A built-in engine as it is with no configuration.
    pub(super) fn of(engine: &Registration) -> Self {
        let fences = std::iter::once(&engine.language).chain(engine.fences);
        let dialect = Dialect {
            fences: fences.map(|fence| fence.to_lowercase()).collect(),
            prompts: engine.prompts.map(|(first, next)| (first.into(), next.into())),
            void: engine.void,
            ..Dialect::default()
        };
        Self {
            name: engine.name.into(),
            language: engine.language.into(),
            launch: Launch::BuiltIn(*engine),
            setup: Setup::default(),
            formats: format::named(engine.format).unwrap_or(vec![format::ALL[0]]),
            dialect,
        }
    }

    fn reader(&self, engine: usize, format: &'static dyn Format) -> Reader {
        let base = self.registration().map(|engine| engine.name.to_owned());
        let names = std::iter::once(self.name.clone()).chain(base).collect();
        Reader { engine, names, format, dialect: self.dialect.clone() }
    }

    pub(crate) fn registration(&self) -> Option<&Registration> {
        match &self.launch {
            Launch::BuiltIn(registration) => Some(registration),
            Launch::Command(..) => None,
        }
    }

    pub(crate) fn is_sandboxed(&self) -> bool {
        self.registration().is_some_and(|engine| engine.is_sandboxed)
    }

    /// Whether it is a built-in one that runs a page's code with the user's rights.
    pub(crate) fn is_unconfined(&self) -> bool {
        self.registration().is_some_and(|engine| engine.is_unconfined)
    }
}

impl PartialEq for EngineSpec {
    fn eq(&self, other: &Self) -> bool {
        let same_launch = match (&self.launch, &other.launch) {
            (Launch::BuiltIn(a), Launch::BuiltIn(b)) => a.name == b.name,
            (Launch::Command(a, here), Launch::Command(b, there)) => (a, here) == (b, there),
            _ => false,
        };
        same_launch && self.name == other.name && self.setup == other.setup
    }
}
