//! The elements of a construction as a picture.

use cindyscript_geometry::{
    Appearance, Clip, Construction, Dash, Element, Id, Kind, Segment, Shape, Vec3,
};

use super::circle::position;
use super::frame::lerp;
use super::{Paint, Pen, Point, Style};
use crate::value::Value;
use crate::vm::Vm;

/// From the back to the front.
const LAYERS: [&[Kind]; 5] =
    [&[Kind::Polygon], &[Kind::Conic], &[Kind::Line, Kind::Segment], &[Kind::Point], &[Kind::Text]];

impl Vm {
    pub(crate) fn draw_construction(&mut self) {
        self.reset_graphics();
        for kinds in LAYERS {
            for id in self.elements.construction.ids().to_vec() {
                let element = &self.elements.construction[id];
                if kinds.contains(&element.kind())
                    && element.is_showing()
                    && element.appearance().visible
                {
                    self.draw_element(id);
                }
            }
        }
    }

    fn draw_element(&mut self, id: Id) {
        let construction = &self.elements.construction;
        let (element, ends) = (construction[id].clone(), clipped_ends(construction, id));
        let (style, label) = (style_of(&element), self.label_of(&element));
        self.begin_figure(&style);
        self.paint(&style, |pen| figure(pen, &element, ends));
        if let Some((place, text, style)) = label {
            self.begin_figure(&style);
            self.paint(&style, |pen| pen.text(place, &text));
        }
    }

    fn label_of(&self, element: &Element) -> Option<(Point, String, Style)> {
        let (look, mut style) = (element.appearance(), Style::PLAIN);
        let label = &look.label;
        let (place, [x, y]) = match element.shape() {
            Shape::Text(place) => return self.text_element(look, *place),
            _ if !label.shown => return None,
            Shape::Point(point) if point.is_real() => (position(point.0), [3.0; 2]),
            Shape::Segment(segment) if is_finite(segment) => {
                let [from, to] = [segment.start, segment.end].map(|end| position(end.0));
                let normal = [from[1] - to[1], to[0] - from[0]];
                (
                    lerp(from, to, 0.75),
                    normal.map(|part| 8.0 * part / normal[0].hypot(normal[1]) - 3.0),
                )
            }
            _ => return None,
        };
        let [x, y] = label.offset.unwrap_or([x, y]);
        // The offset counts from the element's rim.
        let clearance = if [x, y] == [0.0; 2] { 1.0 } else { 1.0 + look.size / x.hypot(y) };
        let is_borderless = element.kind() == Kind::Point && !look.border;
        style.color = is_borderless.then_some(look.color);
        (style.alpha, style.size) = (Some(look.alpha), Some(label.size));
        style.lettering.offset = [x * clearance, y * clearance];
        (style.lettering.bold, style.lettering.italic) = (label.bold, label.italic);
        style.lettering.family = Some(label.family.clone());
        let text = if label.caption.is_empty() { element.name() } else { &label.caption };
        Some((place, text.to_owned(), style))
    }

    fn text_element(
        &self,
        look: &Appearance,
        mut place: Option<Vec3>,
    ) -> Option<(Point, String, Style)> {
        let (construction, mut style) = (&self.elements.construction, Style::PLAIN);
        let mut corner = None;
        if let Some(dock) = &look.dock {
            let ([width, height], frame) = (self.graphics().size, self.graphics().state.frame);
            let corners = [
                ("UL", [0.0, 0.0]),
                ("UR", [width, 0.0]),
                ("LR", [width, height]),
                ("LL", [0.0, height]),
            ];
            let named = corners.iter().find(|(name, _)| dock.corner.as_deref() == Some(name));
            corner = named.map(|(_, pixel)| frame.unapply(*pixel));
            let holder = dock.to.as_ref().and_then(|name| construction.find(name));
            place = holder.and_then(|id| construction[id].shape().coordinates()).or(place);
            style.lettering.offset = dock.offset;
        }
        (style.color, style.alpha, style.size) =
            (Some(look.color), Some(look.alpha), Some(look.size));
        style.modify("align", &look.align.clone().into());
        Some((
            corner.or(place.map(|place| position(place.0)))?,
            self.with_references(&look.text),
            style,
        ))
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
                    self.plain(self.elements.handle(id)).to_string()
                }
                Some((_, caption)) if caption.is_empty() => name.to_owned(),
                Some((_, caption)) => caption.clone(),
            };
            shown += rest;
        }
        shown
    }
}

fn figure(pen: &mut Pen, element: &Element, clipped_ends: Option<[Point; 2]>) {
    match element.shape() {
        Shape::Point(point) if point.is_real() => pen.dot(position(point.0)),
        Shape::Line(line) => match clipped_ends.filter(|_| line.is_real()) {
            Some([from, to]) => pen.segment(from, to),
            None => pen.line(line.0),
        },
        Shape::Segment(segment) if segment.line.is_real() => {
            let [from, to] = [segment.start, segment.end].map(|end| position(end.0));
            if is_finite(segment) { pen.segment(from, to) } else { pen.rays(from, to) }
        }
        Shape::Conic(conic) => match conic.arc {
            Some(points) if points.iter().all(|point| point.is_real()) => {
                let paint = if element.appearance().filled { Paint::Fill } else { Paint::Outline };
                pen.arc(points.map(|point| point.0), paint);
            }
            Some(_) => {}
            None => pen.conic(conic.matrix.0.map(|row| row.0)),
        },
        Shape::Polygon(corners) => {
            pen.polygons(
                &[corners.iter().map(|corner| position(corner.0)).collect()],
                Paint::Outline,
            );
        }
        _ => {}
    }
}

fn style_of(element: &Element) -> Style {
    let (look, mut style) = (element.appearance(), Style::PLAIN);
    style.set_color(look.color);
    (style.alpha, style.border, style.overhang) = (Some(look.alpha), look.border, look.overhang);
    (style.fill_color, style.fill_alpha) = (look.fill_color, look.fill_alpha);
    let dash = look.dash.as_ref().map(|dash| match dash {
        Dash::Numbered(number) => Value::from(*number),
        Dash::Named(name) => name.as_str().into(),
    });
    let arrow = &look.arrow;
    let modifiers: [(&str, Value); _] = [
        ("size", look.size.into()),
        ("dashtype", dash.into()),
        ("fillrule", look.fill_rule.clone().into()),
        ("lineJoin", (element.kind() == Kind::Polygon).then_some("miter").into()),
        ("arrow", arrow.shown.into()),
        ("arrowsize", arrow.size.into()),
        ("arrowposition", arrow.position.into()),
        ("arrowshape", arrow.shape.clone().into()),
        ("arrowsides", arrow.sides.clone().into()),
    ];
    for (name, value) in modifiers {
        style.modify(name, &value);
    }
    style
}

fn is_finite(segment: &Segment) -> bool {
    (segment.start[2] * segment.end[2].conj()).re >= 0.0
}

/// The part of a line that its `clip` attribute keeps.
fn clipped_ends(construction: &Construction, id: Id) -> Option<[Point; 2]> {
    let element = &construction[id];
    let ids = match element.appearance().clip {
        Clip::Ends if element.type_name() == "Join" => element.inputs().to_vec(),
        Clip::Incident if element.kind() == Kind::Line => construction.incidences(id),
        _ => return None,
    };
    let coordinates = ids.iter().filter_map(|&id| construction[id].shape().coordinates());
    let points: Vec<_> =
        coordinates.filter(|p| p.is_real() && !p.is_far()).map(|p| position(p.0)).collect();
    let line = element.shape().coordinates()?;
    let axis = usize::from(line[0].norm_sqr() >= line[1].norm_sqr());
    let along = |p: &&Point, q: &&Point| p[axis].total_cmp(&q[axis]);
    Some([*points.iter().min_by(along)?, *points.iter().max_by(along)?])
        .filter(|[first, last]| first != last)
}
