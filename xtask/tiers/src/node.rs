//! A piece of a program as the rules that it was made by, so that it can be shrunk.

use std::fmt;

use fastrand::Rng;

use crate::grammar::{holes, rules};

#[derive(Clone)]
pub struct Node {
    sort: char,
    rule: &'static str,
    children: Vec<Node>,
}

/// These only pass a choice on, or hold statements, so they cost no depth.
const FREE_SORTS: &str = "LSACGHPRTaceijo";

impl Node {
    /// Its operands nest at most `depth` deep, wherever their sort has a leaf.
    pub fn random(sort: char, depth: u32, random: &mut Rng) -> Self {
        let (rules, is_free) = (rules(sort), FREE_SORTS.contains(sort));
        let is_last = depth == 0 && !is_free && !rules.leaves.is_empty();
        let choices = if is_last { &rules.leaves } else { &rules.all };
        let rule = choices[random.usize(..choices.len())];
        Self::filled(sort, rule, depth.saturating_sub(u32::from(!is_free)), random)
    }

    pub fn filled(sort: char, rule: &'static str, depth: u32, random: &mut Rng) -> Self {
        let children = holes(rule).map(|hole| Self::random(hole, depth, random)).collect();
        Self { sort, rule, children }
    }

    pub fn plainest_of(sort: char, rule: &'static str) -> Self {
        Self { sort, rule, children: holes(rule).map(Self::plainest).collect() }
    }

    fn plainest(sort: char) -> Self {
        Self::plainest_of(sort, rules(sort).all[0])
    }

    /// The name that it defines, if it is a definition.
    pub fn first_word(&self) -> &'static str {
        self.rule.split([' ', '(']).next().unwrap_or_default()
    }

    fn size(&self) -> usize {
        1 + self.children.iter().map(Self::size).sum::<usize>()
    }

    /// The nodes that have one of its descendants made smaller.
    pub fn simpler(&self) -> Vec<Self> {
        let mut all = Vec::new();
        for (index, child) in self.children.iter().enumerate() {
            let inner = child.children.iter().filter(|inner| inner.sort == child.sort).cloned();
            let replacements = inner.chain([Self::plainest(child.sort)]);
            let replacements = replacements.filter(|other| other.size() < child.size());
            for simpler in replacements.chain(child.simpler()) {
                all.push_mut(self.clone()).children[index] = simpler;
            }
        }
        all
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pieces = self.rule.split('§');
        f.write_str(pieces.next().unwrap_or_default())?;
        pieces.zip(&self.children).try_for_each(|(rest, child)| write!(f, "{child}{}", &rest[1..]))
    }
}
