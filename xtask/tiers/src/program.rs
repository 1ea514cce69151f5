//! A program as the rules that it was made by, so that it can be shrunk.

use std::fmt;

use fastrand::Rng;

use crate::grammar::{PARTS, rules};

#[derive(Clone)]
pub struct Node {
    sort: char,
    rule: &'static str,
    children: Vec<Node>,
}

/// Each part is run as a script of its own.
pub fn generate(seed: u64) -> Vec<Node> {
    let mut random = Rng::with_seed(seed);
    let depth = random.u32(2..=5);
    PARTS.iter().map(|rule| Node::new(' ', rule, depth, &mut random)).collect()
}

/// A smallest program that still `fails`.
pub fn shrink(mut parts: Vec<Node>, mut fails: impl FnMut(&[Node]) -> bool) -> Vec<Node> {
    'again: loop {
        for index in 0..parts.len() {
            for simpler in parts[index].simpler() {
                let mut candidate = parts.clone();
                candidate[index] = simpler;
                if fails(&candidate) {
                    parts = candidate;
                    continue 'again;
                }
            }
        }
        return parts;
    }
}

impl Node {
    fn new(sort: char, rule: &'static str, depth: u32, random: &mut Rng) -> Self {
        let child = |sort| {
            let is_leaf = |rule: &&str| !rule.contains('§');
            let mut choices = rules(sort).to_vec();
            if depth == 0 {
                choices.retain(is_leaf);
            }
            let rule = random.choice(choices).unwrap_or(rules(sort)[0]);
            // Statements and loops cost no depth half of the time, or they would hold only names.
            let is_free = sort.is_uppercase() && random.bool();
            Self::new(sort, rule, depth.saturating_sub(u32::from(!is_free)), random)
        };
        Self { sort, rule, children: sorts(rule).map(child).collect() }
    }

    fn simplest(sort: char) -> Self {
        let rule = rules(sort)[0];
        Self { sort, rule, children: sorts(rule).map(Self::simplest).collect() }
    }

    fn size(&self) -> usize {
        1 + self.children.iter().map(Self::size).sum::<usize>()
    }

    fn simpler(&self) -> Vec<Self> {
        let mut all: Vec<_> =
            (self.sort != ' ').then(|| Self::simplest(self.sort)).into_iter().collect();
        all.extend(self.children.iter().filter(|child| child.sort == self.sort).cloned());
        all.retain(|other| other.size() < self.size());
        for (index, child) in self.children.iter().enumerate() {
            all.extend(child.simpler().into_iter().map(|simpler| {
                let mut node = self.clone();
                node.children[index] = simpler;
                node
            }));
        }
        all
    }
}

fn sorts(rule: &str) -> impl Iterator<Item = char> {
    rule.split('§').skip(1).filter_map(|rest| rest.chars().next())
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pieces = self.rule.split('§');
        f.write_str(pieces.next().unwrap_or_default())?;
        pieces.zip(&self.children).try_for_each(|(rest, child)| write!(f, "{child}{}", &rest[1..]))
    }
}
