//! CindyScript on the shared front.

mod applet;
mod construction;
mod drawing;
mod host;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::ensure;
use cindyscript::Interpreter;
use refcheck_canvas::DEFAULT_SIZE;

use self::applet::{AppletOptions, Show};
use self::drawing::DrawingOptions;
use self::host::Terminal;
use crate::front::{Console, Diagnostic, Language, Source};
use crate::jit;

const ABOUT_CDY: &str = "is a file of Cinderella, which only that program reads. Open it there, \
    choose File > Export to CindyJS, and give `cindy` the HTML file that this makes";

pub(super) struct Cindy {
    interpreter: Interpreter<Terminal>,
    /// What became of a program that is an applet. It has an interpreter of its own.
    show: Option<anyhow::Result<Show>>,
    options: Options,
    script: Option<PathBuf>,
    console: Console,
    stop: Arc<AtomicBool>,
}

#[derive(clap::Args)]
pub(super) struct Options {
    /// Load a construction first: a JSON5 list of elements, as in CindyJS's `geometry` option
    #[arg(long, value_name = "FILE")]
    geometry: Option<PathBuf>,
    /// Where a `regional` variable ends: with its function, or with the body of its loop or `if`
    #[arg(long, value_name = "SCOPE", value_parser = ["function", "block"], default_value = "function")]
    regional: String,
    /// Make no machine code. Scripts then do the same, only more slowly
    #[arg(long)]
    no_jit: bool,
    #[command(flatten)]
    drawing: DrawingOptions,
    #[command(flatten)]
    applet: AppletOptions,
}

#[derive(clap::Args)]
pub(super) struct CheckOptions {
    /// Also check a construction: a JSON5 list of elements
    #[arg(long, value_name = "FILE")]
    geometry: Option<PathBuf>,
}

impl Language for Cindy {
    const NAME: &str = "cindy";
    const ABOUT: &str = "Runs CindyScript, the language of Cinderella and CindyJS";
    type Options = Options;
    type CheckOptions = CheckOptions;
    const EXTENSIONS: &[&str] = &["html", "htm", "cindy"];

    /// A script may have any extension, so `.cdy` alone proves nothing.
    fn refuse(path: &Path, bytes: &[u8]) -> Option<&'static str> {
        let is_script = || {
            let parses =
                |file: refcheck_text::TextFile| cindyscript::check_syntax("", file.text()).is_ok();
            !bytes.starts_with(b"PK")
                && !bytes.starts_with(b"//Cindy-Data")
                && Self::decode(bytes).is_ok_and(parses)
        };
        (path.extension()?.eq_ignore_ascii_case("cdy") && !is_script()).then_some(ABOUT_CDY)
    }

    fn start(
        options: Options,
        script: Option<&Path>,
        console: Console,
        stop: Arc<AtomicBool>,
    ) -> anyhow::Result<Self> {
        let directory = script.and_then(Path::parent).unwrap_or(Path::new(""));
        let mut host = Terminal::new(console.clone(), directory);
        let (drawing, size) = (&options.drawing, options.drawing.size.unwrap_or(DEFAULT_SIZE));
        host.drawing = drawing.start(drawing.picture(size, None))?;
        let mut interpreter = Interpreter::new(host);
        interpreter.set_stop_flag(Arc::clone(&stop));
        interpreter.set_block_scope(options.regional == "block");
        jit::choose(&mut interpreter, options.no_jit);
        interpreter.set_view(size, drawing.view);
        drawing.add_images(&mut interpreter)?;
        if let Some(path) = &options.geometry {
            let faults = construction::load(&mut interpreter, path)?;
            faults.into_iter().for_each(|fault| console.report(&Diagnostic::warning(fault)));
        }
        Ok(Self {
            interpreter,
            show: None,
            options,
            script: script.map(Path::to_owned),
            console,
            stop,
        })
    }

    fn run(&mut self, source: &Source, show: bool) -> Result<Option<String>, Diagnostic> {
        let is_html = !show && applet::is_html(source);
        if is_html || self.options.applet.any_is_given() {
            let loaded = self.load_applet(source, is_html);
            return self.show.insert(loaded).as_mut().map_or(Ok(()), Show::play).map(|()| None);
        }
        let interpreter = &mut self.interpreter;
        interpreter.host_mut().sources.push(source.clone());
        let result = interpreter.run(&source.name, &source.text);
        let shown = result.and_then(|value| show.then(|| interpreter.show(&value)).transpose());
        let host = interpreter.host_mut();
        host.flush_trace();
        shown.map_err(|error| host.failure(&error))
    }

    /// A program that failed leaves the old pictures in place.
    fn finish(self, succeeded: bool) -> anyhow::Result<()> {
        let Self { mut interpreter, show, console, .. } = self;
        if let Some(show) = show {
            return if succeeded { show?.save(&console) } else { Ok(()) };
        }
        interpreter.host_mut().drawing.end_trace();
        if succeeded && interpreter.host_mut().drawing.canvas().is_some() {
            interpreter.draw_construction()?;
            interpreter.host().drawing.save(&console)?;
        }
        Ok(())
    }

    /// A function that one of the scripts defines counts for all. Each applet stands alone.
    fn check(options: CheckOptions, sources: &[Source], console: &Console) -> Vec<Diagnostic> {
        let (pages, scripts): (Vec<_>, Vec<_>) =
            sources.iter().partition(|source| applet::is_html(source));
        let mut host = Terminal::new(console.clone(), Path::new(""));
        let scripts: Vec<_> = scripts.iter().map(|source| (&*source.name, &*source.text)).collect();
        let found = cindyscript::check(&scripts, &mut host);
        let mut findings: Vec<_> =
            found.iter().map(|at| host.located(Diagnostic::error(at.message()), at)).collect();
        let checked: Vec<_> =
            pages.iter().filter_map(|page| applet::check::page(page, console)).collect();
        if checked.is_empty() && scripts.is_empty() && !pages.is_empty() {
            findings.push(Diagnostic::error(
                "nothing was checked: no page has an applet or any CindyScript",
            ));
        }
        findings.extend(checked.into_iter().flatten());
        if let Some(path) = options.geometry {
            let faults = construction::load(&mut Interpreter::new(()), &path);
            findings.extend(
                faults
                    .unwrap_or_else(|error| vec![format!("{error:#}")])
                    .into_iter()
                    .map(Diagnostic::error),
            );
        }
        findings
    }

    fn is_unfinished(text: &str) -> bool {
        cindyscript::check_syntax("", text).is_err_and(|error| error.is_incomplete())
    }

    fn names(&self) -> Vec<String> {
        let builtins = cindyscript::builtin_names().into_iter().map(|(name, _)| name.to_owned());
        builtins.chain(self.interpreter.defined_names()).collect()
    }
}

impl Cindy {
    fn load_applet(&self, source: &Source, is_html: bool) -> anyhow::Result<Show> {
        let Options { geometry, regional, drawing, applet, no_jit } = &self.options;
        ensure!(
            is_html,
            "`--event`, `--applet` and `--gif` are for an HTML applet, and {} is a script",
            source.name
        );
        ensure!(
            geometry.is_none(),
            "an applet has its own construction, so it takes no `--geometry`"
        );
        let mut show = Show::load(
            source,
            self.script.as_deref(),
            (applet, drawing),
            &self.console,
            &self.stop,
        )?;
        show.interpreter().set_block_scope(regional == "block");
        jit::choose(show.interpreter(), *no_jit);
        Ok(show)
    }
}
