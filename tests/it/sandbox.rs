//! A temporary folder to run the binaries in.

use std::fmt;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub struct Sandbox(TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    /// Declares the engines `one`, which is the default, and `two`, whose values end in `'`.
    pub fn with_stand_in(self) -> Self {
        let program = serde_json::json!(example("stand-in"));
        let engines = format!(
            "engine = 'one'\n[engines.one]\ncommand = [{program}]\n\
             [engines.two]\ncommand = [{program}]\noptions.accent = \"'\"\n"
        );
        self.with("refcheck.toml", engines)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is a binary's name and its arguments, with single quotes around any that has spaces.
    pub fn command(&self, line: &str) -> Command {
        let parts = line.split('\'').enumerate();
        let mut words =
            parts.flat_map(
                |(k, part)| if k % 2 == 0 { part.split_whitespace().collect() } else { vec![part] },
            );
        let name = format!("{}{}", words.next().unwrap(), std::env::consts::EXE_SUFFIX);
        let mut command = Command::new(binaries().join(name));
        command.args(words).current_dir(self.0.path());
        for variable in [
            "GITHUB_ACTIONS",
            "GITHUB_STEP_SUMMARY",
            "GITHUB_WORKSPACE",
            "GITLAB_CI",
            "NO_COLOR",
            "CLICOLOR_FORCE",
            "REFCHECK_COMMAND",
            "REFCHECK_PATH",
        ] {
            command.env_remove(variable);
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line), "")
    }

    pub fn feed(&self, line: &str, input: &str) -> Run {
        Run::of(&mut self.command(line), input)
    }
}

impl Run {
    pub fn of(command: &mut Command, input: &str) -> Self {
        let mut child = command.spawn().unwrap();
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let run = Self {
            code: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        };
        assert!(!run.err.contains("panicked"), "{run}");
        run
    }

    /// Checks the exit status and the last line of standard output.
    #[track_caller]
    pub fn ends(self, code: i32, last_line: &str) -> Self {
        assert_eq!(
            (self.code, self.out.lines().last().unwrap_or_default()),
            (code, last_line),
            "{self}"
        );
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} on standard output\n{self}");
        self
    }

    #[track_caller]
    pub fn complains(self, code: i32, text: &str) -> Self {
        assert!(
            self.code == code && self.err.contains(text),
            "no {text:?} with status {code}\n{self}"
        );
        self
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "status {}\n--- stdout\n{:.6000}--- stderr\n{:.6000}",
            self.code, self.out, self.err
        )
    }
}

/// A page whose every line that is not empty is indented as an example.
pub fn page(lines: &str) -> String {
    lines
        .lines()
        .map(|line| if line.is_empty() { "\n".into() } else { format!("    {line}\n") })
        .collect()
}

/// `cargo test` builds the examples beside the binaries.
pub fn example(name: &str) -> PathBuf {
    let path = binaries().join(format!("examples/{name}{}", std::env::consts::EXE_SUFFIX));
    assert!(path.exists(), "run `cargo build --examples` first");
    path
}

#[track_caller]
pub fn wait_for<T>(mut poll: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(result) = poll() {
            return result;
        }
        assert!(start.elapsed() < Duration::from_secs(30), "it did not happen in time");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[cfg(unix)]
pub fn is_alive(id: &str) -> bool {
    let state = Command::new("ps").args(["-o", "stat=", "-p", id]).output().unwrap().stdout;
    state.first().is_some_and(|state| *state != b'Z')
}

fn binaries() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_refcheck")).parent().unwrap()
}
