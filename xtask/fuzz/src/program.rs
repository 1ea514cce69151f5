//! A generated program, and the smaller ones near it.

use std::collections::BTreeSet;

use serde_json::Value;

#[derive(Clone, Default)]
pub struct Program {
    pub construction: Vec<Value>,
    pub statements: Vec<Node>,
    /// If it has any, it runs as an applet.
    pub events: Vec<String>,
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

    /// The same program after one more statement.
    pub fn after(mut self, statement: &str) -> Self {
        self.statements.insert(0, Node::leaf('x', statement));
        self
    }

    /// A copy in which `change` has had each node, after its children and with its place in [`Self::nodes`].
    pub fn changed(&self, mut change: impl FnMut(usize, &mut Node)) -> Self {
        fn visit(node: &mut Node, next: &mut usize, change: &mut impl FnMut(usize, &mut Node)) {
            node.children.iter_mut().for_each(|child| visit(child, next, change));
            change(*next, node);
            *next += 1;
        }
        let (mut program, mut next) = (self.clone(), 0);
        program.statements.iter_mut().for_each(|node| visit(node, &mut next, &mut change));
        program
    }

    /// Every node, after its children, and with their places in this list.
    pub fn nodes(&self) -> Vec<(&Node, Vec<usize>)> {
        fn visit<'a>(node: &'a Node, all: &mut Vec<(&'a Node, Vec<usize>)>) -> usize {
            let children = node.children.iter().map(|child| visit(child, all)).collect();
            all.push((node, children));
            all.len() - 1
        }
        let mut all = Vec::new();
        self.statements.iter().for_each(|node| _ = visit(node, &mut all));
        all
    }

    /// What is left without the literals. Findings with one outline count as the same.
    pub fn outline(&self) -> String {
        let verbs = self.events.iter().map(|event| event.chars().take(4).collect());
        let types = self.construction.last().map(|element| element["type"].to_string());
        self.statements.iter().map(Node::outline).chain(types).chain(verbs).collect()
    }

    pub fn as_example(&self) -> String {
        let construction = Value::from(self.construction.clone());
        let events: String = self.events.iter().map(|event| format!("    E {event}\n")).collect();
        format!("    G {construction}\n    > {}\n{events}", self.source())
    }

    /// Leaves out the elements that neither the script nor `X` needs. Each costs CindyJS much time.
    pub fn pruned(mut self) -> Self {
        let is_spare = |program: &Self, index: &usize| program.construction[*index]["name"] != "X";
        while let Some(index) = self.unused_elements().into_iter().rfind(|at| is_spare(&self, at)) {
            self.construction.remove(index);
        }
        self
    }

    fn unused_elements(&self) -> Vec<usize> {
        let source = format!("{} {}", self.source(), self.events.join(" "));
        let inputs = self.construction.iter().filter_map(|element| element["args"].as_array());
        let inputs = inputs.flatten().filter_map(Value::as_str);
        let used: BTreeSet<_> =
            source.split(|c: char| !c.is_alphanumeric()).chain(inputs).collect();
        let is_used =
            |element: &Value| element["name"].as_str().is_some_and(|name| used.contains(name));
        (0..self.construction.len()).filter(|&index| !is_used(&self.construction[index])).collect()
    }

    pub fn simplifications(&self) -> Vec<Self> {
        let mut found = Vec::new();
        let mut vary = |change: &dyn Fn(&mut Self)| change(found.push_mut(self.clone()));
        for index in 0..self.statements.len() {
            vary(&|program| _ = program.statements.remove(index));
        }
        for index in (0..self.events.len()).filter(|_| self.events.len() > 1) {
            vary(&|program| _ = program.events.remove(index));
        }
        for index in self.unused_elements() {
            vary(&|program| _ = program.construction.remove(index));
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

    pub fn new(template: &str, children: impl Into<Vec<Self>>) -> Self {
        Self { sort: 'A', template: template.to_owned(), children: children.into() }
    }

    /// The function that it calls, or else the whole template.
    pub fn head(&self) -> &str {
        let name = self.template.split_once('(').map(|(name, _)| name);
        name.filter(|name| !name.is_empty()).unwrap_or(&self.template)
    }

    /// Holes with a small letter are for names and modifiers, which are no values.
    pub fn is_value(&self) -> bool {
        self.sort.is_uppercase()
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

    fn descendants(&self) -> Box<dyn Iterator<Item = &Self> + '_> {
        let values = self.children.iter().filter(|child| child.is_value());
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
