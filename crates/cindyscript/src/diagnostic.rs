//! Warnings and errors, and the source that they point into.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use cindyscript_syntax::{ExprId, SyntaxError, Tree};

/// A message about a place in a script.
#[derive(Debug, Clone)]
pub struct Diagnostic {
    message: String,
    help: Option<String>,
    source: Arc<Source>,
    range: Range<usize>,
    calls: Vec<Diagnostic>,
}

impl Diagnostic {
    /// The message, in CindyJS's wording where it has one.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A suggestion for the mend.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The name of the script.
    pub fn source_name(&self) -> &str {
        &self.source.name
    }

    /// The whole text of the script.
    pub fn source_text(&self) -> &str {
        &self.source.text
    }

    /// The bytes of the script that the message is about.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The calls of the script's own functions that led there, from the innermost. Each names its
    /// function and points at the call. The middle of a long chain is only counted.
    pub fn calls(&self) -> &[Self] {
        &self.calls
    }

    pub(crate) fn with_calls(self, calls: Vec<Self>) -> Self {
        Self { calls, ..self }
    }

    pub(crate) fn with_help(self, help: Option<String>) -> Self {
        Self { help, ..self }
    }
}

/// Why a script did not run to its end. It displays as CindyJS words it.
#[derive(Debug, Clone)]
pub struct Error {
    kind: ErrorKind,
    text: String,
    is_incomplete: bool,
    diagnostic: Option<Box<Diagnostic>>,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A script does not parse.
    Syntax,
    /// The stop flag was set.
    Interrupted,
    /// Recursion went too deep, or a value or a drawing grew too large.
    Limit,
    /// A file imports itself, directly or through others.
    ImportCycle,
    /// A construction has a faulty element.
    Construction,
}

impl Error {
    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The error with its place, if it has one.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        self.diagnostic.as_deref()
    }

    /// Whether the script ends inside a bracket, a string or a comment, so that more text may mend it.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    pub(crate) fn new(kind: ErrorKind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), is_incomplete: false, diagnostic: None }
    }

    /// Gives the error this place, unless it has a closer one.
    pub(crate) fn at(self, site: &Site) -> Self {
        self.within(site, Vec::new())
    }

    /// [`Self::at`], for a place that these calls led to.
    pub(crate) fn within(mut self, site: &Site, calls: Vec<Diagnostic>) -> Self {
        let place = || Box::new(site.diagnostic(&self.text).with_calls(calls));
        self.diagnostic.get_or_insert_with(place);
        self
    }

    fn syntax(error: SyntaxError, source: Arc<Source>) -> Self {
        let text = error.to_string();
        let range = error.span.range();
        let (message, help) = (error.description, error.help.map(str::to_owned));
        let diagnostic = Diagnostic { message, help, source, range, calls: Vec::new() };
        Self {
            kind: ErrorKind::Syntax,
            text,
            is_incomplete: error.is_incomplete,
            diagnostic: Some(Box::new(diagnostic)),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Error {}

#[derive(Debug)]
struct Source {
    name: String,
    text: String,
}

/// A parsed script.
pub(crate) struct Script {
    source: Arc<Source>,
    pub(crate) tree: Tree,
}

impl Script {
    pub(crate) fn parse(name: &str, text: &str) -> Result<Rc<Self>, Error> {
        let source = Arc::new(Source { name: name.to_owned(), text: text.to_owned() });
        match cindyscript_syntax::parse(text) {
            Ok(tree) => Ok(Rc::new(Self { source, tree })),
            Err(error) => Err(Error::syntax(error, source)),
        }
    }

    pub(crate) fn site(self: &Rc<Self>, id: ExprId) -> Site {
        Site { script: Rc::clone(self), id }
    }

    pub(crate) fn text(&self) -> &str {
        &self.source.text
    }

    /// An expression as it was written.
    pub(crate) fn text_of(&self, id: ExprId) -> &str {
        &self.source.text[self.tree.span(id).range()]
    }
}

/// An expression in a script.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) script: Rc<Script>,
    pub(crate) id: ExprId,
}

impl Site {
    pub(crate) fn diagnostic(&self, message: &str) -> Diagnostic {
        let (source, range) =
            (Arc::clone(&self.script.source), self.script.tree.span(self.id).range());
        Diagnostic { message: message.to_owned(), help: None, source, range, calls: Vec::new() }
    }

    /// The name of the function that is called here, as it was written.
    pub(crate) fn function_name(&self) -> &str {
        self.script.text_of(self.id).split(['(', '[']).next().unwrap_or_default().trim_end()
    }
}
