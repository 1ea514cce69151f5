//! Decides whether the two tiers agree on a program.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use cindyscript::Jit;

use crate::program::{Program, Scripts};
use crate::record::Record;
use crate::watchdog::Watchdog;

/// Closures take far less for all programs but those whose values double in each round.
const SHORT: Duration = Duration::from_millis(if cfg!(debug_assertions) { 200 } else { 10 });
const LONG: Duration = Duration::from_secs(30);

pub enum Verdict {
    /// With the count of pieces of machine code.
    Same(usize),
    /// The first lines that differ.
    Different { closures: String, native: String },
    /// Its values grow so fast that even closures do not finish.
    Explodes,
}

pub struct Judge {
    watchdog: Watchdog,
    /// Tests plant a fault in the second tier with this.
    tamper: fn(&mut Scripts),
}

impl Judge {
    pub fn new() -> Self {
        Self { watchdog: Watchdog::new(), tamper: |_| {} }
    }

    pub fn verdict(&self, program: &Program) -> Verdict {
        let mut scripts = program.scripts();
        let closures = || self.run(&scripts, Jit::Off, SHORT);
        // On a busy machine, any program may be late once.
        let expected =
            match closures().and_then(|first| first.map_or_else(closures, |it| Ok(Some(it)))) {
                Ok(Some(record)) => record.text,
                Ok(None) => return Verdict::Explodes,
                Err(Panicked) => return difference("it panics", "it was not tried"),
            };
        (self.tamper)(&mut scripts);
        match self.run(&scripts, program.jit, LONG) {
            Ok(Some(found)) if found.text == expected => Verdict::Same(found.compilations),
            Ok(Some(found)) => difference(&expected, &found.text),
            Ok(None) => difference("it ends", "it hangs"),
            Err(Panicked) => difference("it ends", "it panics"),
        }
    }

    /// A smallest program that still differs.
    pub fn shrink(&self, program: Program) -> Program {
        program.shrink(|program| matches!(self.verdict(program), Verdict::Different { .. }))
    }

    fn run(&self, scripts: &Scripts, jit: Jit, time: Duration) -> Result<Option<Record>, Panicked> {
        let stop = self.watchdog.start(time);
        catch_unwind(AssertUnwindSafe(|| Record::of(scripts, jit, stop))).map_err(|_| Panicked)
    }
}

struct Panicked;

fn difference(expected: &str, found: &str) -> Verdict {
    let [expected, found] = [expected, found].map(|text| text.split('\n').chain(["the end"]));
    let (closures, native) = expected.zip(found).find(|(a, b)| a != b).unwrap_or_default();
    Verdict::Different { closures: closures.into(), native: native.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Finds a program that shows the fault, and shrinks it. The texts are equally long, so that
    /// warnings keep their places.
    fn assert_found(right: &str, tamper: fn(&mut Scripts)) {
        let judge = Judge { tamper, ..Judge::new() };
        let program = (0..20_000)
            .map(Program::generate)
            .filter(|program| program.scripts().definitions.contains(right))
            .find(|program| matches!(judge.verdict(program), Verdict::Different { .. }));
        let shrunk = judge.shrink(program.unwrap_or_else(|| panic!("`{right}` is missed")));
        let Scripts { definitions, preparations, .. } = shrunk.scripts();
        let run = definitions.lines().next().unwrap();
        assert!(run.contains(right) && run.len() < 120 && preparations.len() <= 2, "{shrunk}");
    }

    macro_rules! plant {
        ($right:literal, $wrong:literal) => {
            assert_found($right, |it| it.definitions = it.definitions.replace($right, $wrong))
        };
    }

    #[test]
    fn planted_faults_are_found_and_shrunk() {
        plant!("(-0)", "(+0)");
        plant!("0.49999999999999994", "0.50000000000000000");
        plant!(" <= ", " <  ");
        plant!("held = l;", "held = 1;");
        plant!("fillcircle", "drawcircle");
    }
}
