//! Reads blocks from a stream, and checks that they follow on from each other.

use std::io::{self, Read, Seek, SeekFrom};

use super::block::{Block, check_stored};
use super::breaks::{self, Break, Breaks};
use super::header::{Header, MAGIC};
use super::reading::{Describe, Reading};
use crate::base::error::{Error, Fault, Result};
use crate::format::ids::Version;
use crate::format::wire::Reader;
use crate::work::memory::Budget;

const NO_MAGIC: Fault = Fault::Damaged("it does not start with the magic number");
const LEAST_READ: usize = 512;
const MOST_READ: usize = 1 << 20;
/// This many bytes may be checked in vain, beside a multiple of those read. False headers would take quadratic time.
pub const WASTE_ALLOWED: u64 = 256 << 20;

/// Where a block lies: its number, its place in the file, and its offset in its frame's bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub number: u64,
    pub at: u64,
    pub offset: u64,
}

/// It is handed its input at each call, so that a stack of readers can own it.
pub struct BlockReader {
    window: Vec<u8>,
    /// The unread bytes of the window. What follows them is room.
    start: usize,
    end: usize,
    /// Where the first of them lies in the input.
    pub at: u64,
    /// The number of the next block.
    pub number: u64,
    next: Next,
    budget: Budget,
    describe: Option<Describe>,
    /// Whether to read no more than is wanted, as where each byte crosses a network.
    pub is_frugal: bool,
    pub breaks: Breaks,
    /// The original bytes of the blocks so far, and whether the last was flushed.
    original: u64,
    follows_flush: bool,
    /// Whether the frame holds a tar. What follows a break in one would pass for the rest of a member.
    is_in_tar: bool,
    /// Whether an index has said what comes next, so that nothing else may.
    has_jumped: bool,
    /// The bytes that were checked in looking for the end of a break.
    waste: u64,
    /// The unread bytes that were wanted when the input last failed. If it only would block, nothing is tried before they come.
    awaited: usize,
    /// Where zeros start that have been skipped in place of a block, until it is known whether a new frame follows them.
    zeros_start: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Next {
    FirstFrame,
    /// Another frame, or the end of the input.
    Frame,
    Offset(u64),
}

/// For a reader with no limit on its memory.
impl Default for BlockReader {
    fn default() -> Self {
        BlockReader {
            window: Vec::new(),
            start: 0,
            end: 0,
            at: 0,
            number: 0,
            next: Next::FirstFrame,
            budget: Budget::unlimited(),
            describe: None,
            is_frugal: false,
            breaks: Breaks::default(),
            original: 0,
            follows_flush: false,
            is_in_tar: false,
            has_jumped: false,
            waste: 0,
            awaited: 0,
            zeros_start: None,
        }
    }
}

impl BlockReader {
    pub fn new(reading: &Reading) -> Self {
        BlockReader { budget: reading.budget.clone(), describe: reading.describe, ..Self::default() }
    }

    /// One that reads no more than it is asked for.
    pub fn frugal(reading: &Reading) -> Self {
        BlockReader { is_frugal: true, ..Self::new(reading) }
    }

    /// Goes on at an `address` that an index has given, once the input has been moved there.
    pub fn resume(&mut self, Address { number, at, offset }: Address) {
        (self.start, self.end, self.at, self.number, self.next) = (0, 0, at, number, Next::Offset(offset));
        (self.original, self.has_jumped) = (offset, true);
        (self.awaited, self.zeros_start) = (0, None);
    }

    pub fn jump(&mut self, input: &mut dyn Seek, address: Address) -> io::Result<()> {
        self.resume(address);
        input.seek(SeekFrom::Start(address.at)).map(drop)
    }

    /// Passes over `count` bytes, which it need not have read.
    pub fn hop(&mut self, input: &mut dyn Seek, count: usize) -> io::Result<()> {
        self.skip(count);
        if self.start > self.end {
            (self.start, self.end) = (0, 0);
            input.seek(SeekFrom::Start(self.at))?;
        }
        Ok(())
    }

    /// Skips the zeros that tapes and block devices add after a file.
    pub fn skip_padding(&mut self, input: &mut dyn Read) -> io::Result<()> {
        while let zeros @ 1.. = self.peek(input, 1)?.iter().take_while(|&&byte| byte == 0).count() {
            self.skip(zeros);
        }
        Ok(())
    }

    /// The unread bytes: at least `wanted`, unless the input ends. Memory grows only with what really arrives.
    pub fn peek(&mut self, input: &mut dyn Read, wanted: usize) -> io::Result<&[u8]> {
        while self.end - self.start < wanted {
            if self.start > self.end / 2 {
                self.window.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            let (lacking, growing) = (wanted - (self.end - self.start), self.end + self.at.min(64 << 10) as usize);
            let room = if self.is_frugal { lacking } else { growing }.clamp(LEAST_READ, MOST_READ);
            self.window.resize(self.window.len().max(self.end + room), 0);
            match input.read(&mut self.window[self.end..][..room]) {
                Ok(0) => break,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.awaited = wanted;
                    return Err(error);
                }
            }
        }
        Ok(&self.window[self.start..self.end])
    }

    pub fn skip(&mut self, count: usize) {
        self.start += count;
        self.at += count as u64;
    }

    pub fn is_between_frames(&self) -> bool {
        self.next == Next::Frame
    }

    fn truncated(&self) -> Error {
        Error::Truncated { offset: self.at + (self.end - self.start) as u64 }
    }

    /// The header that comes next, and the length of its whole block.
    pub fn peek_header(&mut self, input: &mut dyn Read) -> Result<(Header, usize)> {
        let mut wanted = MAGIC.len() + 1;
        loop {
            let bytes = self.peek(input, wanted)?;
            if !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
                return Err(match self.next {
                    Next::FirstFrame => Error::NotCompressed {
                        found: self.describe.unwrap_or(|_| "in some other format")(self.peek(input, 16)?),
                    },
                    Next::Frame => Error::TrailingJunk { offset: self.at },
                    _ => NO_MAGIC.in_block(self.number),
                });
            }
            if bytes.len() < wanted {
                return Err(self.truncated());
            }
            let found = bytes[MAGIC.len()];
            let version = Version::from_id(found).ok_or(Error::UnknownVersion { found })?;
            let mut rest = Reader(&bytes[MAGIC.len() + 1..]);
            match Header::read(&mut rest, version) {
                Ok(header) => {
                    let length = bytes.len() - rest.0.len() + header.payload_size + header.trailer_size();
                    return Ok((header, length));
                }
                Err(fault) if fault == Fault::ENDS_EARLY => wanted = bytes.len() + 1,
                Err(fault) => return Err(fault.in_block(self.number)),
            }
        }
    }

    /// The block that comes next, wherever it belongs. It stays unread.
    pub fn peek_block(&mut self, input: &mut dyn Read) -> Result<Block> {
        let ((header, length), number, at) = (self.peek_header(input)?, self.number, self.at);
        // A block is held twice while it is read.
        if length > MOST_READ && 2 * length as u64 > self.budget.available() {
            return Err(self.budget.refuse_block(number, 2 * length as u64));
        }
        let Some(bytes) = self.peek(input, length)?.get(..length) else { return Err(self.truncated()) };
        check_stored(&header, bytes, number)?;
        Ok(Block { number, at, header, bytes: bytes.into(), link: None })
    }

    fn note_break(&mut self, offset: u64) {
        self.breaks.add(Break { offset, original_offset: self.original, follows_flush: self.follows_flush });
        self.next = Next::Frame;
    }

    /// How far ahead a new frame starts, if what comes next is a block that its writer never finished.
    fn torn_length(&mut self, input: &mut dyn Read) -> io::Result<Option<usize>> {
        /// A header that is torn is most often far shorter.
        const SEARCHED: usize = 8 << 10;
        let longest = usize::try_from(self.budget.available() / 4).unwrap_or(usize::MAX);
        let claimed = match self.peek_header(input) {
            Err(Error::Io(error)) => return Err(error),
            header => header.map_or(0, |(_, length)| length).min(longest).max(SEARCHED),
        };
        let (mut from, follows_flush) = (1, self.follows_flush);
        while self.waste <= WASTE_ALLOWED + 8 * self.at {
            let bytes = self.peek(input, claimed + SEARCHED)?;
            let searched = bytes.get(from..bytes.len().min(claimed + 1)).unwrap_or_default();
            let Some(start) = memchr::memmem::find(searched, &MAGIC).map(|found| from + found) else { break };
            if !breaks::is_torn_block(&bytes[..start], follows_flush) {
                break;
            }
            let length = breaks::first_block_length(&bytes[start..]).filter(|&length| length <= longest);
            self.waste += (SEARCHED + length.unwrap_or(0)) as u64;
            if let Some(length) = length
                && self.peek(input, start + length)?.get(start..start + length).is_some_and(breaks::is_sound)
            {
                self.waste += claimed as u64;
                return Ok(Some(start));
            }
            from = start + 1;
        }
        Ok(None)
    }

    /// Moves past what a writer that died has left, if that is the cause of the `error`.
    fn pass_break(&mut self, input: &mut dyn Read, error: Error) -> Result<()> {
        let start = self.at;
        if self.is_in_tar || self.has_jumped || matches!(error, Error::Io(_) | Error::Cancelled) {
            return Err(error);
        }
        // A power cut can leave zeros in place of the last write.
        if self.follows_flush && self.peek(input, 1)?.first() == Some(&0) {
            self.zeros_start = Some(start);
            return Ok(());
        } else if let Some(length) = self.torn_length(input)? {
            self.skip(length);
        } else if matches!(error, Error::Truncated { .. }) && !self.breaks.is_empty() {
            self.skip(self.end - self.start);
        } else {
            return Err(error);
        }
        self.note_break(start);
        Ok(())
    }

    /// Takes the zeros from `start` on for a break, if a new frame follows them.
    fn pass_zeros(&mut self, input: &mut dyn Read, start: u64) -> Result<()> {
        self.skip_padding(input)?;
        match self.peek_header(input) {
            Ok((header, _)) if header.offset == 0 => self.note_break(start),
            Err(error @ Error::Io(_)) => return Err(error),
            _ => return Err(NO_MAGIC.in_block(self.number)),
        }
        self.zeros_start = None;
        Ok(())
    }

    /// The next block that holds bytes of the original. The caller reports the `breaks`.
    pub fn next_past_breaks(&mut self, input: &mut dyn Read) -> Result<Option<Block>> {
        loop {
            match self.next_of_any_kind(input)? {
                Some(block) if block.header.is_index() => {}
                other => return Ok(other),
            }
        }
    }

    /// The same, or a part of the index.
    pub fn next_of_any_kind(&mut self, input: &mut dyn Read) -> Result<Option<Block>> {
        let awaited = std::mem::take(&mut self.awaited);
        self.peek(input, awaited)?;
        loop {
            if let Some(start) = self.zeros_start {
                self.pass_zeros(input, start)?;
            }
            if self.next == Next::Frame {
                self.skip_padding(input)?;
            }
            match (self.peek(input, 1)?.is_empty(), self.next) {
                (true, Next::FirstFrame) => return Err(Error::NotCompressed { found: "empty" }),
                (true, Next::Frame) => return Ok(None),
                _ => {}
            }
            let block = match self.peek_block(input) {
                Ok(block) => block,
                Err(error) => {
                    self.pass_break(input, error)?;
                    continue;
                }
            };
            let header = &block.header;
            let expected = match self.next {
                Next::Offset(offset) => offset,
                Next::FirstFrame | Next::Frame => 0,
            };
            if header.offset == 0 && expected > 0 && !self.is_in_tar && !self.has_jumped {
                self.note_break(self.at);
            } else if header.offset != expected {
                return Err(Fault::Damaged("it does not follow on from the block before").in_block(self.number));
            }
            self.skip(block.bytes.len());
            self.next = if header.last { Next::Frame } else { Next::Offset(header.offset + header.size as u64) };
            self.original += header.size as u64;
            self.follows_flush = header.flushed && !header.last;
            self.is_in_tar = !header.last && (self.is_in_tar || header.fields.roster.is_some());
            self.has_jumped = false;
            self.number += u64::from(!header.is_index());
            return Ok(Some(block));
        }
    }

    /// The next block that holds bytes of the original. Any breaks are an error at the end.
    pub fn next(&mut self, input: &mut dyn Read) -> Result<Option<Block>> {
        match self.next_past_breaks(input)? {
            None => self.breaks.take_error().map_or(Ok(None), Err),
            block => Ok(block),
        }
    }
}
