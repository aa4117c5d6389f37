//! Reads blocks ahead and works on them in parallel, within the thread and memory limits.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use super::block::Block;
use super::pipeline::{LEAST_THREADED, Pipeline};
use super::reader::BlockReader;
use crate::coder::Scratch;
use crate::error::{Error, Result};
use crate::options::Options;

pub struct Source<R, T> {
    pub reader: BlockReader<R>,
    pub options: Options,
    pub scratch: Scratch,
    /// The blocks to work on.
    pub range: Range<u64>,
    /// Whether the input has more to give at once. While it has not, finished blocks are not kept waiting.
    pub has_input: fn() -> bool,
    pipeline: Pipeline<T>,
    /// What each block in the pipeline may take.
    memory: VecDeque<u64>,
    /// A block that waits for memory.
    waiting: Option<Block>,
    may_read_ahead: bool,
    ended: bool,
    failure: Option<String>,
}

impl<R: Read, T: Send + 'static> Source<R, T> {
    pub fn new(input: R, options: &Options) -> Self {
        let (scratch, pipeline, memory, waiting, may_read_ahead, ended, failure) = Default::default();
        let (reader, options, range, has_input) = (BlockReader::new(input), options.clone(), 0..u64::MAX, || true);
        Source { reader, options, scratch, range, has_input, pipeline, memory, waiting, may_read_ahead, ended, failure }
    }

    /// The result of `work` on the next block. After an error there are only errors.
    pub fn next(
        &mut self,
        work: impl Fn(Block, &Options, &mut Scratch) -> Result<T> + Clone + Send + 'static,
    ) -> Result<Option<T>> {
        if let Some(failure) = &self.failure {
            return Err(Error::invalid(format!("reading has already failed: {failure}")));
        }
        while !self.ended && (self.pipeline.len() == 0 || self.wants_more()) {
            let block = match self.waiting.take().map_or_else(|| self.read(), |block| Ok(Some(block))) {
                Ok(Some(block)) => block,
                other => {
                    self.ended = true;
                    other.err().into_iter().for_each(|error| self.pipeline.push_done(Err(error)));
                    break;
                }
            };
            if self.pipeline.len() > 0 && self.memory.iter().sum::<u64>() + block.memory() > self.options.memory_bytes()
            {
                self.waiting = Some(block);
                break;
            }
            self.memory.push_back(block.memory());
            let header = &block.header;
            self.may_read_ahead =
                header.size >= LEAST_THREADED && !header.flushed && !header.last && self.options.thread_count() > 1;
            if self.may_read_ahead || self.pipeline.len() > 0 {
                let (work, options) = (work.clone(), self.options.clone());
                self.pipeline.spawn(move || work(block, &options, &mut Scratch::default()));
            } else {
                self.pipeline.push_done(work(block, &self.options, &mut self.scratch));
            }
        }
        self.memory.pop_front();
        self.pipeline.pop().transpose().inspect_err(|error| self.failure = Some(error.to_string()))
    }

    fn wants_more(&self) -> bool {
        self.may_read_ahead && self.pipeline.len() < self.options.thread_count() && (self.has_input)()
    }

    fn read(&mut self) -> Result<Option<Block>> {
        while self.reader.number < self.range.end {
            match self.reader.next()? {
                Some(block) if block.number < self.range.start => {}
                other => return Ok(other),
            }
        }
        Ok(None)
    }
}
