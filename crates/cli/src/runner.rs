//! The `refcheck` command: the runner, with our engines and our canvas.

use std::process::ExitCode;

use refcheck_canvas::{PictureOptions, Replay, Svg};
use refcheck_doctest::Painter;

use crate::engines;

/// Runs `refcheck` with the arguments of this process.
pub fn main() -> ExitCode {
    refcheck_doctest::main(engines::ALL, Some(&CanvasPainter))
}

struct CanvasPainter;

impl Painter for CanvasPainter {
    fn svg(&self, inherited: &[&str], trace: &[&str]) -> Result<String, String> {
        let mut svg = Svg::new(PictureOptions::default()).map_err(|error| error.to_string())?;
        let mut replay = Replay::new();
        inherited.iter().for_each(|line| replay.skip(line));
        for line in trace.iter().filter(|line| !line.is_empty()) {
            replay.play(line, &mut svg).map_err(|error| error.to_string())?;
        }
        Ok(svg.document())
    }
}
