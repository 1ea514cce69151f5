//! Line editing at a terminal, with history and completion.

use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

pub(super) enum Input {
    Line(String),
    /// Ctrl-C
    Cancel,
    End,
}

pub(super) struct Editor {
    lines: rustyline::Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

struct Names(Vec<String>);

impl Editor {
    pub fn new(binary: &str) -> rustyline::Result<Self> {
        let config =
            Config::builder().completion_type(CompletionType::List).max_history_size(1000)?;
        let mut lines = rustyline::Editor::with_config(config.build())?;
        let history = history_folder().map(|folder| folder.join(format!("{binary}-history")));
        // A history that is missing or cannot be written is no reason to refuse work.
        history.as_ref().inspect(|file| drop(lines.load_history(file)));
        Ok(Self { lines, history })
    }

    pub fn read(&mut self, is_first_line: bool, names: Vec<String>) -> rustyline::Result<Input> {
        self.lines.set_helper(Some(Names(names)));
        match self.lines.readline(if is_first_line { "> " } else { ". " }) {
            Ok(line) => Ok(Input::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Input::Cancel),
            Err(ReadlineError::Eof) => Ok(Input::End),
            Err(error) => Err(error),
        }
    }

    /// Saves at once, so that a session that is killed loses nothing.
    pub fn remember(&mut self, command: &str) {
        if let (Ok(true), Some(file)) = (self.lines.add_history_entry(command), &self.history) {
            let _ = self.lines.append_history(file);
        }
    }
}

fn history_folder() -> Option<PathBuf> {
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    let state = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("refcheck");
    fs::create_dir_all(&folder).ok().map(|()| folder)
}

impl Names {
    /// Where the word at the end of `typed` starts, and the names that it can become.
    fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let starting_with = |word: &str| {
            let mut names: Vec<_> =
                self.0.iter().filter(|it| it.starts_with(word)).cloned().collect();
            names.sort();
            names.dedup();
            (!word.is_empty() && !names.is_empty()).then_some((typed.len() - word.len(), names))
        };
        // Some languages allow signs in names, so the longer reading of the word is tried first.
        let with_signs =
            typed.rsplit(|c: char| c.is_whitespace() || "()[]{}\",".contains(c)).next();
        let letters = typed.rsplit(|c: char| !c.is_alphanumeric()).next();
        with_signs
            .into_iter()
            .chain(letters)
            .find_map(starting_with)
            .unwrap_or((typed.len(), vec![]))
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..at]))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completes_the_word_before_the_cursor() {
        let names = Names(["sum", "sqrt", "sum", "my-sum"].map(String::from).into());
        assert_eq!(names.completions("é+s"), (3, vec!["sqrt".into(), "sum".into()]));
        assert_eq!(names.completions("(my-s"), (1, vec!["my-sum".into()]));
        assert_eq!(names.completions("sum("), (4, vec![]));
    }
}
