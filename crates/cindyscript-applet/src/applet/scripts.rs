//! Finds an applet's scripts.

use serde_json::Value;

use super::code::Code;
use super::{Applet, imports};
use crate::config::{is_truthy, tag};
use crate::{Folder, Notice};

impl Applet {
    /// The script of a slot, between the libraries that the option `import` adds to it.
    pub(crate) fn script(
        &self,
        slot: &str,
        folder: Option<&Folder>,
        notices: &mut Vec<Notice>,
    ) -> Vec<Code> {
        let [before, after] =
            imports::of(&self.call.config["import"], slot, &self.text, folder, notices);
        before.into_iter().chain(self.own_script(slot, notices)).chain(after).collect()
    }

    /// The scripts of its buttons.
    pub(crate) fn button_scripts(&self) -> impl Iterator<Item = Code> {
        let elements = self.call.config["geometry"].as_array().into_iter().flatten();
        elements.filter_map(|element| {
            let label = format!("script of {}", element["name"].as_str()?);
            Some(Code::quoted(&self.text, &label, element["script"].as_str()?))
        })
    }

    fn own_script(&self, slot: &str, notices: &mut Vec<Notice>) -> Option<Code> {
        let (config, label) = (&self.call.config, format!("{slot} script"));
        if let Some(source) = config["scripts"][slot].as_str().filter(|source| !source.is_empty()) {
            return Some(Code::quoted(&self.text, &label, source));
        }
        let named = &config[format!("{slot}script")];
        let found = if is_truthy(named) {
            tag(self.tags(), named).or_else(|| {
                let place = named.as_str().and_then(|id| self.text.literal(id));
                notices.push(Notice::fault(
                    format!("the {label} is missing: nothing has the id {named}"),
                    place,
                ));
                None
            })?
        } else {
            tag(self.tags(), &Value::from(config["scripts"].as_str()?.replacen('*', slot, 1)))?
        };
        Some(match &found.replacement {
            Some(source) => Code { name: format!("<{label}>"), source: source.clone() },
            // The range has been through JavaScript, which may have changed it.
            None => Code::at(
                &self.text,
                self.text.html.get(found.content.clone()).map(|_| found.content.clone())?,
            ),
        })
    }
}
