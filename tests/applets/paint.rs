//! Whether two outputs print the same lines and paint the same. Redundant changes of state may differ.

use std::collections::BTreeMap;

pub fn compare(expected: &str, actual: &str, tolerance: f64) -> Result<(), String> {
    let (expected, actual) = (effects(expected), effects(actual));
    for index in 0..expected.len().max(actual.len()) {
        match (expected.get(index), actual.get(index)) {
            (Some(expected), Some(actual)) if agree(expected, actual, tolerance) => {}
            (expected, actual) => {
                return Err(format!(
                    "at effect {index}\nCindyJS: {expected:?}\n   ours: {actual:?}"
                ));
            }
        }
    }
    Ok(())
}

/// The printed lines, and then each fill, stroke and text with all that decides how it looks.
fn effects(output: &str) -> Vec<String> {
    let (printed, trace) =
        output.split_at(output.find("save()\nclearRect(").unwrap_or(output.len()));
    let mut effects: Vec<_> = printed.lines().map(str::to_owned).collect();
    let (mut properties, mut path) = (BTreeMap::new(), String::new());
    // The dashes, and the transformations and clippings so far. `restore` brings back these alone.
    let (mut state, mut saved) = (("setLineDash([])", String::new()), Vec::new());
    for line in trace.lines() {
        let (name, rest) = line.split_at(line.find(['(', ' ']).unwrap_or(0));
        let mut paint = |names: &[&str], path: &str, dashes: &str| {
            let style: Vec<_> = names.iter().map(|name| properties.get(name)).collect();
            effects.push(format!("{line} {style:?} {dashes} {} {path}", state.1));
        };
        let pen = ["strokeStyle", "lineWidth", "lineCap", "lineJoin", "miterLimit"];
        match name {
            _ if rest.starts_with(' ') => _ = properties.insert(name, rest),
            "fill" => paint(&["fillStyle"], &path, ""),
            "fillRect" | "fillText" => paint(&["fillStyle", "font"], "", ""),
            "stroke" => paint(&pen, &path, state.0),
            "strokeText" => paint(&["strokeStyle", "lineWidth", "font"], "", state.0),
            "clearRect" | "drawImage" => paint(&[], "", ""),
            "beginPath" => path.clear(),
            "setLineDash" => state.0 = line,
            "translate" | "rotate" | "scale" | "transform" => state.1 += line,
            "clip" => state.1 += &path,
            "save" => saved.push(state.clone()),
            "restore" => state = saved.pop().unwrap_or(state),
            _ => path += line,
        }
    }
    effects
}

fn agree(expected: &str, actual: &str, tolerance: f64) -> bool {
    let (expected, actual) = (words(expected), words(actual));
    let is_close = |(a, b): (&&str, &&str)| match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) if a.is_finite() => (a - b).abs() <= tolerance * a.abs().max(1.0),
        _ => a == b,
    };
    expected.len() == actual.len() && expected.iter().zip(&actual).all(is_close)
}

/// Runs of the characters that numbers and names have, and each other character.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while !text.is_empty() {
        let run = text.find(|c: char| !(c.is_ascii_alphanumeric() || "+-.".contains(c)));
        let (word, rest) = text.split_at(text.ceil_char_boundary(run.unwrap_or(text.len()).max(1)));
        words.push(word);
        text = rest;
    }
    words
}
