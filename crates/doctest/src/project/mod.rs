//! Finds pages, and loads each with the configuration and the engines that apply to it.

mod collect;
mod config;
mod shard;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use refcheck_text::TextFile;
use serde_json::Value;

use crate::diagnostic::Diagnostic;
use crate::engine::{Limits, Registration, Setup};
use crate::page::Page;

pub(crate) use collect::{Collection, Entry, collect, is_markdown, no_pages};
use config::Configs;
pub(crate) use config::{Config, megabytes, seconds};
pub(crate) use shard::Shard;

/// What the command line says about engines. It wins over `refcheck.toml`.
#[derive(Clone, Default)]
pub(crate) struct Overrides {
    pub engines: Vec<String>,
    pub options: Vec<(String, Value)>,
    pub timeout: Option<Duration>,
    pub memory: Option<usize>,
}

pub(crate) struct Project<'a> {
    built_in: &'a [Registration],
    overrides: Overrides,
    configs: Configs,
}

/// A page that is ready to run.
pub(crate) struct Loaded {
    pub file: TextFile,
    pub page: Page,
    pub config: Arc<Config>,
    /// At least one.
    pub engines: Vec<EngineSpec>,
}

/// All that is needed to start an engine.
#[derive(Clone)]
pub(crate) struct EngineSpec {
    pub name: String,
    pub language: String,
    pub launch: Launch,
    pub setup: Setup,
}

#[derive(Clone)]
pub(crate) enum Launch {
    BuiltIn(Registration),
    /// A program and its arguments, and the folder to run it in.
    Command(Vec<String>, PathBuf),
}

impl<'a> Project<'a> {
    pub(crate) fn new(built_in: &'a [Registration], overrides: Overrides) -> Self {
        Self { built_in, overrides, configs: Configs::default() }
    }

    pub(crate) fn load(&self, entry: &Entry) -> Result<Loaded, Box<Diagnostic>> {
        let config = self.configs.for_page(&entry.path)?;
        let default = self.built_in.first().map_or("", |engine| engine.name);
        let own = [config.engine.clone().unwrap_or(default.into())];
        let names =
            if self.overrides.engines.is_empty() { &own[..] } else { &self.overrides.engines };
        let engines = names.iter().map(|name| self.resolve(name, &config));
        let engines = engines.collect::<Result<Vec<_>, _>>()?;

        // Another engine runs the same fenced blocks as the page's own.
        let own = self.resolve(&own[0], &config).ok();
        let languages: Vec<_> = own.iter().chain(&engines).map(|spec| &*spec.language).collect();
        let file = refcheck_text::read(&entry.path).map_err(Diagnostic::from)?;
        let mut page = Page::parse(file.text(), &languages);
        for diagnostic in &mut page.diagnostics {
            diagnostic.path = Some(entry.name.clone());
        }
        Ok(Loaded { file, page, config, engines })
    }

    /// The built-in engines for `language`.
    pub(crate) fn speakers(&self, language: &str) -> impl Iterator<Item = &Registration> {
        self.built_in.iter().filter(move |engine| engine.language.eq_ignore_ascii_case(language))
    }

    fn resolve(&self, name: &str, config: &Config) -> Result<EngineSpec, Box<Diagnostic>> {
        let declared = config.engines.get(name);
        let built_in = self.built_in.iter().find(|engine| engine.name == name);
        let launch = match (declared.and_then(|engine| engine.command.clone()), built_in) {
            (Some(command), _) => Launch::Command(command, config.folder.clone()),
            (None, Some(&registration)) => Launch::BuiltIn(registration),
            (None, None) => return Err(self.unknown_engine(name, config).into()),
        };
        let language = declared.and_then(|engine| engine.language.as_deref());
        let language = language.or(built_in.map(|engine| engine.language)).unwrap_or(name).into();

        let mut setup = Setup::default();
        let own_options = declared.into_iter().flat_map(|engine| &engine.options);
        for (key, value) in config.options.iter().chain(own_options) {
            setup.options.insert(key.clone(), value.clone());
            setup.origins.insert(key.clone(), config.folder.clone());
        }
        for (key, value) in &self.overrides.options {
            setup.options.insert(key.clone(), value.clone());
            setup.origins.remove(key);
        }
        if let Launch::BuiltIn(registration) = &launch {
            self.check_options(&setup, config)?;
            setup.options.retain(|key, _| registration.options.contains(&key.as_str()));
        }
        setup.limits = Limits {
            timeout: self.overrides.timeout.or(config.timeout).unwrap_or(setup.limits.timeout),
            memory: self.overrides.memory.or(config.memory_limit).unwrap_or(setup.limits.memory),
        };
        Ok(EngineSpec { name: name.into(), language, launch, setup })
    }

    fn unknown_engine(&self, name: &str, config: &Config) -> Diagnostic {
        let declared = config.engines.iter().filter(|(_, engine)| engine.command.is_some());
        let built_in = self.built_in.iter().map(|engine| engine.name);
        let known: Vec<_> = built_in.chain(declared.map(|(name, _)| name.as_str())).collect();
        let help = format!(
            "the engines are {}; declare another in refcheck.toml with `[engines.{name}]` and \
             `command = [...]`",
            known.join(", ")
        );
        let error = Diagnostic::error(format!("there is no engine `{name}`")).help(help);
        Diagnostic { path: config.name(), ..error }
    }

    /// An option may be meant for another engine. One that no engine can read is a slip.
    fn check_options(&self, setup: &Setup, config: &Config) -> Result<(), Box<Diagnostic>> {
        if config.engines.values().any(|engine| engine.command.is_some()) {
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
        let path = config.name().filter(|_| setup.origins.contains_key(key));
        Err(Diagnostic { path, ..error }.into())
    }
}

impl PartialEq for EngineSpec {
    fn eq(&self, other: &Self) -> bool {
        let same_launch = match (&self.launch, &other.launch) {
            (Launch::BuiltIn(_), Launch::BuiltIn(_)) => true,
            (Launch::Command(a, here), Launch::Command(b, there)) => (a, here) == (b, there),
            _ => false,
        };
        same_launch && self.name == other.name && self.setup == other.setup
    }
}
