//! Arrows.

use refcheck_canvas::{Call, Property};

use super::arrow_style::{Arrow, Head};
use super::frame::lerp;
use super::pen::{line_to, move_to};
use super::{Pen, Point};

impl Pen<'_> {
    /// Takes pixels. `direction` is that of the segment before it was cut to the screen.
    pub(super) fn arrow(&mut self, [start, end]: [Point; 2], [dx, dy]: Point) {
        let Arrow { head, sides, position, length, .. } = self.style.arrow;
        let scale = length / (dx * dx + dy * dy).sqrt();
        let step = [dx * scale, dy * scale];
        let (rear_tip, front_tip) = (lerp(end, start, position), lerp(start, end, position));
        // The shaft stops at a closed head, and goes on beyond its tip.
        let (is_closed, goes_on) = (head != Head::Line, position < 1.0);
        self.canvas.call(Call::BeginPath);
        if is_closed && sides.start {
            if goes_on {
                self.calls([move_to(start), line_to(rear_tip)]);
            }
            self.canvas.call(move_to(shifted(rear_tip, step, 1.0)));
        } else {
            self.canvas.call(move_to(start));
        }
        if is_closed && sides.end {
            self.canvas.call(line_to(shifted(front_tip, step, -1.0)));
            if goes_on {
                self.calls([move_to(front_tip), line_to(end)]);
            }
        } else {
            self.canvas.call(line_to(end));
        }
        self.canvas.call(Call::Stroke);
        // CindyJS dashes the heads too, which can leave nothing of them.
        if self.style.dash.is_some() {
            self.canvas.set(Property::PictureDash(&[]));
        }
        if sides.end {
            self.head(front_tip, step, -1.0);
        }
        if sides.start {
            self.head(rear_tip, step, 1.0);
        }
        if let Some(pattern) = self.style.dash_pattern(self.state) {
            self.canvas.set(Property::PictureDash(&pattern));
        }
    }

    /// `back` is the multiple of `step` that leads from the tip to the shaft.
    fn head(&mut self, tip: Point, step: Point, back: f64) {
        let head = self.style.arrow.head;
        let is_filled = matches!(head, Head::Full | Head::Jet);
        let base = shifted(tip, step, if head == Head::Jet { 1.5 * back } else { back });
        let barb = |side| shifted(base, [step[1], -step[0]], side);
        self.canvas.call(Call::BeginPath);
        if is_filled {
            self.set_width(self.line_size() / 2.0);
        }
        self.calls([move_to(barb(0.5)), line_to(tip), line_to(barb(-0.5))]);
        if head != Head::Line {
            self.canvas.set(Property::FillStyle(self.line_ink()));
            self.calls([line_to(shifted(tip, step, back)), Call::ClosePath]);
        }
        if is_filled {
            self.canvas.call(Call::Fill(None));
        }
        self.canvas.call(Call::Stroke);
    }
}

fn shifted([x, y]: Point, [dx, dy]: Point, times: f64) -> Point {
    [x + times * dx, y + times * dy]
}
