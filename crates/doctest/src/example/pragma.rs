//! Pragmas: which examples run, and how they are compared.

use std::time::Duration;

use super::condition::Test;
use crate::diagnostic::{Diagnostic, Rule};
use crate::engine::Identity;
use crate::show;

/// Each example of a block has its own copy of them.
const MAX_CONDITIONS: usize = 20;

const ALL: &str = "the pragmas are `skip test: REASON`, `only NAME`, `LANGUAGE >=VERSION`, \
    `tolerance: X`, `wildcard`, `trailing-spaces: ignore`, `fails: REASON`, `fresh`, \
    `timeout: SECONDS`, `picture: FILE` and `applet: FILE`";

/// The pragmas in force for an example.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pragmas {
    /// The text is the reason, and empty if the author gave none.
    pub skip: Option<Given>,
    conditions: Vec<(Test, Given)>,
    pub tolerance: Option<f64>,
    pub wildcard: Option<bool>,
    pub ignores_trailing_spaces: Option<bool>,
    pub fails: Option<Given>,
    /// Whether `fails` says only that something in the block does.
    pub fails_as_block: bool,
    /// The pragma's line. The examples under it share an interpreter with no others.
    pub fresh: Option<usize>,
    pub timeout: Option<Duration>,
    pub picture: Option<Given>,
    pub applet: Option<Given>,
}

/// What a pragma says, and where.
#[derive(Clone, Debug)]
pub(crate) struct Given {
    pub line: usize,
    pub text: String,
}

impl Pragmas {
    /// Adds the pragma `text`, which stands on `line`.
    pub(crate) fn read(&mut self, line: usize, text: &str) -> Result<(), Box<Diagnostic>> {
        let text = &*show::clip(text.trim(), show::WIDTH);
        let (head, argument) = text.split_once(':').unwrap_or((text, ""));
        let (head, argument) = (head.trim(), argument.trim());
        let given = |text: &str| Given { line, text: text.into() };
        let bad = |message: &str, help: &str| {
            Box::new(Diagnostic::error(message).rule(Rule::BadPragma, help))
        };
        match head {
            _ if text.starts_with("skip") => {
                let words = head.split_whitespace().skip(1).skip_while(|&word| word == "test");
                let words = words.collect::<Vec<_>>().join(" ");
                self.skip = Some(given(if argument.is_empty() { &words } else { argument }));
            }
            "tolerance" => {
                let tolerance = parse_tolerance(argument);
                self.tolerance = Some(tolerance.map_err(|e| bad(&e, "write `tolerance: 1e-9`"))?);
            }
            "wildcard" => self.wildcard = Some(!["off", "false", "no"].contains(&argument)),
            "trailing-spaces" if ["ignore", "compare"].contains(&argument) => {
                self.ignores_trailing_spaces = Some(argument == "ignore");
            }
            "trailing-spaces" => {
                let message = "this pragma takes `ignore` or `compare`";
                return Err(bad(message, "write `trailing-spaces: ignore`"));
            }
            "fails" => self.fails = Some(given(argument)),
            "fresh" => self.fresh = Some(line),
            "timeout" => {
                let time = seconds(argument.trim_end_matches(['s', ' ']).parse().unwrap_or(0.0));
                self.timeout = Some(time.map_err(|why| bad(why, "write `timeout: 60`"))?);
            }
            "picture" if argument.to_ascii_lowercase().ends_with(".svg") => {
                self.picture = Some(given(argument));
            }
            "picture" => {
                return Err(bad("a picture must be an SVG file", "write `picture: img/NAME.svg`"));
            }
            "applet" if argument.is_empty() => {
                return Err(bad("this pragma names no file", "write `applet: NAME.html`"));
            }
            "applet" => self.applet = Some(given(argument)),
            _ => {
                let unknown = Diagnostic::warning("this pragma is unknown, and has no effect");
                let test = Test::parse(head).ok_or(unknown.rule(Rule::UnknownPragma, ALL))?;
                self.conditions.retain(|(other, _)| *other != test);
                if self.conditions.len() == MAX_CONDITIONS {
                    let message = format!("this block has over {MAX_CONDITIONS} conditions");
                    return Err(bad(&message, "end the reach of a pragma with a blank line"));
                }
                self.conditions.push((test, given(text)));
            }
        }
        Ok(())
    }

    /// Fills in from `outer` what these do not say themselves.
    pub(crate) fn inherit(&mut self, outer: Self) {
        let own = std::mem::take(self);
        *self = Self {
            skip: own.skip.or(outer.skip),
            conditions: [own.conditions, outer.conditions].concat(),
            tolerance: own.tolerance.or(outer.tolerance),
            wildcard: own.wildcard.or(outer.wildcard),
            ignores_trailing_spaces: own.ignores_trailing_spaces.or(outer.ignores_trailing_spaces),
            fails_as_block: own.fails.is_none() && outer.fails.is_some(),
            fails: own.fails.or(outer.fails),
            fresh: own.fresh.or(outer.fresh),
            timeout: own.timeout.or(outer.timeout),
            picture: own.picture.or(outer.picture),
            applet: own.applet.or(outer.applet),
        };
    }

    /// Gives those for the next example. A picture or an applet is for that one alone.
    pub(crate) fn hand_out(&mut self) -> Self {
        let (picture, applet) = (self.picture.take(), self.applet.take());
        Self { picture, applet, ..self.clone() }
    }

    /// The `only` and version pragmas.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = &str> {
        self.conditions.iter().map(|(_, given)| given.text.as_str())
    }

    /// The line and the name of each `only` pragma.
    pub(crate) fn engine_names(&self) -> impl Iterator<Item = (usize, &str)> {
        self.conditions.iter().filter_map(|(test, given)| match test {
            Test::Name(name) => Some((given.line, name.as_str())),
            Test::Version(..) => None,
        })
    }

    /// The pragma that keeps the example from running on this engine, if one does.
    pub(crate) fn excludes(&self, engine: &Identity) -> Option<&str> {
        let unmet = self.conditions.iter().find(|(test, _)| !test.holds(engine));
        unmet.map(|(_, given)| given.text.as_str())
    }
}

pub(crate) fn parse_tolerance(text: &str) -> Result<f64, String> {
    let tolerance = text.parse().ok().filter(|x: &f64| x.is_finite() && *x >= 0.0);
    tolerance.ok_or_else(|| "a tolerance must be a number, and not negative".into())
}

pub(crate) fn seconds(count: f64) -> Result<Duration, &'static str> {
    let duration = Duration::try_from_secs_f64(count).ok().filter(|time| !time.is_zero());
    // Engines add this to the clock, which a huge value would overflow.
    let year = Duration::from_secs(365 * 24 * 60 * 60);
    duration.map(|time| time.min(year)).ok_or("a time-out must be a positive number of seconds")
}
