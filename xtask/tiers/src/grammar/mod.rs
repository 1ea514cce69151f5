//! The rules that programs are made by.
//!
//! Each line of the files here has a sort and some of its rules, with ` | ` between them. In a rule,
//! `§x` stands for an expansion of the sort `x`. The first rule of a sort is what shrinking tries, and
//! one that is listed twice is twice as likely.

use std::collections::BTreeMap;
use std::sync::LazyLock;

const FILES: [&str; 5] = [
    include_str!("frame.txt"),
    include_str!("statements.txt"),
    include_str!("numbers.txt"),
    include_str!("vectors.txt"),
    include_str!("containers.txt"),
];

#[derive(Default)]
pub struct Rules {
    pub all: Vec<&'static str>,
    /// Those without holes.
    pub leaves: Vec<&'static str>,
}

static SORTS: LazyLock<BTreeMap<char, Rules>> = LazyLock::new(|| {
    let mut sorts = BTreeMap::<_, Rules>::new();
    for line in FILES.iter().flat_map(|file| file.lines()).filter(|line| !line.starts_with('#')) {
        let Some(sort) = line.chars().next() else { continue };
        let rules = sorts.entry(sort).or_default();
        for rule in line[2..].split(" | ") {
            rules.all.push(rule);
            rules.leaves.extend(holes(rule).next().is_none().then_some(rule));
        }
    }
    sorts
});

pub fn rules(sort: char) -> &'static Rules {
    &SORTS[&sort]
}

/// The sorts that a rule is filled with.
pub fn holes(rule: &str) -> impl Iterator<Item = char> {
    rule.split('§').skip(1).filter_map(|rest| rest.chars().next())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::node::Node;

    #[test]
    fn every_rule_makes_a_script() {
        let mut interpreter = cindyscript::Interpreter::new(());
        for (&sort, rules) in &*SORTS {
            for rule in &rules.all {
                let source = Node::plainest_of(sort, rule).to_string();
                assert!(interpreter.compile("rule", &source).is_ok(), "`{rule}` gives `{source}`");
            }
        }
    }
}
