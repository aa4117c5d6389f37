//! Runs an iterator on a thread of its own, a few items ahead of its reader.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};

use super::threads::{Worker, lock, panicked};
use crate::base::error::Result;

/// Enough to even out items of uneven cost, and few enough to stay in the cache.
const WAITING: usize = 4;

pub enum Ahead<T, I> {
    Here(Box<I>),
    /// The last thing sent is `None`. The lock keeps its owner `Sync`.
    Apart(Mutex<Receiver<Option<Result<T>>>>, Worker<()>),
}

impl<T: Send + 'static, I: Iterator<Item = Result<T>> + Send + 'static> Ahead<T, I> {
    /// It stays on this thread unless it `may_leave` and another can start.
    pub fn new(items: Box<I>, may_leave: bool) -> Self {
        if !may_leave {
            return Ahead::Here(items);
        }
        let (send, receive) = mpsc::sync_channel(WAITING);
        let run = move |items: Box<I>| _ = items.map(Some).chain([None]).try_for_each(|item| send.send(item));
        Worker::start(items, run).map_or_else(Ahead::Here, |worker| Ahead::Apart(Mutex::new(receive), worker))
    }

    pub fn next(&mut self) -> Result<Option<T>> {
        match self {
            Ahead::Here(items) => items.next().transpose(),
            Ahead::Apart(items, worker) => {
                worker.check_process()?;
                lock(items).recv().map_err(|_| panicked())?.transpose()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_keep_their_order_on_either_thread() {
        for may_leave in [false, true] {
            let mut ahead = Ahead::new(Box::new((0..100).map(Ok)), may_leave);
            assert!(std::iter::from_fn(|| ahead.next().unwrap()).eq(0..100));
        }
    }
}
