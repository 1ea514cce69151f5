//! Keeps the memory of objects that have died for the next ones of the thread.
//!
//! Scripts make and drop a short list or string in almost every step. This spares them the allocator,
//! whichever the program has.
//!
//! Invariant: the pool owns each of its blocks, and each starts with the address of the next, or null.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr;
use std::rc::Rc;

use super::Object;

/// The contents of an `Rc` that has one owner and no weak reference. They may be anything.
pub(super) type Block = *mut MaybeUninit<Object>;

/// That is 3 MiB.
const CAPACITY: usize = 1 << 15;

struct Pool {
    first: Cell<Block>,
    /// Zero while there is no [`Keeper`].
    room: Cell<usize>,
}

/// Empties the pool when its thread ends. A destructor of the pool's own would slow each use.
struct Keeper;

thread_local! {
    static POOL: Pool = const { Pool { first: Cell::new(ptr::null_mut()), room: Cell::new(0) } };
    static KEEPER: Keeper = {
        POOL.with(|pool| pool.room.set(CAPACITY));
        Keeper
    };
}

/// A block, which the caller then owns.
#[inline(always)]
pub(super) fn take() -> Block {
    POOL.with(Pool::pop).unwrap_or_else(allocate)
}

/// # Safety
///
/// The caller owns the block, and gives it up.
#[inline(always)]
pub(super) unsafe fn give(block: Block) {
    POOL.with(|pool| match pool.room.get() {
        // SAFETY: the caller's promise.
        0 => unsafe { free(block) },
        room => {
            // SAFETY: an object is large and aligned enough for an address.
            unsafe { block.cast::<Block>().write(pool.first.replace(block)) };
            pool.room.set(room - 1);
        }
    });
}

impl Pool {
    #[inline(always)]
    fn pop(&self) -> Option<Block> {
        let block = Some(self.first.get()).filter(|block| !block.is_null())?;
        // SAFETY: the invariant.
        self.first.set(unsafe { block.cast::<Block>().read() });
        self.room.set(self.room.get() + 1);
        Some(block)
    }
}

#[inline(never)]
fn allocate() -> Block {
    // This fails only while the thread ends, and then the pool stays closed.
    _ = KEEPER.try_with(|_| ());
    Rc::into_raw(Rc::new_uninit()).cast_mut()
}

/// The caller owns the block, and gives it up.
#[inline(never)]
unsafe fn free(block: Block) {
    // SAFETY: a block is what `Rc::into_raw` gives.
    drop(unsafe { Rc::from_raw(block) });
}

impl Drop for Keeper {
    fn drop(&mut self) {
        POOL.with(|pool| {
            // SAFETY: the pool has given them up.
            std::iter::from_fn(|| pool.pop()).for_each(|block| unsafe { free(block) });
            pool.room.set(0);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;

    #[test]
    fn it_reuses_memory_and_keeps_only_so_much() {
        let address = Value::from("first").words().payload;
        assert_eq!(Value::from([1.0]).words().payload, address);
        drop((0..2 * CAPACITY).map(|count| [count]).collect::<Value>());
        assert_eq!(POOL.with(|pool| pool.room.get()), 0);
    }

    #[test]
    fn a_value_may_outlive_the_pool_of_its_thread() {
        thread_local!(static LATE: Cell<Value> = Cell::default());
        let work = || LATE.with(|late| late.set([["a"], ["b"]].into()));
        std::thread::spawn(work).join().unwrap();
    }
}
