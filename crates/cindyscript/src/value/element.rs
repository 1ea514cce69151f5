//! References to the elements of a construction.

use std::cell::RefCell;
use std::rc::Rc;

use cindyscript_geometry::Id;

use super::Record;

/// A reference to an element. Two are equal if they mean the same element.
pub(crate) struct Element {
    id: Id,
    name: Box<str>,
    user_data: RefCell<Record>,
    family: Family,
}

/// Shared by the elements of one construction, since a value can outlive its construction.
#[derive(Clone, Default)]
pub(crate) struct Family(Rc<()>);

impl Element {
    pub(crate) fn new(id: Id, name: &str, family: &Family) -> Self {
        Self { id, name: name.into(), user_data: RefCell::default(), family: family.clone() }
    }

    /// `None` for an element of another family.
    pub(crate) fn id_in(&self, family: &Family) -> Option<Id> {
        Rc::ptr_eq(&self.family.0, &family.0).then_some(self.id)
    }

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
