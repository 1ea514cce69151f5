//! Frees values that hold each other, and that nothing else holds.
//!
//! Only a change to something shared can close a cycle, so whatever gets one becomes a suspect. A
//! collection counts the references among all that the suspects reach. What has more references than
//! those is held from outside, and lives with all that it reaches. The rest is emptied. This is trial
//! deletion, as in CPython. It needs no list of roots, and so may run at any moment.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::Value;

/// Something counted that may hold other such things.
pub(crate) trait Holder {
    /// Shows each reference that it owns, at most once. What it leaves out stays alive.
    fn show(&self, visit: &mut Visit);

    /// Drops its references, if it is of a kind that can change.
    fn let_go(&self) {}
}

/// Whatever may be part of a cycle.
#[derive(Default)]
pub(crate) struct Suspects {
    all: Vec<Weak<dyn Holder>>,
    /// Grows with each new suspect and each script, and pays for the next collection.
    credit: usize,
    /// How many living values the last collection looked at, as the next one will again.
    cost: usize,
}

/// The graph of references, while it is explored.
#[derive(Default)]
pub(crate) struct Visit {
    nodes: Vec<Node>,
    known: FxHashMap<*const (), usize>,
    edges: Vec<usize>,
    values_seen: usize,
}

struct Node {
    holder: Rc<dyn Holder>,
    references_within: usize,
    edges: Range<usize>,
    cost: usize,
}

/// No collection is worth starting for less.
const LEAST_CREDIT: usize = 256;

impl Suspects {
    /// Notes that `value` is about to be stored in `owner`, a dictionary or an element.
    #[inline(always)]
    pub(crate) fn note(&mut self, owner: &Value, value: &Value) {
        if value.is_object() {
            self.note_object(owner, value);
        }
    }

    /// The caller must not add one thing twice.
    pub(super) fn add(&mut self, suspect: Rc<dyn Holder>) {
        self.all.push(Rc::downgrade(&suspect));
        self.earn(1);
    }

    /// An applet's frame may leave few cycles behind, but large ones.
    pub(crate) fn end_script(&mut self) {
        if self.credit > 0 {
            self.earn(LEAST_CREDIT);
        }
    }

    pub(crate) fn collect(&mut self) {
        let mut graph = Visit::default();
        self.all.iter().filter_map(Weak::upgrade).for_each(|suspect| _ = graph.node(suspect));
        graph.explore();
        (self.credit, self.cost) = (0, 0);
        for (node, lives) in graph.nodes.iter().zip(graph.living()) {
            if lives { self.cost += node.cost } else { node.holder.let_go() }
        }
        drop(graph);
        self.all.retain(|suspect| suspect.strong_count() > 0);
    }

    #[inline(never)]
    fn note_object(&mut self, owner: &Value, value: &Value) {
        // Only this list refers to an object weakly.
        if value.may_hold_others()
            && let Some(owner) = owner.counted().filter(|owner| Rc::weak_count(owner) == 0)
        {
            self.add(owner);
        }
    }

    fn earn(&mut self, credit: usize) {
        self.credit += credit;
        if self.credit >= self.cost.max(LEAST_CREDIT) {
            self.collect();
        }
    }
}

impl Visit {
    pub(super) fn value(&mut self, value: &Value) {
        self.values_seen += 1;
        if value.may_hold_others()
            && let Some(object) = value.counted()
        {
            self.holder(object);
        }
    }

    pub(super) fn holder(&mut self, holder: Rc<dyn Holder>) {
        let index = self.node(holder);
        self.nodes[index].references_within += 1;
        self.edges.push(index);
    }

    fn node(&mut self, holder: Rc<dyn Holder>) -> usize {
        *self.known.entry(Rc::as_ptr(&holder).cast()).or_insert_with(|| {
            self.nodes.push(Node { holder, references_within: 0, edges: 0..0, cost: 0 });
            self.nodes.len() - 1
        })
    }

    fn explore(&mut self) {
        let mut next = 0;
        while let Some(node) = self.nodes.get(next) {
            let first_edge = self.edges.len();
            self.values_seen = 0;
            Rc::clone(&node.holder).show(self);
            self.nodes[next].edges = first_edge..self.edges.len();
            self.nodes[next].cost = 1 + self.values_seen;
            next += 1;
        }
    }

    /// For each node, whether something outside the graph reaches it.
    fn living(&self) -> Vec<bool> {
        // The graph itself has one reference to each.
        let is_held = |node: &Node| Rc::strong_count(&node.holder) > node.references_within + 1;
        let mut lives: Vec<_> = self.nodes.iter().map(is_held).collect();
        let mut pending: Vec<_> = (0..lives.len()).filter(|&index| lives[index]).collect();
        while let Some(index) = pending.pop() {
            for &held in &self.edges[self.nodes[index].edges.clone()] {
                if !std::mem::replace(&mut lives[held], true) {
                    pending.push(held);
                }
            }
        }
        lives
    }
}

impl<T: Holder + Default> Holder for RefCell<T> {
    fn show(&self, visit: &mut Visit) {
        self.try_borrow().iter().for_each(|inner| inner.show(visit));
    }

    fn let_go(&self) {
        self.take();
    }
}
