//! Runs jobs on threads of their own, and gives their results in order.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use crate::base::ahead::FORKED;
use crate::base::error::{Error, Result};

enum Task<T> {
    Done(Result<T>),
    /// With the process that the thread belongs to. A child of `fork` has the handle, but no thread.
    Running(JoinHandle<Result<T>>, u32),
}

pub struct Pipeline<T>(VecDeque<Task<T>>);

impl<T> Default for Pipeline<T> {
    fn default() -> Self {
        Pipeline(VecDeque::new())
    }
}

impl<T: Send + 'static> Pipeline<T> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push_done(&mut self, result: Result<T>) {
        self.0.push_back(Task::Done(result));
    }

    /// Starts `work` on a thread, or does it now if no thread can start.
    pub fn spawn(&mut self, work: impl FnOnce() -> Result<T> + Send + 'static) {
        let shared = Arc::new(Mutex::new(Some(work)));
        let run = move || {
            let work = shared.lock().unwrap_or_else(PoisonError::into_inner).take();
            work.map_or_else(|| Err(io::Error::other("a job was lost").into()), |work| work())
        };
        self.0.push_back(match std::thread::Builder::new().spawn(run.clone()) {
            Ok(thread) => Task::Running(thread, std::process::id()),
            Err(_) => Task::Done(run()),
        });
    }

    /// Whether `pop` has a result without waiting.
    pub fn is_ready(&self) -> bool {
        self.0.front().is_some_and(|job| match job {
            Task::Done(_) => true,
            Task::Running(thread, _) => thread.is_finished(),
        })
    }

    /// Waits for the oldest job.
    pub fn pop(&mut self) -> Option<Result<T>> {
        Some(match self.0.pop_front()? {
            Task::Done(result) => result,
            Task::Running(thread, process) if process != std::process::id() => {
                std::mem::forget(thread);
                Err(Error::invalid(FORKED))
            }
            Task::Running(thread, _) => {
                thread.join().unwrap_or_else(|_| Err(io::Error::other("a worker thread panicked").into()))
            }
        })
    }
}
