//! The calls that are under way, for warnings and errors to show.

use std::rc::{Rc, Weak};

use cindyscript_syntax::ExprId;

use crate::diagnostic::{Diagnostic, Script, Site};
use crate::limits::{self, MAX_CALL_DEPTH};

/// Where a call stands. It owns nothing, so that noting it is a single store.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct CallId {
    script: u32,
    expression: ExprId,
}

#[derive(Default)]
pub(crate) struct Calls {
    /// By depth. Entries beyond the current depth are left from earlier calls.
    frames: Vec<CallId>,
    scripts: Vec<Weak<Script>>,
    /// The depth at which the script was aborted.
    pub(super) aborted_at: u32,
    /// The address of `frames`, and the depth below which machine code may write there.
    pub(super) table: usize,
    pub(super) room: u32,
}

/// Lowered code does not count the calls that it has inlined, so it keeps this far from the limit.
pub(crate) const MAX_INLINED_CALLS: u32 = 16;

/// Of a longer chain, only so many calls at each end are shown.
const INNERMOST: usize = 6;
const OUTERMOST: usize = 3;

impl CallId {
    /// For a frame that is no call of a function.
    pub(crate) fn none() -> Self {
        Self { script: u32::MAX, expression: ExprId::default() }
    }

    /// As it is in the memory of a little-endian machine.
    pub(crate) fn word(self) -> u64 {
        u64::from(self.script) | (self.expression.index() as u64) << 32
    }
}

impl Calls {
    /// The id is good for as long as the site's script lives.
    pub(crate) fn identify(&mut self, site: &Site) -> CallId {
        let scripts = &mut self.scripts;
        let known = scripts.iter().rposition(|known| known.as_ptr() == Rc::as_ptr(&site.script));
        let script = known.unwrap_or_else(|| {
            let free = scripts.iter().position(|script| script.strong_count() == 0);
            let free = free.unwrap_or(scripts.len());
            scripts.resize(scripts.len().max(free + 1), Weak::new());
            scripts[free] = Rc::downgrade(&site.script);
            free
        });
        CallId { script: script as u32, expression: site.id }
    }

    /// The test for room is also the test of the depth limit.
    #[inline(always)]
    pub(super) fn enter(&mut self, depth: u32, call: CallId) {
        match self.frames.get_mut(depth as usize) {
            Some(frame) => *frame = call,
            None => self.deepen(call),
        }
    }

    /// The calls of the outermost `depth` frames, from the innermost.
    pub(super) fn chain(&self, depth: u32) -> Vec<Diagnostic> {
        let frames = &self.frames[..depth as usize];
        let hidden = OUTERMOST..frames.len().saturating_sub(INNERMOST).max(OUTERMOST);
        let shown = (0..hidden.start.min(frames.len())).chain(hidden.end..frames.len());
        let mut omitted = hidden.len();
        let describe = |index: usize| {
            let site = self.site(frames[index])?;
            let mut message = format!("in `{}`", site.function_name());
            if index < hidden.start && omitted > 0 {
                message = format!("{} more, then {message}", std::mem::take(&mut omitted));
            }
            Some(site.diagnostic(&message))
        };
        shown.rev().filter_map(describe).collect()
    }

    /// The innermost call at the abort and the chain that led to it. It is given only once.
    pub(crate) fn take_aborted(&mut self) -> Option<(Site, Vec<Diagnostic>)> {
        let mut depths = (0..std::mem::take(&mut self.aborted_at)).rev();
        depths.find_map(|depth| Some((self.site(self.frames[depth as usize])?, self.chain(depth))))
    }

    fn site(&self, call: CallId) -> Option<Site> {
        Some(self.scripts.get(call.script as usize)?.upgrade()?.site(call.expression))
    }

    #[cold]
    #[inline(never)]
    fn deepen(&mut self, call: CallId) {
        if self.frames.len() >= MAX_CALL_DEPTH as usize {
            limits::exceeded(&format!("Calls are nested more than {MAX_CALL_DEPTH} deep"));
        }
        self.frames.push(call);
        self.table = self.frames.as_mut_ptr().expose_provenance();
        self.room = (self.frames.len() as u32 + 1).min(MAX_CALL_DEPTH - MAX_INLINED_CALLS);
    }
}
