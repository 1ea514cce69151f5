//! The elements that are texts, calculations or buttons.

use std::rc::Rc;

use cindyscript_geometry::{Appearance, Id};
use rustc_hash::FxHashMap;

use crate::compile::{Compiler, Use};
use crate::diagnostic::Script;
use crate::drawing::circle::position;
use crate::drawing::{Point, Style};
use crate::value::{Object, Value};
use crate::vm::{Code, Vm};

/// The compiled code of the elements that have some, by its text.
#[derive(Default)]
struct Calculations(FxHashMap<Id, (String, Rc<Code>)>);

impl Vm {
    pub(super) fn draw_text_element(&mut self, id: Id) {
        let text = self.content(id);
        let (element, mut style) = (&self.elements.construction[id], Style::PLAIN);
        let look = element.appearance();
        let holder = match look.dock.as_ref().and_then(|dock| dock.to.as_ref()) {
            Some(name) => self.elements.construction.find(name),
            None => Some(id),
        };
        let held = || Some(position(self.elements.construction[holder?].shape().coordinates()?.0));
        let Some(place) = self.corner(look).or_else(held) else { return };
        style.size = Some(look.size.clamp(0.0, 1000.0));
        style.lettering.offset = look.dock.as_ref().map_or([0.0; 2], |dock| dock.offset);
        style.modify("align", &look.align.as_deref().into());
        if !self.graphics().has_frames {
            (style.color, style.alpha) = (Some(look.color), Some(look.alpha));
        }
        let is_html = matches!(element.type_name(), "Button" | "ToggleButton" | "EditableText");
        self.begin_figure(&style);
        if is_html && self.graphics().has_frames {
            self.paint(&style, |pen| pen.set_text_style());
            return;
        }
        let text_box = self.text_box(&style, &text, Some(place));
        self.graphics_mut().text_boxes.insert(id, text_box);
        self.paint(&style, |pen| pen.text(place, &text));
    }

    /// The corner of the view that a text is attached to.
    fn corner(&self, look: &Appearance) -> Option<Point> {
        let dock = look.dock.as_ref().filter(|dock| dock.to.is_none())?;
        let [width, height] = self.graphics().size;
        Some(self.graphics().state.frame.unapply(match dock.corner.as_deref()? {
            "UL" => [0.0, 0.0],
            "UR" => [width, 0.0],
            "LR" => [width, height],
            "LL" => [0.0, height],
            _ => return None,
        }))
    }

    fn content(&mut self, id: Id) -> String {
        let element = &self.elements.construction[id];
        let (type_name, text) = (element.type_name(), element.appearance().text.clone());
        let mut result = |code: &str| {
            let value = self.calculate(id, code);
            self.text_of(&value).to_string()
        };
        match type_name {
            "Calculation" => return result(&text),
            "Equation" => return format!("{text} = {}", result(&text)),
            "Evaluate" => _ = self.calculate(id, &text),
            "Plot" => _ = self.calculate(id, &format!("plot(({text}))")),
            _ => return self.with_references(&text),
        }
        text
    }

    fn calculate(&mut self, id: Id, source: &str) -> Value {
        let known = self.extensions.get_mut::<Calculations>().0.get(&id);
        let code = match known.filter(|(known, _)| known == source) {
            Some((_, code)) => Rc::clone(code),
            None => {
                let name = format!("<element {}>", self.elements.construction[id].name());
                let code = Rc::new(self.compile_calculation(&name, source));
                let entry = (source.to_owned(), Rc::clone(&code));
                self.extensions.get_mut::<Calculations>().0.insert(id, entry);
                code
            }
        };
        code(self)
    }

    fn compile_calculation(&mut self, name: &str, source: &str) -> Code {
        match Script::parse(name, source) {
            Ok(script) => Compiler::new(self, &script).code(script.tree.root(), Use::Value),
            Err(error) => {
                error.diagnostic().inspect(|&diagnostic| self.report(diagnostic.clone()));
                Box::new(move |_| Object::SyntaxError(error.clone()).into())
            }
        }
    }

    /// Replaces `@$"A"` by the caption of `A`, and `@#"A"` by its position or value.
    fn with_references(&self, text: &str) -> String {
        let mut parts = text.split('@');
        let mut shown = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let quoted = part
                .strip_prefix(['$', '#'])
                .and_then(|rest| rest.strip_prefix('"')?.split_once('"'));
            let Some((name, rest)) = quoted else {
                shown.extend(["@", part]);
                continue;
            };
            let construction = &self.elements.construction;
            shown += &match construction
                .find(name)
                .map(|id| (id, &construction[id].appearance().label.caption))
            {
                None => "?".to_owned(),
                Some((id, _)) if part.starts_with('#') => {
                    match self.plain(self.elements.handle(id)) {
                        // An applet shows what a browser shows.
                        other if other.as_element().is_some() && self.elements.is_strict => {
                            "undefined".to_owned()
                        }
                        value => value.to_string(),
                    }
                }
                Some((_, caption)) if caption.is_empty() => name.to_owned(),
                Some((_, caption)) => caption.clone(),
            };
            shown += rest;
        }
        shown
    }
}
