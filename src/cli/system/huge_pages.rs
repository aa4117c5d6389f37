//! The system's allocator, with huge pages for large buffers.
//!
//! Faults on fresh 4 KiB pages take a fifth of the time for a play. Its buffers are each too small for a huge page, so
//! the first few megabytes of them are cut from one region, which is never reused. An input that outgrows it gets huge
//! pages in the heaps too.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rustix::mm::{Advice, madvise};

const PAGE: usize = 4 << 10;
const HUGE_PAGE: usize = 2 << 20;
const REGION: usize = 3 * HUGE_PAGE;
/// Each piece of the region starts on a cache line.
const ALIGNMENT: usize = 64;
/// Until a buffer is this large, the input may be too small to repay a huge page.
const FIRST_PIECE: usize = 129 << 10;

/// The region starts at the first huge page in here.
static mut ROOM: [u8; REGION + HUGE_PAGE] = [0; REGION + HUGE_PAGE];
static USED: AtomicUsize = AtomicUsize::new(0);

pub struct Allocator;

fn region() -> *mut u8 {
    let room = (&raw mut ROOM).cast::<u8>();
    room.map_addr(|address| address.next_multiple_of(HUGE_PAGE))
}

fn is_in_region(buffer: *mut u8) -> bool {
    buffer.addr().wrapping_sub(region().addr()) < REGION
}

/// Asks for huge pages under `buffer`, if it could fill one, and gives it back.
fn advised(buffer: *mut u8, size: usize) -> *mut u8 {
    if size >= HUGE_PAGE && !buffer.is_null() {
        let skew = buffer.addr() % PAGE;
        // SAFETY: this advice changes no byte, and refusing it does no harm.
        let _ = unsafe { madvise(buffer.wrapping_sub(skew).cast(), size + skew, Advice::LinuxHugepage) };
    }
    buffer
}

/// Whether a buffer of this `size` comes of an input that has all but used up the region.
#[cfg(target_env = "gnu")]
fn is_of_large_input(size: usize) -> bool {
    size >= FIRST_PIECE && USED.load(Relaxed) + size > REGION - HUGE_PAGE
}

/// The buffer of this `size` that `ask` gets from the system.
#[inline]
fn from_system(size: usize, ask: impl FnOnce() -> *mut u8) -> *mut u8 {
    #[cfg(target_env = "gnu")]
    if is_of_large_input(size) {
        use super::heap;
        let advise = |room: Option<(*mut u8, usize)>| room.map(|(start, size)| advised(start, size));
        // Before too, since clearing or copying touches the pages.
        advise(heap::growth());
        let buffer = ask();
        advise(heap::growth());
        advise(heap::thread_room(buffer, size));
        return advised(buffer, size);
    }
    advised(ask(), size)
}

/// Whether `buffer` is copied here to take this `size`. The system would copy it before the new pages could be made huge.
#[cfg_attr(not(target_env = "gnu"), expect(unused_variables))]
fn must_move(buffer: *mut u8, size: usize) -> bool {
    #[cfg(target_env = "gnu")]
    if super::heap::is_outgrown(buffer, size) {
        return true;
    }
    is_in_region(buffer)
}

/// A zeroed piece of the region that nobody else has had.
#[inline]
fn piece(layout: Layout) -> Option<*mut u8> {
    if !(PAGE..HUGE_PAGE).contains(&layout.size()) || layout.align() > ALIGNMENT {
        return None;
    }
    let size = layout.size().next_multiple_of(ALIGNMENT);
    let take = |used: usize| ((used > 0 || size >= FIRST_PIECE) && used + size <= REGION).then_some(used + size);
    let start = USED.fetch_update(Relaxed, Relaxed, take).ok()?;
    if start == 0 {
        advised(region(), REGION);
    }
    Some(region().wrapping_add(start))
}

// SAFETY: pieces are aligned, lie inside `ROOM` and never overlap. All other buffers come from `System` and go back to it.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        piece(layout).unwrap_or_else(|| from_system(layout.size(), || unsafe { System.alloc(layout) }))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        piece(layout).unwrap_or_else(|| from_system(layout.size(), || unsafe { System.alloc_zeroed(layout) }))
    }

    unsafe fn dealloc(&self, buffer: *mut u8, layout: Layout) {
        if !is_in_region(buffer) {
            unsafe { System.dealloc(buffer, layout) }
        }
    }

    unsafe fn realloc(&self, buffer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that `size` makes a layout with this alignment.
        let grown = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        let moved = match piece(grown) {
            Some(piece) => piece,
            None if must_move(buffer, size) => from_system(size, || unsafe { System.alloc(grown) }),
            None => return from_system(size, || unsafe { System.realloc(buffer, layout, size) }),
        };
        if !moved.is_null() {
            // SAFETY: both buffers are live, distinct and at least this long.
            unsafe {
                moved.copy_from_nonoverlapping(buffer, size.min(layout.size()));
                self.dealloc(buffer, layout);
            }
        }
        moved
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn buffers_start_zeroed_and_keep_their_bytes_in_and_out_of_the_region() {
        let sizes = [1, FIRST_PIECE, PAGE, HUGE_PAGE - 1, HUGE_PAGE, 100, HUGE_PAGE - 1, REGION, HUGE_PAGE - 1];
        let layout = |size| Layout::from_size_align(size, 1).unwrap();
        // SAFETY: each buffer is used within its size, and given back once with its layout.
        unsafe {
            let buffers = sizes.map(|size| Allocator.alloc_zeroed(layout(size)));
            assert!(is_in_region(buffers[1]));
            for ((mark, buffer), size) in (1..).zip(buffers).zip(sizes) {
                assert!(std::slice::from_raw_parts(buffer, size).iter().all(|&byte| byte == 0));
                buffer.write_bytes(mark, size);
            }
            for (((mark, buffer), size), new) in (1..).zip(buffers).zip(sizes).zip(sizes.into_iter().rev()) {
                let moved = Allocator.realloc(buffer, layout(size), new);
                assert!(std::slice::from_raw_parts(moved, size.min(new)).iter().all(|&byte| byte == mark));
                Allocator.dealloc(moved, layout(new));
            }
        }
    }
}
