//! The tags of a page. Nesting plays no part in an applet, so they are a flat list.

use std::collections::BTreeMap;
use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use serde::{Deserialize, Serialize};

/// A `<script>` that holds CindyScript.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    /// Its `id`, or else nothing.
    pub id: String,
    /// The bytes of its text in the page.
    pub range: Range<usize>,
}

/// The scripts of a page whose `type` names CindyScript. Nothing is run to find them.
pub fn scripts(html: &str) -> Vec<Script> {
    let is_cindyscript =
        |tag: &Tag| tag.name == "script" && tag.media_type().contains("cindyscript");
    let script = |tag: Tag| Script { id: tag.attribute("id").into(), range: tag.content };
    tags(html).into_iter().filter(is_cindyscript).map(script).collect()
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(crate) struct Tag {
    pub name: String,
    pub attributes: BTreeMap<String, String>,
    /// The bytes up to the end tag, for a script or a text area.
    pub content: Range<usize>,
    /// The text that the page's JavaScript has put in the place of that.
    pub replacement: Option<String>,
}

impl Tag {
    /// Empty if it is absent.
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.get(name).map_or("", String::as_str)
    }

    pub fn is_inline_javascript(&self) -> bool {
        let media_type = self.media_type();
        self.name == "script"
            && self.attribute("src").is_empty()
            && (media_type.is_empty() || media_type.ends_with("javascript"))
    }

    /// The value that the `style` attribute gives a property.
    pub fn style(&self, property: &str) -> Option<&str> {
        let mut declarations =
            self.attribute("style").rsplit(';').filter_map(|d| d.split_once(':'));
        let (_, value) =
            declarations.find(|(name, _)| name.trim().eq_ignore_ascii_case(property))?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }

    fn media_type(&self) -> String {
        self.attribute("type").trim().to_ascii_lowercase()
    }

    fn new(start: &StartTag<usize>) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let attributes =
            start.attributes.iter().map(|(name, value)| (text(name), text(&value.value)));
        let content = start.span.end..start.span.end;
        Self {
            name: text(&start.name),
            attributes: attributes.collect(),
            content,
            replacement: None,
        }
    }
}

pub(crate) fn tags(html: &str) -> Vec<Tag> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let (mut tags, mut is_open) = (Vec::<Tag>::new(), false);
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(start) => {
                let tag = tags.push_mut(Tag::new(&start));
                is_open = matches!(&*tag.name, "script" | "textarea");
                if is_open {
                    tag.content.end = html.len();
                }
            }
            Token::EndTag(end) if std::mem::take(&mut is_open) => {
                tags.last_mut().into_iter().for_each(|tag| tag.content.end = end.span.start);
            }
            _ => {}
        }
    }
    tags.retain(|tag| html.get(tag.content.clone()).is_some());
    tags
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_is_its_raw_text() {
        let html = "é<!-- <script id=no type=cindyscript>1</script> -->\
            <SCRIPT ID=a type='text/x-CindyScript'>x<y &amp; \"</b>\"</script >\
            <script>js</script><script type=cindyscript id=\"b\"></script>\
            <script type=cindyscript>open";
        let found: Vec<_> = scripts(html).into_iter().map(|s| (s.id, &html[s.range])).collect();
        let wanted = [("a", "x<y &amp; \"</b>\""), ("b", ""), ("", "open")];
        assert_eq!(found, wanted.map(|(id, text)| (id.to_owned(), text)));
    }
}
