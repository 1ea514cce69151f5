//! Files. The host decides which there are, and what a relative path starts from.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{console, control};
use crate::compile::{Builtin, Call, function};
use crate::diagnostic::{Error, ErrorKind};
use crate::host::Host;
use crate::limits;
use crate::value::{Object, Value};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("import", import(call, name)),
    function!("load", load(call, name)),
    function!("setdirectory", set_directory(call, name)),
    function!("openfile", open(call, name)),
    function!("print", print(call, file, value)),
    function!("println", println(call, file, value)),
    function!("closefile", close(call, file)),
];

#[derive(Default)]
struct State {
    directory: PathBuf,
    /// The name and text of each file whose import is under way. The text identifies a file under
    /// any path.
    importing: Vec<(String, String)>,
}

/// Reads a library, with the extension `.cjs` added if there is such a file.
pub(crate) fn read_import(host: &mut dyn Host, path: &Path) -> io::Result<(PathBuf, String)> {
    let extended = path.with_added_extension("cjs");
    match host.read_file(&extended) {
        Ok(text) => Ok((extended, text)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Ok((path.to_owned(), host.read_file(path)?))
        }
        Err(error) => Err(error),
    }
}

fn import(call: &mut Call, name: String) -> Option<Value> {
    let path = located(call, &name);
    let found = read_import(&mut *call.vm.host, &path);
    let (path, text) = reported(call, "import", &name, found)?;
    let name = path.display().to_string();
    let importing = &state(call.vm).importing;
    if let Some(start) = importing.iter().position(|(_, open)| *open == text) {
        let chain: Vec<_> = importing[start..].iter().map(|(name, _)| name.as_str()).collect();
        let message = format!("Import cycle: {} -> {name}", chain.join(" -> "));
        limits::abort(Error::new(ErrorKind::ImportCycle, message).at(call.site()));
    }
    let code = control::compile(call.vm, &name, &text).unwrap_or_else(|error| limits::abort(error));
    state(call.vm).importing.push((name, text));
    Some(call.vm.finally(|vm| vm.descend(|vm| code(vm)), |vm| drop(state(vm).importing.pop())))
}

fn load(call: &mut Call, name: String) -> Option<String> {
    let path = located(call, &name);
    let text = call.vm.host.read_file(&path);
    reported(call, "load", &name, text)
}

fn set_directory(call: &mut Call, name: String) {
    state(call.vm).directory = name.into();
}

fn open(call: &mut Call, name: String) -> Option<Object> {
    let path = located(call, &name);
    let file = call.vm.host.create_file(&path);
    reported(call, "open", &name, file).map(|file| Object::File(RefCell::new(Some(file))))
}

fn print(call: &mut Call, file: &Value, value: &Value) {
    write(call, file, value, "");
}

fn println(call: &mut Call, file: &Value, value: &Value) {
    write(call, file, value, "\n");
}

fn write(call: &mut Call, file: &Value, value: &Value, end: &str) {
    let text = console::shown(call, value) + end;
    let written = match file.object() {
        Some(Object::File(file)) if let Some(file) = &mut *file.borrow_mut() => {
            file.write_all(text.as_bytes())
        }
        _ => Err(io::Error::other("it is not open")),
    };
    reported(call, "write to", "the file", written);
}

fn close(call: &mut Call, file: &Value) {
    if let Some(Object::File(file)) = file.object()
        && let Some(mut file) = file.take()
    {
        reported(call, "write to", "the file", file.flush());
    }
}

fn state(vm: &mut Vm) -> &mut State {
    vm.extensions.get_mut()
}

fn located(call: &mut Call, name: &str) -> PathBuf {
    state(call.vm).directory.join(name)
}

fn reported<T>(call: &mut Call, action: &str, name: &str, result: io::Result<T>) -> Option<T> {
    result.map_err(|error| call.warn(&format!("Warning: Cannot {action} {name}: {error}"))).ok()
}
