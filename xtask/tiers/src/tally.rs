//! Counts the verdicts, and decides whether a run has passed.

use std::fmt;

use crate::judge::Verdict;

/// A program that stays with closures has checked nothing, so a run needs so many others in a hundred.
const LEAST_COMPILED_PERCENT: u64 = 90;

#[derive(Default)]
pub struct Tally {
    programs: u64,
    /// Those that agreed and ran machine code.
    compiled: u64,
    pieces: usize,
    exploded: u64,
    pub different: u64,
}

impl Tally {
    pub fn add(&mut self, verdict: &Verdict) {
        self.programs += 1;
        match *verdict {
            Verdict::Same(pieces) => {
                self.compiled += u64::from(pieces > 0);
                self.pieces += pieces;
            }
            Verdict::Different { .. } => self.different += 1,
            Verdict::Explodes => self.exploded += 1,
        }
    }

    pub fn has_passed(&self) -> bool {
        self.different == 0 && self.has_checked_enough()
    }

    fn has_checked_enough(&self) -> bool {
        self.compiled > 0 && 100 * self.compiled >= LEAST_COMPILED_PERCENT * self.programs
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, compiled, pieces, exploded, different } = self;
        let percent = 100.0 * *compiled as f64 / (*programs).max(1) as f64;
        write!(f, "Of {programs} programs, {different} differ and {exploded} were too slow. ")?;
        write!(f, "{compiled} ran {pieces} pieces of machine code and agree: {percent:.1}%")?;
        if !self.has_checked_enough() {
            write!(f, ", and at least {LEAST_COMPILED_PERCENT}% must")?;
        }
        write!(f, ".")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(compiled: usize, other: &Verdict, count: usize) -> bool {
        let mut tally = Tally::default();
        (0..compiled).for_each(|_| tally.add(&Verdict::Same(2)));
        (0..count).for_each(|_| tally.add(other));
        tally.has_passed()
    }

    #[test]
    fn a_run_fails_if_it_differs_or_has_compiled_too_little() {
        for idle in [Verdict::Same(0), Verdict::Explodes] {
            assert!(passes(90, &idle, 10) && !passes(89, &idle, 11) && !passes(0, &idle, 0));
        }
        assert!(!passes(99, &Verdict::Different { closures: "1".into(), native: "2".into() }, 1));
    }
}
