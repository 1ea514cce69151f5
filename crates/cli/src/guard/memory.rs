//! Counts the heap bytes of each thread, since pages run in parallel and each has its own cap.
//!
//! An allocation over the cap still succeeds, because failing would abort the process. It sets the
//! stop flag instead. A builtin must therefore refuse a huge result before it allocates one.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::marker::PhantomData;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};

use super::recycling::Recycling;

/// The allocator that the memory limit rests on. A program that wants the limit makes this its
/// `#[global_allocator]`.
pub struct Allocator;

thread_local! {
    // Constant, and without a destructor: using it neither allocates nor fails, even while the
    // thread starts or ends.
    static ACCOUNT: Account = const {
        Account { used: Cell::new(0), ceiling: Cell::new(isize::MAX), stop: Cell::new(ptr::null()) }
    };
}

/// What a thread held at some moment.
#[derive(Clone, Copy)]
pub(super) struct Baseline(isize, PhantomData<*const ()>);

/// Brings back the earlier cap. It never leaves [`capped`], so that nothing can leak it.
struct Restore(isize, *const AtomicBool);

struct Account {
    /// Bytes allocated minus bytes freed on this thread, which may be negative.
    used: Cell<isize>,
    ceiling: Cell<isize>,
    /// Null, or the flag that a running call of [`capped`] borrows.
    stop: Cell<*const AtomicBool>,
}

impl Baseline {
    pub fn now() -> Self {
        Self(ACCOUNT.with(|account| account.used.get()), PhantomData)
    }
}

/// Runs `work`, and sets `stop` once this thread holds `bytes` more than at `baseline`. Also returns
/// whether it did.
pub(super) fn capped<T>(
    stop: &AtomicBool,
    baseline: Baseline,
    bytes: usize,
    work: impl FnOnce() -> T,
) -> (T, bool) {
    let _restore = ACCOUNT.with(|account| {
        // An interpreter that is still full from its last run gets room for small work.
        let least = account.used.get().saturating_add_unsigned(bytes / 256);
        let ceiling = baseline.0.saturating_add_unsigned(bytes).max(least);
        Restore(account.ceiling.replace(ceiling), account.stop.replace(stop))
    });
    let result = work();
    (result, ACCOUNT.with(|account| account.stop.get().is_null()))
}

impl Drop for Restore {
    fn drop(&mut self) {
        ACCOUNT.with(|account| {
            account.ceiling.set(self.0);
            account.stop.set(self.1);
        });
    }
}

impl Account {
    #[inline]
    fn add(bytes: isize) {
        ACCOUNT.with(|account| {
            let used = account.used.get().wrapping_add(bytes);
            account.used.set(used);
            if bytes > 0 && used > account.ceiling.get() {
                account.trip();
            }
        });
    }

    #[cold]
    fn trip(&self) {
        // SAFETY: a pointer that is not null comes from the reference that a call of `capped` on this
        // thread borrows. That call removes it before it returns or unwinds.
        if let Some(stop) = unsafe { self.stop.get().as_ref() } {
            stop.store(true, Ordering::Relaxed);
        }
        self.ceiling.set(isize::MAX);
        self.stop.set(ptr::null());
    }
}

// SAFETY: every call goes to `Recycling` unchanged, and the counting beside it neither
// allocates nor unwinds. A size in a `Layout` always fits an `isize`.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        Account::add(layout.size() as isize);
        // SAFETY: the caller upholds this same method's contract.
        unsafe { Recycling.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        Account::add(layout.size() as isize);
        // SAFETY: as in `alloc`.
        unsafe { Recycling.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        Account::add(size as isize - layout.size() as isize);
        // SAFETY: as in `alloc`, and `block` came from `Recycling`.
        unsafe { Recycling.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        ACCOUNT
            .with(|account| account.used.update(|used| used.wrapping_sub_unsigned(layout.size())));
        // SAFETY: as in `realloc`.
        unsafe { Recycling.dealloc(block, layout) }
    }
}
