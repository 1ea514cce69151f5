//! Counts the verdicts, and decides whether a run has passed.

use std::collections::BTreeMap;
use std::fmt;

use crate::judge::Verdict;

/// An exempt program has checked little, so a run may have at most so many in a hundred.
const MOST_EXEMPT_PERCENT: u64 = 8;

#[derive(Default)]
pub struct Tally {
    agreed: u64,
    disagreed: u64,
    exempt: BTreeMap<&'static str, u64>,
}

impl Tally {
    pub fn add(&mut self, verdict: Verdict) {
        *match verdict {
            Verdict::Agree => &mut self.agreed,
            Verdict::Exempt(reason) => self.exempt.entry(reason).or_default(),
            Verdict::Disagree => &mut self.disagreed,
        } += 1;
    }

    pub fn has_passed(&self) -> bool {
        self.agreed > 0 && self.disagreed == 0 && !self.has_too_many_exempt()
    }

    fn all_exempt(&self) -> u64 {
        self.exempt.values().sum()
    }

    fn has_too_many_exempt(&self) -> bool {
        let exempt = self.all_exempt();
        100 * exempt > MOST_EXEMPT_PERCENT * (self.agreed + self.disagreed + exempt)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (reason, count) in &self.exempt {
            writeln!(out, "{count:>7} exempt: {reason}")?;
        }
        let Self { agreed, disagreed, .. } = self;
        write!(out, "{agreed} agreed, {disagreed} disagreed, {} exempt", self.all_exempt())?;
        if self.has_too_many_exempt() {
            write!(out, ", which is more than the {MOST_EXEMPT_PERCENT}% that may be")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(agreed: usize, disagreed: usize, exempt: usize) -> bool {
        let mut tally = Tally::default();
        let counts = [
            (Verdict::Agree, agreed),
            (Verdict::Disagree, disagreed),
            (Verdict::Exempt(""), exempt),
        ];
        counts.iter().for_each(|&(verdict, count)| (0..count).for_each(|_| tally.add(verdict)));
        tally.has_passed()
    }

    #[test]
    fn a_run_fails_if_it_disagrees_or_has_checked_too_little() {
        assert!(passes(99, 0, 1));
        assert!(!passes(99, 1, 0) && !passes(90, 0, 10) && !passes(0, 0, 5) && !passes(0, 0, 0));
    }
}
