//! Which module of a crate depends on which, read from its source.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The names from the root of a crate down to a module or an item.
pub type Path = Vec<String>;

#[derive(Default)]
pub struct Crate {
    modules: BTreeMap<Path, Module>,
}

#[derive(Default)]
struct Module {
    /// The paths into its own crate that it spells, also in macros.
    paths: Vec<Path>,
    /// The part of those that it imports, and so may pass on.
    imports: Vec<Path>,
    functions: BTreeSet<String>,
    /// The methods that it adds to the types of other modules. Calling one needs no import.
    added_methods: BTreeSet<String>,
    /// Each with the last word of its receiver.
    called_methods: BTreeSet<(String, String)>,
}

impl Crate {
    /// Takes each file as its path under `src`, and its text.
    pub fn new(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let mut new = Self::default();
        for (file, text) in files {
            let names = file.trim_end_matches(".rs").split(['/', '\\']);
            let path: Path = names
                .filter(|name| !matches!(*name, "mod" | "lib" | "main"))
                .map(str::to_owned)
                .collect();
            let tokens = text.parse().unwrap_or_else(|error| panic!("{file}: {error}"));
            new.modules.entry(path.clone()).or_default().read(&path, tokens, false);
        }
        new
    }

    /// The dependencies between the modules of one folder, each with a file and a name that show it.
    pub fn edges(&self) -> BTreeMap<(Path, Path), String> {
        let mut edges = BTreeMap::new();
        for (from, module) in &self.modules {
            let named = module.paths.iter().map(|path| (self.home(path), path.join("::")));
            let called = module.called_methods.iter();
            let called = called.filter_map(|(receiver, name)| {
                Some((self.adder(receiver, name)?, format!("{receiver}.{name}()")))
            });
            for (to, name) in named.chain(called) {
                if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                    let siblings = (from[..=fork].to_vec(), to[..=fork].to_vec());
                    edges.entry(siblings).or_insert(format!("{} uses {name}", from.join("::")));
                }
            }
        }
        edges
    }

    /// The module that defines an item, behind all that pass it on.
    fn home(&self, path: &[String]) -> Path {
        let depth = (0..=path.len()).rfind(|&end| self.modules.contains_key(&path[..end]));
        let (module, rest) = path.split_at(depth.unwrap_or(0));
        let mut imports = self.modules.get(module).into_iter().flat_map(|module| &module.imports);
        match imports.find(|import| import.last() == rest.first() && !path.starts_with(import)) {
            Some(import) => self.home(import),
            None => module.to_vec(),
        }
    }

    /// The module that adds this method to a type, if no other has a function of that name. Without
    /// types to go by, the receiver must be `self` or be named after something that it imports.
    fn adder(&self, receiver: &str, method: &str) -> Option<Path> {
        let mut owners = self.modules.iter().filter(|(_, other)| other.functions.contains(method));
        let (path, module) = owners.next()?;
        let mut types = module.imports.iter().filter_map(|import| import.last());
        let fits = receiver == "self" || types.any(|name| name.eq_ignore_ascii_case(receiver));
        (fits && owners.next().is_none() && module.added_methods.contains(method))
            .then(|| path.clone())
    }
}

impl Module {
    fn read(&mut self, here: &[String], tokens: TokenStream, extends_type: bool) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let word = |index: usize| tokens.get(index).map_or(String::new(), leaf);
        for (index, token) in tokens.iter().enumerate() {
            let [third, second, before] = [3, 2, 1].map(|back| word(index.wrapping_sub(back)));
            match (before.as_str(), token) {
                (_, TokenTree::Group(_)) if second == "mod" && before == "tests" => {}
                (_, TokenTree::Group(group)) => {
                    self.read(here, group.stream(), self.opens_foreign_impl(&tokens[..index]));
                }
                ("fn", name) => {
                    self.functions.insert(leaf(name));
                    let is_visible = second == "pub" || third == "pub";
                    self.added_methods.extend((extends_type && is_visible).then(|| leaf(name)));
                }
                (".", name) if matches!(tokens.get(index + 1), Some(TokenTree::Group(_))) => {
                    self.called_methods.insert((second, leaf(name)));
                }
                (":", _) if second == ":" => {}
                (_, start) if word(index + 1) == ":" && word(index + 2) == ":" => {
                    let is_import = before == "use";
                    if is_import || matches!(leaf(start).as_str(), "crate" | "super" | "self") {
                        let paths = spelled(here.to_vec(), &tokens[index..]);
                        self.imports.extend(paths.iter().filter(|_| is_import).cloned());
                        self.paths.extend(paths);
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether these tokens end in the head of an `impl` of an imported type, and of no trait.
    fn opens_foreign_impl(&self, tokens: &[TokenTree]) -> bool {
        let head = tokens.iter().rev().map(leaf).take_while(|word| !word.is_empty());
        let head: Vec<_> = head.collect();
        let has = |wanted: &str| head.iter().any(|word| word == wanted);
        let mut imported = self.imports.iter().filter_map(|import| import.last());
        has("impl") && !has("for") && !has("fn") && imported.any(|name| has(name))
    }
}

/// The paths that `tokens` start with, from `base` on: `a::{b, c::d}` has two.
fn spelled(mut base: Path, tokens: &[TokenTree]) -> Vec<Path> {
    match tokens.first() {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
            let inside: Vec<_> = group.stream().into_iter().collect();
            let parts = inside.split(|token| leaf(token) == ",").filter(|part| !part.is_empty());
            return parts.flat_map(|part| spelled(base.clone(), part)).collect();
        }
        Some(TokenTree::Ident(name)) if name == "crate" => base.clear(),
        Some(TokenTree::Ident(name)) if name == "super" => drop(base.pop()),
        Some(TokenTree::Ident(name)) if name != "self" => base.push(name.to_string()),
        _ => {}
    }
    match tokens {
        [_, a, b, rest @ ..] if leaf(a) == ":" && leaf(b) == ":" => spelled(base, rest),
        _ => vec![base],
    }
}

/// The text of a token. That of a bracket is empty.
fn leaf(token: &TokenTree) -> String {
    if matches!(token, TokenTree::Group(_)) { String::new() } else { token.to_string() }
}
