//! The state that compiled code runs on.

mod calls;
mod extensions;
mod function;
mod heat;
mod scope;
mod variable;

use std::mem::offset_of;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::calls::Calls;
pub(crate) use self::calls::{CallId, MAX_INLINED_CALLS};
use self::extensions::Extensions;
pub(crate) use self::function::{Code, Function, FunctionSlot};
pub(crate) use self::heat::Heat;
pub use self::heat::Jit;
use self::heat::Tiering;
use self::scope::Shadowed;
pub(crate) use self::variable::Variable;
use crate::diagnostic::{Diagnostic, Site};
use crate::elements::Elements;
use crate::host::Host;
use crate::limits::{MAX_CALL_DEPTH, Watch};
use crate::value::{Deferred, Key, Object, Printer, Quotes, Suspects, Text, Value};

pub(crate) struct Vm {
    pub(crate) watch: Watch,
    pub(crate) host: Box<dyn Host>,
    pub(crate) elements: Elements,
    pub(crate) extensions: Extensions,
    /// The name and arity of each builtin. `None` stands for any arity.
    pub(crate) builtin_names: Vec<(&'static str, Option<usize>)>,
    /// What `self()` returns.
    pub(crate) owner: Value,
    pub(crate) suspects: Suspects,
    /// Whether `regional` ends with the body of a loop or a branch. The compiler reads this.
    pub(crate) has_block_scope: bool,
    pub(crate) calls: Calls,
    pub(crate) tiering: Tiering,
    /// Runs the body of a hot function.
    pub(crate) run_hot: fn(&mut Self, &Rc<Function>) -> Value,
    /// How many calls are under way.
    depth: u32,
    /// The values that `regional` and modifiers hide until their function ends.
    shadowed: Vec<Shadowed>,
    variables: FxHashMap<Box<str>, Rc<Variable>>,
    functions: FxHashMap<Box<str>, Vec<Rc<FunctionSlot>>>,
    /// One string for each field name, so that comparing two of them compares addresses.
    keys: FxHashMap<Box<str>, Key>,
    /// The strings of one Latin-1 character, made when first needed.
    characters: Vec<Value>,
}

impl Vm {
    /// Where machine code finds the depth, the table of calls, and how far it may fill that.
    pub(crate) const CALL_FIELDS: [usize; 3] =
        [offset_of!(Self, depth), offset_of!(Self, calls.table), offset_of!(Self, calls.room)];

    pub(crate) fn new(host: Box<dyn Host>) -> Self {
        Self {
            watch: Watch::default(),
            host,
            elements: Elements::default(),
            extensions: Extensions::default(),
            builtin_names: Vec::new(),
            owner: Value::UNDEFINED,
            suspects: Suspects::default(),
            has_block_scope: false,
            calls: Calls::default(),
            tiering: Tiering::new(),
            run_hot: |vm, function| (function.body)(vm),
            depth: 0,
            shadowed: Vec::new(),
            variables: FxHashMap::default(),
            functions: FxHashMap::default(),
            keys: FxHashMap::default(),
            characters: Vec::new(),
        }
    }

    /// Lowering goes by the current rule, so it ends if code was compiled under the other.
    pub(crate) fn set_block_scope(&mut self, has_block_scope: bool) {
        if self.has_block_scope != has_block_scope && self.functions.contains_key("regional") {
            self.tiering.set_mode(Jit::Off);
        }
        self.has_block_scope = has_block_scope;
    }

    pub(crate) fn has_room_to_inline(&self) -> bool {
        self.depth + MAX_INLINED_CALLS < MAX_CALL_DEPTH
    }

    /// The one variable of this name.
    pub(crate) fn variable(&mut self, name: &str) -> Rc<Variable> {
        if let Some(known) = self.variables.get(name) {
            return Rc::clone(known);
        }
        Rc::clone(self.variables.entry(name.into()).or_insert(Rc::new(Variable::new(name))))
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = &Rc<Variable>> {
        self.variables.values()
    }

    /// The one slot for the function of this lower-case name and arity.
    pub(crate) fn function(&mut self, name: &str, arity: usize) -> Rc<FunctionSlot> {
        let mut known = self.functions.get(name).into_iter().flatten();
        if let Some(slot) = known.find(|slot| slot.arity == arity) {
            return Rc::clone(slot);
        }
        let slot = Rc::new(FunctionSlot::new(name, arity));
        self.functions.entry(name.into()).or_default().push(Rc::clone(&slot));
        slot
    }

    /// The name and arity of each function that a script or the host has defined.
    pub(crate) fn defined_functions(&self) -> impl Iterator<Item = (&str, usize)> + Clone {
        let slots = self.functions.values().flatten();
        slots.filter(|slot| slot.is_defined()).map(|slot| (&*slot.name, slot.arity))
    }

    /// The name and arity of each function that a script can call.
    pub(crate) fn function_names(&self) -> impl Iterator<Item = (&str, Option<usize>)> + Clone {
        let defined = self.defined_functions().map(|(name, arity)| (name, Some(arity)));
        defined.chain(self.builtin_names.iter().copied())
    }

    pub(crate) fn key(&mut self, name: &str) -> Key {
        self.keys.entry(name.into()).or_insert_with(|| Text::from(name).into()).clone()
    }

    /// The string of one UTF-16 unit.
    #[inline(always)]
    pub(crate) fn character(&mut self, unit: u16) -> Value {
        self.known_character(unit).unwrap_or_else(|| self.new_character(unit))
    }

    #[inline(always)]
    pub(crate) fn known_character(&self, unit: u16) -> Option<Value> {
        self.characters.get(usize::from(unit)).cloned()
    }

    /// The address of the first 256, which stay where they are.
    pub(crate) fn character_table(&mut self) -> usize {
        self.character(0);
        self.characters.as_ptr().expose_provenance()
    }

    #[inline(never)]
    fn new_character(&mut self, unit: u16) -> Value {
        let single = |unit: u16| Value::from(Text::from(&[unit][..]));
        if self.characters.is_empty() {
            self.characters = (0..256).map(single).collect();
        }
        single(unit)
    }

    #[cold]
    pub(crate) fn warn(&mut self, site: &Site, message: &str) {
        self.report(site.diagnostic(message));
    }

    /// Gives the host a warning, with the calls that led to it.
    #[cold]
    pub(crate) fn report(&mut self, warning: Diagnostic) {
        let warning = warning.with_calls(self.call_chain());
        self.host.warn(&warning);
    }

    pub(crate) fn call_chain(&self) -> Vec<Diagnostic> {
        self.calls.chain(self.depth)
    }

    /// A value as arithmetic sees it: a point becomes its coordinates, and a measurement its number.
    #[inline(always)]
    pub(crate) fn plain(&self, value: Value) -> Value {
        self.elements.plain(value)
    }

    /// A value as `print` shows it.
    pub(crate) fn text_of(&self, value: &Value) -> Text {
        value.printed(&self.watch, Quotes::None)
    }

    /// Appends a value as `print` shows it.
    #[inline]
    pub(crate) fn append_text(&self, out: &mut Text, value: &Value) {
        match (value.as_text(), value.as_integer()) {
            (Some(text), _) => out.push(text),
            (_, Some(integer)) => out.push_integer(integer),
            _ => Printer::new(&self.watch, out, Quotes::None).value(value),
        }
    }

    /// Any value is a dictionary key, as the text that it prints as.
    #[inline]
    pub(crate) fn key_of(&self, value: &Value) -> Key {
        Key::of(value).unwrap_or_else(|| Key::new(|text| self.append_text(text, value)))
    }

    /// Evaluates a value that was stored with `:=`, and passes any other through.
    #[inline]
    pub(crate) fn force(&mut self, value: Value) -> Value {
        match value.object() {
            Some(Object::Deferred(deferred)) => self.run_deferred(deferred),
            _ => value,
        }
    }

    /// Like [`Self::force`], for a value that was found in `owner`.
    #[inline(always)]
    pub(crate) fn force_in(&mut self, owner: &Value, value: Value) -> Value {
        if value.is_deferred() { self.with_owner(owner.clone(), value) } else { value }
    }

    /// Runs one level of a recursion that a script can make deep.
    #[inline(always)]
    pub(crate) fn descend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.watch.check();
        if self.watch.has_stack() { work(self) } else { self.on_more_stack(work) }
    }

    #[cold]
    #[inline(never)]
    fn on_more_stack<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.watch.stack().extend(|extended| {
            let before = self.watch.replace_stack(extended);
            let result = work(self);
            self.watch.replace_stack(before);
            result
        })
    }

    fn run_deferred(&mut self, deferred: &Deferred) -> Value {
        deferred.code.downcast_ref::<Code>().map(|code| self.in_frame(code)).into()
    }

    fn with_owner(&mut self, owner: Value, deferred: Value) -> Value {
        let outer = std::mem::replace(&mut self.owner, owner);
        self.finally(|vm| vm.force(deferred), |vm| vm.owner = outer)
    }
}

/// Compiled code points at the variables and functions that hold it, so those cycles are cut here.
impl Drop for Vm {
    fn drop(&mut self) {
        self.variables.values().for_each(|variable| variable.forget());
        self.functions.values().flatten().for_each(|slot| slot.define(None));
        (self.elements, self.extensions) = Default::default();
        self.shadowed.clear();
        self.suspects.collect();
    }
}
