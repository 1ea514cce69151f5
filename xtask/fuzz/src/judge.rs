//! Decides whether two engines agree on a program, and shrinks it if they do not.

use anyhow::Result;

use crate::differences::{self, MENDS, UNSIGNED_ZEROS};
use crate::engines::Engine;
use crate::outcome::{End, Outcome, are_conjugates};
use crate::probes::{Parting, probed};
use crate::program::{Node, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Agree,
    Exempt(&'static str),
    Disagree,
}

pub struct Judge<'a> {
    pub ours: &'a mut dyn Engine,
    pub theirs: &'a mut dyn Engine,
}

impl Judge<'_> {
    pub fn outcomes(&mut self, program: &Program) -> Result<[Outcome; 2]> {
        Ok([self.ours.run(program)?, self.theirs.run(program)?])
    }

    pub fn verdict(&mut self, program: &Program) -> Result<Verdict> {
        let ours = self.ours.run(program)?;
        // A trace depends on what was drawn before. Anything but agreement is judged on a fresh start.
        let is_plain = ours.trace.is_empty() && matches!(ours.end, End::Value(_));
        if is_plain
            && program.construction.is_empty()
            && ours.agrees_with(&self.theirs.run_in_haste(program)?)
        {
            return Ok(Verdict::Agree);
        }
        let theirs = self.theirs.run(program)?;
        let reason = match (&ours.end, &theirs.end) {
            (End::Error(a), End::Error(b)) if a == b => Some("it is a syntax error in both"),
            _ if ours.agrees_with(&theirs) => return Ok(Verdict::Agree),
            (End::Endless, End::Endless) => Some("neither ends"),
            (End::Endless, End::Threw(error)) if error.starts_with("RangeError") => {
                Some("neither ends")
            }
            (End::Value(_), End::Endless) => Some("CindyJS hangs"),
            (End::Value(_) | End::Error(_), _) => self.excuse(program, &ours)?,
            _ => None,
        };
        Ok(reason.map_or(Verdict::Disagree, Verdict::Exempt))
    }

    /// Takes any smaller program that still disagrees, until there is none.
    pub fn shrink(&mut self, mut program: Program) -> Result<Program> {
        'smaller: loop {
            for candidate in program.simplifications() {
                if self.verdict(&candidate)? == Verdict::Disagree {
                    program = candidate;
                    continue 'smaller;
                }
            }
            return Ok(program);
        }
    }

    /// Where the two part, once CindyJS is mended as far as it can be.
    pub fn parting<'p>(&mut self, program: &'p Program) -> Result<Option<Parting<'p>>> {
        let mended = MENDS.iter().fold(program.clone(), |program, mend| mend.apply(&program));
        let (ours, theirs) = (self.ours.run(&probed(program))?, self.theirs.run(&probed(&mended))?);
        Ok(Parting::find(program, &ours, &theirs))
    }

    /// The documented difference that makes CindyJS depart from `ours`, if there is one.
    fn excuse(&mut self, program: &Program, ours: &Outcome) -> Result<Option<&'static str>> {
        let mut mended = program.clone();
        for mend in MENDS.iter().filter(|mend| mend.applies_to(program)) {
            mended = mend.apply(&mended);
            if ours.agrees_with(&self.theirs.run(&mended)?) {
                return Ok(Some(mend.reason));
            }
        }
        if UNSIGNED_ZEROS.applies_to(program) {
            let [ours, theirs] = self.outcomes(&UNSIGNED_ZEROS.apply(program))?;
            if ours.agrees_with(&theirs) {
                return Ok(Some(UNSIGNED_ZEROS.reason));
            }
        }
        if self.agree_on_other_conjugate(program)? {
            return Ok(Some("conjugate intersections come in another order"));
        }
        let Some(parting) = self.parting(program)? else { return Ok(None) };
        if let Some(reason) = differences::explaining(&parting) {
            return Ok(Some(reason));
        }
        let is_magnified = self.agree_on_equal_bits(program, &parting.last_bits)?;
        Ok(is_magnified.then_some("a last bit is magnified"))
    }

    /// Whether `X` starts as the conjugate of CindyJS's intersection of two conics, and CindyJS agrees
    /// from start to end if it selects another.
    fn agree_on_other_conjugate(&mut self, program: &Program) -> Result<bool> {
        let find = |kind| program.construction.iter().position(|element| element["type"] == kind);
        let Some(selector) = find("IntersectConicConic").and(find("SelectP")) else {
            return Ok(false);
        };
        let mut program = program.clone().after("println(X.homog)");
        let [ours, theirs] = self.outcomes(&program)?;
        if !ours
            .output
            .first()
            .zip(theirs.output.first())
            .is_some_and(|(a, b)| are_conjugates(a, b))
        {
            return Ok(false);
        }
        for index in 1..=4 {
            program.construction[selector]["index"] = index.into();
            if ours.agrees_with(&self.theirs.run(&program)?) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether both agree once the values that differed in their last bits are written out.
    fn agree_on_equal_bits(&mut self, program: &Program, bits: &[(usize, String)]) -> Result<bool> {
        let written_out = program.changed(|place, node| {
            let digits = bits.iter().rfind(|(other, _)| *other == place);
            // A statement does more than give its value.
            if let Some((_, digits)) = digits.filter(|_| "ARCPVMQ".contains(node.sort)) {
                *node = Node::leaf(node.sort, &format!("({digits})"));
            }
        });
        let [ours, theirs] = self.outcomes(&written_out)?;
        Ok(ours.agrees_with(&theirs))
    }
}
