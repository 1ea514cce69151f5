//! The elements of a construction as a picture.

mod figures;
mod ifs;
mod labels;
mod texts;
mod trails;

use cindyscript_geometry::{Id, Kind};

use crate::vm::Vm;

/// From the back to the front.
const LAYERS: [&[Kind]; 6] = [
    &[Kind::Polygon],
    &[Kind::Conic],
    &[Kind::Line, Kind::Segment],
    &[Kind::Point],
    &[Kind::Text],
    &[Kind::Ifs],
];

impl Vm {
    /// Draws in the present state, which the caller has reset.
    pub(crate) fn draw_construction(&mut self) {
        self.graphics_mut().text_boxes.clear();
        let ids = self.elements.construction.ids().to_vec();
        for kinds in LAYERS {
            for &id in &ids {
                let element = &self.elements.construction[id];
                let is_shown = element.is_showing() && element.appearance().visible;
                match element.kind() {
                    kind if !is_shown || !kinds.contains(&kind) => {}
                    Kind::Text => self.draw_text_element(id),
                    Kind::Ifs => self.draw_ifs(id),
                    _ => self.draw_element(id),
                }
            }
        }
    }

    fn draw_element(&mut self, id: Id) {
        let construction = &self.elements.construction;
        let Some(figure) = figures::Figure::of(construction, id) else { return };
        let style = figures::style(&construction[id], self.graphics().has_frames);
        self.begin_figure(&style);
        self.paint(&style, |pen| figure.draw(pen));
        if let Some((place, text, style)) = labels::of(&self.elements.construction[id]) {
            self.begin_figure(&style);
            self.paint(&style, |pen| pen.text(place, &text));
        }
    }
}
