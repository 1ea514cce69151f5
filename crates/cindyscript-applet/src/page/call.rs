//! What a page has given to `CindyJS`, and what it has asked of the result.

use serde::Deserialize;
use serde_json::Value;

use crate::html::Tag;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Call {
    /// The argument. An element of the page stands in it as `{"$tag": index}`.
    pub config: Value,
    /// The tags at the applet's start, if JavaScript had the chance to change them.
    pub tags: Option<Vec<Tag>>,
    /// What came before the `init` script.
    pub early: Vec<Command>,
    /// What came after it, while the page was loading.
    pub late: Vec<Command>,
    /// The plugins that the page writes itself, with the functions that each defines.
    pub plugins: Vec<(String, Vec<String>)>,
    /// The state of the generator of random numbers.
    pub seed: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Command {
    Run(String),
    Play,
    Pause,
    Stop,
}

impl Call {
    pub fn plain(config: Value, seed: u32) -> Self {
        Self { config, seed, ..Self::default() }
    }
}
