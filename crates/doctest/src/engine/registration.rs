//! An engine that is built into the binary.

use super::{Builtin, Engine, Fault, Setup};

type Start = fn(&Setup) -> Result<Box<dyn Engine>, Fault>;

/// What the runner knows of a built-in engine before it starts one.
#[derive(Clone, Copy, Debug)]
pub struct Registration {
    pub(crate) name: &'static str,
    pub(crate) language: &'static str,
    pub(crate) options: &'static [&'static str],
    pub(crate) find_calls: Option<fn(&str) -> Vec<Builtin>>,
    pub(crate) format: &'static str,
    pub(crate) fences: &'static [&'static str],
    pub(crate) prompts: Option<(&'static str, &'static str)>,
    pub(crate) names: &'static [&'static str],
    pub(crate) void: Option<&'static str>,
    pub(crate) required: Option<(&'static str, &'static str)>,
    pub(crate) caveat: Option<&'static str>,
    pub(crate) is_sandboxed: bool,
    pub(crate) is_unconfined: bool,
    pub(crate) is_stateless: bool,
    start: Start,
}

impl Registration {
    /// The engine that `--engine name` picks. `language` is the info string of its fenced blocks.
    pub const fn new(name: &'static str, language: &'static str, start: Start) -> Self {
        Self {
            name,
            language,
            options: &[],
            find_calls: None,
            format: "markers",
            fences: &[],
            prompts: None,
            names: &[],
            void: None,
            required: None,
            caveat: None,
            is_sandboxed: false,
            is_unconfined: false,
            is_stateless: false,
            start,
        }
    }

    /// Names the format in which the engine's manuals usually are, if that is not `markers`.
    #[must_use]
    pub const fn with_format(mut self, format: &'static str) -> Self {
        self.format = format;
        self
    }

    /// Claims the fenced blocks with these names, besides those of its language.
    #[must_use]
    pub const fn with_fences(mut self, fences: &'static [&'static str]) -> Self {
        self.fences = fences;
        self
    }

    /// Gives what starts an input and what continues it in the format `session`.
    #[must_use]
    pub const fn with_prompts(mut self, prompt: &'static str, continuation: &'static str) -> Self {
        self.prompts = Some((prompt, continuation));
        self
    }

    /// Lists names that `only` pragmas may use for implementations of this language.
    #[must_use]
    pub const fn with_known_names(mut self, names: &'static [&'static str]) -> Self {
        self.names = names;
        self
    }

    /// Gives the value of a statement that has none, which a session need not show.
    #[must_use]
    pub const fn with_void(mut self, value: &'static str) -> Self {
        self.void = Some(value);
        self
    }

    /// Says that a page's code cannot reach the machine, so that an editor may run it unasked.
    #[must_use]
    pub const fn sandboxed(mut self) -> Self {
        self.is_sandboxed = true;
        self
    }

    /// Says that a page's code runs with the user's rights. Such an engine is started anew for
    /// each page, unless it can [leave one](Engine::leave_page), and runs nothing for
    /// `refcheck lint` unless the user asks for that.
    #[must_use]
    pub const fn unconfined(mut self) -> Self {
        self.is_unconfined = true;
        self
    }

    /// Says that no example bears on another, so that those of a page run in parallel.
    #[must_use]
    pub const fn stateless(mut self) -> Self {
        self.is_stateless = true;
        self
    }

    /// Declares the options that the engine reads. It is handed no others.
    #[must_use]
    pub const fn with_options(mut self, options: &'static [&'static str]) -> Self {
        self.options = options;
        self
    }

    /// Names an option without which the engine cannot start, and what stands for its value in advice.
    #[must_use]
    pub const fn requiring(mut self, option: &'static str, placeholder: &'static str) -> Self {
        self.required = Some((option, placeholder));
        self
    }

    /// Gives a `reason` why `refcheck init` must not turn the engine on.
    #[must_use]
    pub const fn left_off_since(mut self, reason: &'static str) -> Self {
        self.caveat = Some(reason);
        self
    }

    /// Tells `refcheck coverage` how to find the calls in an input or in a heading's signature.
    /// Without this, a call is a name before an opening parenthesis.
    #[must_use]
    pub const fn with_call_finder(mut self, find_calls: fn(&str) -> Vec<Builtin>) -> Self {
        self.find_calls = Some(find_calls);
        self
    }

    /// Starts the engine. Call [`Engine::reset`] before its first example.
    pub fn start(&self, setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
        (self.start)(setup)
    }
}
