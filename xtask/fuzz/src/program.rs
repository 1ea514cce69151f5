//! A generated program, and the smaller ones near it.

use serde_json::Value;

/// Marks a line of output that shows the value of a part of the program.
pub const PROBE: &str = "probe ";

#[derive(Clone)]
pub struct Program {
    pub construction: Vec<Value>,
    pub statements: Vec<Node>,
}

/// A template whose holes, `$` and a letter, are filled by the children in order.
#[derive(Clone)]
pub struct Node {
    /// The letter of the hole that it fills.
    pub sort: char,
    pub template: String,
    pub children: Vec<Node>,
}

impl Program {
    pub fn source(&self) -> String {
        self.statements.iter().map(Node::source).collect::<Vec<_>>().join("; ")
    }

    /// The same program, in which each value is printed as soon as it is computed.
    pub fn with_probes(&self) -> Self {
        let probe = format!("probe(probed) := (println(\"{PROBE}\" + [probed]); probed)");
        let statements = std::iter::once(Node::leaf('X', &probe))
            .chain(self.statements.iter().map(Node::probed));
        Self { construction: self.construction.clone(), statements: statements.collect() }
    }

    /// What is left without the literals. Findings with one outline count as the same.
    pub fn outline(&self) -> String {
        let types = self.construction.last().map(|element| element["type"].to_string());
        self.statements.iter().map(Node::outline).chain(types).collect()
    }

    pub fn as_example(&self) -> String {
        format!("    G {}\n    > {}\n", Value::from(self.construction.clone()), self.source())
    }

    pub fn simplifications(&self) -> Vec<Self> {
        let mut found = Vec::new();
        let mut vary = |change: &dyn Fn(&mut Self)| change(found.push_mut(self.clone()));
        for index in 0..self.statements.len() {
            vary(&|program| _ = program.statements.remove(index));
        }
        let source = self.source();
        for (index, element) in self.construction.iter().enumerate() {
            let name = &element["name"];
            let is_input =
                |other: &Value| other["args"].as_array().is_some_and(|args| args.contains(name));
            let is_named = source.split(|c: char| !c.is_alphanumeric()).any(|word| name == word);
            if !is_named && !self.construction.iter().any(is_input) {
                vary(&|program| _ = program.construction.remove(index));
            }
        }
        for (index, statement) in self.statements.iter().enumerate() {
            for simpler in statement.descendants().cloned().chain(statement.simplifications()) {
                vary(&|program| program.statements[index] = simpler.clone());
            }
        }
        found
    }
}

impl Node {
    pub fn leaf(sort: char, text: &str) -> Self {
        Self { sort, template: text.to_owned(), children: Vec::new() }
    }

    fn source(&self) -> String {
        let mut parts = self.template.split('$');
        let head = parts.next().unwrap_or_default().to_owned();
        parts
            .zip(&self.children)
            .fold(head, |text, (part, child)| text + &child.source() + &part[1..])
    }

    fn outline(&self) -> String {
        let own = if self.children.is_empty() { "" } else { &self.template };
        self.children.iter().fold(own.to_owned(), |text, child| text + &child.outline())
    }

    fn probed(&self) -> Self {
        let inner =
            Self { children: self.children.iter().map(Self::probed).collect(), ..self.clone() };
        // Holes with a small letter are for names and modifiers, which are no values.
        if self.children.is_empty() || self.sort.is_lowercase() {
            return inner;
        }
        Self { sort: self.sort, template: "probe($A)".into(), children: vec![inner] }
    }

    fn descendants(&self) -> Box<dyn Iterator<Item = &Self> + '_> {
        let values = self.children.iter().filter(|child| child.sort.is_uppercase());
        Box::new(values.flat_map(|child| std::iter::once(child).chain(child.descendants())))
    }

    fn simplifications(&self) -> Vec<Self> {
        let fitting = self.descendants().filter(|part| part.sort == self.sort || self.sort == 'A');
        let plainest = crate::grammar::plainest(self.sort).filter(|_| !self.children.is_empty());
        let mut found: Vec<_> = plainest.into_iter().chain(fitting.cloned()).collect();
        for (index, child) in self.children.iter().enumerate() {
            for simpler in child.simplifications() {
                found.push_mut(self.clone()).children[index] = simpler;
            }
        }
        found
    }
}
