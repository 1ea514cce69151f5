//! Geometric elements as the language sees them.

mod color;
mod inspector;
mod read;
mod write;

use std::cell::RefCell;
use std::rc::Rc;

use cindyscript_geometry::{Construction, Id, Mat3, Shape, Vec3};
use rustc_hash::FxHashMap;

use crate::value::{List, Object, Record, Usage};
use crate::vm::Vm;
use crate::{Error, ErrorKind, Host, Interpreter, Value};

/// The construction, and what scripts attached to it.
#[derive(Default)]
pub(crate) struct Elements {
    pub(crate) construction: Construction,
    /// The one value of each element, by the index of its id. A removed element has none.
    handles: Vec<Option<Value>>,
    family: Rc<()>,
    /// What `inspect` and `attribute` stored under names that mean nothing to us.
    pub(crate) attributes: FxHashMap<(Id, String), Value>,
}

/// A reference to an element. Two are equal if they mean the same element.
pub(crate) struct Element {
    id: Id,
    name: Box<str>,
    user_data: RefCell<Record>,
    /// Shared by the elements of one construction, since a value can outlive its construction.
    family: Rc<()>,
}

impl<H: Host> Interpreter<H> {
    /// Replaces the construction by a list of `{name, type, args, …}` objects, which is the form
    /// of CindyJS's `geometry` option. An error names the element at fault, and changes nothing.
    pub fn load_construction(&mut self, elements: &serde_json::Value) -> Result<(), Error> {
        let construction = Construction::from_json(elements)
            .map_err(|error| Error::new(ErrorKind::Construction, error.to_string()))?;
        self.vm.elements = Elements::default();
        self.vm.elements.construction = construction;
        self.vm.elements.make_handles();
        Ok(())
    }
}

impl Element {
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// What `element:"key" = …` attached.
    pub(crate) fn user_data(&self) -> &RefCell<Record> {
        &self.user_data
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Elements {
    /// `None` for an element of another construction.
    pub(crate) fn id_of(&self, element: &Element) -> Option<Id> {
        Rc::ptr_eq(&self.family, &element.family).then_some(element.id)
    }

    pub(crate) fn handle(&self, id: Id) -> Value {
        self.handles.get(id.index()).cloned().flatten().into()
    }

    pub(crate) fn handles(&self, ids: impl IntoIterator<Item = Id>) -> Value {
        ids.into_iter().map(|id| self.handle(id)).collect()
    }

    /// Gives the elements that were added since the last call their values.
    pub(crate) fn make_handles(&mut self) {
        let ids = self.construction.ids();
        for &id in &ids[ids.partition_point(|id| id.index() < self.handles.len())..] {
            let (name, family) = (self.construction[id].name().into(), Rc::clone(&self.family));
            let element = Element { id, name, user_data: RefCell::default(), family };
            self.handles.resize(id.index(), None);
            self.handles.push(Some(Object::Element(Box::new(element)).into()));
        }
    }

    pub(crate) fn remove(&mut self, id: Id) {
        for id in self.construction.remove(id) {
            self.handles.get_mut(id.index()).map(Option::take);
        }
    }
}

/// User data may hold its own element, so those cycles are cut here.
impl Drop for Elements {
    fn drop(&mut self) {
        let elements = self.handles.iter().flatten().filter_map(Value::as_element);
        elements.for_each(|element| drop(element.user_data.take()));
    }
}

impl Vm {
    /// What a variable of this name means while nothing is assigned to it.
    pub(crate) fn element_named(&self, name: &str) -> Option<Value> {
        Some(self.elements.handle(self.elements.construction.find(name)?))
    }

    pub(crate) fn element_shape(&self, element: &Element) -> Option<&Shape> {
        Some(self.elements.construction[self.elements.id_of(element)?].shape())
    }

    /// What an element is in arithmetic: a point's `xy`, or a measurement's number.
    pub(crate) fn element_value(&self, element: &Element) -> Option<Value> {
        match *self.element_shape(element)? {
            Shape::Point(point) => Some(xy(point)),
            Shape::Distance(distance) => Some(distance.into()),
            Shape::Angle(angle) => Some(Value::angle(angle)),
            _ => None,
        }
    }

    /// The homogeneous coordinates of a point or a line, with their usage.
    pub(crate) fn element_homog(&self, element: &Element) -> Option<Value> {
        self.element_shape(element)
            .filter(|shape| matches!(shape, Shape::Point(_) | Shape::Line(_)))
            .and_then(homog)
    }

    pub(crate) fn element_field(&mut self, element: &Element, name: &str) -> Value {
        self.elements.id_of(element).and_then(|id| self.elements.read(id, name)).into()
    }

    pub(crate) fn set_element_field(&mut self, element: &Element, name: &str, value: Value) {
        if let Some(id) = self.elements.id_of(element) {
            self.write_property(id, name, value);
        }
    }
}

pub(crate) fn xy(point: Vec3) -> Value {
    List::coordinates(point.xy(), Some(Usage::Point)).into()
}

/// The coordinates of a point, a line, a segment or a text.
pub(crate) fn homog(shape: &Shape) -> Option<Value> {
    let usage = if matches!(shape, Shape::Line(_) | Shape::Segment(_)) {
        Usage::Line
    } else {
        Usage::Point
    };
    Some(List::coordinates(shape.coordinates()?.0, Some(usage)).into())
}

pub(crate) fn matrix(matrix: Mat3) -> Value {
    matrix.0.map(|row| row.0).into()
}
