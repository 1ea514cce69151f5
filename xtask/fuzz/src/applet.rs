//! Makes a program into an applet: events to play, and a page whose scripts print all that they see.

use fastrand::Rng;
use serde_json::json;

use crate::program::Program;

const SCRIPTS: [&str; 14] = [
    "move",
    "draw",
    "tick",
    "mousedown",
    "mousedrag",
    "mouseup",
    "mousemove",
    "mouseclick",
    "multidown",
    "multiup",
    "keydown",
    "keytyped",
    "simulationstart",
    "simulationstop",
];

/// The program is the `init` script, and defines the function `react`.
pub fn page(program: &Program) -> String {
    let script = |name: &str, code: &str| {
        format!("<script id=\"cs{name}\" type=\"text/x-cindyscript\">{code}</script>\n")
    };
    let mut page = script("init", &program.source());
    for name in SCRIPTS {
        let (seen, reaction) = match name {
            "draw" => ("apply(allpoints(), #.xy)", ""),
            "tick" => ("simulationtime()", "react()"),
            "keydown" | "keytyped" => ("key(), keycode()", "react()"),
            "mousedown" | "mousedrag" | "mouseup" => ("mouse(), mover()", "react()"),
            _ => ("mouse()", ""),
        };
        page += &script(name, &format!("println([\"{name}\", {seen}]); {reaction}"));
    }
    let config =
        json!({"ports": [{"id": "port"}], "scripts": "cs*", "geometry": program.construction});
    page + &format!("<div id=\"port\"></div>\n<script>CindyJS({config})</script>\n")
}

pub fn events(program: &Program, random: &mut Rng) -> Vec<String> {
    let is_free = |element: &&serde_json::Value| element["type"] == "Free";
    let free = program.construction.iter().filter(is_free);
    let names: Vec<_> = free.filter_map(|element| element["name"].as_str()).collect();
    let event = |_| {
        let name = random.choice(&names).unwrap_or(&"[0, 0]");
        let mut step = || f64::from(random.i32(-900..900)) / 1000.0;
        let (from, to) = (format!("{name}.xy"), format!("{name}.xy + [{}, {}]", step(), step()));
        match random.u8(..14) {
            0..3 => format!("drag {from} to {to}"),
            3 => format!("down {to}"),
            4 | 5 => format!("move {to}"),
            6 => "up".into(),
            7 => format!("click {to}"),
            8 => format!("key {}", ["a", "Z", "7", "Space", "Enter", "ArrowUp"][random.usize(..6)]),
            9 | 10 => "play".into(),
            11 => ["pause", "stop"][random.usize(..2)].into(),
            12 => format!("tick {}", random.u8(1..4)),
            _ => "eval react()".into(),
        }
    };
    (0..10).map(event).collect()
}
