//! Reads the original bytes in any order, by the index.

use std::io::Read;
use std::sync::Arc;

use super::Reading;
use super::block::Block;
use super::copied::Link;
use super::copied::stores::Bytes;
use super::index::{Index, MISPLACED, ReadSeek};
use super::source::Source;
use crate::base::error::Result;
use crate::work::memory::Lease;

/// To read past a block that later ones copy from is at least so many times as quick as to decode it.
const PASSING_SPEED: u64 = 16;

pub struct Seeker {
    pub index: Arc<Index>,
    source: Source<(Arc<Block>, Option<Bytes>)>,
    /// The last block decoded, with its number.
    held: Option<(u64, Bytes, Lease)>,
    /// How many blocks in a row have each followed the one before.
    streak: u64,
    /// Whether it decodes blocks that nobody has asked for yet, once it seems to be read in order.
    pub guesses_ahead: bool,
    /// The bytes of all the blocks that it has decoded, and a share of those that it has read for them.
    pub decoded: u64,
}

impl Seeker {
    pub fn new(index: Arc<Index>, reading: &Reading) -> Self {
        let mut source = Source::new(reading);
        source.reader.is_frugal = true;
        Seeker { index, source, held: None, streak: 0, guesses_ahead: false, decoded: 0 }
    }

    /// Starts reading at block `from`, to decode block `number`.
    fn jump(&mut self, input: &mut dyn ReadSeek, from: u64, number: u64) -> Result<()> {
        let (address, wanted) =
            self.index.address(from).zip(self.index.address(number)).ok_or(MISPLACED.in_block(from))?;
        self.decoded += (wanted.offset - address.offset) / PASSING_SPEED;
        Ok(self.source.jump(input, address, number)?)
    }

    /// Gives no bytes if the block rests on others that have not been read.
    fn next(&mut self, input: &mut dyn ReadSeek, number: u64, end: u64) -> Result<(Arc<Block>, Option<Bytes>)> {
        self.source.extend_to(end);
        let decoded = self.source.next(input, |block, reading, scratch| {
            let is_reached = !matches!(block.link.as_deref(), Some(Link::Unreached));
            Ok((Arc::clone(block), is_reached.then(|| block.decode(reading, scratch)).transpose()?))
        })?;
        let (block, bytes) = decoded.filter(|(block, _)| block.number == number).ok_or(MISPLACED.in_block(number))?;
        self.index.check(&block).map(|()| (block, bytes))
    }

    fn decode(&mut self, input: &mut dyn ReadSeek, number: u64, last_wanted: u64) -> Result<(u64, Bytes, Lease)> {
        let (held, frame) = (self.held.take().map(|(held, ..)| held), self.index.frame_of(number));
        let follows = held.is_some_and(|held| held + 1 == number);
        self.streak = if follows { self.streak + 1 } else { 0 };
        // Among blocks that copy, a jump ahead would only lead back to here.
        let reads_on =
            self.source.history.has_copies && (frame.first_block + 1..=number).contains(&self.source.reader.number);
        match held {
            _ if follows => {}
            Some(_) if reads_on => self.source.skip_to(number),
            _ => self.jump(input, number, number)?,
        }
        let guessed = if self.guesses_ahead { self.streak / 2 } else { 0 };
        let end = (last_wanted.max(number + guessed) + 1).min(self.index.ranges.len() as u64);
        let (block, mut bytes) = self.next(input, number, end)?;
        if bytes.is_none() {
            self.jump(input, self.index.block_at(frame.start + block.header.rests_on()), number)?;
            bytes = self.next(input, number, end)?.1;
        }
        let bytes = bytes.ok_or(MISPLACED.in_block(number))?;
        self.decoded += bytes.len() as u64;
        let lease = self.source.reading.budget.lease("a decoded block").of(bytes.len() as u64)?;
        Ok((number, bytes, lease))
    }

    /// The bytes of a block that the index has. The caller will go on up to `last_wanted`, so those are decoded ahead.
    pub fn block(&mut self, input: &mut dyn ReadSeek, number: u64, last_wanted: u64) -> Result<&[u8]> {
        let held = match self.held.take_if(|(held, ..)| *held == number) {
            Some(held) => held,
            None => self.decode(input, number, last_wanted)?,
        };
        Ok(&self.held.insert(held).1)
    }

    /// Reads from `position`. The caller will go on up to `until`.
    pub fn read_at(&mut self, input: &mut dyn ReadSeek, position: u64, until: u64, buffer: &mut [u8]) -> Result<usize> {
        let number = self.index.block_at(position);
        let Some(range) = self.index.ranges.get(number as usize).filter(|_| !buffer.is_empty()) else { return Ok(0) };
        let (start, last_wanted) =
            ((position - range.original.start) as usize, self.index.block_at(until.saturating_sub(1)));
        Ok((&self.block(input, number, last_wanted)?[start..]).read(buffer)?)
    }
}
