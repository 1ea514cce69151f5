//! Finds the part of a program at which two engines first differ, by printing the value of every part.

use std::fmt;

use crate::outcome::{End, Outcome, is_close, is_within};
use crate::program::{Node, Program};

/// Prints `probe`, the node's place, its value, and all its digits if it consists of numbers.
/// The value comes in a list, since CindyJS turns a parameter that is no value into `___`.
const PROBE: &str = r#"probe(place, probed) := (
    println("probe§" + place + "§" + if(text(probed_1) == "_??_", "[_??_]", probed) + "§"
        + apply(probed,
        if(iscomplex(#) % isnumbervector(#) % isnumbermatrix(#), format(#, 20), ""))_1);
    probed_1)"#;

pub fn probed(program: &Program) -> Program {
    let wrap = |place, node: &mut Node| {
        if node.is_value() {
            node.template = format!("(probe({place}, [{}]))", node.template);
        }
    };
    program.changed(wrap).after(PROBE)
}

/// Where the outcomes of a probed program part.
pub struct Parting<'a> {
    /// The innermost node that was being evaluated, unless they part only in the trace.
    pub node: Option<&'a Node>,
    /// The values of its children, on which both agree. If it has none, all earlier values.
    pub inputs: Vec<String>,
    /// The node's value, or else a line of the outcome.
    pub ours: String,
    pub theirs: String,
    /// Whether CindyJS did nothing from here on but throw.
    pub is_thrown: bool,
    /// The places of the nodes whose values so far differed in their last bits, and CindyJS's digits.
    pub last_bits: Vec<(usize, String)>,
}

#[derive(Clone, Copy)]
struct Reading<'a> {
    place: usize,
    value: &'a str,
    digits: &'a str,
}

impl<'a> Parting<'a> {
    pub fn find(program: &'a Program, ours: &Outcome, theirs: &Outcome) -> Option<Self> {
        let (our_lines, their_lines) = (lines(ours), lines(theirs));
        let (mut agreed, mut last_bits) = (Vec::new(), Vec::new());
        let (mut at, mut their_at) = (0, 0);
        loop {
            let (a, b) = (our_lines.get(at)?, their_lines.get(their_at)?);
            let (our_step, their_step) = match read(a).zip(read(b)) {
                // One side evaluates a part more often. What comes of that shows further up.
                Some((a, b)) if a.place < b.place => (1, 0),
                Some((a, b)) if a.place > b.place => (0, 1),
                Some((a, b)) if is_close(a.value, b.value) => {
                    agreed.push(a);
                    if a.digits != b.digits && is_within(1e-12, a.digits, b.digits) {
                        last_bits.push((b.place, b.digits.to_owned()));
                    }
                    (1, 1)
                }
                None if is_close(a, b) => (1, 1),
                _ => break,
            };
            (at, their_at) = (at + our_step, their_at + their_step);
        }
        let nodes = program.nodes();
        let node = our_lines[at..].iter().find_map(|line| nodes.get(read(line)?.place));
        let latest = |child: &usize| agreed.iter().rfind(|reading| reading.place == *child);
        let inputs: Vec<_> = match node {
            Some((_, children)) if !children.is_empty() => {
                children.iter().filter_map(latest).collect()
            }
            _ => agreed.iter().collect(),
        };
        let [a, b] = [&our_lines[at], &their_lines[their_at]];
        let (our_text, their_text) = match read(a).zip(read(b)) {
            Some((a, b)) => (a.value, b.value),
            _ => (&**a, &**b),
        };
        Some(Self {
            node: node.map(|(node, _)| *node),
            inputs: inputs.iter().map(|reading| reading.value.to_owned()).collect(),
            ours: our_text.to_owned(),
            theirs: their_text.to_owned(),
            is_thrown: matches!(theirs.end, End::Threw(_)) && their_at >= printed(theirs),
            last_bits,
        })
    }

    pub fn calls(&self, heads: &[&str]) -> bool {
        self.node.is_some_and(|node| heads.contains(&node.head()))
    }
}

impl fmt::Display for Parting<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(node) = self.node {
            write!(out, "In `{}` of `{}`, ", node.template, self.inputs.join("`, `"))?;
        }
        write!(out, "`{}` stands for `{}`.", self.ours, self.theirs)
    }
}

/// The lines of an outcome, in which a probe of a text with line ends is one line again.
fn lines(outcome: &Outcome) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in outcome.lines() {
        match lines.last_mut() {
            Some(open) if open.starts_with("* probe§") && read(open).is_none() => *open += &line,
            _ => lines.push(line),
        }
    }
    lines
}

fn printed(outcome: &Outcome) -> usize {
    lines(outcome).iter().take_while(|line| line.starts_with('*')).count()
}

fn read(line: &str) -> Option<Reading<'_>> {
    let (place, rest) = line.strip_prefix("* probe§")?.split_once("§[")?;
    let (value, digits) = rest.rsplit_once("]§")?;
    Some(Reading { place: place.parse().ok()?, value, digits })
}
