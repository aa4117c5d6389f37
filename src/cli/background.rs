//! Has a thread of its own format and write a table's batches, while the next ones are filled.

use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};

use super::report::Failure;
use super::sink::Sink;
use crate::base::error::Result;
use crate::query::table::rows::Filled;
use crate::work::threads::{Worker, lock};

pub struct BackgroundWriter {
    sink: Arc<Mutex<Sink>>,
    may_leave: bool,
    writer: Option<(SyncSender<Filled>, Worker<Result<()>>)>,
    /// Nothing more can be written.
    pub has_failed: bool,
}

impl BackgroundWriter {
    pub fn new(sink: Sink, threads: usize) -> Self {
        BackgroundWriter { sink: Arc::new(Mutex::new(sink)), may_leave: threads > 1, writer: None, has_failed: false }
    }

    /// An error may be that of an earlier batch.
    pub fn write(&mut self, batch: Filled) -> Result<()> {
        if self.may_leave && self.writer.is_none() {
            let (sink, (send, batches)) = (Arc::clone(&self.sink), mpsc::sync_channel(1));
            let write = move |batches: mpsc::Receiver<Filled>| {
                batches.into_iter().try_for_each(|batch| lock(&sink).write(batch))
            };
            self.writer = Worker::start(batches, write).ok().map(|worker| (send, worker));
        }
        match &self.writer {
            Some((send, _)) => send.send(batch).or_else(|_| self.flush()),
            None => lock(&self.sink).write(batch).inspect_err(|_| self.has_failed = true),
        }
    }

    /// Waits until all so far is written.
    pub fn flush(&mut self) -> Result<()> {
        let written = self.writer.take().map_or(Ok(()), |(send, worker)| {
            drop(send);
            worker.join().flatten()
        });
        written.and_then(|()| lock(&self.sink).flush()).inspect_err(|_| self.has_failed = true)
    }

    pub fn finish(self, is_whole: bool) -> std::result::Result<(), Failure> {
        lock(&self.sink).finish(is_whole)
    }
}
