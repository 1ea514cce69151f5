//! A loop that runs several times: first on plain values, and then on ones that its code did not expect.
//!
//! Compiling takes far longer than running, so each piece of machine code is tried on many values.

use std::collections::BTreeSet;
use std::fmt;

use cindyscript::Jit;
use fastrand::Rng;

use crate::grammar::rules;
use crate::node::Node;

const LATER_RUNS: usize = 4;
/// A change is to the first of its names that is none of these.
const BEFORE_SUBJECT: [&str; 5] = ["held", "clear", "local", "release", "parse"];
/// Most programs are small, which is quick and keeps NaN from swamping them.
const DEPTHS: [u32; 12] = [1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3];

#[derive(Clone)]
pub struct Program {
    /// How the second tier runs it.
    pub jit: Jit,
    setting: Setting,
    variables: Vec<Node>,
    functions: Vec<Node>,
    /// One for each later run.
    changes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Setting {
    pub has_block_scope: bool,
    pub has_canvas: bool,
}

/// The text of a program. Only [`RUN`] is left to the second tier.
pub struct Scripts {
    pub setting: Setting,
    /// Defines `run`, and also `reset` and `state` for all variables.
    pub definitions: String,
    /// What precedes each run.
    pub preparations: Vec<String>,
}

pub const RUN: &str = "run()";
pub const STATE: &str = "state()";

impl Program {
    pub fn generate(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let depth = DEPTHS[random.usize(..DEPTHS.len())];
        let mut each = |sort, depth| {
            rules(sort).all.iter().map(|rule| Node::filled(sort, rule, depth, random)).collect()
        };
        let (variables, functions) = (each('=', 1), each(':', depth));
        // That mode makes code without a profile, and much more of it.
        let jit = if random.u32(..64) == 0 { Jit::Always } else { Jit::Soon };
        let setting =
            Setting { has_block_scope: random.u32(..8) == 0, has_canvas: random.u32(..4) > 0 };
        let mut program = Self { jit, setting, variables, functions, changes: Vec::new() };
        let functions = needed(&program.functions, RUN);
        let names: BTreeSet<_> = words(&functions).collect();
        let matters = |change: &Node| {
            let change = change.to_string();
            let subject = words(&change).find(|word| !BEFORE_SUBJECT.contains(word));
            subject.is_some_and(|subject| names.contains(subject))
        };
        for _ in 0..LATER_RUNS {
            let changes = std::iter::repeat_with(|| Node::filled('D', "§D", 1, random));
            program.changes.extend(changes.take(50).find(matters));
        }
        program
    }

    pub fn scripts(&self) -> Scripts {
        let changes = self.changes.iter().map(|change| format!("reset(); {change}"));
        let preparations: Vec<_> = ["reset()".into()].into_iter().chain(changes).collect();
        let functions = needed(&self.functions, RUN);
        let variables = needed(&self.variables, &format!("{functions} {}", preparations.join(" ")));
        let names: BTreeSet<_> = variables.split("; ").filter_map(|it| words(it).next()).collect();
        let mut shown = rules('?').all.clone();
        shown.retain(|value| words(value).any(|word| names.contains(word)));
        let shown = shown.join(", ");
        let definitions = format!("{functions}\nreset() := ({variables});\nstate() := [{shown}];");
        Scripts { setting: self.setting, definitions, preparations }
    }

    /// A smallest program that still `fails`.
    pub fn shrink(mut self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        while let Some(simpler) = self.simpler().into_iter().find(&mut fails) {
            self = simpler;
        }
        self
    }

    fn simpler(&self) -> Vec<Self> {
        let mut all = Vec::new();
        for (index, change) in self.changes.iter().enumerate() {
            all.push_mut(self.clone()).changes.remove(index);
            for simpler in change.simpler() {
                all.push_mut(self.clone()).changes[index] = simpler;
            }
        }
        for (index, function) in self.functions.iter().enumerate() {
            for simpler in function.simpler() {
                all.push_mut(self.clone()).functions[index] = simpler;
            }
        }
        all
    }
}

/// The definitions that `source` needs, itself or through a later one.
fn needed(definitions: &[Node], source: &str) -> String {
    let mut kept = String::new();
    for definition in definitions.iter().rev() {
        let name = definition.first_word();
        if words(source).chain(words(&kept)).any(|word| word == name) {
            kept = format!("{definition}; {kept}");
        }
    }
    kept.truncate(kept.trim_end().len());
    kept
}

/// The names in a script, outside of its texts.
fn words(source: &str) -> impl Iterator<Item = &str> {
    let code = source.split('"').step_by(2);
    let words = code.flat_map(|code| code.split(|c: char| !c.is_ascii_alphanumeric()));
    words.filter(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()))
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { jit, setting, .. }, scripts) = (self, self.scripts());
        writeln!(f, "// Jit::{jit:?}, {setting:?}\n{}", scripts.definitions)?;
        let mut preparations = scripts.preparations.iter();
        preparations.try_for_each(|before| writeln!(f, "{before}; println([{RUN}, {STATE}]);"))
    }
}
