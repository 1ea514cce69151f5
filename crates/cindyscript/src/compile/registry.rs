//! The builtins that the compiler knows. It is told of them from above.

use rustc_hash::FxHashMap;

use super::Builtin;
use crate::vm::Vm;

/// Makes builtins known to the code that is compiled from now on. One replaces an earlier one of
/// its name and arity.
pub(crate) fn register(vm: &mut Vm, topics: &[&'static [Builtin]]) {
    let signature = |builtin: &Builtin| (builtin.name, builtin.arity);
    let count = topics.iter().map(|builtins| builtins.len()).sum();
    let Registry(known) = vm.extensions.get_mut();
    known.reserve(count);
    vm.builtin_names.reserve(count);
    for builtins in topics {
        vm.builtin_names.extend(builtins.iter().map(signature));
        known.extend(builtins.iter().map(|builtin| (signature(builtin), builtin)));
    }
}

#[derive(Default, Clone)]
pub(crate) struct Registry(FxHashMap<(&'static str, Option<usize>), &'static Builtin>);

impl Registry {
    pub(super) fn find(&self, name: &str, arity: usize) -> Option<&'static Builtin> {
        [Some(arity), None].into_iter().find_map(|arity| self.0.get(&(name, arity)).copied())
    }
}
