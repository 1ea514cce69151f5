//! Reading a whole construction.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::Construction;
use crate::{Definition, Error};

impl Construction {
    /// Reads a list of `{name, type, args, …}` objects, like CindyJS's `geometry` option.
    ///
    /// An element may stand before its arguments.
    pub fn from_json(json: &Value) -> Result<Self, Error> {
        let not_a_list = || Error::about("the construction", "it must be a list of elements");
        let entries = json.as_array().ok_or_else(not_a_list)?.iter().zip(1..);
        let definitions = entries.map(|(entry, number)| Definition::from_json(entry, number));
        let mut definitions = definitions.collect::<Result<Vec<_>, _>>()?;
        let mut construction = Construction::new();
        for index in inputs_first(&definitions)? {
            construction.add(std::mem::take(&mut definitions[index]))?;
        }
        Ok(construction)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

/// The order in which to add definitions: as given, but with each one's inputs before it.
fn inputs_first(definitions: &[Definition]) -> Result<Vec<usize>, Error> {
    let named = definitions.iter().enumerate().rev();
    let places: FxHashMap<&str, usize> = named.map(|(index, d)| (d.name.as_str(), index)).collect();
    let mut visits = vec![Visit::New; definitions.len()];
    let mut order = Vec::new();
    for root in 0..definitions.len() {
        let mut path = vec![(root, definitions[root].inputs.iter())];
        while let Some((index, inputs)) = path.last_mut().filter(|(i, _)| visits[*i] != Visit::Done)
        {
            visits[*index] = Visit::Open;
            // An input that is missing is reported when its user is added.
            let mut known = inputs.filter_map(|name| places.get(name.as_str()).copied());
            match known.find(|&input| visits[input] != Visit::Done) {
                None => {
                    visits[*index] = Visit::Done;
                    order.push(*index);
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
                    return Err(definitions[input].error(problem));
                }
            }
        }
    }
    Ok(order)
}
