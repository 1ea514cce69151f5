//! An element as CindyJS's JSON form describes it.

use serde_json::{Map, Value};

use crate::Error;
use crate::algebra::{Complex, Mat3, ONE, Vec3};

/// The description of an element that is yet to be added.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Definition {
    /// The element's name.
    pub name: String,
    /// A type, a shorthand or an alias.
    pub type_name: String,
    /// The names of the elements that it is defined from.
    pub inputs: Vec<String>,
    /// A position that is kept with its scaling. It takes the place of the attribute `pos`.
    pub position: Option<Vec3>,
    /// All else, such as `pos`, `radius`, `index` and `color`. A complex number is `{r, i}`.
    pub attributes: Map<String, Value>,
}

impl Definition {
    /// A definition without attributes.
    pub fn new(name: &str, type_name: &str, inputs: Vec<String>) -> Self {
        Definition { name: name.into(), type_name: type_name.into(), inputs, ..Self::default() }
    }

    /// Reads `{name, type, args, …}`, the entry with this number in its list.
    pub(crate) fn from_json(json: &Value, number: usize) -> Result<Self, Error> {
        let nameless = |problem| Error::about(format!("element number {number}"), problem);
        let attributes = json.as_object().ok_or_else(|| nameless("it is not an object"))?;
        let name = &text(&json["name"]).ok_or_else(|| nameless("it has no `name`"))?;
        let type_name =
            json["type"].as_str().ok_or_else(|| Error::new(name, "it has no `type`"))?;
        let inputs = match &json["args"] {
            Value::Null => Some(Vec::new()),
            Value::Array(names) => names.iter().map(text).collect(),
            _ => None,
        };
        let inputs = inputs.ok_or_else(|| Error::new(name, "`args` must be a list of names"))?;
        Ok(Definition { attributes: attributes.clone(), ..Self::new(name, type_name, inputs) })
    }

    pub(crate) fn get(&self, key: &str) -> &Value {
        self.attributes.get(key).unwrap_or(&Value::Null)
    }

    pub(crate) fn error(&self, problem: impl Into<String>) -> Error {
        Error::new(&self.name, problem)
    }

    pub(crate) fn number(&self, key: &str) -> Result<Option<Complex>, Error> {
        self.read(key, "a number", complex)
    }

    /// Homogeneous coordinates. Two numbers are a finite point.
    pub(crate) fn vector(&self, key: &str) -> Result<Option<Vec3>, Error> {
        self.read(key, "two or three numbers", |value| match value.as_array()?.as_slice() {
            [x, y] => Some(Vec3([complex(x)?, complex(y)?, ONE])),
            [x, y, z] => Some(Vec3([complex(x)?, complex(y)?, complex(z)?])),
            _ => None,
        })
    }

    /// The position of a point or a line, if one is given.
    pub fn given_position(&self) -> Result<Option<Vec3>, Error> {
        match self.position {
            Some(position) => Ok(Some(position)),
            None => Ok(self.vector("pos")?.map(Vec3::normalized)),
        }
    }

    /// The position of a point or a line. Without one, an element is nowhere until it is moved.
    pub(crate) fn place(&self) -> Result<Vec3, Error> {
        self.given_position().map(Option::unwrap_or_default)
    }

    /// The position of a conic, as the coefficients of its equation.
    pub(crate) fn conic(&self) -> Result<Option<Mat3>, Error> {
        self.read("pos", "an object with `xx`, `xy`, `yy`, `xz`, `yz` and `zz`", |value| {
            let [xx, xy, yy, xz, yz, zz] =
                ["xx", "xy", "yy", "xz", "yz", "zz"].map(|key| complex(&value[key]));
            Some(Mat3::from_coefficients([xx?, xy?, yy?, xz?, yz?, zz?]))
        })
    }

    fn read<T>(
        &self,
        key: &str,
        expected: &str,
        convert: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let unfit = || self.error(format!("`{key}` must be {expected}"));
        let value = Some(self.get(key)).filter(|value| !value.is_null());
        value.map(|value| convert(value).ok_or_else(unfit)).transpose()
    }
}

/// A number, also if it is quoted.
pub(crate) fn real(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())
}

pub(crate) fn numbers<const N: usize>(value: &Value) -> Option<[f64; N]> {
    value.as_array()?.iter().map(real).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// A text, also if it is written as a number.
pub(crate) fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => number.as_f64().map(|number| number.to_string()),
        _ => None,
    }
}

fn complex(value: &Value) -> Option<Complex> {
    match value {
        Value::Object(_) => Some(Complex::new(real(&value["r"])?, real(&value["i"])?)),
        _ => real(value).map(Complex::from),
    }
}
