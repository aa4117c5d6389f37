//! What happens when memory runs out inside someone's interpreter.
//!
//! An allocator may neither unwind nor fail softly. So a thread of ours that is refused waits and asks again, while the
//! caller, who is on another thread, raises `MemoryError`. If memory comes back, the thread finds that it is not wanted.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use xmlsyl::__private::{Allocator, exit_for_lack_of_memory};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator { when_refused };

static IS_THE_COMMAND: AtomicBool = AtomicBool::new(false);
/// How many threads have ever been refused.
static STARVED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The size that this thread is waiting for.
    static AWAITED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

pub fn become_the_command() {
    IS_THE_COMMAND.store(true, Relaxed);
}

fn when_refused(size: usize) -> bool {
    if IS_THE_COMMAND.load(Relaxed) {
        return exit_for_lack_of_memory(size);
    }
    #[allow(unsafe_code)]
    // SAFETY: it only reads a thread-local pointer, and needs no lock.
    let is_pythons_thread = !unsafe { pyo3::ffi::PyGILState_GetThisThreadState() }.is_null();
    // Nobody would raise for a caller that waited. All that it asks for in bulk may be refused.
    if is_pythons_thread {
        return false;
    }
    if AWAITED.replace(size) != size {
        STARVED.fetch_add(1, Relaxed);
    }
    std::thread::sleep(Duration::from_millis(100));
    true
}

/// It grows when a thread is refused.
pub fn shortages() -> usize {
    STARVED.load(Relaxed)
}

/// Whether work that is not watched by another thread can be sure of its memory.
pub fn is_plentiful() -> bool {
    const PLENTY: usize = 1 << 30;
    let mut room = Vec::<u8>::new();
    let is_granted = room.try_reserve_exact(PLENTY).is_ok();
    std::hint::black_box(room);
    is_granted
}
