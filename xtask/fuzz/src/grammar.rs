//! Makes programs from the templates of `grammar.txt`, and from the table of builtins.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::Value;

use crate::program::{Node, Program};
use crate::{applet, construction};

const RULES: &str = include_str!("grammar.txt");

/// The variables that the templates read.
const PRELUDE: [&str; 6] =
    ["n = $R", "k = $K", "s = $S", "l = $L", "r = {\"a\": $R, \"b\": $L}", "f(n) := $R"];

pub struct Grammar {
    templates: BTreeMap<char, Vec<String>>,
}

impl Grammar {
    /// Each builtin that both sides have is also called with arguments of any sort, and with elements.
    pub fn new(peer_builtins: &[(String, usize)]) -> Self {
        let mut templates = BTreeMap::<_, Vec<_>>::new();
        rules().for_each(|(sort, template)| {
            templates.entry(sort).or_default().push(template.to_owned())
        });
        let left_out = templates.remove(&'-').unwrap_or_default();
        for (name, arity) in cindyscript::builtin_names() {
            let Some(arity) = arity.filter(|arity| peer_builtins.contains(&(name.into(), *arity)))
            else {
                continue;
            };
            for (sort, hole) in [('W', "$A"), ('I', "$O")] {
                let call = format!("{name}({})", vec![hole; arity].join(", "));
                templates
                    .entry(sort)
                    .or_default()
                    .extend((!left_out.iter().any(|out| out == name)).then_some(call));
            }
        }
        Self { templates }
    }

    /// Programs of one kind come in a row, so that CindyJS can keep its instance.
    pub fn program(&self, seed: u64, case: u64) -> Program {
        let random = &mut Rng::with_seed(seed.rotate_left(32) ^ case);
        let (construction, sorts) = match case / 20 % 14 {
            0..4 => (Vec::new(), "XA"),
            4..6 => (Vec::new(), "W"),
            6..9 => (Vec::new(), "DDD"),
            9 => (construction::generate(random), "I"),
            10 => (construction::generate(random), "J"),
            11 => (construction::generate(random), "GHGH"),
            _ => (Vec::new(), "zEEEFEEF"),
        };
        self.on(construction, sorts, random)
    }

    /// A construction, events on it, and scripts that react to them.
    pub fn applet(&self, seed: u64, case: u64) -> Program {
        let random = &mut Rng::with_seed(seed.rotate_left(32) ^ case);
        let program = self.on(construction::generate(random), "q", random);
        Program { events: applet::events(&program, random), ..program }
    }

    fn on(&self, construction: Vec<Value>, sorts: &str, random: &mut Rng) -> Program {
        let mut statements: Vec<_> =
            PRELUDE.iter().map(|template| self.fill('X', template, 0, random)).collect();
        for sort in sorts.chars() {
            let depth = if sort == 'W' { random.u32(1..3) } else { random.u32(1..4) };
            statements.push(self.node(sort, depth, random));
        }
        Program { construction, statements, events: Vec::new() }.pruned()
    }

    fn node(&self, sort: char, depth: u32, random: &mut Rng) -> Node {
        if sort == 'A' {
            let sorts = "RRKCBSLLPVMQYU";
            let chosen = sorts.chars().nth(random.usize(..sorts.len())).unwrap_or('R');
            return Node { sort, ..self.node(chosen, depth, random) };
        }
        let all = &self.templates[&sort];
        // The prelude cannot read its own variables.
        let fitting: Vec<_> =
            all.iter().filter(|template| depth > 0 || !template.contains('$')).collect();
        let template = random.choice(&fitting).map_or(&all[0], |template| template);
        self.fill(sort, template, depth.saturating_sub(1), random)
    }

    fn fill(&self, sort: char, template: &str, depth: u32, random: &mut Rng) -> Node {
        let holes = template.split('$').skip(1).filter_map(|part| part.chars().next());
        let children = holes.map(|hole| {
            self.node(hole, if hole.is_lowercase() { depth.max(1) } else { depth }, random)
        });
        Node { sort, template: template.to_owned(), children: children.collect() }
    }
}

/// The first template of a sort, which has no holes.
pub fn plainest(sort: char) -> Option<Node> {
    let (_, template) = rules().find(|rule| rule.0 == sort)?;
    (!template.contains('$')).then(|| Node::leaf(sort, template))
}

fn rules() -> impl Iterator<Item = (char, &'static str)> {
    let lines = RULES.lines().filter(|line| !line.starts_with('#'));
    lines.filter_map(|line| Some((line.chars().next()?, line.get(2..)?))).flat_map(
        |(sort, templates)| {
            templates
                .split(" | ")
                .map(move |template| (sort, if template == "ε" { "" } else { template }))
        },
    )
}
