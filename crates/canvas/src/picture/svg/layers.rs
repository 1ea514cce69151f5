//! The groups and masks by which an element is clipped, and combines with those before it.

use std::fmt::{Arguments, Write};

use crate::Composite;

pub(super) const WHOLE: &str = r#"width="100%" height="100%""#;

const ISOLATED: &str = r#"style="isolation:isolate""#;

/// Each mask that is made of the picture so far doubles the work of a viewer.
const MAX_COPIES: usize = 8;

#[derive(Default)]
pub(super) struct Layers {
    pub definitions: String,
    /// What goes before the body, from the last to the first. Mostly groups that the body closes.
    front: Vec<String>,
    front_bytes: usize,
    body: String,
    last_id: usize,
    /// The clipping paths in force. Each has an open group in the body.
    clips: Vec<usize>,
    /// Whether an element blends, which it must not do with the background.
    blends: bool,
    copies: usize,
}

impl Layers {
    pub fn next_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }

    pub fn len(&self) -> usize {
        self.definitions.len() + self.front_bytes + self.body.len()
    }

    pub fn write(&self, out: &mut String) {
        if self.blends {
            let _ = writeln!(out, "<g {ISOLATED}>");
        }
        out.extend(self.front.iter().rev().chain([&self.body]).map(String::as_str));
        *out += &close_groups(self.clips.len() + usize::from(self.blends));
    }

    pub fn warning(&self) -> Option<String> {
        (self.copies > MAX_COPIES).then(|| {
            format!(
                "an SVG holds {MAX_COPIES} shapes in the modes `source-in`, `source-out`, \
                 `source-atop`, `destination-atop` and `xor`; the others are drawn as `source-over`"
            )
        })
    }

    pub fn push_clip(&mut self, path: Arguments<'_>) {
        let id = self.next_id();
        let _ = writeln!(self.definitions, "<clipPath id=\"clip{id}\">{path}</clipPath>");
        self.body += &open_groups(&[id]);
        self.clips.push(id);
    }

    pub fn keep_clips(&mut self, count: usize) {
        self.body += &close_groups(self.clips.len().saturating_sub(count));
        self.clips.truncate(count);
    }

    /// Takes away what the black elements cover.
    pub fn erase(&mut self, black: &str) {
        let mask = self.mask(&(ground("#ffffff") + &self.clipped(black)));
        self.enclose(format!("<g {mask}>\n"), "</g>\n");
    }

    pub fn add(&mut self, mode: Composite, element: Arguments<'_>) {
        use Composite::*;
        let is_copying = matches!(mode, SourceIn | SourceOut | SourceAtop | DestinationAtop | Xor);
        self.copies += usize::from(is_copying);
        if mode == SourceOver || (is_copying && self.copies > MAX_COPIES) {
            let _ = self.body.write_fmt(element);
            return;
        }
        let element = element.to_string();
        match mode {
            _ if is_copying => self.add_by_coverage(mode, &element),
            DestinationIn | DestinationOut => self.thin_out(mode, &element),
            Copy => {
                self.thin_out(mode, &element);
                self.body += &element;
            }
            DestinationOver if self.blends => {
                self.enclose(format!("{}<g {ISOLATED}>\n", self.clipped(&element)), "</g>\n");
            }
            DestinationOver => self.enclose(self.clipped(&element), ""),
            Lighter => self.blend("plus-lighter", "", &element),
            _ => self.blend(mode.keyword(), "", &element),
        }
    }

    /// Keeps as much of the picture as `mode` lets stand under and beside `element`.
    fn thin_out(&mut self, mode: Composite, element: &str) {
        use Composite::*;
        let black = match mode {
            DestinationOut | SourceAtop | Xor => self.silhouette(0, element),
            DestinationIn | DestinationAtop => ground("#000000") + &self.silhouette(1, element),
            _ => ground("#000000"),
        };
        self.erase(&black);
    }

    /// Adds an element that shows only where the picture covers, or only where it does not.
    fn add_by_coverage(&mut self, mode: Composite, element: &str) {
        let id = self.next_id();
        self.enclose(format!("<g id=\"layer{id}\" {ISOLATED}>\n"), "</g>\n");
        let picture = format!("<use href=\"#layer{id}\"/>\n");
        let coverage = match mode {
            Composite::SourceIn | Composite::SourceAtop => self.silhouette(1, &picture),
            _ => ground("#ffffff") + &self.silhouette(0, &picture),
        };
        let mask = self.mask(&coverage);
        self.thin_out(mode, element);
        // Porter and Duff's operators are sums of the two weighted parts.
        self.blend("plus-lighter", &format!(" {mask}"), element);
    }

    /// A clipping group would keep the element from what lies before it, so the blend goes around.
    fn blend(&mut self, mode: &str, attributes: &str, element: &str) {
        self.blends = true;
        let element = self.clipped(element);
        self.append_unclipped(&format!(
            "<g style=\"mix-blend-mode:{mode}\"{attributes}>\n{element}</g>\n"
        ));
    }

    /// Puts the picture so far between `before` and `after`.
    fn enclose(&mut self, before: String, after: &str) {
        self.front_bytes += before.len();
        self.front.push(before);
        self.append_unclipped(after);
    }

    fn append_unclipped(&mut self, markup: &str) {
        self.body.extend([&close_groups(self.clips.len()), markup, &open_groups(&self.clips)]);
    }

    fn clipped(&self, element: &str) -> String {
        open_groups(&self.clips) + element + &close_groups(self.clips.len())
    }

    /// Defines a mask, and gives the attribute that applies it.
    fn mask(&mut self, content: &str) -> String {
        let id = self.next_id();
        let _ = writeln!(
            self.definitions,
            "<mask id=\"mask{id}\" maskUnits=\"userSpaceOnUse\">\n{content}</mask>"
        );
        format!("mask=\"url(#mask{id})\"")
    }

    /// The element with its own opacity, in black for the `shade` 0 and in white for 1.
    fn silhouette(&mut self, shade: u8, element: &str) -> String {
        let (id, row) = (self.next_id(), format!("0 0 0 0 {shade}"));
        let _ = writeln!(
            self.definitions,
            "<filter id=\"shade{id}\" filterUnits=\"userSpaceOnUse\">\
             <feColorMatrix values=\"{row} {row} {row} 0 0 0 1 0\"/></filter>"
        );
        format!("<g filter=\"url(#shade{id})\">\n{element}</g>\n")
    }
}

fn ground(color: &str) -> String {
    format!("<rect {WHOLE} fill=\"{color}\"/>\n")
}

fn open_groups(clips: &[usize]) -> String {
    clips.iter().map(|id| format!("<g clip-path=\"url(#clip{id})\">\n")).collect()
}

fn close_groups(count: usize) -> String {
    "</g>\n".repeat(count)
}
