//! Reads the original bytes in any order, by the index.

use std::io::Read;
use std::sync::Arc;

use super::Reading;
use super::block::Block;
use super::index::{Index, MISPLACED, ReadSeek};
use super::source::Source;
use crate::base::error::Result;
use crate::work::memory::Lease;

pub struct Seeker {
    pub index: Arc<Index>,
    source: Source<(Arc<Block>, Vec<u8>)>,
    /// The last block decoded, with its number.
    held: Option<(u64, Vec<u8>, Lease)>,
    /// How many blocks in a row have each followed the one before.
    streak: u64,
    /// Whether it decodes blocks that nobody has asked for yet, once it seems to be read in order.
    pub guesses_ahead: bool,
    /// The bytes of all the blocks that it has decoded.
    pub decoded: u64,
}

impl Seeker {
    pub fn new(index: Arc<Index>, reading: &Reading) -> Self {
        let mut source = Source::new(reading);
        source.reader.is_frugal = true;
        Seeker { index, source, held: None, streak: 0, guesses_ahead: false, decoded: 0 }
    }

    fn decode(&mut self, input: &mut dyn ReadSeek, number: u64, last_wanted: u64) -> Result<(u64, Vec<u8>, Lease)> {
        let follows = self.held.take().is_some_and(|(held, ..)| held + 1 == number);
        self.streak = if follows { self.streak + 1 } else { 0 };
        if let Some(address) = self.index.address(number).filter(|_| !follows) {
            self.source.jump(input, address)?;
        }
        let guessed = if self.guesses_ahead { self.streak / 2 } else { 0 };
        self.source.extend_to((last_wanted.max(number + guessed) + 1).min(self.index.ranges.len() as u64));
        let decoded = self.source.next(input, |block, reading, scratch| {
            block.decode(reading, scratch).map(|bytes| (Arc::clone(block), bytes))
        })?;
        let (block, bytes) = decoded.ok_or_else(|| MISPLACED.in_block(number))?;
        self.index.check(&block)?;
        self.decoded += bytes.len() as u64;
        let lease = self.source.reading.budget.lease("a decoded block").of(bytes.len() as u64)?;
        Ok((number, bytes, lease))
    }

    /// Reads from `position`. The caller will go on up to `until`, so the blocks up to there are decoded ahead.
    pub fn read_at(&mut self, input: &mut dyn ReadSeek, position: u64, until: u64, buffer: &mut [u8]) -> Result<usize> {
        let number = self.index.block_at(position);
        let Some(range) = self.index.ranges.get(number as usize).filter(|_| !buffer.is_empty()) else { return Ok(0) };
        let start = (position - range.original.start) as usize;
        let held = match self.held.take_if(|(held, ..)| *held == number) {
            Some(held) => held,
            None => self.decode(input, number, self.index.block_at(until.saturating_sub(1)))?,
        };
        Ok((&self.held.insert(held).1[start..]).read(buffer)?)
    }
}
