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

#[global_allocator]
static ALLOCATOR: Counting<Recycling> = Counting(Recycling);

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

/// A limit on this thread's heap, until it is dropped. It must not be leaked or nested.
pub(super) struct Cap<'a>(PhantomData<(&'a AtomicBool, *const ())>);

struct Account {
    /// Bytes allocated minus bytes freed on this thread, which may be negative.
    used: Cell<isize>,
    ceiling: Cell<isize>,
    /// Null, or the flag that this thread's live `Cap` borrows.
    stop: Cell<*const AtomicBool>,
}

struct Counting<A>(A);

impl Baseline {
    pub fn now() -> Self {
        Self(ACCOUNT.with(|account| account.used.get()), PhantomData)
    }
}

impl<'a> Cap<'a> {
    pub fn set(stop: &'a AtomicBool, baseline: Baseline, bytes: usize) -> Self {
        ACCOUNT.with(|account| {
            // An interpreter that is still full from its last run gets room for small work.
            let least = account.used.get().saturating_add_unsigned(bytes / 256);
            account.ceiling.set(baseline.0.saturating_add_unsigned(bytes).max(least));
            account.stop.set(stop);
        });
        Self(PhantomData)
    }

    pub fn is_exceeded(&self) -> bool {
        ACCOUNT.with(|account| account.stop.get().is_null())
    }
}

impl Drop for Cap<'_> {
    fn drop(&mut self) {
        ACCOUNT.with(Account::lift_cap);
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
        // SAFETY: a pointer that is not null comes from the reference that this thread's `Cap`
        // borrows. The `Cap` cannot leave the thread, and clears the pointer when it is dropped,
        // which `Guard::run`, its only user, does on every path.
        if let Some(stop) = unsafe { self.stop.get().as_ref() } {
            stop.store(true, Ordering::Relaxed);
        }
        self.lift_cap();
    }

    fn lift_cap(&self) {
        self.ceiling.set(isize::MAX);
        self.stop.set(ptr::null());
    }
}

// SAFETY: every call goes to the inner allocator unchanged, and the counting beside it neither
// allocates nor unwinds. A size in a `Layout` always fits an `isize`.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Counting<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        Account::add(layout.size() as isize);
        // SAFETY: the caller upholds this same method's contract.
        unsafe { self.0.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        Account::add(layout.size() as isize);
        // SAFETY: as in `alloc`.
        unsafe { self.0.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        Account::add(size as isize - layout.size() as isize);
        // SAFETY: as in `alloc`, and `block` came from the inner allocator.
        unsafe { self.0.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        ACCOUNT
            .with(|account| account.used.update(|used| used.wrapping_sub_unsigned(layout.size())));
        // SAFETY: as in `realloc`.
        unsafe { self.0.dealloc(block, layout) }
    }
}
