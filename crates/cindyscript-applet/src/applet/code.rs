//! Pieces of CindyScript, and the occasions on which they run.

use std::ops::Range;

use crate::page::Text;

macro_rules! slots {
    ($($slot:ident = $name:literal,)+) => {
        /// The occasion on which a script runs.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Slot {
            $($slot,)+
        }

        impl Slot {
            pub const ALL: &[(Self, &str)] = &[$((Self::$slot, $name),)+];
        }
    };
}

slots! {
    Init = "init",
    Move = "move",
    Draw = "draw",
    Tick = "tick",
    KeyDown = "keydown",
    KeyUp = "keyup",
    KeyTyped = "keytyped",
    KeyType = "keytype",
    MouseDown = "mousedown",
    MouseUp = "mouseup",
    MouseDrag = "mousedrag",
    MouseMove = "mousemove",
    MouseClick = "mouseclick",
    MultiDown = "multidown",
    MultiUp = "multiup",
    MultiDrag = "multidrag",
    SimulationStart = "simulationstart",
    SimulationStep = "simulationstep",
    SimulationStop = "simulationstop",
    Drop = "ondrop",
}

/// CindyScript, and what diagnostics call it.
pub(crate) struct Code {
    pub name: String,
    pub source: String,
}

impl Code {
    /// A part of a page. What precedes it is blanked, so that each place in it is one in the page.
    pub fn at(page: &Text, bytes: Range<usize>) -> Self {
        let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
        let lead: String = page.html.bytes().take(bytes.start).map(blank).collect();
        Self { name: page.name.clone(), source: lead + &page.html[bytes] }
    }

    /// A string of the page's JavaScript. If it does not stand there as it is, it is called `label`.
    pub fn quoted(page: &Text, label: &str, source: &str) -> Self {
        match page.literal(source) {
            Some(bytes) => Self::at(page, bytes),
            None => Self { name: format!("<{label}>"), source: source.into() },
        }
    }
}
