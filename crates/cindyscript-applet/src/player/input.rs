//! The mouse, the keyboard and buttons.

use cindyscript::Interpreter;

use super::{Player, Screen};
use crate::Error;
use crate::applet::Slot;
use crate::event::Key;

impl Player {
    pub(super) fn locate(
        &self,
        place: &str,
        cindy: &mut Interpreter<impl Screen>,
    ) -> Result<[f64; 2], Error> {
        let value = cindy.run("<event>", place)?;
        match cindy.stage().point(&value).filter(|[x, y]| (x + y).is_finite()) {
            Some(point) => Ok(self.port.pointer_at(point)),
            None => Err(Error::Event(format!(
                "`{place}` is not a point: it is {}",
                cindy.show(&value)?
            ))),
        }
    }

    pub(super) fn down(
        &self,
        place: [f64; 2],
        cindy: &mut Interpreter<impl Screen>,
    ) -> Result<(), Error> {
        cindy.stage().input().pointer = place;
        cindy.stage().grab();
        cindy.stage().input().is_touching = true;
        self.run(Slot::MultiDown, cindy)?;
        self.run(Slot::MouseDown, cindy)?;
        cindy.stage().input().is_pressed = true;
        Ok(())
    }

    pub(super) fn move_to(
        &self,
        place: [f64; 2],
        cindy: &mut Interpreter<impl Screen>,
    ) -> Result<(), Error> {
        cindy.stage().input().pointer = place;
        if cindy.stage().input().is_pressed {
            self.run(Slot::MouseDrag, cindy)?;
            self.run(Slot::MultiDrag, cindy)
        } else {
            self.run(Slot::MouseMove, cindy)
        }
    }

    pub(super) fn up(&self, cindy: &mut Interpreter<impl Screen>) -> Result<(), Error> {
        cindy.stage().input().is_pressed = false;
        self.run(Slot::MouseUp, cindy)?;
        self.run(Slot::MultiUp, cindy)?;
        let mut stage = cindy.stage();
        (stage.input().grip, stage.input().is_touching) = (None, false);
        Ok(())
    }

    pub(super) fn key(&self, key: &Key, cindy: &mut Interpreter<impl Screen>) -> Result<(), Error> {
        let strokes = [
            (Slot::KeyDown, Some(key.code)),
            (Slot::KeyTyped, key.typed),
            (Slot::KeyUp, Some(key.code)),
        ];
        for (slot, code) in strokes {
            if let Some(code) = code.filter(|_| self.hears_keys) {
                let mut stage = cindy.stage();
                (stage.input().key, stage.input().key_code) = (key.text.clone(), code);
                self.run(slot, cindy)?;
            }
        }
        Ok(())
    }

    pub(super) fn press(
        &self,
        name: &str,
        cindy: &mut Interpreter<impl Screen>,
    ) -> Result<(), Error> {
        let mut stage = cindy.stage();
        let construction = stage.construction_mut();
        let is_button = |&id: &_| construction[id].type_name().ends_with("Button");
        let Some(id) = construction.find(name).filter(is_button) else {
            let buttons = construction.ids().iter().filter(|id| is_button(id));
            let buttons: Vec<_> = buttons.map(|&id| construction[id].name()).collect();
            let known = if buttons.is_empty() { "none".into() } else { buttons.join(", ") };
            return Err(Error::Event(format!("`{name}` is not a button; the applet has {known}")));
        };
        let is_toggle = construction[id].type_name() == "ToggleButton";
        let look = construction.appearance_mut(id);
        look.pressed ^= is_toggle;
        let script = look.script.clone().unwrap_or_default();
        self.run_quoted(&format!("script of {name}"), &script, cindy)
    }
}
