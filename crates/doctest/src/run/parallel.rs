//! Works on pages in parallel, and hands back the results in their order.

use std::collections::BTreeMap;
use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::Engines;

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
pub(crate) fn in_order<'a, Item: Sync, Output: Send>(
    items: &'a [Item],
    jobs: usize,
    work: impl Fn(&mut Engines, &Item) -> Output + Sync,
    mut receive: impl FnMut(Event<'a, Item, Output>) -> ControlFlow<()>,
) -> io::Result<()> {
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..jobs.min(items.len()) {
            let (sender, next, work) = (sender.clone(), &next, &work);
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let mut engines = Engines::default();
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(item) = items.get(index) else { break };
                    if sender.send((index, work(&mut engines, item))).is_err() {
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
