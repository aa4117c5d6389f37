//! Gets every intact block out of a damaged file. Each block starts with the magic number, so it can be found again.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use super::Reading;
use super::block::Block;
use super::copied::history::History;
use super::copied::stores::Bytes;
use super::copied::{Link, OUT_OF_REACH};
use super::header::MAGIC;
use super::listing::Listing;
use super::reader::{BlockReader, WASTE_ALLOWED};
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::work::memory::Lease;

/// Bytes of the original that are gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// The first of them.
    pub start: u64,
    /// The byte after the last. With none, the rest of a document is gone.
    pub end: Option<u64>,
}

/// Each comes with the listing of the members of a tar that start in it, if that is intact.
pub enum Piece {
    /// Its `gaps` are zeros in place of copies of lost bytes, each with the `Loss` that it is.
    Read {
        bytes: Bytes,
        gaps: Vec<(Range<usize>, Loss)>,
        listing: Option<Listing>,
        starts_frame: bool,
    },
    Lost(Loss, Option<Listing>),
}

pub struct Salvager<'a, R> {
    input: R,
    reader: BlockReader,
    reading: &'a Reading,
    scratch: Scratch,
    history: History,
    /// The CRC-32 of the frame's first block, as far as it is known.
    first_checksum: Option<u32>,
    /// For the list of losses that a caller keeps.
    lease: Lease,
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
        let mut history = History::new(reading);
        history.is_salvaging = true;
        Salvager {
            history,
            first_checksum: None,
            lease: reading.budget.lease("the list of its losses"),
            input,
            reader: BlockReader::new(reading),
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
        while self.wants_block()? {
            let claimed = self.reader.peek_header(&mut self.input).map_or(0, |(_, length)| length);
            match self.reader.peek_block(&mut self.input).and_then(|mut block| Ok((self.decode(&mut block)?, block))) {
                Ok(((bytes, gaps), block)) => self.accept(block, bytes, gaps)?,
                Err(error @ (Error::Io(_) | Error::Cancelled)) => return Err(error),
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

    /// A section belongs to the piece before it, and so is read with that.
    fn wants_block(&mut self) -> Result<bool> {
        if self.ready.is_empty() {
            return Ok(!self.reader.peek(&mut self.input, 1)?.is_empty());
        }
        Ok(self.ready.len() == 1 && self.reader.peek_header(&mut self.input).is_ok_and(|(header, _)| header.is_index()))
    }

    /// Its bytes, and the gaps in them.
    fn decode(&mut self, block: &mut Block) -> Result<(Bytes, Vec<Range<usize>>)> {
        let header = &block.header;
        if header.is_index() {
            return Ok(Default::default());
        }
        // The end of one frame may have been lost with the start of the next.
        if header.offset == 0 {
            self.first_checksum = Some(block.original_checksum());
        } else if let Some(stated) = header.fields.copying.map(|copying| copying.first_checksum)
            && self.first_checksum.replace(stated).is_some_and(|known| known != stated)
        {
            self.history.clear();
        }
        self.history.link(block, self.reading)?;
        loop {
            let decoded = match block.link.as_deref() {
                Some(Link::Copies(copies)) if copies.has_gaps && !block.header.is_short() => {
                    block.build(copies, self.reading, &mut self.scratch).map(|bytes| (Arc::new(bytes), copies.gaps()))
                }
                _ => block.decode(self.reading, &mut self.scratch).map(|bytes| (bytes, Vec::new())),
            };
            if !matches!(decoded, Err(Error::MemoryLimit { .. })) || !self.history.make_way() {
                return decoded;
            }
        }
    }

    /// Moves past the start of a bad block, which has `claimed` to be so long.
    fn skip_to_magic(&mut self, claimed: usize) -> Result<()> {
        let Salvager { reader, input, .. } = self;
        let held = reader.peek(input, 1)?.len();
        self.waste += claimed.min(held) as u64;
        reader.skip(if self.waste > WASTE_ALLOWED + 8 * reader.at { claimed.clamp(1, held) } else { 1 });
        while let unread @ [_, _, ..] = reader.peek(input, MAGIC.len())?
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
        self.ready.push_back(Piece::Lost(Loss { start, end }, None));
    }

    fn end_frame(&mut self) {
        self.frame_start = self.frame_start.saturating_add(std::mem::take(&mut self.expected));
    }

    fn accept(&mut self, block: Block, bytes: Bytes, gaps: Vec<Range<usize>>) -> Result<()> {
        let header = &block.header;
        if header.offset < self.expected || header.offset == 0 && self.has_skipped {
            self.lose_up_to(None);
            self.end_frame();
        }
        if header.offset > self.expected {
            self.lose_up_to(Some(header.offset));
        }
        self.reader.skip(block.bytes.len());
        self.reader.number += u64::from(!header.is_index());
        self.expected = header.offset + bytes.len() as u64;
        (self.is_block_due, self.has_skipped) = (!header.last, false);
        if !header.is_index() {
            let (listing, start) =
                (Listing::of_roster(header, self.frame_start), self.frame_start.saturating_add(header.offset));
            let at = |at: usize| start.saturating_add(at as u64);
            self.lease.grow((2 * gaps.len() * size_of::<Loss>()) as u64)?;
            if !gaps.is_empty() {
                self.first_fault.get_or_insert(OUT_OF_REACH.in_block(block.number));
            }
            let gaps = gaps
                .into_iter()
                .map(|gap| (gap.clone(), Loss { start: at(gap.start), end: Some(at(gap.end)) }))
                .collect();
            self.ready.push_back(Piece::Read { bytes, gaps, listing, starts_frame: header.offset == 0 });
        } else if let Some(Piece::Read { listing, .. } | Piece::Lost(_, listing)) = self.ready.back_mut() {
            *listing = Listing::read(&block, self.frame_start, self.reading).or(listing.take());
        }
        if header.last {
            self.history.clear();
            self.first_checksum = None;
            self.reader.skip_padding(&mut self.input)?;
            self.end_frame();
        }
        Ok(())
    }
}
