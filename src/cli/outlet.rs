//! Has a thread of its own format and write a table's batches, while the next ones are filled.

use std::io;
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

use super::report::Failure;
use super::sink::Sink;
use crate::base::error::Result;
use crate::base::placement::Placement;
use crate::query::table::rows::Filled;

pub struct Outlet {
    sink: Arc<Mutex<Sink>>,
    may_leave: bool,
    writer: Option<(SyncSender<Filled>, JoinHandle<Result<()>>)>,
    /// Nothing more can be written.
    pub has_failed: bool,
}

fn locked(sink: &Mutex<Sink>) -> MutexGuard<'_, Sink> {
    sink.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Outlet {
    pub fn new(sink: Sink, threads: usize) -> Self {
        Outlet { sink: Arc::new(Mutex::new(sink)), may_leave: threads > 1, writer: None, has_failed: false }
    }

    /// An error may be that of an earlier batch.
    pub fn write(&mut self, batch: Filled) -> Result<()> {
        if self.may_leave && self.writer.is_none() {
            let (sink, (send, batches)) = (Arc::clone(&self.sink), mpsc::sync_channel(1));
            let placement = Placement::of_this_thread();
            let write = move || {
                placement.leave();
                batches.into_iter().try_for_each(|batch| locked(&sink).write(batch))
            };
            self.writer = std::thread::Builder::new().spawn(write).ok().map(|thread| (send, thread));
        }
        match &self.writer {
            Some((send, _)) => send.send(batch).or_else(|_| self.flush()),
            None => locked(&self.sink).write(batch).inspect_err(|_| self.has_failed = true),
        }
    }

    /// Waits until all so far is written.
    pub fn flush(&mut self) -> Result<()> {
        let joined = self.writer.take().map_or(Ok(Ok(())), |(send, thread)| {
            drop(send);
            thread.join()
        });
        let written = joined.unwrap_or_else(|_| Err(io::Error::other("a worker thread panicked").into()));
        written.and_then(|()| locked(&self.sink).flush()).inspect_err(|_| self.has_failed = true)
    }

    pub fn finish(self, is_whole: bool) -> std::result::Result<(), Failure> {
        locked(&self.sink).finish(is_whole)
    }
}
