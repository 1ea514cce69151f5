//! Tests of the canvas back ends.

mod animations;
mod fuzz;
mod pictures;
mod traces;

use refcheck_canvas::{Canvas, Replay};

fn play<C: Canvas>(trace: &str, mut canvas: C) -> C {
    let mut replay = Replay::new();
    for line in trace.lines() {
        replay.play(line, &mut canvas).unwrap();
    }
    canvas
}
