//! Runs jobs on threads of their own, and gives their results in order.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex};

use super::threads::{Worker, lock};
use crate::base::error::Result;

enum Task<T> {
    Done(Result<T>),
    Running(Worker<Result<T>>),
}

/// Counts the jobs that have ended.
#[derive(Default)]
struct Gate {
    ended: Mutex<usize>,
    has_changed: Condvar,
}

/// A job's leave to run. It is given up even by a panic.
struct Turn(Arc<Gate>);

impl Turn {
    fn after(ended: usize, gate: Arc<Gate>) -> Self {
        drop(gate.has_changed.wait_while(lock(&gate.ended), |so_far| *so_far < ended));
        Turn(gate)
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *lock(&self.0.ended) += 1;
        self.0.has_changed.notify_all();
    }
}

/// A caller may keep one job more in it than it has threads. That one starts as soon as any other ends, so no thread idles while
/// the caller waits for the oldest, or reads and writes.
pub struct Pipeline<T> {
    tasks: VecDeque<Task<T>>,
    gate: Arc<Gate>,
    spawned: usize,
}

impl<T> Default for Pipeline<T> {
    fn default() -> Self {
        Pipeline { tasks: VecDeque::new(), gate: Arc::default(), spawned: 0 }
    }
}

impl<T: Send + 'static> Pipeline<T> {
    pub fn len(&self) -> usize {
        self.tasks.len()
    }

    pub fn push_done(&mut self, result: Result<T>) {
        self.tasks.push_back(Task::Done(result));
    }

    /// Starts `work` on a thread, once fewer than so many `threads` are at work; or does it now if no thread can start.
    pub fn spawn(&mut self, threads: usize, work: impl FnOnce() -> Result<T> + Send + 'static) {
        self.spawned += 1;
        let (ended, gate) = (self.spawned.saturating_sub(threads), Arc::clone(&self.gate));
        let work = move || {
            let _turn = Turn::after(ended, gate);
            work()
        };
        self.tasks.push_back(Worker::start(work, |work| work()).map_or_else(|work| Task::Done(work()), Task::Running));
    }

    /// Fails in a child of `fork`, where new work could wait for ever for a job whose thread is not there.
    pub fn check_process(&self) -> Result<()> {
        self.tasks
            .iter()
            .try_for_each(|task| if let Task::Running(worker) = task { worker.check_process() } else { Ok(()) })
    }

    /// Whether `pop` has a result without waiting.
    pub fn is_ready(&self) -> bool {
        self.tasks.front().is_some_and(|job| match job {
            Task::Done(_) => true,
            Task::Running(worker) => worker.is_finished(),
        })
    }

    /// Waits for the oldest job.
    pub fn pop(&mut self) -> Option<Result<T>> {
        Some(match self.tasks.pop_front()? {
            Task::Done(result) => result,
            Task::Running(worker) => worker.join().flatten(),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_job_that_waits_starts_when_any_other_ends() {
        let (mut pipeline, log) = (Pipeline::default(), Arc::new(Mutex::new(Vec::new())));
        let [(wake_first, first), (wake_second, second)] = [(); 2].map(|()| mpsc::channel());
        let [of_second, of_third] = [(); 2].map(|()| Arc::clone(&log));
        pipeline.spawn(2, move || Ok(first.recv().is_ok()));
        pipeline.spawn(2, move || Ok(second.recv().map(|()| lock(&of_second).push(2)).is_ok()));
        pipeline.spawn(2, move || Ok(wake_first.send(()).map(|()| lock(&of_third).push(3)).is_ok()));
        wake_second.send(()).unwrap();
        assert!(std::iter::from_fn(|| pipeline.pop()).all(Result::unwrap));
        assert_eq!(*lock(&log), [2, 3]);
    }
}
