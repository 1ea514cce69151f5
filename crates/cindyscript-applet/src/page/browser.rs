//! Runs a page's JavaScript in QuickJS, which has no files and no network. `browser.js` is the page.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rquickjs::context::EvalOptions;
use rquickjs::{CatchResultExt, CaughtError, Context, Runtime};
use serde::de::DeserializeOwned;
use serde_json::json;

use super::call::{Call, Command};
use crate::Notice;
use crate::html::Tag;

/// These bound the JavaScript of a page even where nothing else is bounded, as in `cindy check`.
const MAX_TIME: Duration = Duration::from_secs(10);
const MAX_MEMORY: usize = 256 << 20;
const MAX_STACK: usize = 512 << 10;

/// What the page's own scripts are called in a stack trace.
const PAGE: &str = "page";

pub(crate) struct Browser {
    context: Context,
    deadline: Rc<Cell<Instant>>,
    stop: Arc<AtomicBool>,
    /// The bytes of each line of the page, without its indentation.
    lines: Vec<Range<usize>>,
}

impl Browser {
    /// Loads the page. The browser is returned if timers wait in it.
    pub fn open(
        html: &str,
        tags: &[Tag],
        seed: u32,
        stop: &Arc<AtomicBool>,
        notices: &mut Vec<Notice>,
    ) -> (Vec<Call>, Option<Self>) {
        let Ok(browser) = Self::new(html, stop) else {
            notices.push(Notice::limit("the JavaScript engine cannot start", None));
            return (Vec::new(), None);
        };
        let texts: Vec<_> = tags.iter().map(|tag| &html[tag.content.clone()]).collect();
        let (body, arguments) = (include_str!("browser.js"), json!([tags, texts, seed]));
        let setup = format!("(function (tags, texts, seed) {{{body}}})(...{arguments})");
        browser.run("browser", &setup, notices);
        for tag in tags.iter().filter(|tag| tag.is_inline_javascript()) {
            let lines_before = html[..tag.content.start].matches('\n').count();
            browser.run(PAGE, &("\n".repeat(lines_before) + &html[tag.content.clone()]), notices);
        }
        while browser.ask("$browser.isLoading", notices) == Some(true) {
            browser.run("browser", "$browser.load()", notices);
        }
        // What the page has given so far is still read after it has run out of time.
        browser.deadline.set(Instant::now() + MAX_TIME);
        let calls = browser.ask("$browser.calls()", notices).unwrap_or_default();
        let has_timers = browser.ask("$browser.hasTimers()", notices) == Some(true);
        (calls, has_timers.then_some(browser))
    }

    /// Runs the timers that are due at `now`, and returns what they ask of the applet `index`.
    pub fn advance(&mut self, now: f64, index: usize, notices: &mut Vec<Notice>) -> Vec<Command> {
        self.deadline.set(Instant::now() + MAX_TIME);
        self.run("browser", &format!("$browser.advance({now})"), notices);
        self.ask(&format!("$browser.commands({index})"), notices).unwrap_or_default()
    }

    fn new(html: &str, stop: &Arc<AtomicBool>) -> rquickjs::Result<Self> {
        let runtime = Runtime::new()?;
        runtime.set_memory_limit(MAX_MEMORY);
        runtime.set_max_stack_size(MAX_STACK);
        let deadline = Rc::new(Cell::new(Instant::now() + MAX_TIME));
        let (end, flag) = (Rc::clone(&deadline), Arc::clone(stop));
        runtime.set_interrupt_handler(Some(Box::new(move || is_over(&end, &flag))));
        let lines = html.split('\n').scan(0, |start, line| {
            let end = *start + line.len();
            *start = end + 1;
            Some(end - line.trim_start().len()..end)
        });
        let (context, stop) = (Context::full(&runtime)?, Arc::clone(stop));
        Ok(Self { context, deadline, stop, lines: lines.collect() })
    }

    fn ask<T: DeserializeOwned>(&self, code: &str, notices: &mut Vec<Notice>) -> Option<T> {
        serde_json::from_str(&self.run("browser", &format!("$browser.json({code})"), notices)?).ok()
    }

    /// Returns the code's value if that is a string. As in a browser, an error ends only this code.
    fn run(&self, name: &str, code: &str, notices: &mut Vec<Notice>) -> Option<String> {
        if is_over(&self.deadline, &self.stop) {
            return None;
        }
        let mut options = EvalOptions::default();
        (options.strict, options.filename) = (false, Some(name.into()));
        let result = self.context.with(|context| {
            let value = context
                .eval_with_options::<rquickjs::Value, _>(code.replace('\0', "\u{fffd}"), options);
            let result = match value.catch(&context) {
                Ok(value) => Ok(value.as_string().and_then(|text| text.to_string().ok())),
                Err(error) => Err(self.notice(error)),
            };
            // A promise that fails concerns nobody but its own callbacks.
            while context.drain_jobs().is_err() && !is_over(&self.deadline, &self.stop) {}
            result
        });
        result.unwrap_or_else(|notice| {
            if !notices.contains(&notice) {
                notices.push(notice);
            }
            None
        })
    }

    fn notice(&self, error: CaughtError<'_>) -> Notice {
        let (mut problem, stack) = match error {
            CaughtError::Exception(exception) => (exception.message(), exception.stack()),
            CaughtError::Value(value) => {
                (value.as_string().and_then(|text| text.to_string().ok()), None)
            }
            CaughtError::Error(error) => (Some(error.to_string()), None),
        };
        if Instant::now() > self.deadline.get() {
            problem = Some(format!("it ran for over {} s", MAX_TIME.as_secs()));
        }
        let line = stack.and_then(|stack| {
            let (_, rest) = stack.split_once(&format!("{PAGE}:"))?;
            rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
        });
        let place = line.and_then(|line| self.lines.get(line.checked_sub(1)?).cloned());
        let problem = problem.unwrap_or_else(|| "it threw an exception".into());
        Notice::limit(format!("the page's JavaScript ends here: {problem}"), place)
    }
}

fn is_over(deadline: &Cell<Instant>, stop: &AtomicBool) -> bool {
    stop.load(Ordering::Relaxed) || Instant::now() > deadline.get()
}
