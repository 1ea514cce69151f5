//! Computes the rows of a picture on all cores, if its expression is pure.
//!
//! Each thread has a machine of its own. What a script could see of a row, which is a warning or the
//! last assignment to a variable, is left to the real machine, which computes that row again.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;
use std::time::{Duration, Instant};

use super::overlay::Pixel;
use super::run_variable::PlaneVariable;
use crate::compile::{Compiler, Eval, Use};
use crate::diagnostic::{Diagnostic, Site};
use crate::drawing::Point;
use crate::host::Host;
use crate::hot::{self, Replica};
use crate::limits;
use crate::value::Value;
use crate::vm::Vm;

pub(super) struct Picture<'a> {
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
    /// The point for a column and a row, unless that cell is left out.
    pub(super) locate: &'a (dyn Fn(usize, usize) -> Option<Point> + Sync),
    pub(super) color: &'a (dyn Fn(&Value) -> Option<Pixel> + Sync),
}

struct Row {
    index: usize,
    pixels: Vec<Option<Pixel>>,
    has_warned: bool,
    /// For each output, whether the row has assigned to it.
    assigns: Vec<bool>,
}

struct Job<'a> {
    picture: &'a Picture<'a>,
    replica: Replica,
    variable: (Vec<Box<str>>, bool),
    next_row: AtomicUsize,
    stop: Arc<AtomicBool>,
}

/// How many pixels a thread has begun. It has a cache line of its own.
#[derive(Default)]
#[repr(align(128))]
struct Progress(AtomicUsize);

struct Listener(Rc<Cell<bool>>);

/// The memory limit knows only the script's own thread. So that takes over if one pixel is this slow.
const PATIENCE: Duration = Duration::from_millis(100);

/// The first rows of the picture, or perhaps none. A row that is `None` is left to the caller, as are
/// all later ones.
pub(super) fn compute(
    vm: &mut Vm,
    site: &Site,
    variable: &PlaneVariable,
    picture: &Picture,
) -> Vec<Option<Vec<Option<Pixel>>>> {
    let (threads, bound) =
        (thread::available_parallelism().map_or(1, usize::from), variable.variables());
    let Some(replica) = (threads > 1).then(|| Replica::new(vm, site, &bound)).flatten() else {
        return Vec::new();
    };
    let names = bound.iter().map(|variable| variable.name.clone()).collect();
    let variable = (names, matches!(variable, PlaneVariable::Complex(_)));
    let job = Job {
        picture,
        replica,
        variable,
        next_row: picture.rows.start.into(),
        stop: Arc::default(),
    };
    let mut rows = job.run(threads.min(picture.rows.len()), &vm.watch.stop);
    rows.sort_unstable_by_key(|row| row.index);
    let complete = rows
        .iter()
        .zip(picture.rows.clone())
        .take_while(|(row, index)| row.index == *index)
        .count();
    rows.truncate(complete);
    let last_to_assign: Vec<_> = (0..job.replica.outputs.len())
        .filter_map(|output| Some(rows.iter().rfind(|row| row.assigns[output])?.index))
        .collect();
    rows.into_iter()
        .map(|row| (!row.has_warned && !last_to_assign.contains(&row.index)).then_some(row.pixels))
        .collect()
}

impl Job<'_> {
    fn run(&self, threads: usize, stop: &AtomicBool) -> Vec<Row> {
        let progress: Vec<_> = (0..threads).map(|_| Progress::default()).collect();
        let (sender, finished) = std::sync::mpsc::channel();
        thread::scope(|scope| {
            for progress in &progress {
                let sender = sender.clone();
                // Without this thread, the others or the caller do its part.
                _ = thread::Builder::new().spawn_scoped(scope, move || {
                    _ = self.work(progress, |row| _ = sender.send(row));
                    progress.0.store(0, Relaxed);
                });
            }
            drop(sender);
            let (mut rows, mut seen, mut since) = (Vec::new(), vec![0; threads], Instant::now());
            loop {
                match finished.recv_timeout(PATIENCE / 10) {
                    Ok(row) => rows.push(row),
                    Err(std::sync::mpsc::RecvTimeoutError::Timeout) => {}
                    Err(_) => return rows,
                }
                let mut must_stop = stop.load(Relaxed);
                if since.elapsed() > PATIENCE {
                    for (progress, seen) in progress.iter().zip(&mut seen) {
                        let now = progress.0.load(Relaxed);
                        must_stop |= std::mem::replace(seen, now) == now && now != 0;
                    }
                    since = Instant::now();
                }
                self.stop.fetch_or(must_stop, Relaxed);
            }
        })
    }

    fn work(&self, progress: &Progress, finish: impl Fn(Row)) -> Option<()> {
        let has_warned = Rc::new(Cell::new(false));
        let (mut vm, site) =
            limits::catch(|| self.replica.build(Box::new(Listener(Rc::clone(&has_warned)))))
                .ok()??;
        vm.watch.stop = Arc::clone(&self.stop);
        let mut variables =
            |names: &[Box<str>]| names.iter().map(|name| vm.variable(name)).collect::<Vec<_>>();
        let (outputs, variable) = (
            variables(&self.replica.outputs),
            PlaneVariable::of(&variables(&self.variable.0), self.variable.1)?,
        );
        let Picture { rows, columns, locate, color } = self.picture;
        let work = |vm: &mut Vm| {
            let body = hot::repeated(&mut Compiler::new(vm, &site.script), site.id, Use::Value);
            for index in std::iter::repeat_with(|| self.next_row.fetch_add(1, Relaxed))
                .take_while(|row| *row < rows.end)
            {
                outputs.iter().for_each(|output| output.set(Value::UNSET));
                let pixel = |column| {
                    progress.0.store(progress.0.load(Relaxed) + 1, Relaxed);
                    variable.set(vm, locate(column, index)?);
                    color(&body.eval(vm))
                };
                let pixels = columns.clone().map(pixel).collect();
                let assigns = outputs.iter().map(|output| output.is_set()).collect();
                finish(Row { index, pixels, has_warned: has_warned.take(), assigns });
            }
        };
        // The caller will come to the same limit, and needs no row after that.
        limits::catch(|| vm.descend(work)).inspect_err(|_| self.stop.store(true, Relaxed)).ok()
    }
}

impl Host for Listener {
    fn warn(&mut self, _: &Diagnostic) {
        self.0.set(true);
    }

    fn advise(&mut self, _: &Diagnostic) {
        self.0.set(true);
    }
}
