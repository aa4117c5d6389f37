//! How many threads may work, and how one is started. Where none can start, the caller does the work itself.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use super::machine;
use super::placement::Placement;
use crate::base::error::{Error, Result};

/// The most threads that the user wants. 0 is one for each core.
#[derive(Clone, Copy, Default)]
pub struct Threads(pub usize);

impl Threads {
    pub fn count(self) -> usize {
        if self.0 == 0 { machine::cores() } else { self.0 }
    }

    /// How many jobs may run at once, if each takes `job_memory`, and all may take `limit`. It is at least 1.
    pub fn for_jobs(self, job_memory: u64, limit: Option<u64>) -> usize {
        let allowed = limit.and_then(|limit| usize::try_from(limit / job_memory.max(1)).ok()).unwrap_or(usize::MAX);
        match self.count().min(allowed) {
            0 | 1 => 1,
            threads => threads.min(machine::jobs_that_fit(job_memory)),
        }
    }
}

/// No lock here guards anything that a panic could leave half done.
pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn panicked() -> Error {
    io::Error::other("a worker thread panicked").into()
}

/// A thread that outlives the call which started it.
pub struct Worker<T> {
    thread: JoinHandle<Option<T>>,
    /// A child of `fork` has the handle, but no thread.
    process: u32,
}

impl<T: Send + 'static> Worker<T> {
    /// Starts `work` on `input`, or gives the input back.
    pub fn start<I: Send + 'static>(
        input: I,
        work: impl FnOnce(I) -> T + Send + 'static,
    ) -> std::result::Result<Self, I> {
        let (kept, placement) = (Arc::new(Mutex::new(Some(input))), Placement::of_this_thread());
        let handed = Arc::clone(&kept);
        let run = move || {
            placement.leave();
            let input = lock(&handed).take();
            input.map(work)
        };
        let thread = thread::Builder::new().spawn(run).map_err(|_| lock(&kept).take().expect("no thread has run"))?;
        placement.give_way();
        Ok(Worker { thread, process: std::process::id() })
    }
}

impl<T> Worker<T> {
    pub fn check_process(&self) -> Result<()> {
        match self.process == std::process::id() {
            true => Ok(()),
            false => Err(Error::invalid("this stream was in use when the process forked; open it again")),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    pub fn join(self) -> Result<T> {
        if let Err(error) = self.check_process() {
            std::mem::forget(self);
            return Err(error);
        }
        self.thread.join().ok().flatten().ok_or_else(panicked)
    }
}

/// Runs `work` on up to `count` threads, of which this is one.
pub fn run_on_each(count: usize, work: impl Fn() + Sync) {
    thread::scope(|scope| {
        (1..count).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, &work));
        work();
    });
}
