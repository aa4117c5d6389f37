//! Reads blocks ahead and works on them in parallel, within the thread and memory limits.

use std::collections::VecDeque;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Reading;
use super::block::Block;
use super::copied::history::History;
use super::reader::{Address, BlockReader};
use super::skipping::Skipping;
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::work::crew::{Crew, LEAST_THREADED};
use crate::work::pipeline::Pipeline;

pub struct Source<T> {
    pub reader: BlockReader,
    pub reading: Reading,
    pub scratch: Scratch,
    pub history: History,
    /// The blocks to work on. Those before them are read too, since these may copy from them.
    pub range: Range<u64>,
    /// Whether the input has more to give at once. While it has not, finished blocks are not kept waiting.
    pub has_input: fn() -> bool,
    /// The memory that all the blocks may take which are worked on together.
    pub most_ahead: u64,
    /// With this, the input is left alone, and the blocks come from there.
    pub skipping: Option<Box<Skipping>>,
    /// Counts the blocks of the range that it reads.
    pub count: Arc<AtomicU64>,
    pipeline: Pipeline<T>,
    /// The crew of the blocks in the pipeline. It gets threads only once no further block wants them.
    crew: Crew,
    /// The blocks in the pipeline, each with its share of the memory. One that works alone has all.
    running: VecDeque<(Arc<Block>, Option<u64>)>,
    /// Blocks that wait for memory, and an error that follows them.
    waiting: VecDeque<Result<Arc<Block>>>,
    /// How many times its estimate a block gets. It grows when one needed more.
    generosity: u64,
    may_read_ahead: bool,
    ended: bool,
    failure: Option<String>,
}

impl<T: Send + 'static> Source<T> {
    pub fn new(reading: &Reading) -> Self {
        Source {
            reader: BlockReader::new(reading),
            reading: reading.clone(),
            scratch: Scratch::default(),
            history: History::new(reading),
            range: 0..u64::MAX,
            has_input: || true,
            most_ahead: u64::MAX,
            skipping: None,
            count: Arc::default(),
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

    /// The result of `work` on the next block. After an error there are only errors, unless the input only would block,
    /// or it is the error for breaks, which comes last.
    pub fn next(
        &mut self,
        input: &mut dyn Read,
        work: impl Fn(&Arc<Block>, &Reading, &mut Scratch) -> Result<T> + Clone + Send + 'static,
    ) -> Result<Option<T>> {
        if let Some(failure) = &self.failure {
            return Err(Error::invalid(format!("reading has already failed: {failure}")));
        }
        loop {
            // Between frames, no more input need ever come.
            if let Err(blocked) = self.fill(input, &work)
                && !(self.pipeline.is_ready() || self.pipeline.len() > 0 && self.reader.is_between_frames())
            {
                return Err(blocked);
            }
            let result = match (self.pipeline.pop(), self.running.pop_front()) {
                (Some(Err(Error::MemoryLimit { .. })), Some((block, Some(_)))) => {
                    self.start_over(block);
                    continue;
                }
                (Some(Err(Error::MemoryLimit { .. })), Some((block, None))) if self.history.make_way() => {
                    self.waiting.push_front(Ok(block));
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

    /// Has the range reach at least as far as `end`.
    pub fn extend_to(&mut self, end: u64) {
        if end > self.range.end {
            (self.range.end, self.ended) = (end, false);
        }
    }

    /// Drops all that was read ahead, and any failure, and reads on to work on this block alone.
    pub fn skip_to(&mut self, number: u64) {
        while self.pipeline.pop().is_some() {}
        self.running.clear();
        self.waiting.clear();
        (self.range, self.ended, self.failure) = (number..number + 1, false, None);
    }

    /// The same from the block at this `address`.
    pub fn jump(&mut self, input: &mut dyn Seek, address: Address, number: u64) -> io::Result<()> {
        self.skip_to(number);
        self.history.clear();
        self.reader.jump(input, address)
    }

    /// Starts as many blocks as the limits allow. It fails only if the input would block.
    fn fill(
        &mut self,
        input: &mut dyn Read,
        work: &(impl Fn(&Arc<Block>, &Reading, &mut Scratch) -> Result<T> + Clone + Send + 'static),
    ) -> Result<()> {
        while self.pipeline.len() == 0 || self.wants_more() {
            if self.waiting.is_empty() && !self.ended {
                let read = match self.read(input) {
                    Err(error) if error.would_block() => return Err(error),
                    other => other.transpose(),
                };
                self.ended = !matches!(read, Some(Ok(_)));
                self.waiting.extend(read.map(|block| block.map(Arc::new)));
                if self.waiting.is_empty()
                    && self.reader.number < self.range.end
                    && let Some((block, _)) = self.running.back()
                {
                    self.crew.release(
                        self.reading.threads.for_jobs(block.memory(), None).saturating_sub(self.pipeline.len()),
                    );
                }
            }
            let Some(Ok(block)) = self.waiting.front() else { return Ok(()) };
            let (block, room) = (Arc::clone(block), self.reading.room().min(self.most_ahead));
            let threads = self.reading.threads.for_jobs(block.memory(), None);
            // The room shrinks as blocks are kept for copies, so what is left may be a little under an equal part.
            let left = room.saturating_sub(self.running.iter().filter_map(|&(_, share)| share).sum());
            let share =
                block.share().saturating_mul(self.generosity).max(left.min(room / (threads as u64).saturating_add(1)));
            if self.pipeline.len() > 0 && (share > left || self.pipeline.len() > threads || threads == 1) {
                return Ok(());
            }
            self.waiting.pop_front();
            let header = &block.header;
            self.may_read_ahead = header.size >= LEAST_THREADED
                && !header.flushed
                && !header.last
                && block.number + 1 < self.range.end
                && share < room
                && threads > 1;
            if self.may_read_ahead || self.pipeline.len() > 0 {
                if self.pipeline.len() == 0 {
                    self.crew = Crew::of(0);
                }
                self.running.push_back((Arc::clone(&block), Some(share)));
                let (work, reading, crew) = (work.clone(), self.reading.with_share(share), self.crew.clone());
                let spares = self.scratch.spares.clone();
                self.pipeline.spawn(threads, move || {
                    work(&block, &reading, &mut Scratch { crew, spares, ..Scratch::default() })
                });
            } else {
                self.scratch.crew = block.crew(&self.reading);
                self.pipeline.push_done(work(&block, &self.reading, &mut self.scratch));
                self.running.push_back((block, None));
            }
        }
        Ok(())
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
        self.may_read_ahead && self.pipeline.len() <= self.reading.threads.count() && (self.has_input)()
    }

    fn read(&mut self, input: &mut dyn Read) -> Result<Option<Block>> {
        while self.reader.number < self.range.end {
            let next = match &mut self.skipping {
                Some(skipping) => skipping.next(&mut self.reader),
                None => self.reader.next(input).map(|block| block.map(|block| (block, false))),
            };
            let mut block = match next {
                Ok(Some((block, false))) => block,
                Err(Error::MemoryLimit { .. }) if self.history.make_way() => continue,
                other => return other.map(|stand_in| stand_in.map(|(block, _)| block)),
            };
            self.count.fetch_add((block.number >= self.range.start).into(), Relaxed);
            self.reading.progress.check()?;
            match self.history.link(&mut block, &self.reading) {
                // What is wrong with it matters only to a block that copies from it.
                Err(Error::WrongBase { .. } | Error::Damaged { .. }) | Ok(()) if block.number < self.range.start => {}
                linked => return linked.map(|()| Some(block)),
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Decoder, Options};

    #[test]
    fn each_thread_gets_a_block_while_the_room_shrinks() {
        let plain = String::from_iter((0..60_000u64).map(|row| format!("<r n='{}'/>", row * row * row)));
        let packed = Options::new().fast().block_size(64 << 10).unwrap().compress(plain.as_bytes()).unwrap();
        for threads in [2, 3] {
            let mut decoder = Decoder::with_options(&[][..], &Options::new().threads(threads));
            let (source, input) = (&mut decoder.source, &mut &packed[..]);
            for _ in 0..8 {
                source.next(input, |block, reading, scratch| block.decode(reading, scratch)).unwrap();
                assert_eq!(source.running.len(), threads);
            }
        }
    }
}
