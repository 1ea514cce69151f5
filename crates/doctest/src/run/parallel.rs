//! Works on pages in parallel, and hands back the results in their order.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::engines::Engines;

/// Interpreters and parsers recurse.
const STACK: usize = 64 << 20;

const TICK: Duration = Duration::from_millis(200);

pub(crate) enum Event<'a, Item, Output> {
    /// The next item in order is done.
    Done(&'a Item, Output),
    /// So many items are done, in any order. Comes several times a second.
    Progress(usize),
}

/// Calls `work` for each item on up to `jobs` threads, and `receive` on this one until it breaks.
/// `size` is a guess at how long an item takes.
pub(crate) fn in_order<'a, Item: Sync, Output: Send>(
    items: &'a [Item],
    jobs: usize,
    size: impl Fn(&Item) -> u64,
    work: impl Fn(&Engines, &Item) -> Output + Sync,
    mut receive: impl FnMut(Event<'a, Item, Output>) -> ControlFlow<()>,
) -> io::Result<()> {
    let (next, order) = (AtomicUsize::new(0), starting_order(items, jobs, size));
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..jobs.min(items.len()) {
            let (sender, next, order, work) = (sender.clone(), &next, &order, &work);
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let engines = Engines::default();
                while let Some(&index) = order.get(next.fetch_add(1, Ordering::Relaxed)) {
                    if sender.send((index, work(&engines, &items[index]))).is_err() {
                        break;
                    }
                }
            })?;
        }
        drop(sender);
        let mut waiting = BTreeMap::new();
        let mut delivered = 0;
        while delivered < items.len() {
            let event = if let Some(output) = waiting.remove(&delivered) {
                delivered += 1;
                Event::Done(&items[delivered - 1], output)
            } else {
                match results.recv_timeout(TICK) {
                    Ok((index, output)) => _ = waiting.insert(index, output),
                    Err(RecvTimeoutError::Timeout) => {}
                    // A worker panicked, which the end of the scope passes on.
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                Event::Progress(delivered + waiting.len())
            };
            if receive(event).is_break() {
                break;
            }
        }
        Ok(())
    })
}

/// The last items start with the largest, so that no job is left with a long one while the others
/// are done. The rest keep their order, in which the results show.
fn starting_order<Item>(items: &[Item], jobs: usize, size: impl Fn(&Item) -> u64) -> Vec<usize> {
    const LAST_FOR_EACH_JOB: usize = 4;
    let mut order: Vec<_> = (0..items.len()).collect();
    if jobs > 1 {
        let last = &mut order[items.len().saturating_sub(jobs.saturating_mul(LAST_FOR_EACH_JOB))..];
        last.sort_by_cached_key(|&index| Reverse(size(&items[index])));
    }
    order
}

/// Keeps work that several pages spread over threads to one number of jobs.
#[derive(Default)]
pub(crate) struct Permits {
    jobs: usize,
    busy: Mutex<usize>,
    freed: Condvar,
}

impl Permits {
    pub(crate) fn new(jobs: usize) -> Self {
        Self { jobs, ..Self::default() }
    }

    /// The results of `work`, in order. Where no thread can be started, there are none.
    pub(super) fn map<Item: Sync, Output: Send>(
        &self,
        items: &[Item],
        work: impl Fn(&Engines, &Item) -> Output + Sync,
    ) -> Vec<Output> {
        let jobs = self.jobs.max(1);
        let permitted = |engines: &Engines, item: &Item| {
            let busy = self.busy.lock().unwrap_or_else(PoisonError::into_inner);
            let free = self.freed.wait_while(busy, |busy| *busy >= jobs);
            *free.unwrap_or_else(PoisonError::into_inner) += 1;
            let output = work(engines, item);
            *self.busy.lock().unwrap_or_else(PoisonError::into_inner) -= 1;
            self.freed.notify_one();
            output
        };
        let mut outputs = Vec::new();
        let _ = in_order(
            items,
            jobs,
            |_| 0,
            permitted,
            |event| {
                if let Event::Done(_, output) = event {
                    outputs.push(output);
                }
                ControlFlow::Continue(())
            },
        );
        outputs
    }
}
