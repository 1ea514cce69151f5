//! Reading a whole construction.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Construction, Rigor};
use crate::defaults::Defaults;
use crate::{Definition, Error};

impl Construction {
    /// Reads a list of `{name, type, args, …}` objects, like CindyJS's `geometry` option.
    ///
    /// An element may stand before its arguments. The first fault is the error.
    pub fn from_json(json: &Value) -> Result<Self, Error> {
        let (construction, faults) = Self::salvage(json);
        faults.into_iter().next().map_or(Ok(construction), Err)
    }

    /// Like [`Self::from_json`], but goes on after a fault, and returns all of them.
    ///
    /// A faulty element stays if CindyJS keeps it, as it does a circle with no radius. Otherwise it
    /// is left out, with all that depends on it.
    pub fn salvage(json: &Value) -> (Self, Vec<Error>) {
        let (mut construction, mut faults) = (Self::new(), Vec::new());
        let mut definitions = definitions(json, &mut faults);
        for index in inputs_first(&definitions, &mut faults) {
            faults.extend(construction.add_or_mend(std::mem::take(&mut definitions[index])));
        }
        (construction, faults)
    }

    /// Like [`Self::salvage`], with an applet's `defaultAppearance`. As in a browser, an element
    /// that stands before its arguments is left out, and a circle's `pos` gives it no radius.
    pub fn of_applet(json: &Value, default_appearance: &Value) -> (Self, Vec<Error>) {
        let defaults = Defaults::from_json(default_appearance);
        let (mut construction, mut faults) = (Self { defaults, ..Self::new() }, Vec::new());
        for mut definition in definitions(json, &mut faults) {
            match construction.resolve(&mut definition.clone()).map(|(found, _)| found.name) {
                Ok("CircleMr") => _ = definition.attributes.remove("pos"),
                Ok("TransformPolygon") if definition.type_name == "Transform" => {
                    faults.push(
                        definition.error("CindyJS maps a polygon only with `TransformPolygon`"),
                    );
                    continue;
                }
                _ => {}
            }
            faults.extend(construction.add_or_mend(definition));
        }
        (construction, faults)
    }

    fn add_or_mend(&mut self, mut definition: Definition) -> Option<Error> {
        let fault = self.add(definition.clone()).err()?;
        // What CindyJS makes of a missing number, and of a position that is none.
        for key in ["radius", "angle"] {
            if !definition.number(key).is_ok_and(|number| number.is_some()) {
                definition.attributes.insert(key.into(), "NaN".into());
            }
        }
        if definition.given_position().is_err() && definition.conic().is_err() {
            definition.attributes.remove("pos");
        }
        let is_kept = self.insert(definition, Rigor::Lenient).is_ok();
        Some(if is_kept { fault.kept() } else { fault })
    }
}

fn definitions(json: &Value, faults: &mut Vec<Error>) -> Vec<Definition> {
    let Some(entries) = json.as_array() else {
        faults.push(Error::about("the construction", "it must be a list of elements"));
        return Vec::new();
    };
    let read = entries.iter().zip(1..).map(|(entry, number)| Definition::from_json(entry, number));
    read.filter_map(|read| read.map_err(|fault| faults.push(fault)).ok()).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

/// The order in which to add definitions: as given, but with each one's inputs before it. One that
/// depends on itself is left out.
fn inputs_first(definitions: &[Definition], faults: &mut Vec<Error>) -> Vec<usize> {
    let named = definitions.iter().enumerate().rev();
    let places: FxHashMap<&str, usize> = named.map(|(index, d)| (d.name.as_str(), index)).collect();
    let mut visits = vec![Visit::New; definitions.len()];
    let mut is_circular = vec![false; definitions.len()];
    let mut order = Vec::new();
    for root in 0..definitions.len() {
        let mut path = vec![(root, definitions[root].inputs.iter())];
        while let Some((index, inputs)) = path.last_mut().filter(|(i, _)| visits[*i] != Visit::Done)
        {
            visits[*index] = Visit::Open;
            // An input that is missing is reported when its user is added.
            let mut known = inputs.filter_map(|name| places.get(name.as_str()).copied());
            match known.find(|&input| visits[input] != Visit::Done && !is_circular[input]) {
                None => {
                    visits[*index] = Visit::Done;
                    order.extend((!is_circular[*index]).then_some(*index));
                    path.pop();
                }
                Some(input) if visits[input] == Visit::New => {
                    path.push((input, definitions[input].inputs.iter()));
                }
                Some(input) => {
                    let cycle = path.iter().map(|step| step.0).skip_while(|&index| index != input);
                    let names: Vec<_> =
                        cycle.chain([input]).map(|i| &*definitions[i].name).collect();
                    let problem = format!("it depends on itself: {}", names.join(" → "));
                    faults.push(definitions[input].error(problem));
                    is_circular[input] = true;
                }
            }
        }
    }
    order
}
