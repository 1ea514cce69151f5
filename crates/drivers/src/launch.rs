//! The options that these engines share: `command`, `directory` and `setup`.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use refcheck_doctest::{Engine, Fault, Outcome, Setup};
use refcheck_process::{Child, Scratch};
use serde_json::Value;

use crate::capture::TIME_TO_START;

/// The search paths that name relative folders, with those made absolute: `PYTHONPATH=src` means the
/// folder here, and not one where the interpreter starts.
static ANCHORED_PATHS: LazyLock<Vec<(&str, OsString)>> = LazyLock::new(|| {
    let anchored = |name| {
        let (given, here) = (env::var_os(name)?, env::current_dir().ok()?);
        // In `PATH`, a dot follows each `cd` of a page.
        let stays = |folder: &Path| {
            folder.is_absolute() || name == "PATH" && Path::new(".").starts_with(folder)
        };
        let anchor = |folder: PathBuf| if stays(&folder) { folder } else { here.join(folder) };
        let path = env::join_paths(env::split_paths(&given).map(anchor)).ok()?;
        (!given.is_empty() && path != given).then_some((name, path))
    };
    ["PATH", "PYTHONPATH", "NODE_PATH"].into_iter().filter_map(anchored).collect()
});

/// Where an interpreter starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Directory {
    Page,
    Temporary,
}

/// How to start an interpreter for one page.
pub(crate) struct Launch {
    /// The program as the user named it.
    pub program: String,
    pub arguments: Vec<String>,
    origin: PathBuf,
    pub page: PathBuf,
    scratch: Option<Scratch>,
}

impl Launch {
    /// `default` is the program where no `command` is given.
    pub(crate) fn new(setup: &Setup, default: &str, usual: Directory) -> Result<Self, Fault> {
        let mut words = match setup.options.get("command") {
            None => vec![default.to_owned()],
            Some(Value::String(line)) => line.split_whitespace().map(str::to_owned).collect(),
            Some(list) => serde_json::from_value(list.clone()).unwrap_or_default(),
        };
        if words.is_empty() {
            return Err(refusal("the option `command` must be a list of words, the program first"));
        }
        let directory = match setup.options.get("directory").map(Value::as_str) {
            None => usual,
            Some(Some("page")) => Directory::Page,
            Some(Some("temporary")) => Directory::Temporary,
            Some(_) => return Err(refusal("the option `directory` takes `page` or `temporary`")),
        };
        let scratch = (directory == Directory::Temporary).then(Scratch::new).transpose();
        let page = setup.page.as_deref().unwrap_or(Path::new("page"));
        Ok(Self {
            program: words.remove(0),
            arguments: words,
            origin: setup.origin("command").into(),
            page: std::path::absolute(page).unwrap_or(page.into()),
            scratch: scratch
                .map_err(|error| refusal(format!("cannot make a temporary folder: {error}")))?,
        })
    }

    pub(crate) fn command(&self) -> Command {
        let mut command = refcheck_process::command(&self.program, &self.origin);
        command.args(&self.arguments).env("REFCHECK_PAGE", &self.page);
        // CI systems set this for their logs, and it would colour what examples print.
        command.env_remove("FORCE_COLOR");
        command.envs(ANCHORED_PATHS.iter().cloned()).current_dir(self.directory());
        command
    }

    pub(crate) fn directory(&self) -> &Path {
        self.scratch.as_ref().map_or(self.page_folder(), Scratch::path)
    }

    /// `advice` says how to get the program.
    pub(crate) fn spawn(&self, command: Command, advice: &str) -> Result<Child, Fault> {
        Child::spawn(command).map_err(|error| self.cannot_start(&error, advice))
    }

    pub(crate) fn cannot_start(&self, cause: &dyn std::fmt::Display, advice: &str) -> Fault {
        refusal(format!("cannot start `{}`: {cause}\n{advice}", self.program))
    }

    /// Those from which imports resolve: the page's and the current one.
    pub(crate) fn folders(&self) -> Vec<String> {
        let folders = std::iter::once(self.page_folder().into()).chain(env::current_dir());
        folders.map(|folder: PathBuf| folder.to_string_lossy().into_owned()).collect()
    }

    fn page_folder(&self) -> &Path {
        self.page.parent().unwrap_or(Path::new("."))
    }
}

/// Readies a new interpreter for its page: runs the option `setup`, which may be a list of lines.
pub(crate) fn prepare(
    engine: &mut dyn Engine,
    setup: &Setup,
    construction: Option<&Value>,
) -> Result<(), Fault> {
    if construction.is_some() {
        return Err(refusal("this language has no constructions"));
    }
    let code = match setup.options.get("setup") {
        None => return Ok(()),
        Some(Value::String(code)) => code.clone(),
        Some(list) => (serde_json::from_value::<Vec<String>>(list.clone()))
            .map_err(|_| refusal("the option `setup` must be code, as a string"))?
            .join("\n"),
    };
    let mut limits = setup.limits;
    limits.timeout = limits.timeout.max(TIME_TO_START);
    let cause = match engine.evaluate(&code, &limits) {
        Ok(Outcome { result: Err(error), .. }) => error,
        Ok(Outcome { status: Some(status @ 1..), output, .. }) => {
            format!("it ended with status {status}\n{}", output.concat())
        }
        Ok(_) => return Ok(()),
        Err(fault) => fault.to_string(),
    };
    Err(refusal(format!("the option `setup` failed: {}", cause.trim_end())))
}

pub(crate) fn refusal(message: impl Into<String>) -> Fault {
    Fault::Refused(message.into())
}
