//! Adding elements from a script. The warnings have CindyJS's wording where it has one.

use cindyscript_geometry::{Construction, Definition, Id, Kind, Target, Vec3, type_names};
use serde_json::{Value as Json, json};

use crate::compile::{Call, Eval};
use crate::ops::convert::Homog;
use crate::value::Value;

/// A warning that ends the creation.
type Attempt<T> = Result<T, String>;

pub(super) fn point(call: &mut Call, name: Option<String>, position: Option<Homog>) -> Value {
    warning_on_failure(call, |call| {
        let mut definition = labelled(&name.ok_or("Name must be a string")?, "Free");
        definition.position =
            Some(Vec3(position.ok_or("Position must be a number vector")?.vector));
        add(call, definition).map(|id| call.vm.elements.handle(id))
    })
}

pub(super) fn named(call: &mut Call, names: Value, type_name: Value, inputs: Value) -> Value {
    warning_on_failure(call, |call| {
        let names: Vec<String> = match (names.to_text(), names.items()) {
            (Some(name), _) => vec![name],
            (_, Some(names @ [_, ..])) => {
                let names = names.iter().map(Value::to_text).collect::<Option<_>>();
                names.ok_or("Element of names list must be a string")?
            }
            _ => return Err("Names must be a string or a list of strings".into()),
        };
        let mut definition = with_modifiers(call, &names.join("__"), &type_name)?;
        set_inputs(call, &mut definition, inputs.items().ok_or("Arguments must be a list")?)?;
        if let [_] = names[..] {
            return add_unless_duplicate(call, definition).map(|id| call.vm.elements.handle(id));
        }
        if selector(kind_of(call, &definition)?).is_none() {
            return Err(format!(
                "{} gives one element, so it takes one name",
                definition.type_name
            ));
        }
        let set = add_unless_duplicate(call, definition.clone())?;
        let names = names.into_iter().zip(1..);
        names.map(|(name, index)| select(call, &definition, set, Some(name), Some(index))).collect()
    })
}

pub(super) fn unnamed(call: &mut Call, type_name: Value, inputs: Value) -> Value {
    warning_on_failure(call, |call| {
        let mut definition = with_modifiers(call, "?", &type_name)?;
        let given = inputs.items().ok_or("Arguments must be a list")?;
        let wanted = Construction::arity(&definition.type_name).unwrap_or(given.len());
        set_inputs(call, &mut definition, &given[..wanted.min(given.len())])?;
        definition.name = free_name(call, kind_of(call, &definition)?);
        if given.len() > wanted {
            use_surplus(call, &mut definition, given, wanted);
        }
        let id = add_unless_duplicate(call, definition.clone())?;
        match call.vm.elements.construction[id].shape().choices() {
            None => Ok(call.vm.elements.handle(id)),
            Some(_) if definition.attributes.contains_key("pos") => {
                select(call, &definition, id, None, None)
            }
            Some(count) => {
                (1..=count).map(|index| select(call, &definition, id, None, Some(index))).collect()
            }
        }
    })
}

fn warning_on_failure(call: &mut Call, create: impl FnOnce(&mut Call) -> Attempt<Value>) -> Value {
    create(call).unwrap_or_else(|warning| call.refuse(&warning))
}

fn labelled(name: &str, type_name: &str) -> Definition {
    let mut definition = Definition::new(name, type_name, Vec::new());
    definition.attributes.insert("labeled".into(), true.into());
    definition
}

/// A definition with the call's modifiers as its attributes.
fn with_modifiers(call: &mut Call, name: &str, type_name: &Value) -> Attempt<Definition> {
    let type_name = type_name.to_text().ok_or("Type must be a string")?;
    if !type_names().any(|known| known == type_name) {
        return Err(format!("Invalid geometric operation: '{type_name}'"));
    }
    let mut definition = labelled(name, &type_name);
    for (key, operand) in call.modifiers() {
        let value = operand.eval(call.vm);
        definition.attributes.insert(key.to_string(), to_json(&call.vm.plain(value)));
    }
    Ok(definition)
}

/// Elements and their names become inputs, and coordinates become the position.
fn set_inputs(call: &Call, definition: &mut Definition, inputs: &[Value]) -> Attempt<()> {
    for input in inputs {
        match input.to_text().or_else(|| Some(input.as_element()?.name().to_owned())) {
            Some(name) => definition.inputs.push(name),
            None if definition.attributes.contains_key("pos") => {}
            None => {
                let position = call.vm.homog(input).ok_or("Unknown argument type")?;
                definition.position = Some(Vec3(position.vector));
            }
        }
    }
    Ok(())
}

/// Takes the last of too many arguments as the position.
fn use_surplus(call: &mut Call, definition: &mut Definition, given: &[Value], wanted: usize) {
    let arguments = |count| format!("{count} argument{}", if count == 1 { "" } else { "s" });
    let mut warning = format!(
        "Operation {} requieres only {} ({} given) to create {}. Ignoring the last arguments.",
        definition.type_name,
        arguments(wanted),
        arguments(given.len()),
        definition.name,
    );
    let position = given.last().and_then(|last| call.vm.homog(last));
    if let Some(position) = position.filter(|_| !definition.attributes.contains_key("pos")) {
        definition.attributes.insert("pos".into(), to_json(&position.into()));
        warning += " Use the last argument as modifier `pos`.";
    }
    call.warn(&warning);
}

/// Adds the element that picks one solution of `set`, with the attributes of `like`.
fn select(
    call: &mut Call,
    like: &Definition,
    set: Id,
    name: Option<String>,
    index: Option<usize>,
) -> Attempt<Value> {
    let set = &call.vm.elements.construction[set];
    let (type_name, kind) = selector(set.kind()).ok_or("There are no solutions to select from")?;
    let name = name.unwrap_or_else(|| free_name(call, kind));
    let mut definition = Definition::new(&name, type_name, vec![set.name().to_owned()]);
    definition.attributes.clone_from(&like.attributes);
    definition.attributes.extend(index.map(|index| ("index".into(), index.into())));
    add_unless_duplicate(call, definition).map(|id| call.vm.elements.handle(id))
}

fn selector(set: Kind) -> Option<(&'static str, Kind)> {
    match set {
        Kind::Points => Some(("SelectP", Kind::Point)),
        Kind::Lines => Some(("SelectL", Kind::Line)),
        Kind::Conics => Some(("SelectConic", Kind::Conic)),
        _ => None,
    }
}

fn kind_of(call: &Call, definition: &Definition) -> Attempt<Kind> {
    call.vm.elements.construction.kind_of(definition).map_err(|error| error.to_string())
}

/// Adds an element. If its name is taken, the old one stands in for it, and moves if it can.
fn add(call: &mut Call, definition: Definition) -> Attempt<Id> {
    call.vm.watch.check();
    let elements = &mut call.vm.elements;
    let Some(old) = elements.construction.find(&definition.name) else {
        let added = elements.construction.add(definition);
        elements.make_handles();
        return added.map_err(|error| error.to_string());
    };
    if let Ok(Some(position)) = definition.given_position()
        && elements.construction[old].kind() == Kind::Point
    {
        elements.construction.move_to(old, Target::Position(position));
    }
    call.warn(&format!("Element name '{}' already exists", definition.name));
    Ok(old)
}

/// Adds an element, unless an old one coincides with it in every position.
fn add_unless_duplicate(call: &mut Call, definition: Definition) -> Attempt<Id> {
    let is_new = call.vm.elements.construction.find(&definition.name).is_none();
    let id = add(call, definition)?;
    let construction = &call.vm.elements.construction;
    let Some(old) = is_new.then(|| construction.duplicate_of(id)).flatten() else { return Ok(id) };
    let (name, kind) = (construction[id].name(), abbreviation(construction[id].kind()));
    let original = construction[old].name();
    let warning =
        format!("duplication detected: removing {name} (type {kind}) (duplicate of {original}).");
    call.vm.elements.remove(id);
    call.warn(&warning);
    Ok(old)
}

/// The first free letter for a point or a line, and else a numbered name such as `C0`.
fn free_name(call: &Call, kind: Kind) -> String {
    let letters = match kind {
        Kind::Point => "ABCDEFGHKLMNOPQRSTUVWXYZ",
        Kind::Line | Kind::Segment => "abcdefghklmnopqrstuvwxyz",
        _ => "",
    };
    let numbered = (0..).map(|number: u64| format!("{}{number}", abbreviation(kind)));
    let mut names = letters.chars().map(String::from).chain(numbered);
    names.find(|name| call.vm.elements.construction.find(name).is_none()).unwrap_or_default()
}

fn abbreviation(kind: Kind) -> &'static str {
    match kind {
        Kind::Point => "P",
        Kind::Line => "L",
        Kind::Segment => "S",
        Kind::Conic => "C",
        Kind::Polygon => "Poly",
        Kind::Points => "Ps",
        Kind::Lines => "Ls",
        Kind::Conics => "Cs",
        Kind::Projective => "Tr",
        Kind::Moebius => "Mt",
        Kind::Measure => "V",
        Kind::Ifs => "IFS",
        _ => "Text",
    }
}

/// An attribute is a plain value, or a short list of them.
fn to_json(value: &Value) -> Json {
    let plain = |value: &Value| match value.as_number() {
        Some(z) if z.im == 0.0 => z.re.into(),
        Some(z) => json!({"r": z.re, "i": z.im}),
        None => value.as_bool().map_or_else(|| value.to_text().into(), Json::from),
    };
    value.items().map_or_else(|| plain(value), |items| items.iter().map(plain).collect())
}
