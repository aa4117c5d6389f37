//! How glibc's heaps grow, and what they keep.

use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use crate::work::machine;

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
    let is_unlimited = machine::ulimit().is_none();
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

/// That heap lies just above the program's own data.
fn is_in_main_heap(buffer: *mut u8) -> bool {
    ((&raw const END).addr()..END.load(Relaxed).addr()).contains(&buffer.addr())
}

/// Whether `buffer` lies in the main heap and is too long to stay there at this `size`.
pub fn is_outgrown(buffer: *mut u8, size: usize) -> bool {
    size > GROWTH as usize && is_in_main_heap(buffer)
}

/// The room from this new `buffer` on, if it is the first that is seen in the thread's own heap. Such a heap starts with
/// one step of growth, and then grows by too little at a time for huge pages.
pub fn thread_room(buffer: *mut u8, size: usize) -> Option<(*mut u8, usize)> {
    thread_local!(static IS_SEEN: Cell<bool> = const { Cell::new(false) });
    let is_in_own_heap = !END.load(Relaxed).is_null() && size < LARGEST_KEPT as usize && !is_in_main_heap(buffer);
    (is_in_own_heap && !IS_SEEN.replace(true)).then_some((buffer, GROWTH as usize))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thread_tells_of_its_room_once_and_never_while_memory_is_spared() {
        let (outside, size) = (std::ptr::dangling_mut::<u8>(), 1 << 20);
        assert_eq!((growth(), thread_room(outside, size)), (None, None));
        END.store(end(), Relaxed);
        assert!(!is_outgrown(outside, usize::MAX));
        assert_eq!(thread_room(outside, LARGEST_KEPT as usize), None);
        assert_eq!(thread_room(outside, size), Some((outside, GROWTH as usize)));
        assert_eq!(thread_room(outside, size), None);
    }
}
