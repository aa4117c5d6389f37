//! Has a thread of its own format and write a table's batches, while the next ones are filled.

use std::io::Write;
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};

use crate::base::error::Result;
use crate::table::Filled;
use crate::table::write::TableWriter;
use crate::work::threads::{Worker, lock};

pub struct BackgroundWriter<W: Write + Send> {
    writer: Arc<Mutex<TableWriter<W>>>,
    has_thread: bool,
    worker: Option<(SyncSender<Filled>, Worker<Result<()>>)>,
}

impl<W: Write + Send + 'static> BackgroundWriter<W> {
    pub fn new(writer: TableWriter<W>, threads: usize) -> Self {
        BackgroundWriter { writer: Arc::new(Mutex::new(writer)), has_thread: threads > 1, worker: None }
    }

    /// An error may be that of an earlier batch.
    pub fn write(&mut self, batch: Filled) -> Result<()> {
        if self.has_thread && self.worker.is_none() {
            let (writer, (send, batches)) = (Arc::clone(&self.writer), mpsc::sync_channel(1));
            let write = move |batches: mpsc::Receiver<Filled>| {
                batches.into_iter().try_for_each(|batch| lock(&writer).write(batch))
            };
            self.worker = Worker::start(batches, write).ok().map(|worker| (send, worker));
        }
        match &self.worker {
            Some((send, _)) => send.send(batch).or_else(|_| self.wait()),
            None => lock(&self.writer).write(batch),
        }
    }

    /// Waits until all so far is written.
    pub fn wait(&mut self) -> Result<()> {
        self.worker.take().map_or(Ok(()), |(send, worker)| {
            drop(send);
            worker.join().flatten()
        })
    }

    /// The writer, once it has been waited for.
    pub fn into_writer(self) -> Option<TableWriter<W>> {
        Arc::into_inner(self.writer)?.into_inner().ok()
    }
}
