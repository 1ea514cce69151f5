//! An interpreter under its guard.

use std::path::Path;

use super::{Console, Diagnostic, Language, Source};
use crate::guard::{Budget, Guard, Trip};

pub(super) struct Session<L> {
    pub language: L,
    pub guard: Guard,
    budget: Budget,
    console: Console,
}

impl<L: Language> Session<L> {
    pub fn start(
        options: L::Options,
        script: Option<&Path>,
        budget: impl Into<Budget>,
        guard: Guard,
        console: &Console,
    ) -> anyhow::Result<Self> {
        let language = L::start(options, script, console.clone(), guard.stop_flag())?;
        Ok(Self { language, guard, budget: budget.into(), console: console.clone() })
    }

    /// Runs a text and shows what came of it. Returns false if the program failed.
    pub fn run(&mut self, source: &Source, show: bool) -> bool {
        let (result, trip) = self.guard.run(self.budget, || self.language.run(source, show));
        let failure = match (result, trip) {
            // The reader of the output is gone, which is not the program's fault.
            (_, Some(Trip::Output)) if self.console.is_closed() => None,
            (result, Some(trip)) => Some(stopped(trip, result.err())),
            (Err(failure), None) => Some(failure),
            (Ok(value), None) => {
                value.inspect(|value| self.console.print_value(value));
                None
            }
        };
        self.console.end_run();
        failure.inspect(|failure| self.console.report(failure)).is_none()
    }

    pub fn finish(self, succeeded: bool) -> anyhow::Result<bool> {
        self.language.finish(succeeded).map(|()| succeeded)
    }
}

/// Names the limit, at the place where the interpreter noticed the stop flag.
fn stopped(trip: Trip, noticed: Option<Diagnostic>) -> Diagnostic {
    let help = match trip {
        Trip::Time(_) => Some("`--timeout` sets this limit"),
        Trip::Memory(_) => Some("`--memory-limit` sets this limit"),
        Trip::Output | Trip::CtrlC => None,
    };
    let (place, calls) = noticed.map(|noticed| (noticed.place, noticed.calls)).unwrap_or_default();
    let error = Diagnostic { place, calls, ..Diagnostic::error(trip.to_string()) };
    error.with_help(help.map(str::to_owned))
}
