//! Files. The host decides which there are, and what a relative path starts from.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Builtin, Call, console, control, function};
use crate::value::Object;
use crate::{Error, ErrorKind, Host, Value, limits};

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
pub(super) struct State {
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
    let found = read_import(&mut *call.vm.host, &call.vm.library.files.directory.join(&name));
    let (path, text) = reported(call, "import", &name, found)?;
    let name = path.display().to_string();
    let importing = &call.vm.library.files.importing;
    if let Some(start) = importing.iter().position(|(_, open)| *open == text) {
        let chain: Vec<_> = importing[start..].iter().map(|(name, _)| name.as_str()).collect();
        let message = format!("Import cycle: {} -> {name}", chain.join(" -> "));
        limits::abort(Error::new(ErrorKind::ImportCycle, message).at(call.site()));
    }
    let code = control::compile(call.vm, &name, &text).unwrap_or_else(|error| limits::abort(error));
    call.vm.library.files.importing.push((name, text));
    Some(
        call.vm
            .finally(|vm| vm.descend(|vm| code(vm)), |vm| drop(vm.library.files.importing.pop())),
    )
}

fn load(call: &mut Call, name: String) -> Option<String> {
    let text = call.vm.host.read_file(&call.vm.library.files.directory.join(&name));
    reported(call, "load", &name, text)
}

fn set_directory(call: &mut Call, name: String) {
    call.vm.library.files.directory = name.into();
}

fn open(call: &mut Call, name: String) -> Option<Object> {
    let file = call.vm.host.create_file(&call.vm.library.files.directory.join(&name));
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

fn reported<T>(call: &mut Call, action: &str, name: &str, result: io::Result<T>) -> Option<T> {
    result.map_err(|error| call.warn(&format!("Warning: Cannot {action} {name}: {error}"))).ok()
}
