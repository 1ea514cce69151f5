//! Geometric elements as the language sees them.

mod color;
mod inspector;
mod physics;
mod read;
mod trail;
mod write;

use cindyscript_geometry::{Construction, Id, Mat3, Shape, Vec3};
use cindyscript_physics::Lab;
use rustc_hash::FxHashMap;

use self::trail::Trail;
use crate::value::{Element, Family, List, Object, Usage, Value};

/// The construction, and what scripts attached to it.
#[derive(Default)]
pub(crate) struct Elements {
    pub(crate) construction: Construction,
    pub(crate) lab: Lab,
    pub(crate) trails: FxHashMap<Id, Trail>,
    /// Whether what we add to CindyJS is off, as it is in an applet.
    pub(crate) is_strict: bool,
    /// The one value of each element, by the index of its id. A removed element has none.
    handles: Vec<Option<Value>>,
    family: Family,
    /// What `inspect` and `attribute` stored under names that mean nothing to us.
    pub(crate) attributes: FxHashMap<(Id, String), Value>,
}

impl Elements {
    pub(crate) fn new(construction: Construction) -> Self {
        let mut elements = Self::default();
        elements.construction = construction;
        elements.make_handles();
        elements
    }

    /// `None` for an element of another construction.
    pub(crate) fn id_of(&self, element: &Element) -> Option<Id> {
        element.id_in(&self.family)
    }

    /// What a variable of this name means while nothing is assigned to it.
    pub(crate) fn named(&self, name: &str) -> Option<Value> {
        Some(self.handle(self.construction.find(name)?))
    }

    pub(crate) fn shape_of(&self, element: &Element) -> Option<&Shape> {
        Some(self.construction[self.id_of(element)?].shape())
    }

    /// What an element is in arithmetic: a point's `xy`, or a measurement's number.
    pub(crate) fn value_of(&self, element: &Element) -> Option<Value> {
        match *self.shape_of(element)? {
            Shape::Point(point) => Some(xy(point)),
            Shape::Distance(distance) => Some(distance.into()),
            Shape::Angle(angle) => Some(Value::angle(angle)),
            _ => None,
        }
    }

    /// A value as arithmetic sees it.
    #[inline(always)]
    pub(crate) fn plain(&self, value: Value) -> Value {
        match value.as_element() {
            Some(element) => self.value_of(element).unwrap_or(value),
            None => value,
        }
    }

    /// The homogeneous coordinates of a point or a line, with their usage.
    pub(crate) fn homog_of(&self, element: &Element) -> Option<Value> {
        self.shape_of(element)
            .filter(|shape| matches!(shape, Shape::Point(_) | Shape::Line(_)))
            .and_then(homog)
    }

    pub(crate) fn field(&self, element: &Element, name: &str) -> Value {
        self.id_of(element).and_then(|id| self.read(id, name)).into()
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
            let element = Element::new(id, self.construction[id].name(), &self.family);
            self.handles.resize(id.index(), None);
            self.handles.push(Some(Object::Element(Box::new(element)).into()));
        }
    }

    pub(crate) fn remove(&mut self, id: Id) {
        for id in self.construction.remove(id) {
            self.handles.get_mut(id.index()).map(Option::take);
            self.trails.remove(&id);
        }
    }
}

/// User data may hold its own element, so those cycles are cut here.
impl Drop for Elements {
    fn drop(&mut self) {
        let elements = self.handles.iter().flatten().filter_map(Value::as_element);
        elements.for_each(|element| drop(element.user_data().take()));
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
