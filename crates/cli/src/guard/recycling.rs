//! Keeps small freed blocks for the thread's next allocation of their size.
//!
//! Scripts make and drop a short list or string in almost every step. Taking a block from a list is
//! several times quicker than the system's allocator.
//!
//! Invariants: a small block is always got from the system, and returned to it, with the layout of its
//! class. A block in a bin is owned by that bin, and starts with the address of the next, or null.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// The sizes of the classes are multiples of this, and so is their alignment.
const STEP: usize = 16;
const CLASSES: usize = 12;
/// A thread that ends leaves its bins behind, so they stay small: 300 KiB at most.
const CAPACITY: usize = 240;

thread_local! {
    // Constant, and without a destructor, so using it never allocates.
    static BINS: [Bin; CLASSES] = const {
        [const { Bin { first: Cell::new(ptr::null_mut()), count: Cell::new(0) } }; CLASSES]
    };
}

pub(super) struct Recycling;

struct Bin {
    first: Cell<*mut u8>,
    count: Cell<usize>,
}

/// The index and the layout of the class that serves `layout`.
#[inline(always)]
fn class(layout: Layout) -> Option<(usize, Layout)> {
    let index = layout.size().wrapping_sub(1) / STEP;
    let fits = index < CLASSES && layout.align() <= STEP;
    fits.then(|| Some((index, Layout::from_size_align((index + 1) * STEP, STEP).ok()?)))?
}

/// `System.alloc`. glibc would return each long list to the kernel, and fault the next one in anew.
#[inline(never)]
unsafe fn large(layout: Layout) -> *mut u8 {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if layout.size() >= 64 << 10 {
        static TUNED: std::sync::Once = std::sync::Once::new();
        // SAFETY: these only set thresholds, under the allocator's own lock.
        TUNED.call_once(|| unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 16 << 20);
        });
    }
    // SAFETY: the caller upholds that method's contract.
    unsafe { System.alloc(layout) }
}

// SAFETY: by the invariants, every block that is handed out is unused, and at least as large and as
// aligned as was asked for. Nothing here unwinds.
unsafe impl GlobalAlloc for Recycling {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds this same method's contract.
        let Some((index, rounded)) = class(layout) else { return unsafe { large(layout) } };
        BINS.with(|bins| {
            let (bin, block) = (&bins[index], bins[index].first.get());
            if block.is_null() {
                // SAFETY: no class has the size zero.
                return unsafe { System.alloc(rounded) };
            }
            // SAFETY: the bin owns the block, which starts with an address.
            bin.first.set(unsafe { block.cast::<*mut u8>().read() });
            bin.count.set(bin.count.get() - 1);
            block
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        unsafe { System.alloc_zeroed(class(layout).map_or(layout, |(_, rounded)| rounded)) }
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some((index, rounded)) = class(layout) else {
            // SAFETY: a block of no class came from the system with this layout.
            return unsafe { System.dealloc(block, layout) };
        };
        BINS.with(|bins| {
            let bin = &bins[index];
            if bin.count.get() == CAPACITY {
                // SAFETY: the block came from the system with the layout of its class.
                return unsafe { System.dealloc(block, rounded) };
            }
            // SAFETY: the caller gives up the block, which is large and aligned enough for an address.
            unsafe { block.cast::<*mut u8>().write(bin.first.replace(block)) };
            bin.count.set(bin.count.get() + 1);
        });
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let Ok(wanted) = Layout::from_size_align(size, layout.align()) else {
            return ptr::null_mut();
        };
        if class(layout).is_none() && class(wanted).is_none() {
            // SAFETY: the caller's contract, and the block came from the system with this layout.
            return unsafe { System.realloc(block, layout, size) };
        }
        // SAFETY: the caller's contract covers both layouts. The new block is another one than the
        // old, and each holds the bytes that are copied.
        unsafe {
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn contents_survive_growing_and_shrinking_through_every_class() {
        let mut all: Vec<Vec<u8>> = Vec::new();
        for length in 1..=600_usize {
            for (seed, bytes) in all.iter_mut().enumerate() {
                bytes.reserve_exact(1);
                bytes.push((seed + bytes.len()) as u8);
            }
            assert!(vec![0_u8; length].iter().all(|byte| *byte == 0));
            all.push(Vec::new());
        }
        for (seed, mut bytes) in all.into_iter().enumerate() {
            bytes.truncate(bytes.len() / 3);
            bytes.shrink_to_fit();
            assert!(bytes.iter().enumerate().all(|(place, byte)| *byte == (seed + place) as u8));
        }
    }
}
