//! The left side of an assignment.

use std::rc::Rc;

use cindyscript_syntax::{Expr, ExprId, Operator};
use smallvec::SmallVec;

use super::unknown::index_help;
use super::{Compiler, Eval, Operand};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits;
use crate::ops::access::{self, quick_offset};
use crate::ops::store::{self, Selector};
use crate::value::{FieldName, Value};
use crate::vm::{Variable, Vm};

pub(super) trait Assign: 'static {
    fn assign(&self, vm: &mut Vm, value: Value);

    /// Lets go of `held` if that is what it holds, because it is about to be assigned to. This only
    /// saves a copy, so a place that would have to run code to find its value does nothing.
    fn vacate(&self, held: &Value);
}

pub(crate) enum Place {
    Variable(Rc<Variable>),
    Field(Field),
    Path(Path),
    /// `[a, b] = …`
    List(Parts),
    Invalid(Box<Diagnostic>),
}

/// `object.name`
pub(crate) struct Field {
    object: Operand,
    name: FieldName,
}

/// `root_index:key…`, which changes the value of `root` and stores it back.
pub(crate) struct Path {
    root: Root,
    steps: Vec<(Selector, Operand)>,
    site: Site,
}

enum Root {
    Variable(Rc<Variable>, Operand),
    Field(Field),
    /// Enough for a dictionary, which changes in place. Anything else has nowhere to go.
    Temporary(Operand, &'static str),
}

pub(crate) struct Parts(Vec<Place>, Site);

impl Compiler<'_> {
    pub(crate) fn place(&mut self, id: ExprId) -> Place {
        match &self.tree()[id] {
            Expr::Variable(name) => Place::Variable(self.vm.variable(name)),
            Expr::Field(object, name) => Place::Field(self.field(*object, name)),
            Expr::Binary(Operator::Take | Operator::Key, ..) => Place::Path(self.path(id)),
            Expr::List(items) if !items.is_empty() => {
                let parts =
                    items.iter().map(|&item| limits::with_stack(|| self.place(item))).collect();
                Place::List(Parts(parts, self.site(id)))
            }
            other => {
                let site = self.site(id);
                let warning = site.diagnostic(refusal(other)).with_help(index_help(&site));
                Place::Invalid(Box::new(warning))
            }
        }
    }

    fn field(&mut self, object: ExprId, name: &str) -> Field {
        Field { object: self.operand(object), name: self.field_name(name) }
    }

    fn path(&mut self, id: ExprId) -> Path {
        let (mut root, mut steps) = (id, Vec::new());
        while let Expr::Binary(operator @ (Operator::Take | Operator::Key), inner, key) =
            self.tree()[root]
        {
            let selector = if operator == Operator::Take { Selector::Index } else { Selector::Key };
            steps.push((selector, self.operand(key)));
            root = inner;
        }
        steps.reverse();
        let root = match &self.tree()[root] {
            Expr::Variable(name) => Root::Variable(self.vm.variable(name), self.operand(root)),
            Expr::Field(object, name) => Root::Field(self.field(*object, name)),
            other => Root::Temporary(self.operand(root), refusal(other)),
        };
        Path { root, steps, site: self.site(id) }
    }
}

fn refusal(target: &Expr) -> &'static str {
    match target {
        Expr::Unary(..) | Expr::Binary(..) | Expr::Sequence(_) => {
            "Can't use infix expression as lvalue"
        }
        _ => "Left hand side of assignment is not a recognized lvalue",
    }
}

impl Assign for Place {
    fn assign(&self, vm: &mut Vm, value: Value) {
        match self {
            Self::Variable(variable) => variable.assign(vm, value),
            Self::Field(field) => field.assign(vm, value),
            Self::Path(path) => path.assign(vm, value),
            Self::Invalid(warning) => vm.report(Diagnostic::clone(warning)),
            Self::List(Parts(places, site)) => {
                match value.items() {
                    Some(items) => {
                        // As in CindyJS, `___` leaves its place as it is.
                        places.iter().zip(items).filter(|(_, item)| !item.is_undefined()).for_each(
                            |(place, item)| vm.descend(|vm| place.assign(vm, item.clone())),
                        );
                    }
                    None => vm.warn(site, "Expected list in rhs of assignment"),
                }
            }
        }
    }

    #[inline]
    fn vacate(&self, held: &Value) {
        match self {
            Self::Variable(variable) => variable.vacate(held),
            Self::Field(field) => field.vacate(held),
            Self::Path(path) => path.vacate(held),
            Self::List(_) | Self::Invalid(..) => {}
        }
    }
}

impl Assign for Rc<Variable> {
    #[inline(always)]
    fn assign(&self, _: &mut Vm, value: Value) {
        value.unmark();
        self.set(value);
    }

    #[inline]
    fn vacate(&self, held: &Value) {
        let mut value = self.value.replace(Value::UNDEFINED);
        store::vacate(&mut value, held);
        self.set(value);
    }
}

impl Assign for Field {
    #[inline(always)]
    fn assign(&self, vm: &mut Vm, value: Value) {
        let object = self.object.eval(vm);
        store::field(vm, &object, &self.name, value);
    }

    fn vacate(&self, held: &Value) {
        if let Some(object) = self.object.peek() {
            store::vacate_field(&object, &self.name, held);
        }
    }
}

impl Assign for Path {
    #[inline]
    fn assign(&self, vm: &mut Vm, value: Value) {
        if let (Root::Variable(variable, reader), [(Selector::Index, index)]) =
            (&self.root, &self.steps[..])
        {
            let (list, index) = (reader.eval(vm), index.eval(vm));
            return self.assign_item(vm, variable, list, index, value);
        }
        self.assign_anywhere(vm, value);
    }

    fn vacate(&self, held: &Value) {
        let (Root::Variable(variable, _), [(Selector::Index, index)]) =
            (&self.root, &self.steps[..])
        else {
            return;
        };
        let Some(index) = index.peek() else { return };
        let mut container = variable.value.replace(Value::UNDEFINED);
        store::vacate_item(&mut container, &index, held);
        variable.set(container);
    }
}

impl Path {
    /// Assigns to `variable_index_…`, all of whose parts are evaluated.
    pub(crate) fn assign_evaluated(
        &self,
        vm: &mut Vm,
        root: Value,
        indices: &[Value],
        value: Value,
    ) {
        if let (Root::Variable(variable, _), [index]) = (&self.root, indices) {
            return self.assign_item(vm, variable, root, index.clone(), value);
        }
        let steps: Vec<_> = indices.iter().map(|index| (Selector::Index, index.clone())).collect();
        self.assign_along(vm, Value::UNDEFINED, root, &steps, value);
    }

    #[inline(always)]
    fn assign_item(
        &self,
        vm: &mut Vm,
        variable: &Rc<Variable>,
        mut list: Value,
        index: Value,
        value: Value,
    ) {
        variable.vacate(&list);
        match list.unshared_list().zip(index.as_real()) {
            Some((list, index)) if quick_offset(index) < list.len() && list.is_plain() => {
                list.usage = None;
                list.items[quick_offset(index)] = value;
            }
            _ => _ = store::at(vm, &mut list, &[(Selector::Index, index)], value, &self.site),
        }
        variable.set(list);
    }

    fn assign_anywhere(&self, vm: &mut Vm, value: Value) {
        let (object, container) = match &self.root {
            Root::Variable(_, reader) | Root::Temporary(reader, _) => {
                (Value::UNDEFINED, reader.eval(vm))
            }
            Root::Field(field) => {
                let object = field.object.eval(vm);
                (object.clone(), access::field(vm, object, &field.name))
            }
        };
        let steps: SmallVec<[_; 3]> =
            self.steps.iter().map(|(selector, key)| (*selector, key.eval(vm))).collect();
        self.assign_along(vm, object, container, &steps, value);
    }

    fn assign_along(
        &self,
        vm: &mut Vm,
        object: Value,
        mut container: Value,
        steps: &[(Selector, Value)],
        value: Value,
    ) {
        // Where the last word is a dictionary's or an element's, the root stays as it is.
        let vacates = container.as_list().is_some() || container.as_text().is_some();
        match &self.root {
            Root::Variable(variable, _) if vacates => variable.vacate(&container),
            Root::Field(field) if vacates => store::vacate_field(&object, &field.name, &container),
            _ => {}
        }
        let changed = store::at(vm, &mut container, steps, value, &self.site);
        match &self.root {
            Root::Variable(variable, _) if changed => variable.assign(vm, container),
            Root::Variable(variable, _) if vacates => variable.set(container),
            Root::Field(field) if changed || vacates => {
                store::field(vm, &object, &field.name, container)
            }
            Root::Temporary(_, refusal) if changed => vm.warn(&self.site, refusal),
            _ => {}
        }
    }
}

impl Drop for Parts {
    fn drop(&mut self) {
        limits::with_stack(|| self.0.clear());
    }
}
