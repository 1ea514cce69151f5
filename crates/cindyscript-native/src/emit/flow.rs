//! Walks the steps in order, and emits the branches and loops between them.

use std::collections::BTreeMap;

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::builder::{Address, Emitter};
use super::merge::Plan;
use super::state::{Entry, State, Typed};
use crate::exit::BLAMELESS;
use crate::layout::VALUE;
use crate::program::{Op, Place, Test};
use crate::routine::DONE;

/// One pass over a program. A loop is emitted before it is known what its rounds leave behind, so
/// passes are repeated until the plan of each header holds.
pub(super) struct Pass<'a, 'p> {
    pub e: Emitter<'a>,
    pub plans: &'p mut BTreeMap<usize, Plan>,
    /// What the code was started with.
    pub values: Value,
    pub holds: bool,
    /// For each later step, the empty blocks that lead there.
    pub ahead: BTreeMap<usize, Vec<(Block, State)>>,
    /// For each header, its block, and the state before it and in it.
    pub loops: BTreeMap<usize, (Block, State, State)>,
}

impl Pass<'_, '_> {
    pub fn run(&mut self) {
        let request = self.e.request;
        let steps = &request.program.steps;
        let start = request.header.unwrap_or(0);
        let end = match (request.header, steps[start].op) {
            (Some(_), Op::Header { end }) => end,
            _ => steps.len(),
        };
        self.enter();
        let mut is_open = true;
        for (at, step) in steps.iter().enumerate().take(end).skip(start) {
            if self.ahead.contains_key(&at) {
                if is_open {
                    self.go_to(at);
                }
                self.gather(at);
            } else if !is_open {
                continue;
            }
            (self.e.at, self.e.blamed) = (at, at);
            is_open =
                (step.is_reached.get() || request.is_thorough) && self.step(step.op).is_some();
            if !is_open && self.is_unfinished() {
                self.e.leave();
            }
        }
        for (at, paths) in std::mem::take(&mut self.ahead) {
            for (block, state) in paths {
                self.e.b.switch_to_block(block);
                (self.e.state, self.e.at, self.e.blamed) = (state, at, BLAMELESS);
                self.e.leave();
            }
        }
    }

    /// Takes the values that the code starts with. If one does not fit, all stay where they are.
    fn enter(&mut self) {
        let e = &mut self.e;
        e.state.stack = e.request.stack.iter().copied().map(Entry::Stored).collect();
        e.take_snapshot();
        for (position, &seen) in e.request.stack.iter().enumerate() {
            let address = Address::At(self.values, position as i32 * VALUE);
            match e.read_scalar(address, seen) {
                Some(typed) => e.state.stack[position] = Entry::Typed(typed),
                None => {
                    let words = e.load_words(address);
                    e.store_words(words, Address::of(position));
                }
            }
        }
        e.commit();
    }

    /// `None` if the next step cannot be reached from this one.
    fn step(&mut self, op: Op) -> Option<()> {
        let (step, e) = (self.e.step(), &mut self.e);
        let is_plain = !step.has_opened.get() && !step.is_stubborn.get();
        match op {
            Op::Constant(words) => e.push_constant(words),
            Op::Character(address, unit) => {
                let [payload, unit] = [address, unit.into()].map(|word| e.integer(word));
                let character = e.character(payload, unit);
                e.state.stack.push(character);
            }
            Op::Load(_) if step.has_opened.get() => e.delegate(),
            Op::Load(Place::Cell(_)) if !is_plain => e.delegate(),
            Op::Load(place) => e.load_variable(place),
            Op::Copy(position) => {
                let copy = e.copy(position);
                e.state.stack.push(copy);
            }
            Op::Store(place) => e.store_variable(place),
            Op::Pop => e.pop(1),
            Op::Slide(count) => e.slide(count),
            Op::Apply(..) | Op::Update(..) | Op::StoreItem(..) if !is_plain => e.delegate(),
            Op::Apply(operation, arity) => {
                let quick = e.operate(operation, arity).or_else(|| e.call_kernel(arity));
                quick.unwrap_or_else(|| e.delegate());
            }
            Op::Update(operation, place, arity) => {
                let quick =
                    e.operate(operation, arity).or_else(|| e.update(operation, place, arity));
                quick.unwrap_or_else(|| e.delegate());
            }
            Op::StoreItem(place, indices) => {
                e.store_item(place, indices).unwrap_or_else(|| e.delegate());
            }
            Op::Call { entry, .. } => e.call_function(entry),
            Op::Assume { .. } => {}
            Op::Unless { test, end } => self.unless(test, end),
            Op::Branch { otherwise } => {
                let truth = e.truth(e.below(0));
                e.state.stack.pop();
                match e.constant(truth) {
                    Some(0) => return self.go_to(otherwise),
                    Some(_) => {}
                    None => self.branch(truth, otherwise),
                }
            }
            Op::Jump(target) if target > e.at => return self.go_to(target),
            Op::Jump(header) => return self.go_back(header),
            Op::Begin { source, .. } => e.begin(source),
            Op::Header { .. } => self.header(),
            Op::Next { base, end } => {
                let (count, done) = (e.counter(base + 2), e.counter(base + 3));
                let goes_on = e.b.ins().fcmp(FloatCC::LessThan, done, count);
                self.branch(goes_on, end);
                let one = self.e.float(1.0);
                self.e.state.stack[base + 3] =
                    Entry::Typed(Typed::real(self.e.b.ins().fadd(done, one)));
            }
            Op::Item { source, base } => e.item(source, base),
            Op::Return => return self.finish(),
        }
        Some(())
    }

    fn unless(&mut self, test: Test, end: usize) {
        let passes = self.e.passes(test);
        if self.e.constant(passes) == Some(1) {
            return;
        }
        if !self.e.step().has_opened.get() {
            self.e.guard(passes);
            return;
        }
        self.e.commit();
        let (passed, failed) = (self.e.b.create_block(), self.e.b.create_block());
        let state = self.e.state.clone();
        self.e.b.ins().brif(passes, passed, &[], failed, &[]);
        self.e.b.switch_to_block(failed);
        self.e.open(end);
        self.go_to(end);
        self.e.b.switch_to_block(passed);
        self.e.state = state;
    }

    fn branch(&mut self, truth: Value, otherwise: usize) {
        self.e.commit();
        let block = self.e.b.create_block();
        self.e.unless(truth, block);
        self.ahead.entry(otherwise).or_default().push((block, self.e.state.clone()));
    }

    fn go_to(&mut self, target: usize) -> Option<()> {
        self.e.commit();
        let block = self.e.b.create_block();
        self.e.jump(block, &[]);
        self.ahead.entry(target).or_default().push((block, self.e.state.clone()));
        None
    }

    /// Goes on where the paths to this step meet.
    fn gather(&mut self, at: usize) {
        let (e, mut paths) = (&mut self.e, self.ahead.remove(&at).unwrap_or_default());
        if paths.len() == 1 {
            let (block, state) = paths.remove(0);
            e.b.switch_to_block(block);
            e.state = state;
            return;
        }
        let (mut plan, first, block) = (Plan::default(), paths[0].1.clone(), e.b.create_block());
        // A value that differs on a late path must also fit the earlier ones.
        paths.iter().chain(&paths).for_each(|(_, state)| plan.admit(&first, state));
        plan.keep_twins(paths.iter().map(|(_, state)| state));
        let mut met = e.meeting(&plan, &first, block);
        met.facts.retain(|fact| paths.iter().all(|(_, state)| state.facts.contains(fact)));
        for (path, state) in paths {
            e.b.switch_to_block(path);
            e.state = state;
            e.conform(&plan, &first, block);
        }
        e.b.switch_to_block(block);
        e.state = met;
    }

    fn header(&mut self) {
        let e = &mut self.e;
        e.commit();
        let (plan, first, block) =
            (self.plans.entry(e.at).or_default(), e.state.clone(), e.b.create_block());
        plan.admit(&first, &first);
        plan.keep_twins([&first].into_iter());
        let met = e.meeting(plan, &first, block);
        e.conform(plan, &first, block);
        e.b.switch_to_block(block);
        e.state = met.clone();
        self.loops.insert(e.at, (block, first, met));
        let goes_on = e.goes_on();
        e.guard(goes_on);
    }

    fn go_back(&mut self, header: usize) -> Option<()> {
        let (e, (block, first, met)) = (&mut self.e, &self.loops[&header]);
        let plan = self.plans.get_mut(&header)?;
        let before = plan.clone();
        plan.admit(met, &e.state);
        plan.keep_twins([met, &e.state].into_iter());
        self.holds &= plan.is_like(&before);
        if self.holds {
            e.commit();
            e.conform(plan, first, *block);
        }
        None
    }

    fn finish(&mut self) -> Option<()> {
        let (e, result) = (&mut self.e, Address::At(self.values, 0));
        e.slide(e.below(0));
        e.commit();
        match e.state.stack[0].clone() {
            Entry::Typed(typed) => e.write(&typed, result),
            _ => {
                e.put_in_frame(0);
                let words = e.words(0);
                e.store_words(words, result);
            }
        }
        let status = e.integer(DONE as u64);
        e.b.ins().return_(&[status]);
        None
    }

    fn is_unfinished(&self) -> bool {
        let function = &self.e.b.func;
        let last = self.e.b.current_block().and_then(|block| function.layout.last_inst(block));
        last.is_none_or(|last| !function.dfg.insts[last].opcode().is_terminator())
    }
}
