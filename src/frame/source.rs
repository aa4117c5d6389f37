//! Reads blocks ahead and works on them in parallel, within the thread and memory limits.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use super::Reading;
use super::block::Block;
use super::pipeline::Pipeline;
use super::reader::BlockReader;
use crate::base::crew::{Crew, LEAST_THREADED};
use crate::base::error::{Error, Result};
use crate::base::machine;
use crate::coder::Scratch;

pub struct Source<R, T> {
    pub reader: BlockReader<R>,
    pub reading: Reading,
    pub scratch: Scratch,
    /// The blocks to work on.
    pub range: Range<u64>,
    /// Whether the input has more to give at once. While it has not, finished blocks are not kept waiting.
    pub has_input: fn() -> bool,
    pipeline: Pipeline<T>,
    /// That of the blocks in the pipeline. It gets threads only once no further block wants them.
    crew: Crew,
    /// The blocks in the pipeline, each with the memory that it may take.
    running: VecDeque<(Arc<Block>, u64)>,
    /// Blocks that wait for memory, and an error that follows them.
    waiting: VecDeque<Result<Arc<Block>>>,
    /// How many times its estimate a block gets. It grows when one needed more.
    generosity: u64,
    may_read_ahead: bool,
    ended: bool,
    failure: Option<String>,
}

impl<R: Read, T: Send + 'static> Source<R, T> {
    pub fn new(input: R, reading: &Reading) -> Self {
        Source {
            reader: BlockReader::within(input, reading.memory_bytes()),
            reading: reading.clone(),
            scratch: Scratch::default(),
            range: 0..u64::MAX,
            has_input: || true,
            pipeline: Pipeline::default(),
            crew: Crew::default(),
            running: VecDeque::new(),
            waiting: VecDeque::new(),
            generosity: 1,
            may_read_ahead: false,
            ended: false,
            failure: None,
        }
    }

    /// The result of `work` on the next block. After an error there are only errors, unless it is that for breaks,
    /// which comes last.
    pub fn next(
        &mut self,
        work: impl Fn(&Arc<Block>, &Reading, &mut Scratch) -> Result<T> + Clone + Send + 'static,
    ) -> Result<Option<T>> {
        if let Some(failure) = &self.failure {
            return Err(Error::invalid(format!("reading has already failed: {failure}")));
        }
        loop {
            self.fill(&work);
            let result = match (self.pipeline.pop(), self.running.pop_front()) {
                (Some(Err(Error::MemoryLimit { .. })), Some((block, share))) if share < self.reading.memory_bytes() => {
                    self.start_over(block);
                    continue;
                }
                (Some(result), _) => result.map(Some),
                (None, _) => self.waiting.pop_front().transpose().map(|_| None),
            };
            return result.inspect_err(|error| {
                self.failure = (!matches!(error, Error::Unfinished { .. })).then(|| error.to_string());
            });
        }
    }

    /// Goes on past the end of the range, by one block.
    pub fn extend(&mut self) {
        (self.range.end, self.ended) = (self.range.end.saturating_add(1), false);
    }

    /// Starts as many blocks as the limits allow.
    fn fill(&mut self, work: &(impl Fn(&Arc<Block>, &Reading, &mut Scratch) -> Result<T> + Clone + Send + 'static)) {
        while self.pipeline.len() == 0 || self.wants_more() {
            if self.waiting.is_empty() && !self.ended {
                let read = self.read().transpose();
                self.ended = !matches!(read, Some(Ok(_)));
                self.waiting.extend(read.map(|block| block.map(Arc::new)));
                if self.waiting.is_empty()
                    && self.reader.number < self.range.end
                    && let Some((block, _)) = self.running.back()
                {
                    self.crew.release(self.reading.threads_for(block.memory()).saturating_sub(self.pipeline.len()));
                }
            }
            let Some(Ok(block)) = self.waiting.front() else { return };
            let (block, limit, threads) = (Arc::clone(block), self.reading.memory_bytes(), self.reading.thread_count());
            let share = block.share().saturating_mul(self.generosity).max(limit / threads as u64).min(limit);
            let taken: u64 = self.running.iter().map(|&(_, share)| share).sum();
            if share > limit - taken
                || self.pipeline.len() > 0 && self.pipeline.len() >= machine::jobs_that_fit(block.memory())
            {
                return;
            }
            self.waiting.pop_front();
            let header = &block.header;
            self.may_read_ahead = header.size >= LEAST_THREADED
                && !header.flushed
                && !header.last
                && threads > 1
                && share < limit
                && machine::jobs_that_fit(block.memory()) > 1;
            if self.may_read_ahead || self.pipeline.len() > 0 {
                if self.pipeline.len() == 0 {
                    self.crew = Crew::of(0);
                }
                self.running.push_back((Arc::clone(&block), share));
                let (work, reading, crew) = (work.clone(), self.reading.clone().memory_limit(share), self.crew.clone());
                self.pipeline.spawn(move || work(&block, &reading, &mut Scratch { crew, ..Scratch::default() }));
            } else {
                self.scratch.crew = block.crew(&self.reading);
                self.pipeline.push_done(work(&block, &self.reading, &mut self.scratch));
                self.running.push_back((block, limit));
            }
        }
    }

    /// Gives up the work in hand, since `block` needs more than its share.
    fn start_over(&mut self, block: Arc<Block>) {
        while self.pipeline.pop().is_some() {}
        while let Some((later, _)) = self.running.pop_back() {
            self.waiting.push_front(Ok(later));
        }
        self.waiting.push_front(Ok(block));
        self.generosity = self.generosity.saturating_mul(2);
    }

    fn wants_more(&self) -> bool {
        self.may_read_ahead && self.pipeline.len() < self.reading.thread_count() && (self.has_input)()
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
