//! Holds an engine's builtins against the pages.

use std::collections::{BTreeMap, BTreeSet};

use crate::engine::{Builtin, Fault};
use crate::example::{self, Example, Step};
use crate::project::{EngineSpec, Entry, Loaded, Project};
use crate::run::{Engines, Session};
use crate::show::{self, BOLD, say};

const LINE_WIDTH: usize = 100;

/// What some pages do with the builtins of one engine.
#[derive(Default)]
pub(crate) struct Coverage {
    builtins: BTreeSet<Builtin>,
    called: BTreeSet<Builtin>,
    /// The signatures in headings, each with its first place.
    documented: BTreeMap<Builtin, String>,
    /// Other code in headings, which may be a builtin's bare name.
    mentioned: BTreeSet<String>,
}

impl Coverage {
    /// `examples` are those that the engine of `spec` runs.
    pub(crate) fn of_page<'a>(
        project: &Project,
        engines: &Engines,
        (entry, loaded): (&Entry, &Loaded),
        spec: &EngineSpec,
        examples: impl Iterator<Item = &'a Example>,
    ) -> Result<Self, Fault> {
        let finder = project.speakers(&spec.language).find_map(|engine| engine.find_calls);
        let find_calls = finder.unwrap_or(names_before_parentheses);
        let mut session = Session::new(engines, spec);
        let builtins = session.call(|engine| Ok(engine.builtins()))?.into_iter().collect();
        let mut coverage = Self { builtins, ..Self::default() };
        for example in examples {
            if example.is_checked() && example.pragmas.skip.is_none() {
                session.open_to_ask()?;
                if session.excludes(example).is_none() {
                    // An event between two lines makes two programs of them.
                    let turns = example.input.lines.split(|line| line.step == Step::Event);
                    for turn in turns {
                        let code =
                            example::join(turn.iter().filter(|line| line.step == Step::Code));
                        coverage.called.extend(find_calls(&code));
                    }
                }
            }
        }
        for heading in &loaded.outline.headings {
            let plain = [heading.text.to_string()];
            for code in if heading.code.is_empty() { &plain[..] } else { &heading.code } {
                coverage.mentioned.insert(code.clone());
                // Without backticks, a parenthesis in a heading may be an aside.
                let is_signature = !heading.code.is_empty() || !code.contains(" (");
                let code = if heading.code.is_empty() { signature_in(code) } else { code };
                for signature in find_calls(code).into_iter().filter(|_| is_signature) {
                    let place =
                        || format!("{}:{}", entry.name, loaded.source.page_line(heading.line));
                    coverage.documented.entry(signature).or_insert_with(place);
                }
            }
        }
        Ok(coverage)
    }

    pub(crate) fn add(&mut self, page: Self) {
        self.builtins.extend(page.builtins);
        self.called.extend(page.called);
        self.mentioned.extend(page.mentioned);
        for (signature, place) in page.documented {
            self.documented.entry(signature).or_insert(place);
        }
    }

    /// The share of builtins that a checked example calls. `None` if the engine lists none.
    pub(crate) fn percent(&self) -> Option<f64> {
        let called = self.builtins.iter().filter(|builtin| has(&self.called, builtin)).count();
        (!self.builtins.is_empty()).then(|| 100.0 * called as f64 / self.builtins.len() as f64)
    }

    pub(crate) fn render(&self, engine: &str, verbose: bool) -> String {
        let documented: BTreeSet<_> = self.documented.keys().cloned().collect();
        let (called, others): (Vec<_>, Vec<_>) =
            self.builtins.iter().partition(|b| has(&self.called, b));
        let (in_heading, undocumented): (Vec<_>, Vec<_>) = others
            .into_iter()
            .partition(|b| has(&documented, b) || self.mentioned.contains(&b.name));
        let lacking =
            self.documented.iter().filter(|(signature, _)| !has(&self.builtins, signature));
        let lacking: Vec<_> =
            lacking.map(|(signature, place)| format!("{signature} ({place})")).collect();

        // Rounded down, so that only full coverage shows as 100%.
        let percent = (self.percent().unwrap_or(0.0) * 10.0 + 1e-9).floor() / 10.0;
        let (engine, count) = (show::visible(engine), self.builtins.len());
        let mut out = format!(
            "{BOLD}engine {engine}: {} of {count} builtins checked ({percent:.1}%){BOLD:#}\n",
            called.len()
        );
        let names =
            |list: &[&Builtin]| list.iter().map(|builtin| builtin.to_string()).collect::<Vec<_>>();
        for (title, items, listed) in [
            ("called by a checked example", names(&called), verbose),
            ("only in a heading", names(&in_heading), true),
            ("undocumented", names(&undocumented), true),
            ("documented, but the engine lacks them", lacking, true),
        ] {
            say!(out, "  {title}: {}", items.len());
            if listed {
                out += &wrapped(&items);
            }
        }
        out
    }
}

/// Whether `set` has the name of `builtin`, with an arity that fits.
fn has(set: &BTreeSet<Builtin>, builtin: &Builtin) -> bool {
    set.range(Builtin::new(&builtin.name, None)..)
        .take_while(|other| other.name == builtin.name)
        .any(|other| other.arity.zip(builtin.arity).is_none_or(|(a, b)| a == b))
}

/// A heading's text from the word before its first parenthesis on.
fn signature_in(heading: &str) -> &str {
    let before = heading.split('(').next().unwrap_or_default();
    &heading[before.rfind(' ').map_or(0, |space| space + 1)..]
}

fn names_before_parentheses(code: &str) -> Vec<Builtin> {
    let names = code.rsplit('(').skip(1);
    let names =
        names.filter_map(|before| before.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next());
    names.filter(|name| !name.is_empty()).map(|name| Builtin::new(name, None)).collect()
}

fn wrapped(items: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items.iter().map(|item| show::visible(item)) {
        match lines.last_mut().filter(|line| line.len() + item.len() + 2 <= LINE_WIDTH) {
            Some(line) => line.extend([", ", &item]),
            None => lines.push(format!("    - {item}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
