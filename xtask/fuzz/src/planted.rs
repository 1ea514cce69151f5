//! Faults that are planted in our side, each of which the judge must find. Every run starts with them.

use std::time::Duration;

use anyhow::{Result, ensure};
use serde_json::json;

use crate::engines::{Engine, Native};
use crate::judge::{Judge, Verdict};
use crate::outcome::Outcome;
use crate::program::{Node, Program};

/// Our interpreter, after a statement that redefines a builtin.
struct Faulty(&'static str);

impl Engine for Faulty {
    fn run(&mut self, program: &Program) -> Result<Outcome> {
        let mut native = Native::default();
        if self.0 == HANG {
            native.patience = Duration::from_millis(20);
        }
        native.run(&program.clone().after(self.0))
    }
}

const HANG: &str = "abs(x) := while(true, 1)";

/// Each fault, with a program that shows it and looks like one of the documented differences.
fn faults() -> Vec<(&'static str, Node)> {
    let call = |template, args: &[&str]| {
        Node::new(template, args.iter().map(|arg| Node::leaf('A', arg)).collect::<Vec<_>>())
    };
    let cube = || call("($R ^ $K)", &["2", "3"]);
    vec![
        ("abs(x) := 0 * exp(1000)", call("abs($C)", &["3"])),
        ("abs(x) := exp(1000)", call("abs($C)", &["3"])),
        ("abs(x) := if(false, 1)", call("abs($C)", &["3"])),
        ("abs(x) := 4", Node::new("[$A, $A]", [call("exp(1000)", &[]), call("abs($C)", &["3"])])),
        ("reverse(l) := [l_2, 4]", call("reverse($L)", &["[3, exp(1000)]"])),
        (HANG, call("abs($C)", &["3"])),
        ("abs(x) := abs(x)", call("abs($C)", &["3"])),
        ("floor(x) := 1000", Node::new("floor($R)", [cube()])),
        ("floor(x) := x - 1", Node::new("floor($R)", [cube()])),
        ("sqrt(x) := -(x ^ 0.5)", call("sqrt($C)", &["4"])),
        ("sqrt(x) := -2 * i", call("sqrt($C)", &["(0 - 4)"])),
        ("log(x) := 1", call("log($C)", &["(-1)"])),
        ("arctan2(x, y) := -180°", call("arctan2($R, $R)", &["(0 - 1)", "0"])),
        ("linearsolve(a, b) := b", call("linearsolve($A, $A)", &["[[2]]", "[[4, 6]]"])),
        (r#"text(x) := "false""#, call("text($A)", &["true"])),
        ("roots(p) := [-2, -1]", call("roots($A)", &["[2, -3, 1]"])),
        ("roots(p) := [i, i]", call("roots($A)", &["[1, 0, 1]"])),
        ("sort(l) := l", call("sort($L)", &["[[2], [1]]"])),
        ("sort(l) := []", call("sort($L)", &["[{}, 1]"])),
        ("pointreflect(p) := 1", call("pointreflect($A)", &["[1, 2, 1]"])),
        ("row(m, k) := if(false, 1)", call("row($M, $K)", &["[[1], [2]]", "1"])),
        ("d(f, x) := if(false, 1)", call("d($A, $A)", &["2", "1"])),
        ("abs(x) := parse(\"1 +\")", call("abs($C)", &["3"])),
        ("draw(p) := if(false, 1)", call("draw($P)", &["[1, 2]"])),
        // A later exception excuses nothing before it.
        (
            "abs(x) := 4",
            Node::new("($X; $X)", [call("println(abs($C))", &["3"]), call("det($A)", &["[]"])]),
        ),
    ]
}

/// As `peer` must agree with us where there is no fault, this also tests that it works.
pub fn check(peer: &mut dyn Engine) -> Result<usize> {
    let sound = Program { statements: vec![Node::leaf('X', SOUND)], ..Program::default() };
    let verdict = Judge { ours: &mut Native::default(), theirs: peer }.verdict(&sound)?;
    ensure!(verdict == Verdict::Agree, "the adapter is broken: it gets `{SOUND}` wrong");
    let faults = faults();
    for (fault, node) in &faults {
        let program = Program { statements: vec![node.clone()], ..Program::default() };
        let verdict = Judge { ours: &mut Faulty(fault), theirs: peer }.verdict(&program)?;
        let source = program.source();
        ensure!(verdict == Verdict::Disagree, "`{fault}` is missed in `{source}`: {verdict:?}");
    }
    let verdict = Judge { ours: &mut Misselecting, theirs: peer }.verdict(&crossing(1))?;
    ensure!(verdict == Verdict::Disagree, "a wrong real intersection is missed: {verdict:?}");
    Ok(faults.len() + 1)
}

/// Our interpreter, which takes another intersection than [`crossing`] asks for.
struct Misselecting;

impl Engine for Misselecting {
    fn run(&mut self, program: &Program) -> Result<Outcome> {
        Native::default()
            .run(&Program { construction: crossing(2).construction, ..program.clone() })
    }
}

/// Asks for one of the four real points in which two ellipses meet.
fn crossing(index: u8) -> Program {
    let ellipse = |name, xx, yy| {
        let pos = json!({"xx": xx, "xy": 0.1, "yy": yy, "xz": 0.2, "yz": 0, "zz": -4});
        json!({"name": name, "type": "FreeConic", "pos": pos})
    };
    let construction = vec![
        ellipse("wide", 1, 4),
        ellipse("tall", 3, 1),
        json!({"name": "Xs", "type": "IntersectConicConic", "args": ["wide", "tall"]}),
        json!({"name": "X", "type": "SelectP", "args": ["Xs"], "index": index}),
    ];
    Program { construction, statements: vec![Node::leaf('A', "X.homog")], events: Vec::new() }
}

/// The same for a peer that plays applets.
pub fn check_events(peer: &mut dyn Engine) -> Result<()> {
    let statements = vec![Node::leaf('X', "react() := println(abs(-3))")];
    let program = Program { statements, events: vec!["key a".into()], ..Program::default() };
    let verdict = Judge { ours: &mut Native::default(), theirs: peer }.verdict(&program)?;
    ensure!(verdict == Verdict::Agree, "the applet tool is broken: it gets a key wrong");
    let verdict = Judge { ours: &mut Faulty("abs(x) := 4"), theirs: peer }.verdict(&program)?;
    ensure!(verdict == Verdict::Disagree, "a fault in an event script is missed: {verdict:?}");
    Ok(())
}

const SOUND: &str = "println(1); draw([0, 0]); 6 * 7";

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::End;

    #[test]
    fn every_planted_fault_is_found() {
        check(&mut Native::default()).unwrap();
        check_events(&mut Native::default()).unwrap();
    }

    #[test]
    fn a_peer_that_only_throws_or_hangs_is_broken() {
        struct Always(End);
        impl Engine for Always {
            fn run(&mut self, _: &Program) -> Result<Outcome> {
                Ok(Outcome { output: Vec::new(), trace: Vec::new(), end: self.0.clone() })
            }
        }
        for end in [End::Threw("TypeError".into()), End::Endless, End::Value("42".into())] {
            assert!(check(&mut Always(end)).unwrap_err().to_string().contains("is broken"));
        }
    }
}
