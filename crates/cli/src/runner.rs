//! The `refcheck` command: the runner, with our engines and our canvas.

use std::process::ExitCode;

use refcheck_canvas::{Call, Canvas, Error, Paragraph, PictureOptions, Property, Replay, Svg};
use refcheck_doctest::Painter;

use crate::engines;
use crate::front::Manual;

/// Runs `refcheck` with the arguments of this process. An editor gets its help from CindyScript's `manual`.
pub fn main(manual: Manual) -> ExitCode {
    let (engines, painter) = (engines::ALL, Some(&CanvasPainter as &dyn Painter));
    let serve = |is_worker| match is_worker {
        true => refcheck_lsp::work(engines, painter),
        false => refcheck_lsp::serve(engines, manual),
    };
    refcheck_doctest::main_with_server(engines, painter, Some(&serve))
}

struct CanvasPainter;

impl Painter for CanvasPainter {
    fn svg(&self, inherited: &[&str], trace: &[&str]) -> Result<String, String> {
        play(inherited, trace).map(|(_, svg)| svg.document()).map_err(|error| error.to_string())
    }

    fn warnings(&self, inherited: &[&str], trace: &[&str]) -> Vec<String> {
        let Ok((replay, svg)) = play(inherited, trace) else { return Vec::new() };
        replay.warnings().map(String::from).chain(svg.warnings()).collect()
    }
}

fn play(inherited: &[&str], trace: &[&str]) -> Result<(Replay, Svg), Error> {
    let frame_size = frame_size(trace);
    let mut options = PictureOptions::default();
    options.size = frame_size.unwrap_or(options.size);
    let svg = Svg::new(options)?;
    let mut canvas = Picture { svg, typesets: frame_size.is_some() };
    let mut replay = Replay::new();
    inherited.iter().for_each(|line| replay.skip(line));
    for line in trace.iter().filter(|line| !line.is_empty()) {
        replay.play(line, &mut canvas)?;
    }
    Ok((replay, canvas.svg))
}

/// The size of the canvas, if the trace is a frame of an applet.
fn frame_size(trace: &[&str]) -> Option<(u32, u32)> {
    let ["save()", clearing, .., "restore()"] = trace else { return None };
    let (width, height) =
        clearing.strip_prefix("clearRect(0, 0, ")?.strip_suffix(')')?.split_once(", ")?;
    let pixels = |length: &str| length.parse().ok().map(|length: f64| length.round() as u32);
    pixels(width).zip(pixels(height))
}

/// Only the formulas of a frame are typeset, so that the stored pictures of other examples stay valid.
struct Picture {
    svg: Svg,
    typesets: bool,
}

impl Canvas for Picture {
    fn call(&mut self, call: Call<'_>) {
        match call {
            Call::FillText(text, x, y) if self.typesets => self.svg.paragraph(Paragraph {
                text,
                origin: [x, y],
                align: 0.0,
                line_height: 0.0,
                is_outlined: false,
            }),
            _ => self.svg.call(call),
        }
    }

    fn set(&mut self, property: Property<'_>) {
        self.svg.set(property);
    }
}
