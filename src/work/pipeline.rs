//! Runs jobs on threads of their own, and gives their results in order.

use std::collections::VecDeque;

use super::threads::Worker;
use crate::base::error::Result;

enum Task<T> {
    Done(Result<T>),
    Running(Worker<Result<T>>),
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
        self.0.push_back(Worker::start(work, |work| work()).map_or_else(|work| Task::Done(work()), Task::Running));
    }

    /// Whether `pop` has a result without waiting.
    pub fn is_ready(&self) -> bool {
        self.0.front().is_some_and(|job| match job {
            Task::Done(_) => true,
            Task::Running(worker) => worker.is_finished(),
        })
    }

    /// Waits for the oldest job.
    pub fn pop(&mut self) -> Option<Result<T>> {
        Some(match self.0.pop_front()? {
            Task::Done(result) => result,
            Task::Running(worker) => worker.join().flatten(),
        })
    }
}
