//! The plugins that an applet asks for.

use std::collections::BTreeSet;

/// Which plugins an applet gets, and which functions it goes without.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plugins {
    /// Those whose work we do.
    pub present: &'static [&'static str],
    /// Each function that we lack, in lower case, with its plugin.
    pub lacking: Vec<(String, String)>,
    /// The plugins and functions that have been missed.
    missed: BTreeSet<String>,
}

impl Plugins {
    /// What to say, if this plugin is absent and is asked for the first time.
    pub fn ask(&mut self, plugin: &str) -> Option<String> {
        (!self.present.contains(&plugin) && self.missed.insert(plugin.into())).then(|| {
            format!("the plugin {plugin} is not available here, so its functions do nothing")
        })
    }

    /// `None` if no plugin has this function, and else what is yet to be said of it.
    pub(crate) fn call(&mut self, function: &str) -> Option<Option<String>> {
        let (_, plugin) = self.lacking.iter().find(|(name, _)| name == function)?.clone();
        Some(self.ask(&plugin).or_else(|| {
            (self.present.contains(&&*plugin) && self.missed.insert(function.into()))
                .then(|| format!("`{function}` of the plugin {plugin} is not available here"))
        }))
    }
}
