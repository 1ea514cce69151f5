//! SCI on the shared front.

mod includes;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use includes::{Folders, Includes};
use refcheck_sci::{Error, ErrorKind, Interpreter};
use refcheck_text::{DecodeError, TextFile};

use crate::front::{self, Console, Diagnostic, Language, Source};

pub(super) struct Sci {
    interpreter: Interpreter,
    includes: Includes,
    console: Console,
    /// The files that wait to be loaded.
    more: Vec<Source>,
    call: Option<Source>,
}

#[derive(clap::Args)]
pub(super) struct Options {
    /// More files of the same program
    #[arg(value_name = "MORE")]
    more: Vec<PathBuf>,
    /// Evaluate this in place of the main procedure, and print its value, such as '(Name 1 2)'
    #[arg(long, value_name = "CODE")]
    call: Option<String>,
    #[command(flatten)]
    folders: Folders,
}

impl Language for Sci {
    const NAME: &str = "sci";
    const ABOUT: &str = "Runs programs written in Sierra's SCI script language";
    type Options = Options;
    type CheckOptions = Folders;

    fn decode(bytes: &[u8]) -> Result<TextFile, DecodeError> {
        refcheck_text::decode_dos(bytes)
    }

    fn start(
        options: Options,
        _: Option<&Path>,
        console: Console,
        stop: Arc<AtomicBool>,
    ) -> anyhow::Result<Self> {
        let more = options.more.iter().map(|path| front::load::<Self>(path, &console));
        Ok(Self {
            interpreter: Interpreter::new(stop),
            includes: Includes::new(options.folders, console.clone()),
            more: more.collect::<anyhow::Result<_>>()?,
            call: options.call.map(|code| console.add_source("<call>", code)),
            console,
        })
    }

    fn run(&mut self, source: &Source, show: bool) -> Result<Option<String>, Diagnostic> {
        let Self { interpreter, includes, console, more, call } = self;
        let print = &mut |line: &str| console.print_line(line);
        // The text of `run` is a file of the program. That of `eval` and `repl` is code to evaluate.
        let (mut files, mut code) = (std::mem::take(more), Vec::from_iter(call.take()));
        if show { &mut code } else { &mut files }.insert(0, source.clone());
        files.iter().for_each(|file| includes.add_script(file));
        let files: Vec<_> = files.iter().map(|file| (&*file.text, file.id)).collect();
        interpreter.load(includes, &files, code.is_empty(), print)?;
        let mut word = None;
        for code in code {
            word = interpreter.run_in(includes, &code.text, code.id, print)?;
        }
        Ok(word.map(|word| word.to_string()))
    }

    fn check(folders: Folders, sources: &[Source], console: &Console) -> Vec<Diagnostic> {
        let mut includes = Includes::new(folders, console.clone());
        let check = |source: &Source| {
            includes.add_script(source);
            refcheck_sci::check_in(&mut includes, &source.text, source.id).err()
        };
        sources.iter().filter_map(check).map(Into::into).collect()
    }

    fn is_unfinished(text: &str) -> bool {
        refcheck_sci::check_syntax(text, 0).is_err_and(|error| error.kind == ErrorKind::Unfinished)
    }

    fn names(&self) -> Vec<String> {
        refcheck_sci::builtin_names()
            .map(String::from)
            .chain(self.interpreter.defined_names())
            .collect()
    }
}

impl From<Error> for Diagnostic {
    fn from(Error { message, span, help, .. }: Error) -> Self {
        Self::error(message).at(span.source, span.start..span.end).with_help(help)
    }
}
