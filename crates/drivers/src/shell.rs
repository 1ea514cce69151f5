//! A POSIX shell. It needs no driver: it reads our commands as its script.

use refcheck_doctest::{
    Engine, Fault, Identity, Limits, Outcome, Registration, Setup, SyntaxError,
};
use refcheck_process::Child;
use serde_json::Value;

use crate::capture::{self, TIME_TO_START};
use crate::launch::{self, Directory, Launch};

/// The engine `shell`.
pub const SHELL: Registration = Registration::new("shell", "console", start)
    .with_options(&["command", "directory", "setup"])
    .with_format("session")
    .with_fences(&["shell", "sh", "bash", "shell-session", "shellsession", "sh-session"])
    .with_prompts("$ ", "> ")
    .with_known_names(&["bash", "sh", "zsh", "dash"])
    .left_off_since(
        "a README's commands often install or delete things, and they would run with your rights",
    )
    .unconfined();

const ADVICE: &str = "install bash, or name a shell in the option `command`";

/// Replies go to descriptor 7 and output to 8, which examples do not get. The options make bash
/// expand aliases, as it does at a prompt, and let zsh's `command` find builtins.
const PRELUDE: &str = "exec 7>&1 8>&2 1>&2; \
    { shopt -s expand_aliases; setopt POSIX_BUILTINS; } 2>/dev/null; \
    printf '%s %s\\n' \"${BASH_VERSION:-${ZSH_VERSION:-0}}\" \"$0\" >&7";

struct Shell {
    child: Child,
    version: String,
    /// What its own error messages start with.
    name: String,
    mark: String,
    /// That of the last example, for `$?`.
    status: i32,
    /// Holds the temporary folder, so it is dropped last.
    launch: Launch,
}

fn start(setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
    let default = if refcheck_process::find("bash").is_some() { "bash" } else { "sh" };
    let launch = Launch::new(setup, default, Directory::Temporary)?;
    let mut child = launch.spawn(launch.command(), ADVICE)?;
    let hello = child.exchange(PRELUDE.into(), TIME_TO_START).map_err(|trouble| {
        launch.cannot_start(&format!("it {trouble}\n{}", child.stop()).trim_end(), ADVICE)
    })?;
    let hello = capture::decode(&hello);
    let (version, name) = hello.trim_end().split_once(' ').unwrap_or_default();
    let (version, name, mark) = (version.into(), name.into(), capture::new_mark());
    Ok(Box::new(Shell { child, version, name, mark, status: 0, launch }))
}

impl Shell {
    /// `line` as the shell would print it at a prompt, where it tells no line of a script.
    fn as_at_a_prompt(&self, line: &str) -> String {
        let without_place = || {
            let rest = line.strip_prefix(&self.name)?.strip_prefix(": ")?;
            let rest = rest.strip_prefix("eval: ").unwrap_or(rest);
            let (place, message) = rest.split_once(": ")?;
            place.trim_start_matches("line ").parse::<u32>().ok()?;
            Some(format!("{}: {}", self.name, message.strip_prefix("eval: ").unwrap_or(message)))
        };
        without_place().unwrap_or(line.into())
    }
}

impl Engine for Shell {
    fn identity(&self) -> Identity {
        let program = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        Identity::new(&["shell", program], &self.version)
    }

    fn reset(&mut self, setup: &Setup, construction: Option<&Value>) -> Result<(), Fault> {
        launch::prepare(self, setup, construction)
    }

    fn evaluate(&mut self, input: &str, limits: &Limits) -> Result<Outcome, Fault> {
        let quoted = input.replace('\'', "'\\''");
        let recall =
            if self.status == 0 { String::new() } else { format!("(exit {}) && :; ", self.status) };
        // In two halves, so that `set -v` does not print the mark. `set -x` traces to nowhere here.
        let (head, tail) = self.mark.split_at(self.mark.len() / 2);
        let script = format!(
            "{{ {recall}\\command eval '{quoted}' </dev/null 2>&8 7>&- 8>&-; \
             \\command printf '%s\\n' \"$?\" >&7; \\command printf %s%s {head} {tail} >&8; }} 2>/dev/null"
        );
        let reply = self.child.exchange(script, limits.timeout);
        let reply = reply.map_err(|trouble| capture::ended(&mut self.child, &trouble))?;
        let status = capture::decode(&reply).trim().parse();
        self.status = status.map_err(|_| Fault::Ended("the example derailed its shell".into()))?;
        let printed = capture::printed(&mut self.child, &self.mark)?;
        let lines = printed.lines().map(|line| self.as_at_a_prompt(line)).collect();
        let mut outcome = Outcome::new(Ok(String::new()), lines, Vec::new());
        (outcome.status, outcome.other_output) =
            (Some(self.status), Some(capture::entries(&printed)));
        Ok(outcome)
    }

    fn check_syntax(&mut self, input: &str) -> Result<Option<SyntaxError>, Fault> {
        let mut command = self.launch.command();
        command.arg("-n");
        let run = refcheck_process::run_once(command, input.as_bytes(), TIME_TO_START);
        let run = run.map_err(|error| self.launch.cannot_start(&error, ADVICE))?;
        let (output, status) = run.map_err(|trouble| Fault::Limit(capture::explain(&trouble)))?;
        let message = capture::decode(&output).lines().next().map(|line| self.as_at_a_prompt(line));
        Ok(message.filter(|_| !status.success()).map(|message| SyntaxError::new(message, None)))
    }
}
