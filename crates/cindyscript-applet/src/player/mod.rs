//! Plays an applet: what each event does, and the frame that follows it.

mod input;
mod start;

use std::rc::Rc;
use std::time::Duration;

use cindyscript::{ErrorKind, Host, Interpreter, Program};

use crate::applet::{Code, Port, Slot};
use crate::event::Action;
use crate::page::{Browser, Command, Text};
use crate::{Error, Event, Notice};

/// How far each `tick` moves the clock.
pub const FRAME_TIME: Duration = Duration::from_millis(50);

/// A host that is told of frames.
pub trait Screen: Host {
    /// The canvas is about to be cleared. What was drawn since the last frame is no part of any.
    fn begin_frame(&mut self) {}

    /// The frame is complete.
    fn end_frame(&mut self) {}

    /// Reports something that is left out.
    fn notice(&mut self, _notice: &Notice) {}
}

/// A running applet. Each call must be given the interpreter that it was started on.
pub struct Player {
    /// For each [`Slot`], the programs that run in it.
    scripts: Vec<Vec<Program>>,
    port: Port,
    hears_keys: bool,
    page: Option<Rc<Text>>,
    /// The page's JavaScript while timers wait in it, and the applet's index there.
    browser: Option<(Browser, usize)>,
}

impl Player {
    /// A player with no scripts, for the view and the construction that an interpreter already has.
    pub fn bare(interpreter: &mut Interpreter<impl Screen>) -> Self {
        Self {
            scripts: vec![Vec::new(); Slot::ALL.len()],
            port: Port::plain(interpreter.stage().view()),
            hears_keys: true,
            page: None,
            browser: None,
        }
    }

    /// Applies an event, and draws its [frames](Event::frames).
    pub fn apply(
        &mut self,
        event: &Event,
        cindy: &mut Interpreter<impl Screen>,
    ) -> Result<(), Error> {
        match &event.0 {
            Action::Down(place) => self.down(self.locate(place, cindy)?, cindy)?,
            Action::Move(place) => self.move_to(self.locate(place, cindy)?, cindy)?,
            Action::Up => self.up(cindy)?,
            Action::Click(place) => {
                self.down(self.locate(place, cindy)?, cindy)?;
                self.frame(cindy)?;
                self.up(cindy)?;
                self.frame(cindy)?;
                self.run(Slot::MouseClick, cindy)?;
            }
            Action::Drag(from, to) => {
                let (from, to) = (self.locate(from, cindy)?, self.locate(to, cindy)?);
                self.down(from, cindy)?;
                self.frame(cindy)?;
                self.move_to(to, cindy)?;
                self.frame(cindy)?;
                self.up(cindy)?;
            }
            Action::Key(key) => self.key(key, cindy)?,
            Action::Press(name) => self.press(name, cindy)?,
            Action::Play => self.obey(&Command::Play, cindy)?,
            Action::Pause => self.obey(&Command::Pause, cindy)?,
            Action::Stop => self.obey(&Command::Stop, cindy)?,
            Action::Eval(code) => {
                let program = cindy.compile("<event>", code)?;
                execute(&program, cindy)?;
            }
            Action::Tick(count) => {
                return (0..*count).try_for_each(|_| {
                    *cindy.stage().clock() += FRAME_TIME.as_millis() as f64;
                    self.frame(cindy)
                });
            }
        }
        self.frame(cindy)
    }

    fn frame(&mut self, cindy: &mut Interpreter<impl Screen>) -> Result<(), Error> {
        if let Some((browser, index)) = &mut self.browser {
            let mut notices = Vec::new();
            let commands = browser.advance(*cindy.stage().clock(), *index, &mut notices);
            // A timer that fails would do so in every frame.
            self.browser.take_if(|_| !notices.is_empty());
            notices.iter().for_each(|notice| cindy.host_mut().notice(notice));
            commands.iter().try_for_each(|command| self.obey(command, cindy))?;
        }
        if cindy.stage().pass_time()? {
            self.run(Slot::Tick, cindy)?;
        }
        cindy.host_mut().begin_frame();
        cindy.stage().begin_frame(self.port.grid, self.port.snap)?;
        self.run(Slot::Move, cindy)?;
        self.run(Slot::Draw, cindy)?;
        cindy.stage().end_frame()?;
        cindy.host_mut().end_frame();
        Ok(())
    }

    fn obey(&self, command: &Command, cindy: &mut Interpreter<impl Screen>) -> Result<(), Error> {
        match command {
            Command::Run(source) => self.run_quoted("evokeCS", source, cindy)?,
            Command::Play => cindy.stage().play()?,
            Command::Pause => cindy.stage().pause(),
            Command::Stop => cindy.stage().stop()?,
        }
        Ok(())
    }

    fn run(&self, slot: Slot, cindy: &mut Interpreter<impl Screen>) -> Result<(), Error> {
        self.scripts[slot as usize].iter().try_for_each(|program| execute(program, cindy))
    }

    /// Runs a string of the page's JavaScript.
    fn run_quoted(
        &self,
        label: &str,
        source: &str,
        cindy: &mut Interpreter<impl Screen>,
    ) -> Result<(), Error> {
        let code = match &self.page {
            Some(page) => Code::quoted(page, label, source),
            None => Code { name: format!("<{label}>"), source: source.into() },
        };
        compile(&code, cindy)?.map_or(Ok(()), |program| execute(&program, cindy))
    }
}

/// A script with a syntax error is reported and left out.
fn compile(code: &Code, cindy: &mut Interpreter<impl Screen>) -> Result<Option<Program>, Error> {
    match cindy.compile(&code.name, &code.source) {
        Err(error) if error.kind() == ErrorKind::Syntax => {
            error.diagnostic().inspect(|place| cindy.host_mut().warn(place));
            Ok(None)
        }
        compiled => Ok(Some(compiled?)),
    }
}

/// Nobody looks at the value, so it may be the syntax error that `parse` found.
fn execute(program: &Program, cindy: &mut Interpreter<impl Screen>) -> Result<(), Error> {
    match cindy.execute(program) {
        Err(error) if error.kind() != ErrorKind::Syntax => Err(error.into()),
        _ => Ok(()),
    }
}
