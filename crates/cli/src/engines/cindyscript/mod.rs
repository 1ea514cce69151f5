//! Our CindyScript interpreter as an engine.

mod recorder;

use std::path::Path;

use cindyscript::{ErrorKind, Interpreter};
use cindyscript_applet::{Error, Event, Folder, Player};
use refcheck_doctest::{
    Builtin, Engine, Fault, Identity, Limits, Outcome, Registration, Setup, SyntaxError,
};

use self::recorder::Recorder;
use super::calls;
use super::hosted::syntax_error;
use crate::guard::Guard;
use crate::jit;

pub(super) const ENGINE: Registration =
    Registration::new("cindyscript", "cindyscript", |_| Ok(Box::new(CindyScript(None))))
        .with_options(&["point-color", "regional"])
        .sandboxed()
        .with_known_names(&["cindy", "CindyJS", "Cinderella"])
        .with_void("___")
        .with_call_finder(calls::in_cindyscript);

struct CindyScript(Option<Page>);

struct Page {
    interpreter: Interpreter<Recorder>,
    /// It exists from the start of an applet, or else from the first event.
    player: Option<Player>,
    guard: Guard,
}

impl Engine for CindyScript {
    fn identity(&self) -> Identity {
        Identity::new(&["cindy", "CindyJS"], "3.0").with_version_alias("2016", "3.0")
    }

    fn builtins(&self) -> Vec<Builtin> {
        cindyscript::builtin_names()
            .into_iter()
            .map(|(name, arity)| Builtin::new(name, arity))
            .collect()
    }

    fn reset(
        &mut self,
        setup: &Setup,
        construction: Option<&serde_json::Value>,
    ) -> Result<(), Fault> {
        // The old page's memory must be gone before the new guard starts to count.
        self.0 = None;
        let Page { interpreter, .. } = self.0.insert(Page::new());
        if let Some(color) = setup.options.get("point-color") {
            let advice = "the option `point-color` must be three numbers, such as [0, 1, 0]";
            let color =
                serde_json::from_value(color.clone()).map_err(|_| Fault::Refused(advice.into()))?;
            interpreter.set_point_color(color);
        }
        if let Some(scope) = setup.options.get("regional") {
            if scope != "function" && scope != "block" {
                let advice = r#"the option `regional` must be "function" or "block""#;
                return Err(Fault::Refused(advice.into()));
            }
            interpreter.set_block_scope(scope == "block");
        }
        // A faulty element is no output of an example. `lint` reports it.
        if let Some(json) = construction {
            interpreter.salvage_construction(json);
        }
        Ok(())
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.0.get_or_insert_with(Page::new).example(limits, |interpreter, _| {
            let value = interpreter.eval(input)?;
            Ok(interpreter.show(&value)?)
        })
    }

    fn open_applet(&mut self, setup: &Setup, path: &Path) -> Result<Outcome, Fault> {
        self.reset(setup, None)?;
        let html = refcheck_text::read(path).map_err(|error| Fault::Refused(error.to_string()))?;
        let (page, folder) = (self.0.get_or_insert_with(Page::new), Folder::of(path));
        let (name, stop) =
            (path.file_name().unwrap_or_default().to_string_lossy(), page.guard.stop_flag());
        page.example(&setup.limits, |interpreter, player| {
            interpreter.host_mut().folder = Some(folder.clone());
            interpreter.host_mut().expect_frames(1);
            let applet =
                cindyscript_applet::Page::read(&name, html.text(), &stop).into_applet(1)?;
            *player = Some(Player::start(applet, Some(&folder), interpreter)?);
            Ok(String::new())
        })
    }

    fn event(&mut self, event: &str, limits: &Limits) -> Result<Outcome, Fault> {
        self.0.get_or_insert_with(Page::new).example(limits, |interpreter, player| {
            let event: Event = event.parse()?;
            interpreter.host_mut().expect_frames(event.frames());
            player.get_or_insert_with(|| Player::bare(interpreter)).apply(&event, interpreter)?;
            Ok(String::new())
        })
    }

    fn check_construction(&mut self, construction: &serde_json::Value) -> Vec<String> {
        let faults = Interpreter::new(()).salvage_construction(construction);
        faults.iter().map(ToString::to_string).collect()
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        let error = cindyscript::check_syntax("", input).err();
        let offset =
            |error: &cindyscript::Error| error.diagnostic().map_or(0, |place| place.range().start);
        Ok(error.map(|error| syntax_error(error.to_string(), input, offset(&error))))
    }
}

impl Page {
    fn new() -> Self {
        let guard = Guard::new();
        let mut interpreter = Interpreter::new(Recorder::new(&guard));
        interpreter.set_stop_flag(guard.stop_flag());
        jit::choose(&mut interpreter, false);
        Self { interpreter, player: None, guard }
    }

    fn example(
        &mut self,
        limits: &Limits,
        work: impl FnOnce(&mut Interpreter<Recorder>, &mut Option<Player>) -> Result<String, Error>,
    ) -> Result<Outcome, Fault> {
        let result = self.guard.example(limits, || work(&mut self.interpreter, &mut self.player));
        let (output, trace) = self.interpreter.host_mut().take();
        match result? {
            Err(Error::Script(error)) if error.kind() == ErrorKind::Limit => {
                Err(Fault::Limit(error.to_string()))
            }
            result => Ok(Outcome::new(result.map_err(|error| error.to_string()), output, trace)),
        }
    }
}
