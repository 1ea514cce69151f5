//! Reads the modifiers of a drawing call into a [`Style`].

use cindyscript_math::real;
use refcheck_canvas::{FillRule, LineCap, LineJoin};

use super::arrow_style::{Head, Sides};
use super::{Rgb, Style};
use crate::compile::{Call, Eval};
use crate::ops::convert::FromValue;
use crate::value::Value;

/// The modifiers that a function takes, besides `color`, `alpha` and `size`.
#[derive(Clone, Copy)]
pub(crate) struct Accepted {
    groups: &'static [&'static [&'static str]],
    /// Those that the function reads itself.
    own: &'static [&'static str],
}

const BY_KIND: &[&str] = &["pointcolor", "linecolor", "pointsize", "linesize"];
const BORDER: &[&str] = &["noborder", "border"];
const STROKE: &[&str] =
    &["dashtype", "dashing", "dashpattern", "lineCap", "lineJoin", "miterLimit"];
const ARROW: &[&str] =
    &["arrow", "arrowshape", "arrowsides", "arrowposition", "arrowsize", "overhang"];
const FILL: &[&str] = &["fillcolor", "fillalpha", "fillrule"];
const FONT: &[&str] = &["align", "offset", "xoffset", "yoffset", "bold", "italics", "family"];
const EFFECTS: &[&str] = &["angle", "outlinecolor", "outlinewidth"];

impl Accepted {
    pub(crate) const POINT: Self = Self::of(&[BORDER, BY_KIND]);
    pub(crate) const LINE: Self = Self::of(&[ARROW, STROKE, BY_KIND]);
    pub(crate) const POINTS_AND_LINES: Self = Self::of(&[BORDER, ARROW, STROKE, BY_KIND]);
    pub(crate) const CURVE: Self = Self::of(&[STROKE]);
    pub(crate) const OUTLINE: Self = Self::of(&[FILL, STROKE]);
    pub(crate) const TEXT: Self = Self::of(&[FONT, EFFECTS]);
    pub(crate) const TABLE: Self = Self::of(&[FONT]);

    pub(crate) const fn with_own(self, own: &'static [&'static str]) -> Self {
        Self { own, ..self }
    }

    const fn of(groups: &'static [&'static [&'static str]]) -> Self {
        Self { groups, own: &[] }
    }

    fn has(&self, name: &str) -> bool {
        matches!(name, "color" | "alpha" | "size")
            || self.groups.iter().any(|group| group.contains(&name))
    }
}

impl Call<'_> {
    /// Evaluates the modifiers in the order of the source, and starts a figure in their style.
    #[inline(always)]
    pub(crate) fn style(&mut self, accepted: Accepted) -> Style {
        let mut style = Style::PLAIN;
        self.read_style(&mut style, &accepted, &[], &mut []);
        style
    }

    /// The same, with the values of some of the function's own modifiers, each evaluated in its
    /// turn. One that is not given is `___`.
    pub(crate) fn style_and<const N: usize>(
        &mut self,
        accepted: Accepted,
        wanted: [&str; N],
    ) -> (Style, [Value; N]) {
        let (mut style, mut values) = (Style::PLAIN, [const { Value::UNDEFINED }; N]);
        self.read_style(&mut style, &accepted, &wanted, &mut values);
        (style, values)
    }

    /// A style is large, so it is filled where it stays.
    fn read_style(
        &mut self,
        style: &mut Style,
        accepted: &Accepted,
        wanted: &[&str],
        values: &mut [Value],
    ) {
        for (name, operand) in self.modifiers() {
            if accepted.own.contains(&&**name) {
                if let Some(place) = wanted.iter().position(|wanted| **name == **wanted) {
                    values[place] = operand.eval(self.vm);
                }
                continue;
            }
            if !accepted.has(name) || self.vm.elements.is_strict && BY_KIND.contains(&&**name) {
                self.warn(&format!("Modifier not supported: {name}"));
                continue;
            }
            let value = operand.eval(self.vm);
            if style.modify(name, &value).is_none() {
                self.unfit_modifier(name, &value);
            } else if **name == *"arrowshape" {
                self.report_old_head(&value);
            }
        }
        self.vm.begin_figure(style);
    }

    /// A modifier that CindyJS lacks, so that it has no effect in an applet.
    pub(crate) fn own_modifier<T: for<'v> FromValue<'v>>(&mut self, name: &str) -> Option<T> {
        if !self.vm.elements.is_strict {
            return self.modifier(name);
        }
        if self.modifiers().iter().any(|(given, _)| **given == *name) {
            self.warn(&format!("Modifier not supported: {name}"));
        }
        None
    }

    #[cold]
    fn unfit_modifier(&mut self, name: &str, value: &Value) {
        // `___` is how scripts say "no change", and some functions evaluate with it on purpose.
        if !value.is_undefined() {
            self.advise(&format!("The modifier {name} has an unfit value, and is ignored"));
        }
    }

    fn report_old_head(&mut self, name: &Value) {
        let renamed =
            Head::RENAMED.iter().find(|(old, _)| name.as_text().is_some_and(|name| name.is(old)));
        if let Some((old, new)) = renamed {
            self.warn_once(old, || format!("arrowshape {old} is deprecated, use {new} instead."));
        }
    }
}

impl Style {
    /// `None` if the value does not fit.
    pub(super) fn modify(&mut self, name: &str, value: &Value) -> Option<()> {
        let number = || value.as_number().map(|z| z.re);
        let size = || number().map(|size| size.clamp(0.0, 1000.0));
        let color = || value.reals::<3>();
        match name {
            "color" => self.set_color(color()?),
            "size" => self.set_size(size()?),
            "alpha" => self.alpha = Some(number()?),
            "pointcolor" => self.point_color = Some(color()?),
            "linecolor" => self.color = Some(color()?),
            "pointsize" => self.point_size = Some(size()?),
            "linesize" => self.size = Some(size()?),
            "border" => self.border = value.as_bool()?,
            "noborder" => self.border = !value.as_bool()?,
            "fillcolor" => self.fill_color = Some(color()?),
            "fillalpha" => self.fill_alpha = number()?,
            "fillrule" => self.fill_rule = FillRule::from_keyword(&value.to_text()?)?,
            "lineCap" => self.cap = LineCap::from_keyword(&value.to_text()?)?,
            "lineJoin" => self.join = LineJoin::from_keyword(&value.to_text()?)?,
            "miterLimit" => self.miter_limit = real::round(number().filter(|limit| *limit > 0.0)?),
            "dashtype" => self.dash = Some(dash_type(value)?.to_vec()),
            "dashing" => {
                self.dash = Some(number().map(real::floor).map(|gap| vec![gap * 2.0, gap])?)
            }
            "dashpattern" => {
                let lengths = value.items()?.iter().filter_map(Value::as_number);
                self.dash = Some(lengths.map(|length| length.re).collect());
            }
            "overhang" => self.stretch(number()?),
            "arrow" => self.arrow.is_shown = value.as_bool()?,
            "arrowshape" => self.arrow.shown().head = Head::named(&value.to_text()?)?,
            "arrowsides" => self.arrow.shown().sides = Sides::named(&value.to_text()?)?,
            "arrowsize" => self.arrow.length *= number().filter(|size| *size >= 0.0)?,
            "arrowposition" => match number()? {
                ..0.0 => return None,
                beyond if beyond > 1.0 => self.stretch(beyond),
                position => self.arrow.shown().position = position,
            },
            "bold" => self.lettering.bold = value.as_bool()?,
            "italics" => self.lettering.italic = value.as_bool()?,
            "family" => self.lettering.family = Some(value.to_text()?),
            "align" => self.lettering.align = alignment(&value.to_text()?)?,
            "angle" => self.lettering.angle = number()?,
            "offset" => self.lettering.offset = value.reals()?,
            "xoffset" => self.lettering.offset[0] = number()?,
            "yoffset" => self.lettering.offset[1] = number()?,
            "outlinecolor" => self.lettering.outline_color = Some(color()?),
            "outlinewidth" => self.lettering.outline_width = size()?,
            _ => return None,
        }
        Some(())
    }

    pub(crate) fn set_color(&mut self, color: Rgb) {
        (self.color, self.point_color) = (Some(color), Some(color));
    }

    pub(super) fn set_size(&mut self, size: f64) {
        (self.size, self.point_size) = (Some(size), Some(size));
    }

    /// Lengthens a segment at both ends, on top of what was asked for so far.
    fn stretch(&mut self, factor: f64) {
        self.overhang = self.overhang * factor + (1.0 - self.overhang) * (1.0 - factor);
    }
}

fn dash_type(value: &Value) -> Option<&'static [f64]> {
    let name =
        value.to_text().or_else(|| Some((real::floor(value.as_number()?.re) + 0.0).to_string()))?;
    Some(match name.strip_prefix("dashvalue.").unwrap_or(&name) {
        "0" | "solid" => &[],
        "1" | "dashed" => &[10.0, 10.0],
        "2" | "tightdash" => &[10.0, 4.0],
        "3" | "dotted" => &[1.0, 3.0],
        "4" | "dashdot" => &[10.0, 5.0, 1.0, 5.0],
        _ => return None,
    })
}

fn alignment(name: &str) -> Option<f64> {
    match name {
        "left" => Some(0.0),
        "mid" | "center" => Some(0.5),
        "right" => Some(1.0),
        _ => None,
    }
}
