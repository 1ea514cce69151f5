//! Copies a pure expression, with all that it needs, to a machine on another thread.

use std::collections::BTreeMap;
use std::rc::Rc;

use cindyscript_math::Complex;
use cindyscript_syntax::ExprId;

use super::purity::footprint;
use crate::compile::{Compiler, Registry, Use};
use crate::diagnostic::{Script, Site};
use crate::host::Host;
use crate::value::{List, Text, Usage, Value};
use crate::vm::{Function, Jit, Variable, Vm};

/// It shares nothing with the machine that it was taken from.
pub(crate) struct Replica {
    scripts: Vec<String>,
    expression: Place,
    /// The name, the parameters and the body of each.
    functions: Vec<(Box<str>, Vec<Box<str>>, Place)>,
    inputs: Vec<(Box<str>, Data)>,
    /// The variables that the expression may assign to. It never reads what they held before.
    pub(crate) outputs: Vec<Box<str>>,
    registry: Registry,
    run_hot: fn(&mut Vm, &Rc<Function>) -> Value,
    jit: Jit,
    has_block_scope: bool,
}

/// An expression in one of the scripts.
type Place = (usize, ExprId);

enum Data {
    Undefined,
    Boolean(bool),
    Number(Complex),
    Angle(Complex),
    Text(Vec<u16>),
    List(Vec<Self>, Option<Usage>),
}

/// Copying more values than this could take longer than it saves.
const MAX_VALUES: usize = 200_000;
const MAX_NESTING: usize = 16;

impl Replica {
    /// `None` unless the expression is pure, and reads only numbers, Booleans, strings and lists of them.
    pub(crate) fn new(vm: &mut Vm, site: &Site, bound: &[Rc<Variable>]) -> Option<Self> {
        let found = footprint(vm, site, bound)?;
        let (mut scripts, mut known, mut room) = (Vec::new(), BTreeMap::new(), MAX_VALUES);
        let mut place = |site: &Site| {
            let add = || {
                scripts.push(site.script.text().to_owned());
                scripts.len() - 1
            };
            (*known.entry(Rc::as_ptr(&site.script)).or_insert_with(add), site.id)
        };
        let names = |variables: &[Rc<Variable>]| {
            variables.iter().map(|variable| variable.name.clone()).collect()
        };
        let expression = place(site);
        let functions = found.functions.iter().map(|(slot, function)| {
            Some((slot.name.clone(), names(&function.parameters), place(function.source.as_ref()?)))
        });
        let functions = functions.collect::<Option<_>>()?;
        let inputs = found
            .inputs
            .iter()
            .map(|input| Some((input.name.clone(), Data::of(&input.value.get(), 0, &mut room)?)));
        Some(Self {
            inputs: inputs.collect::<Option<_>>()?,
            outputs: names(&found.outputs),
            registry: vm.extensions.get_mut::<Registry>().clone(),
            run_hot: vm.run_hot,
            jit: vm.tiering.mode(),
            has_block_scope: vm.has_block_scope,
            scripts,
            expression,
            functions,
        })
    }

    /// A new machine, and where the expression stands in it.
    pub(crate) fn build(&self, host: Box<dyn Host>) -> Option<(Vm, Site)> {
        let mut vm = Vm::new(host);
        *vm.extensions.get_mut() = self.registry.clone();
        (vm.run_hot, vm.has_block_scope) = (self.run_hot, self.has_block_scope);
        vm.tiering.set_mode(self.jit);
        let scripts: Vec<_> =
            self.scripts.iter().map(|text| Script::parse("", text).ok()).collect::<Option<_>>()?;
        self.inputs.iter().for_each(|(name, data)| vm.variable(name).set(data.to_value()));
        for (name, parameters, (script, id)) in &self.functions {
            let parameters: Box<[_]> = parameters.iter().map(|name| vm.variable(name)).collect();
            let body = Compiler::new(&mut vm, &scripts[*script]).code(*id, Use::Value);
            let slot = vm.function(name, parameters.len());
            slot.define(Some(Function::new(parameters, body, Some(scripts[*script].site(*id)))));
        }
        Some((vm, scripts[self.expression.0].site(self.expression.1)))
    }
}

impl Data {
    fn of(value: &Value, depth: usize, room: &mut usize) -> Option<Self> {
        *room = room.checked_sub(1 + value.as_text().map_or(0, |text| text.len() / 8))?;
        if let Some(list) = value.as_list().filter(|list| list.is_plain() && depth < MAX_NESTING) {
            let items = list.iter().map(|item| Self::of(item, depth + 1, room));
            return Some(Self::List(items.collect::<Option<_>>()?, list.usage));
        }
        (value.as_plain_number().map(Self::Number))
            .or_else(|| value.as_angle().map(Self::Angle))
            .or_else(|| value.as_bool().map(Self::Boolean))
            .or_else(|| value.as_text().map(|text| Self::Text(text.to_vec())))
            .or_else(|| value.is_undefined().then_some(Self::Undefined))
    }

    fn to_value(&self) -> Value {
        match self {
            Self::Undefined => Value::UNDEFINED,
            Self::Boolean(truth) => (*truth).into(),
            Self::Number(z) => (*z).into(),
            Self::Angle(z) => Value::angle(*z),
            Self::Text(units) => Text::from(&units[..]).into(),
            Self::List(items, usage) => {
                let mut list = List::new(items.iter().map(Self::to_value).collect());
                list.usage = *usage;
                list.into()
            }
        }
    }
}
