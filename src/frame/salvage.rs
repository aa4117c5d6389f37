//! Gets every intact block out of a damaged file. Each block starts with the magic number, so it can be found again.

use std::collections::VecDeque;
use std::io::Read;

use super::Reading;
use super::block::Block;
use super::header::MAGIC;
use super::reader::{BlockReader, WASTE_ALLOWED};
use crate::base::error::{Error, Result};
use crate::coder::Scratch;

/// Bytes of the original that are gone. With no end, the rest of a document is.
#[derive(Clone, Copy)]
pub struct Loss {
    pub start: u64,
    pub end: Option<u64>,
}

pub enum Piece {
    /// A block's bytes, with the roster in its header and where its frame starts in the original.
    Intact {
        bytes: Vec<u8>,
        roster: Option<Vec<u8>>,
        frame_start: u64,
    },
    Lost(Loss),
}

pub struct Salvager<'a, R> {
    reader: BlockReader<R>,
    reading: &'a Reading,
    scratch: Scratch,
    ready: VecDeque<Piece>,
    pub first_fault: Option<Error>,
    /// The bytes that were checked in vain.
    waste: u64,
    /// Where the frame starts in the original, and where its next block should start in the frame.
    frame_start: u64,
    expected: u64,
    is_block_due: bool,
    has_skipped: bool,
}

impl<'a, R: Read> Salvager<'a, R> {
    pub fn new(input: R, reading: &'a Reading) -> Self {
        Salvager {
            reader: BlockReader::within(input, reading.memory_bytes()),
            reading,
            scratch: Scratch::default(),
            ready: VecDeque::new(),
            first_fault: None,
            waste: 0,
            frame_start: 0,
            expected: 0,
            is_block_due: true,
            has_skipped: false,
        }
    }

    /// The bytes of the input that have been read.
    pub fn consumed(&self) -> u64 {
        self.reader.at
    }

    pub fn next(&mut self) -> Result<Option<Piece>> {
        while self.ready.is_empty() && !self.reader.peek(1)?.is_empty() {
            let claimed = self.reader.peek_header().map_or(0, |(_, length)| length);
            match self.reader.peek_block().and_then(|block| Ok((self.decode(&block)?, block))) {
                Ok((bytes, block)) => self.accept(block, bytes)?,
                Err(error @ Error::Io(_)) => return Err(error),
                Err(error) => {
                    self.first_fault.get_or_insert(error);
                    self.skip_to_magic(claimed)?;
                }
            }
        }
        if self.ready.is_empty() && (self.is_block_due || self.has_skipped) {
            self.first_fault.get_or_insert(Error::Truncated { offset: self.reader.at });
            self.lose_up_to(None);
            (self.is_block_due, self.has_skipped) = (false, false);
        }
        Ok(self.ready.pop_front())
    }

    fn decode(&mut self, block: &Block) -> Result<Vec<u8>> {
        if block.header.is_end_mark() { Ok(Vec::new()) } else { block.decode(self.reading, &mut self.scratch) }
    }

    /// Moves past the start of a bad block, which has `claimed` to be so long.
    fn skip_to_magic(&mut self, claimed: usize) -> Result<()> {
        let reader = &mut self.reader;
        let held = reader.peek(1)?.len();
        self.waste += claimed.min(held) as u64;
        reader.skip(if self.waste > WASTE_ALLOWED + 8 * reader.at { claimed.clamp(1, held) } else { 1 });
        while let unread @ [_, _, ..] = reader.peek(MAGIC.len())?
            && !unread.starts_with(&MAGIC)
        {
            let distance = memchr::memmem::find(unread, &MAGIC).unwrap_or(unread.len() - 1);
            reader.skip(distance);
        }
        self.has_skipped = true;
        Ok(())
    }

    fn lose_up_to(&mut self, offset: Option<u64>) {
        let start = self.frame_start.saturating_add(self.expected);
        let end = offset.map(|offset| self.frame_start.saturating_add(offset));
        self.ready.push_back(Piece::Lost(Loss { start, end }));
    }

    fn end_frame(&mut self) {
        self.frame_start = self.frame_start.saturating_add(std::mem::take(&mut self.expected));
    }

    fn accept(&mut self, Block { header, bytes: stored, .. }: Block, bytes: Vec<u8>) -> Result<()> {
        if header.offset < self.expected || header.offset == 0 && self.has_skipped {
            self.lose_up_to(None);
            self.end_frame();
        }
        if header.offset > self.expected {
            self.lose_up_to(Some(header.offset));
        }
        self.reader.skip(stored.len());
        self.reader.number += u64::from(!header.is_end_mark());
        self.expected = header.offset + bytes.len() as u64;
        (self.is_block_due, self.has_skipped) = (!header.last, false);
        self.ready.push_back(Piece::Intact { bytes, roster: header.fields.roster, frame_start: self.frame_start });
        if header.last {
            self.reader.skip_padding()?;
            self.end_frame();
        }
        Ok(())
    }
}
