//! HTML applets: `cindy run` plays one, and `cindy check` reads them.

pub(super) mod check;
mod film;
mod projector;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Context;
use cindyscript::Interpreter;
use cindyscript_applet::{Error, Event, Folder, Page, Player};

use self::film::Film;
use self::projector::Projector;
use super::drawing::DrawingOptions;
use crate::front::{Console, Diagnostic, Source};

#[derive(clap::Args)]
#[command(next_help_heading = "Applets")]
pub(super) struct AppletOptions {
    /// Apply an event, such as 'drag A to [2, 1]', 'key x' or 'tick 20'; may be repeated
    #[arg(long = "event", value_name = "EVENT", value_parser = str::parse::<Event>)]
    events: Vec<Event>,
    /// Which applet of the page to run [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    applet: Option<u16>,
    /// Write every frame to an animated GIF file
    #[arg(long, value_name = "OUT")]
    gif: Option<PathBuf>,
}

/// An applet on its interpreter.
pub(super) struct Show {
    interpreter: Interpreter<Projector>,
    /// It is taken when the applet starts.
    applet: Option<cindyscript_applet::Applet>,
    folder: Option<Folder>,
    events: Vec<Event>,
}

impl AppletOptions {
    pub(super) fn any_is_given(&self) -> bool {
        !self.events.is_empty() || self.applet.is_some() || self.gif.is_some()
    }
}

/// No CindyScript starts with `<`.
pub(super) fn is_html(source: &Source) -> bool {
    let extension = Path::new(&*source.name).extension().unwrap_or_default().to_ascii_lowercase();
    source.text.trim_start().starts_with('<') || extension == "html" || extension == "htm"
}

impl Show {
    /// Runs the page's JavaScript, and makes the outputs ready.
    pub(super) fn load(
        source: &Source,
        file: Option<&Path>,
        (options, drawing): (&AppletOptions, &DrawingOptions),
        console: &Console,
        stop: &Arc<AtomicBool>,
    ) -> anyhow::Result<Self> {
        let page = Page::read(&source.name, &source.text, stop);
        if page.applets() == 0 {
            page.notices()
                .iter()
                .for_each(|notice| console.report(&projector::warning(notice, source)));
        }
        let mut applet = page.into_applet(options.applet.unwrap_or(1).into())?;
        applet.reframe(drawing.size, drawing.view);
        let frames = options.events.iter().map(Event::frames).sum::<u64>() + 1;
        let film = Film::new(&applet, drawing, options.gif.as_deref(), frames)
            .context("cannot draw the applet")?;
        let folder = file.map(Folder::of);
        let mut interpreter =
            Interpreter::new(Projector::new(console, source, folder.clone(), film));
        interpreter.set_stop_flag(Arc::clone(stop));
        drawing.add_images(&mut interpreter)?;
        Ok(Self { interpreter, applet: Some(applet), folder, events: options.events.clone() })
    }

    pub(super) fn interpreter(&mut self) -> &mut Interpreter<impl cindyscript::Host> {
        &mut self.interpreter
    }

    pub(super) fn play(&mut self) -> Result<(), Diagnostic> {
        let Self { interpreter, applet, folder, events } = self;
        let Some(applet) = applet.take() else { return Ok(()) };
        let played = Player::start(applet, folder.as_ref(), interpreter).and_then(|mut player| {
            events.iter().try_for_each(|event| player.apply(event, interpreter))
        });
        let projector = interpreter.host_mut();
        projector.film.hide_progress();
        played.map_err(|error| match error {
            Error::Script(error) => projector.terminal.failure(&error),
            other => Diagnostic::error(other.to_string()),
        })
    }

    /// Prints the trace of the last frame, and writes the pictures.
    pub(super) fn save(&mut self, console: &Console) -> anyhow::Result<()> {
        self.interpreter.host_mut().film.save(console)
    }
}
