//! One applet of a page, and what its configuration means.

mod code;
mod imports;
mod plugins;
mod port;
mod scripts;

use std::rc::Rc;

use cindyscript::Image;
use serde_json::{Value, json};

pub(crate) use self::code::{Code, Slot};
pub(crate) use self::port::Port;
use crate::config::{is_truthy, tag};
use crate::html::Tag;
use crate::page::{Browser, Call, Text};
use crate::{Error, Folder, Notice, Page};

/// The options that we cannot honour.
const UNSUPPORTED: [&str; 2] = ["angleUnit", "videos"];

/// The options that mean nothing without the page.
const OF_THE_PAGE: [&str; 9] = [
    "animcontrols",
    "canvas",
    "canvasname",
    "images",
    "import",
    "plugins",
    "statusbar",
    "use",
    "videos",
];

/// An applet that is ready to start.
pub struct Applet {
    pub(crate) text: Rc<Text>,
    pub(crate) call: Call,
    /// Its index in the page.
    pub(crate) index: usize,
    pub(crate) port: Port,
    pub(crate) notices: Vec<Notice>,
    pub(crate) browser: Option<Browser>,
}

impl Page {
    /// The applet with this number. The first has the number 1.
    pub fn into_applet(mut self, number: usize) -> Result<Applet, Error> {
        let (name, count) = (&self.text.name, self.calls.len());
        if !(1..=count).contains(&number) {
            return Err(Error::Page(match count {
                0 => format!("{name} starts no applet: no inline script of it calls `CindyJS`"),
                1 => format!("{name} has only one applet, so there is no applet {number}"),
                _ => format!("{name} has {count} applets, so there is no applet {number}"),
            }));
        }
        let applet = Applet::new(&self.text, self.calls.swap_remove(number - 1), number - 1);
        Ok(Applet { notices: self.notices, browser: self.browser, ..applet })
    }
}

impl Applet {
    /// The width and the height of its canvas, in the pixels of its calls.
    pub fn size(&self) -> [f64; 2] {
        self.port.view.size
    }

    /// How many pixels of the page make one of those.
    pub fn zoom(&self) -> f64 {
        self.port.virtual_pixels.recip()
    }

    /// The CSS colour behind its canvas.
    pub fn background(&self) -> Option<&str> {
        self.call.config["ports"][0]["background"].as_str()
    }

    /// Gives it another size in pixels, or another rectangle `[left, top, right, bottom]` to show.
    pub fn reframe(&mut self, size: Option<(u32, u32)>, visible: Option<[f64; 4]>) {
        self.port = Port::new(&self.call.config, self.tags(), size, visible);
    }

    /// A configuration that gives CindyJS the same applet with no page, no plugins and no images.
    pub fn standalone(&self, folder: Option<&Folder>) -> Result<Value, Error> {
        if self.browser.is_some() || !self.call.early.is_empty() || !self.call.late.is_empty() {
            return Err(Error::Page(format!(
                "the applet needs the JavaScript of {}",
                self.text.name
            )));
        }
        let mut config = self.call.config.as_object().cloned().unwrap_or_default();
        config.retain(|key, _| !key.ends_with("script") && !OF_THE_PAGE.contains(&&**key));
        let scripts = Slot::ALL.iter().map(|&(_, slot)| {
            let parts =
                self.script(slot, folder, &mut Vec::new()).into_iter().map(|code| code.source);
            (slot, parts.collect::<Vec<_>>().join("\n;"))
        });
        config.insert("scripts".into(), scripts.collect());
        let mut port = self.call.config["ports"][0].as_object().cloned().unwrap_or_default();
        let [width, height] = self.size().map(|length| (length * self.zoom()).round());
        port.extend([("width".into(), json!(width)), ("height".into(), json!(height))]);
        config.insert("ports".into(), json!([port]));
        if let Some(Value::Object(animation)) = config.get_mut("animation") {
            animation.remove("controls");
        }
        Ok(config.into())
    }

    pub(crate) fn new(text: &Rc<Text>, call: Call, index: usize) -> Self {
        let port = Port::new(&call.config, call.tags.as_ref().unwrap_or(&text.tags), None, None);
        Self { text: Rc::clone(text), call, index, port, notices: Vec::new(), browser: None }
    }

    /// Whether it was exported by a Cinderella older than this version.
    pub(crate) fn predates(&self, version: [f64; 3]) -> bool {
        let own = [0, 1, 2].map(|index| self.call.config["cinderella"]["version"][index].as_f64());
        let first_difference =
            own.into_iter().zip(version).find(|&(own, other)| own != Some(other));
        first_difference.is_some_and(|(own, other)| own.is_some_and(|own| own < other))
    }

    /// The options `geometry`, `defaultAppearance` and `behavior`.
    pub(crate) fn construction(&self) -> [&Value; 3] {
        static NONE: Value = Value::Array(Vec::new());
        let [geometry, appearance, behavior] =
            ["geometry", "defaultAppearance", "behavior"].map(|key| &self.call.config[key]);
        [if geometry.is_null() { &NONE } else { geometry }, appearance, behavior]
    }

    /// A fault of the construction, at the name of its element.
    pub(crate) fn fault(&self, (element, message): (Option<String>, String)) -> Notice {
        Notice::fault(message, element.and_then(|name| self.text.value_of("name", &name)))
    }

    pub(crate) fn images(
        &self,
        folder: Option<&Folder>,
        notices: &mut Vec<Notice>,
    ) -> Vec<(&str, Image)> {
        let entries = self.call.config["images"].as_object().into_iter().flatten();
        let loaded = entries.filter_map(|(name, source)| {
            let url =
                source.as_str().or_else(|| Some(tag(self.tags(), source)?.attribute("src")))?;
            let bytes = Folder::fetch(folder, url).map_err(|error| error.to_string());
            let image = bytes.and_then(|bytes| Image::decode(&bytes).map_err(|e| e.to_string()));
            let notice = |problem| {
                Notice::limit(
                    format!("cannot load the image `{name}`: {problem}"),
                    self.text.literal(url),
                )
            };
            Some((name.as_str(), image.map_err(|problem| notices.push(notice(problem))).ok()?))
        });
        loaded.collect()
    }

    pub(crate) fn unsupported(&self) -> impl Iterator<Item = Notice> {
        let is_given = |key: &&str| match &self.call.config[key] {
            Value::Object(entries) => !entries.is_empty(),
            value => is_truthy(value) && value != "°",
        };
        let notice = |key| Notice::limit(format!("the option `{key}` is not available here"), None);
        UNSUPPORTED.into_iter().filter(is_given).map(notice)
    }

    fn tags(&self) -> &[Tag] {
        self.call.tags.as_ref().unwrap_or(&self.text.tags)
    }
}
