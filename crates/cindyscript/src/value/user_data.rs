//! User data on lists, and the sharing of a list that is itself stored as user data.
//!
//! The rule is CindyJS's. Storing a list in a list or a string marks it, and assigning it to a variable
//! unmarks it. A change to a marked list goes to the items or the user data that it shares with its
//! earlier versions. A change to any other list copies them. Either way, the result is a new version.
//!
//! A list never changes under those who hold it. So the shared items live in a [`Home`], from which
//! each read with `:` takes the latest list, and a version is only a [`Label`] on that list.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::cycles::{Holder, Suspects, Visit};
use super::{Key, List, Object, Record, Value};

/// One version of a list that has user data, or has been stored as such.
#[derive(Default)]
pub(crate) struct Label {
    is_marked: Cell<bool>,
    data: Option<Rc<RefCell<Record>>>,
    /// Lasts as long as some owner can show these items.
    home: RefCell<Weak<Home>>,
}

/// A list as its owner's user data holds it. Scripts never see this.
pub(crate) struct Stored {
    label: Rc<Label>,
    home: Rc<Home>,
}

/// The latest items. Mostly nothing else holds them, so that they change in place.
struct Home(RefCell<Value>);

impl Stored {
    /// What user data holds for `value`.
    pub(crate) fn wrap(mut value: Value, suspects: &mut Suspects) -> Value {
        value.detach_from_literal();
        let Some(list) = value.as_list() else { return value };
        let label = Rc::clone(list.label.get_or_init(Rc::default));
        label.is_marked.set(true);
        let home = label.home().unwrap_or_else(|| {
            let home = Rc::new(Home(RefCell::new(value)));
            label.home.replace(Rc::downgrade(&home));
            suspects.add(home.clone());
            home
        });
        Object::Stored(Self { label, home }).into()
    }

    /// What scripts see of an entry of user data.
    pub(crate) fn unwrap(entry: &Value) -> Value {
        let Some(Object::Stored(Self { label, home })) = entry.object() else {
            return entry.clone();
        };
        let mut latest = home.0.borrow_mut();
        let current = latest.as_list().and_then(|list| list.label.get());
        if !current.is_some_and(|current| Rc::ptr_eq(current, label))
            && let Some(list) = latest.list_mut()
        {
            list.label = Rc::clone(label).into();
        }
        latest.clone()
    }
}

impl Label {
    fn home(&self) -> Option<Rc<Home>> {
        self.home.borrow().upgrade()
    }
}

impl List {
    /// What `list:"key" = …` attached.
    pub(crate) fn user_data(&self) -> Option<&RefCell<Record>> {
        self.label.get()?.data.as_deref()
    }

    fn is_marked(&self) -> bool {
        self.label.get().is_some_and(|label| label.is_marked.get())
    }

    fn home(&self) -> Option<Rc<Home>> {
        self.label.get()?.home()
    }

    /// Takes the label off, and lets go of its hold on the user data if no other version has it.
    fn take_user_data(&mut self) -> Option<Rc<RefCell<Record>>> {
        Rc::try_unwrap(self.label.take()?).map_or_else(|label| label.data.clone(), |own| own.data)
    }
}

impl Value {
    /// What an assignment to a variable does to its value.
    #[inline(always)]
    pub(crate) fn unmark(&self) {
        if let Some(label) = self.as_list().and_then(|list| list.label.get()) {
            label.is_marked.set(false);
        }
    }

    /// One list serves every evaluation of a literal, so that one must never be marked.
    pub(crate) fn detach_from_literal(&mut self) {
        if self.as_list().is_some_and(|list| list.is_literal && list.label.get().is_none())
            && let Some(list) = self.list_mut()
        {
            list.is_literal = false;
        }
    }

    /// `list_index = item`, for an offset that the list has.
    pub(crate) fn set_list_item(&mut self, offset: usize, item: Self) {
        let home = self.as_list().filter(|list| list.is_marked()).and_then(List::home);
        let data = self.as_list().and_then(|list| list.label.get()?.data.clone());
        if let Some(home) = &home {
            *self = home.0.take();
        }
        let Some(list) = self.list_mut() else { return };
        list.usage = None;
        list.items[offset] = item;
        if home.is_none() && data.is_none() {
            list.label.take();
        } else {
            relabel(list, false, data, home.as_ref());
        }
        if let Some(home) = home {
            home.0.replace(self.clone());
        }
    }

    /// `list:key = value`.
    pub(crate) fn set_list_data(&mut self, key: Key, value: Self, suspects: &mut Suspects) {
        let is_marked = self.as_list().is_some_and(List::is_marked);
        // As in CindyJS, a method is never shared with earlier versions.
        let shares = is_marked && !value.is_deferred();
        let value = Stored::wrap(value, suspects);
        let home = self.as_list().and_then(List::home);
        let vacated = home.as_ref().filter(|home| home.0.borrow().is_same_object(self));
        if let Some(home) = vacated {
            home.0.take();
        }
        let Some(list) = self.list_mut() else { return };
        let mut data = list.take_user_data().unwrap_or_default();
        if shares && Rc::weak_count(&data) == 0 && value.may_hold_others() {
            suspects.add(data.clone());
        } else if !shares && Rc::strong_count(&data) > 1 {
            data = Rc::new(RefCell::clone(&data));
        }
        data.borrow_mut().insert(key, value);
        relabel(list, is_marked, Some(data), home.as_ref());
        if let Some(home) = vacated {
            home.0.replace(self.clone());
        }
    }
}

fn relabel(
    list: &mut List,
    is_marked: bool,
    data: Option<Rc<RefCell<Record>>>,
    home: Option<&Rc<Home>>,
) {
    let home = home.map(Rc::downgrade).unwrap_or_default();
    let label = Label { is_marked: is_marked.into(), data, home: home.into() };
    match list.label.get_mut().and_then(Rc::get_mut) {
        Some(unshared) => *unshared = label,
        None => list.label = Rc::new(label).into(),
    }
}

impl Holder for Label {
    fn show(&self, visit: &mut Visit) {
        self.data.iter().for_each(|data| visit.holder(data.clone()));
    }
}

impl Holder for Stored {
    fn show(&self, visit: &mut Visit) {
        visit.holder(self.label.clone());
        visit.holder(self.home.clone());
    }
}

impl Holder for Home {
    fn show(&self, visit: &mut Visit) {
        self.0.try_borrow().iter().for_each(|list| visit.value(list));
    }

    fn let_go(&self) {
        self.0.take();
    }
}
