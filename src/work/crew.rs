//! Threads that no block needs, which the work inside a block may borrow. Who does a piece of work changes no result.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, Scope, ScopedJoinHandle};

use super::placement::Placement;
use super::threads::lock;

/// Work on fewer bytes is done sooner than a thread is worth.
pub const LEAST_THREADED: usize = 48 << 10;

/// The default has no threads, and gets none.
#[derive(Clone, Default)]
pub struct Crew {
    idle: Option<Arc<AtomicUsize>>,
}

fn result_of<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}

impl Crew {
    pub fn of(idle: usize) -> Self {
        Crew { idle: Some(Arc::new(idle.into())) }
    }

    pub fn idle(&self) -> usize {
        self.idle.as_ref().map_or(0, |idle| idle.load(Relaxed))
    }

    pub fn release(&self, threads: usize) {
        if let Some(idle) = &self.idle {
            idle.fetch_add(threads, Relaxed);
        }
    }

    /// Starts `work` if a thread is idle and can start.
    fn hire<'scope, T: Send + 'scope>(
        &'scope self,
        scope: &'scope Scope<'scope, '_>,
        work: impl FnOnce() -> T + Send + 'scope,
    ) -> Option<ScopedJoinHandle<'scope, T>> {
        self.idle.as_ref()?.fetch_update(Relaxed, Relaxed, |idle| idle.checked_sub(1)).ok()?;
        let placement = Placement::of_this_thread();
        let work_and_return = move || {
            placement.leave();
            let result = work();
            self.release(1);
            result
        };
        thread::Builder::new().spawn_scoped(scope, work_and_return).ok().inspect(|_| placement.give_way())
    }

    /// Does both. `first` goes to an idle thread, or else is done first.
    pub fn join<A: Send, B>(&self, first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B) -> (A, B) {
        let waiting = Mutex::new(Some(first));
        let run_first = || {
            let first = lock(&waiting).take();
            first.expect("only one thread asks for it")()
        };
        thread::scope(|scope| match self.hire(scope, run_first) {
            Some(helper) => {
                let second = second();
                (result_of(helper), second)
            }
            None => (run_first(), second()),
        })
    }

    /// The result of `work` for each index of `weights`, which are bytes. The heaviest start first. This thread works
    /// with `state`, and each helper with a `new_state`.
    pub fn map<S, T: Send>(
        &self,
        weights: &[usize],
        state: &mut S,
        new_state: impl Fn() -> S + Sync,
        work: impl Fn(usize, &mut S) -> T + Sync,
    ) -> Vec<T> {
        /// What is left must be worth starting a thread.
        const LEAST_SHARED: usize = 4 << 10;
        if self.idle.is_none() {
            return (0..weights.len()).map(|index| work(index, state)).collect();
        }
        let mut order: Vec<usize> = (0..weights.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(weights[index]));
        let (started, left) = (AtomicUsize::new(0), AtomicUsize::new(weights.iter().sum()));
        let next = || {
            let index = *order.get(started.fetch_add(1, Relaxed))?;
            left.fetch_sub(weights[index], Relaxed);
            Some(index)
        };
        let help = || {
            let mut state = new_state();
            std::iter::from_fn(next).map(|index| (index, work(index, &mut state))).collect::<Vec<_>>()
        };
        thread::scope(|scope| {
            let (mut helpers, mut results) = (Vec::new(), Vec::with_capacity(weights.len()));
            while let Some(index) = next() {
                while left.load(Relaxed) >= LEAST_SHARED * (helpers.len() + 1)
                    && helpers.len() + 1 < weights.len()
                    && let Some(helper) = self.hire(scope, help)
                {
                    helpers.push(helper);
                }
                results.push((index, work(index, state)));
            }
            results.extend(helpers.into_iter().flat_map(result_of));
            results.sort_unstable_by_key(|&(index, _)| index);
            results.into_iter().map(|(_, result)| result).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn results_keep_their_order_and_no_more_threads_run_than_were_idle() {
        for idle in [0, 1, 3] {
            let (crew, running, most) = (Crew::of(idle), AtomicUsize::new(0), AtomicUsize::new(0));
            let weights: Vec<usize> = (0..40).map(|index| (index * 7 % 11) << 12).collect();
            let inner = |index: usize, _: &mut ()| {
                most.fetch_max(running.fetch_add(1, Relaxed) + 1, Relaxed);
                thread::yield_now();
                running.fetch_sub(1, Relaxed);
                index
            };
            let both =
                crew.join(|| crew.map(&weights, &mut (), || (), inner), || crew.map(&weights, &mut (), || (), inner));
            assert_eq!(both, ((0..40).collect(), (0..40).collect()));
            assert!(most.into_inner() <= idle + 1);
            assert_eq!(crew.idle(), idle);
        }
    }

    #[test]
    fn an_idle_thread_works_at_the_same_time() {
        let (crew, meeting) = (Crew::of(1), Barrier::new(2));
        let leaders = crew.map(&[1 << 20; 2], &mut (), || (), |_, ()| meeting.wait().is_leader());
        assert_ne!(leaders[0], leaders[1]);
    }
}
