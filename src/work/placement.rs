//! Gets a new thread off the core of the one that started it. Linux may leave both there for ten milliseconds while
//! another core is idle, which is most of the time that a play takes.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_ALLOWED: AtomicBool = AtomicBool::new(false);

/// Only the command calls this: a program that uses the library may be in a sandbox that forbids moving threads.
#[cfg(feature = "cli")]
pub fn allow() {
    IS_ALLOWED.store(true, Relaxed);
}

/// Whether no filter of system calls is at work. One may kill for a move, and cannot be asked whether it would.
fn is_unconfined() -> bool {
    static IS_UNCONFINED: LazyLock<bool> = LazyLock::new(|| {
        std::fs::read_to_string("/proc/self/status").is_ok_and(|status| status.contains("\nSeccomp:\t0\n"))
    });
    *IS_UNCONFINED
}

/// The starting thread's core, where it is known and may be left.
#[derive(Clone, Copy)]
pub struct Placement(Option<usize>);

impl Placement {
    pub fn of_this_thread() -> Self {
        Placement(
            (cfg!(target_os = "linux") && IS_ALLOWED.load(Relaxed) && is_unconfined()).then(current_core).flatten(),
        )
    }

    /// For the starting thread: lets the new one run, in case it waits for this core.
    pub fn give_way(self) {
        if self.0.is_some() {
            std::thread::yield_now();
        }
    }

    /// For the new thread. Afterwards it may again run wherever it could before.
    pub fn leave(self) {
        #[cfg(target_os = "linux")]
        if let Some(core) =
            self.0.filter(|&core| current_core() == Some(core) && core < rustix::thread::CpuSet::MAX_CPU)
            && let Ok(allowed) = rustix::thread::sched_getaffinity(None)
        {
            let mut others = allowed;
            others.unset(core);
            let _ = rustix::thread::sched_setaffinity(None, &others)
                .and_then(|()| rustix::thread::sched_setaffinity(None, &allowed));
        }
    }
}

#[cfg(target_os = "linux")]
fn current_core() -> Option<usize> {
    Some(rustix::thread::sched_getcpu())
}

#[cfg(not(target_os = "linux"))]
fn current_core() -> Option<usize> {
    None
}
