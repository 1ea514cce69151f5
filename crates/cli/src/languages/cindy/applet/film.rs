//! What becomes of an applet's frames. Only those that some output shows are drawn.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Context;
use cindyscript_applet::{Applet, FRAME_TIME};
use indicatif::{ProgressBar, ProgressStyle};
use refcheck_canvas::{Canvas, Gif, PictureOptions, Raster, Tee};
use refcheck_process::Scratch;

use crate::front::Console;
use crate::languages::cindy::drawing::{Drawing, DrawingOptions, Outputs, warn};

/// A run that is over sooner shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Film {
    picture: PictureOptions,
    /// The outputs of the last frame.
    drawing: Drawing,
    /// Those outputs while that frame is drawn, and the frame of the animation.
    canvas: Tee<Outputs, Option<Raster>>,
    is_in_frame: bool,
    reel: Option<Reel>,
    /// Of the first frame of the animation that has any.
    warnings: Vec<String>,
    done: u64,
    frames: u64,
    /// `None` if no terminal would show the progress.
    started: Option<Instant>,
    progress: Option<ProgressBar>,
}

/// An animation that is being written. It takes the place of an old file only once it is complete.
struct Reel {
    gif: Result<Option<Gif<BufWriter<File>>>, refcheck_canvas::Error>,
    path: PathBuf,
    /// Holds the draft. It comes after `gif`, so that the file is closed before it is removed.
    scratch: Scratch,
}

impl Film {
    pub(super) fn new(
        applet: &Applet,
        options: &DrawingOptions,
        gif: Option<&Path>,
        frames: u64,
    ) -> anyhow::Result<Self> {
        let [width, height] = applet.size().map(|length| length.round() as u32);
        let background = applet.background().and_then(|color| color.parse().ok());
        let mut picture = options.picture((width, height), background);
        picture.scale *= applet.zoom();
        Ok(Self {
            picture,
            drawing: options.start(picture)?,
            canvas: Tee(Tee(None, Tee(None, None)), None),
            is_in_frame: false,
            reel: gif.map(|path| Reel::new(path, picture)).transpose()?,
            warnings: Vec::new(),
            done: 0,
            frames,
            started: io::stderr().is_terminal().then(Instant::now),
            progress: None,
        })
    }

    #[inline]
    pub(super) fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        self.is_in_frame.then_some(&mut self.canvas as _)
    }

    pub(super) fn begin_frame(&mut self) {
        if self.done + 1 == self.frames {
            self.drawing.swap_outputs(&mut self.canvas.0);
        }
        self.canvas.1 = self.reel.as_ref().and_then(|_| Raster::new(self.picture).ok());
        self.is_in_frame = !self.canvas.discards();
    }

    pub(super) fn end_frame(&mut self) {
        (self.done, self.is_in_frame) = (self.done + 1, false);
        if self.done == self.frames {
            self.drawing.swap_outputs(&mut self.canvas.0);
        }
        if self.warnings.is_empty() {
            self.warnings.extend(self.canvas.1.iter().flat_map(Raster::warnings));
        }
        if let Some((reel, raster)) = self.reel.as_mut().zip(self.canvas.1.take())
            && let Ok(Some(gif)) = &mut reel.gif
            && let Err(error) = gif.add(&raster.image())
        {
            reel.gif = Err(error);
        }
        if self.progress.is_none() && self.started.is_some_and(|at| at.elapsed() > PATIENCE) {
            let style = ProgressStyle::with_template("{wide_bar} frame {pos} of {len}");
            self.progress = style.ok().map(|style| ProgressBar::new(self.frames).with_style(style));
        }
        self.progress.iter().for_each(|bar| bar.set_position(self.done));
    }

    /// Makes way for other output, until the end of the frame.
    pub(super) fn hide_progress(&mut self) {
        if let Some(bar) = self.progress.take() {
            bar.finish_and_clear();
        }
    }

    pub(super) fn save(&mut self, console: &Console) -> anyhow::Result<()> {
        if let Some(trace) = self.drawing.take_trace(1) {
            console.print_value(trace.trim_end_matches('\n'));
        }
        self.drawing.save(console)?;
        warn(console, std::mem::take(&mut self.warnings));
        self.reel.take().map_or(Ok(()), Reel::finish)
    }
}

impl Reel {
    fn new(path: &Path, picture: PictureOptions) -> anyhow::Result<Self> {
        let image = Raster::new(picture)?.image();
        let failure = || format!("cannot write {}", path.display());
        let scratch = Scratch::within(path.parent().unwrap_or(path)).with_context(failure)?;
        let mut reel = Self { gif: Ok(None), path: path.to_owned(), scratch };
        let file = File::create(reel.draft()).with_context(failure)?;
        reel.gif =
            Ok(Some(Gif::new(BufWriter::new(file), (image.width(), image.height()), FRAME_TIME)?));
        Ok(reel)
    }

    fn draft(&self) -> PathBuf {
        self.scratch.path().join("draft.gif")
    }

    fn finish(mut self) -> anyhow::Result<()> {
        let gif = std::mem::replace(&mut self.gif, Ok(None));
        let write = || {
            gif?.map(Gif::finish).transpose()?.map(BufWriter::into_inner).transpose()?;
            anyhow::Ok(fs::rename(self.draft(), &self.path)?)
        };
        write().with_context(|| format!("cannot write {}", self.path.display()))
    }
}
