//! Finds faults in a script without running it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cindyscript_syntax::{Expr, Operator};
use rustc_hash::FxHashSet;

use crate::builtins;
use crate::compile::unknown_call;
use crate::diagnostic::{Diagnostic, Error, Script};
use crate::host::Host;

/// A function's name and arity. `None` stands for any arity.
type Signature<'a> = (&'a str, Option<usize>);

/// Whether a script parses.
pub fn check_syntax(name: &str, source: &str) -> Result<(), Error> {
    Script::parse(name, source).map(drop)
}

/// The syntax errors of some scripts, each given as its name and text, and their calls of functions
/// that none of them defines.
///
/// A file that they `import` by a string literal is read from `host`, next to the name of the
/// importing script, and checked with them.
pub fn check(scripts: &[(&str, &str)], host: &mut dyn Host) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let mut texts: Vec<(String, String)> =
        scripts.iter().map(|&(name, text)| (name.into(), text.into())).collect();
    let mut parsed = Vec::new();
    let mut next = 0;
    while let Some((name, text)) = texts.get(next) {
        next += 1;
        let directory = Path::new(name).parent().unwrap_or(Path::new("")).to_owned();
        match Script::parse(name, text) {
            Err(error) => found.extend(error.diagnostic().cloned()),
            Ok(script) => {
                for import in imports(&script) {
                    if let Ok((path, text)) = builtins::read_import(host, &directory.join(import))
                        && texts.iter().all(|(_, known)| *known != text)
                    {
                        texts.push((path.display().to_string(), text));
                    }
                }
                parsed.push(script);
            }
        }
    }
    let mut known: FxHashSet<Signature> = builtins::builtin_names().into_iter().collect();
    known.extend(parsed.iter().flat_map(|script| definitions(script)));
    found.extend(parsed.iter().flat_map(|script| unknown_calls(script, &known)));
    found
}

fn expressions(script: &Script) -> impl Iterator<Item = &Expr> {
    script.tree.descendants(script.tree.root()).map(|id| &script.tree[id])
}

fn imports(script: &Script) -> impl Iterator<Item = PathBuf> {
    expressions(script).filter_map(|expr| match expr {
        Expr::Call(call) if &*call.name == "import" => match &script.tree[*call.args.first()?] {
            Expr::Text(path) => Some(Path::new(&**path).to_owned()),
            _ => None,
        },
        _ => None,
    })
}

fn definitions(script: &Script) -> impl Iterator<Item = Signature<'_>> {
    expressions(script).filter_map(|expr| match *expr {
        Expr::Binary(Operator::Define | Operator::Bind, target, _)
        | Expr::Unary(Operator::Undefine, target) => match &script.tree[target] {
            Expr::Call(call) => Some((&*call.name, Some(call.args.len()))),
            _ => None,
        },
        _ => None,
    })
}

fn unknown_calls(script: &Rc<Script>, known: &FxHashSet<Signature>) -> Vec<Diagnostic> {
    let unknown = |id| {
        let Expr::Call(call) = &script.tree[id] else { return None };
        let (name, arity) = (&*call.name, call.args.len());
        (!known.contains(&(name, Some(arity))) && !known.contains(&(name, None)))
            .then(|| unknown_call(&script.site(id), name, arity, known.iter().copied()))
    };
    let mut found: Vec<_> =
        script.tree.descendants(script.tree.root()).filter_map(unknown).collect();
    found.sort_by_key(|diagnostic| diagnostic.range().start);
    found
}
