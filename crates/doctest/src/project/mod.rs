//! Finds pages, and loads each with the configuration and the engines that apply to it.

mod collect;
mod config;
mod globs;
mod lineup;
mod sieve;
mod site;
mod survey;

use std::sync::Arc;

use refcheck_text::TextFile;

use crate::compare::{Comparison, Tolerance};
use crate::diagnostic::{Diagnostic, Rule};
use crate::document::{Outline, Syntax};
use crate::engine::Registration;
use crate::example::Example;
use crate::page::{Page, Reader};
use crate::source::{self, File, Source};

pub(crate) use collect::{Collection, Entry, collect, collect_texts, no_pages};
pub(crate) use config::{Config, FILE_NAME as CONFIG_FILE, megabytes};
use config::{Configs, TrailingSpaces};
pub(crate) use globs::Globs;
use lineup::Resolver;
pub(crate) use lineup::{EngineSpec, Launch, Lineup, Overrides};
pub(crate) use sieve::is_for_tools;
use site::Surroundings;
pub(crate) use survey::Suggestion;

pub(crate) struct Project<'a> {
    built_in: &'a [Registration],
    overrides: Overrides,
    configs: Configs,
    /// The built-in engines as they are with no configuration.
    usual: Vec<EngineSpec>,
    finds_unread: bool,
    has_many_pages: bool,
}

/// A page that is ready to run.
pub(crate) struct Loaded {
    pub source: Source,
    pub outline: Outline,
    pub config: Arc<Config>,
    pub surroundings: Surroundings,
    /// One for each lineup to compare, and at least one.
    pub readings: Vec<Reading>,
    /// Those of all readings.
    pub diagnostics: Vec<Diagnostic>,
    /// How many blocks go unread, for each advice that would have them run.
    pub unread: Vec<(String, usize)>,
    /// All that an `only` pragma may name, as far as is known before an engine is started.
    pub engine_names: Vec<String>,
}

/// The page as one lineup reads it.
pub(crate) struct Reading {
    pub lineup: Lineup,
    pub page: Page,
}

impl<'a> Project<'a> {
    pub(crate) fn new(built_in: &'a [Registration], overrides: Overrides) -> Self {
        let usual = built_in.iter().map(EngineSpec::of).collect();
        let (configs, finds_unread, has_many_pages) = Default::default();
        Self { built_in, overrides, configs, usual, finds_unread, has_many_pages }
    }

    /// For a check of so many `pages`. Only that has [`Loaded::unread`] filled in.
    pub(crate) fn for_check(self, pages: usize, jobs: usize) -> Self {
        Self { finds_unread: true, has_many_pages: pages > jobs, ..self }
    }

    pub(crate) fn load(&self, entry: &Entry) -> Result<Loaded, Box<Diagnostic>> {
        self.load_with(entry, || refcheck_text::read(&entry.path).map_err(|e| Box::new(e.into())))
    }

    /// Loads the page with the contents that `read` gives.
    pub(crate) fn load_with(
        &self,
        entry: &Entry,
        read: impl FnOnce() -> Result<TextFile, Box<Diagnostic>>,
    ) -> Result<Loaded, Box<Diagnostic>> {
        let config = self.configs.for_page(&entry.path)?;
        let resolver =
            Resolver { built_in: self.built_in, overrides: &self.overrides, config: &config };
        let mut lineups = resolver.lineups()?;
        for spec in lineups.iter_mut().flat_map(|lineup| &mut lineup.engines) {
            spec.setup.page = spec.is_unconfined().then(|| entry.path.clone());
            spec.setup.is_one_of_many = spec.is_unconfined() && self.has_many_pages;
        }
        let surroundings = Surroundings::new(entry, &config);
        let file = File { path: entry.path.clone(), name: entry.name.clone(), contents: read()? };
        let (source, mut diagnostics) = source::expand(file, &surroundings);
        let (mut outline, mut unread, mut readings) = (None, Vec::new(), Vec::new());
        for lineup in lineups {
            let readers = lineup.readers();
            let document = syntax(&source, &readers).read(&source);
            let page = Page::read(&document, &readers).map_err(|message| Diagnostic {
                path: config.name(),
                ..Diagnostic::error(format!("engine `{}`: {message}", lineup.name))
            })?;
            let known = diagnostics.clone();
            diagnostics.extend(page.diagnostics.iter().filter(|d| !known.contains(d)).cloned());
            let is_near_miss = |found: &Diagnostic| found.rule.is_some_and(Rule::is_near_miss);
            let may_be_foreign = page.examples.is_empty() && diagnostics.iter().any(is_near_miss);
            if outline.is_none()
                && config.unread_note != Some(false)
                && (self.finds_unread || may_be_foreign)
            {
                let all = survey::suggest(&document, &page.examples, &lineup.engines, &self.usual);
                let is_busy =
                    |(index, spec)| page.counted().any(|e| e.engine == index).then_some(spec);
                let busy: Vec<_> = lineup.engines.iter().enumerate().filter_map(is_busy).collect();
                unread = all.iter().map(|found| (found.advice(&busy), found.blocks)).collect();
                // On a page of another format, a stray `-` or `>` is no slip.
                if !unread.is_empty() && may_be_foreign {
                    diagnostics.retain(|found| !is_near_miss(found));
                }
            }
            outline.get_or_insert(document.outline);
            readings.push(Reading { lineup, page });
        }
        let aliases = self.built_in.iter().flat_map(|engine| engine.names.iter().copied());
        let engine_names = resolver.engine_names().chain(aliases).map(str::to_owned).collect();
        let outline = outline.unwrap_or_default();
        Ok(Loaded {
            source,
            outline,
            config,
            surroundings,
            readings,
            diagnostics,
            unread,
            engine_names,
        })
    }

    /// The engines that would find examples in the page, whatever is configured.
    pub(crate) fn survey(&self, entry: &Entry) -> Result<Vec<Suggestion>, Box<Diagnostic>> {
        let contents = refcheck_text::read(&entry.path).map_err(Diagnostic::from)?;
        let file = File { path: entry.path.clone(), name: entry.name.clone(), contents };
        let (source, _) = source::expand(file, &Surroundings::new(entry, &Config::default()));
        Ok(survey::suggest(&syntax(&source, &[]).read(&source), &[], &[], &self.usual))
    }

    /// The built-in engines for `language`.
    pub(crate) fn speakers(&self, language: &str) -> impl Iterator<Item = &Registration> {
        self.built_in.iter().filter(move |engine| engine.language.eq_ignore_ascii_case(language))
    }
}

impl Loaded {
    /// How the results of `example` are compared. `tolerance` is that of the command line.
    pub(crate) fn comparison(&self, example: &Example, tolerance: Option<f64>) -> Comparison {
        let (pragmas, config) = (&example.pragmas, &self.config);
        Comparison {
            tolerance: pragmas.tolerance.or(tolerance).map_or(Tolerance::Exact, Tolerance::Numbers),
            wildcard: pragmas.wildcard.unwrap_or(config.wildcard),
            ignores_trailing_spaces: (pragmas.ignores_trailing_spaces)
                .unwrap_or(config.trailing_spaces == TrailingSpaces::Ignore),
        }
    }

    /// The first reading as it would be if some files of the source, by index, held other texts.
    pub(crate) fn reread(&self, texts: Vec<(usize, String)>) -> Option<Page> {
        let own = &self.source.files[0];
        let text = texts.iter().find(|(index, _)| *index == 0).map(|(_, text)| text.as_str());
        let contents =
            refcheck_text::decode(text.unwrap_or(own.contents.text()).as_bytes()).ok()?;
        let mut surroundings = self.surroundings.clone();
        let path = |(index, text): (usize, String)| (self.source.files[index].path.clone(), text);
        surroundings.overlay = texts.into_iter().map(path).collect();
        let file = File { path: own.path.clone(), name: own.name.clone(), contents };
        let (source, _) = source::expand(file, &surroundings);
        let readers = self.readings[0].lineup.readers();
        Page::read(&syntax(&source, &readers).read(&source), &readers).ok()
    }
}

fn syntax(source: &Source, readers: &[Reader]) -> Syntax {
    match readers.iter().any(|reader| reader.format.is_always_markdown()) {
        true => Syntax::Markdown,
        false => Syntax::of(&source.files[0].path, source.text()),
    }
}
