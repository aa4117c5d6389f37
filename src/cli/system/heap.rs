//! How glibc's heap grows, and what it keeps.

use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use rustix::process::{Resource, getrlimit};

const LARGEST_KEPT: i32 = 8 << 20;
/// What glibc starts with.
const LARGEST_KEPT_IF_SHORT: i32 = 128 << 10;
/// Only pages that are still untouched can be made huge, so the heap grows well ahead of need.
const GROWTH: i32 = 16 << 20;

/// Where the main heap ended at the last look. It is null while memory is to be spared.
static END: AtomicPtr<u8> = AtomicPtr::new(null_mut());

fn end() -> *mut u8 {
    // SAFETY: with 0 it changes nothing.
    unsafe { libc::sbrk(0).cast() }
}

/// Says whether large buffers are kept for the next block, which saves clearing fresh pages. They are kept for each
/// thread, beyond any limit of ours, so those of long blocks are given back, but for one step of the heap's growth.
pub fn keep_spare_memory(keeps: bool) {
    let largest_kept = if keeps { LARGEST_KEPT } else { LARGEST_KEPT_IF_SHORT };
    // Under a limit, a step that does not fit would fail a small request that does.
    let is_unlimited = [Resource::As, Resource::Data].into_iter().all(|kind| getrlimit(kind).current.is_none());
    // SAFETY: these only set thresholds.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, largest_kept);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * largest_kept);
        if keeps && is_unlimited {
            libc::mallopt(libc::M_TOP_PAD, GROWTH);
            END.store(end(), Relaxed);
        }
    }
}

/// The start and the size of what the main heap has grown by since the last look.
pub fn growth() -> Option<(*mut u8, usize)> {
    let known = END.load(Relaxed);
    let now = (!known.is_null()).then(end).filter(|&now| now != known)?;
    END.store(now, Relaxed);
    Some((known, now.addr().checked_sub(known.addr())?))
}
