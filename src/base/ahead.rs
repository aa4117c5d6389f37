//! Runs an iterator on a thread of its own, a few items ahead of its reader.

use std::io;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};

use super::error::{Error, Result};
use super::placement::Placement;

/// Enough to even out items of uneven cost, and few enough to stay in the cache.
const WAITING: usize = 4;

pub const FORKED: &str = "this stream was in use when the process forked; open it again";

pub enum Ahead<T, I> {
    Here(Box<I>),
    /// With the process that the thread belongs to. The last thing sent is `None`. The lock keeps its owner `Sync`.
    Apart(Mutex<Receiver<Option<Result<T>>>>, u32),
}

impl<T: Send + 'static, I: Iterator<Item = Result<T>> + Send + 'static> Ahead<T, I> {
    /// It stays on this thread unless it `may_leave` and another can start.
    pub fn new(items: Box<I>, may_leave: bool) -> Self {
        if !may_leave {
            return Ahead::Here(items);
        }
        let ((hand_over, handed), (send, receive)) = (mpsc::channel::<Box<I>>(), mpsc::sync_channel(WAITING));
        let placement = Placement::of_this_thread();
        let run = move || {
            placement.leave();
            let items = handed.recv().into_iter().flatten();
            let _ = items.map(Some).chain([None]).try_for_each(|item| send.send(item));
        };
        // A thread that cannot start drops its end, so the items come back.
        drop(std::thread::Builder::new().spawn(run));
        match hand_over.send(items) {
            Ok(()) => {
                placement.give_way();
                Ahead::Apart(Mutex::new(receive), std::process::id())
            }
            Err(mpsc::SendError(items)) => Ahead::Here(items),
        }
    }

    pub fn next(&mut self) -> Result<Option<T>> {
        match self {
            Ahead::Here(items) => items.next().transpose(),
            Ahead::Apart(_, process) if *process != std::process::id() => Err(Error::invalid(FORKED)),
            Ahead::Apart(items, _) => {
                let items = items.get_mut().unwrap_or_else(PoisonError::into_inner);
                items.recv().map_err(|_| io::Error::other("a worker thread panicked"))?.transpose()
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
