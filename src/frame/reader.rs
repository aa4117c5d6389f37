//! Reads blocks from a stream, and checks that they follow on from each other.

use std::io::{self, Read};

use super::block::{Block, check_stored};
use super::header::{Header, MAGIC};
use crate::base::error::{Error, Fault, Result};
use crate::base::signature::Signature;
use crate::format::ids::Version;
use crate::format::wire::Reader;
use crate::xml::encoding;

const LEAST_READ: usize = 512;
const MOST_READ: usize = 1 << 20;

pub struct BlockReader<R> {
    pub input: R,
    window: Vec<u8>,
    /// The unread bytes of the window. What follows them is room.
    start: usize,
    end: usize,
    /// Where the first of them lies in the input.
    pub at: u64,
    /// The number of the next block.
    pub number: u64,
    next: Next,
    /// The memory limit. A block is held twice while it is read.
    memory: u64,
    /// Whether to read no more than is wanted, as where each byte crosses a network.
    pub is_frugal: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Next {
    FirstFrame,
    /// Another frame, or the end of the input.
    Frame,
    Offset(u64),
}

impl<R: Read> BlockReader<R> {
    pub fn new(input: R) -> Self {
        Self::within(input, u64::MAX)
    }

    pub fn within(input: R, memory: u64) -> Self {
        BlockReader {
            input,
            window: Vec::new(),
            start: 0,
            end: 0,
            at: 0,
            number: 0,
            next: Next::FirstFrame,
            memory,
            is_frugal: false,
        }
    }

    /// Goes on with block `number`, once the input has been moved to it, `at` that byte. It must have this `offset`.
    pub fn resume(&mut self, number: u64, at: u64, offset: u64) {
        (self.start, self.end, self.at, self.number, self.next) = (0, 0, at, number, Next::Offset(offset));
    }

    /// Skips the zeros that tapes and block devices add after a file.
    pub fn skip_padding(&mut self) -> io::Result<()> {
        while let zeros @ 1.. = self.peek(1)?.iter().take_while(|&&byte| byte == 0).count() {
            self.skip(zeros);
        }
        Ok(())
    }

    /// The unread bytes: at least `wanted`, unless the input ends. Memory grows only with what really arrives.
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        while self.end - self.start < wanted {
            if self.start > self.end / 2 {
                self.window.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            let (lacking, growing) = (wanted - (self.end - self.start), self.end + self.at.min(64 << 10) as usize);
            let room = if self.is_frugal { lacking } else { growing }.clamp(LEAST_READ, MOST_READ);
            self.window.resize(self.window.len().max(self.end + room), 0);
            match self.input.read(&mut self.window[self.end..][..room]) {
                Ok(0) => break,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(&self.window[self.start..self.end])
    }

    pub fn skip(&mut self, count: usize) {
        self.start += count;
        self.at += count as u64;
    }

    fn truncated(&self) -> Error {
        Error::Truncated { offset: self.at + (self.end - self.start) as u64 }
    }

    /// The header that comes next, and the length of its whole block.
    pub fn peek_header(&mut self) -> Result<(Header, usize)> {
        let mut wanted = MAGIC.len() + 1;
        loop {
            let bytes = self.peek(wanted)?;
            if !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
                return Err(match self.next {
                    Next::FirstFrame => Error::NotCompressed { found: identify(self.peek(16)?) },
                    Next::Frame => Error::TrailingJunk { offset: self.at },
                    _ => Fault::Damaged("it does not start with the magic number").in_block(self.number),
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
    pub fn peek_block(&mut self) -> Result<Block> {
        let ((header, length), number, at) = (self.peek_header()?, self.number, self.at);
        if length > MOST_READ && 2 * length as u64 > self.memory {
            return Err(Error::MemoryLimit { block: number, needed: 2 * length as u64, limit: self.memory });
        }
        let Some(bytes) = self.peek(length)?.get(..length) else { return Err(self.truncated()) };
        check_stored(&header, bytes, number)?;
        Ok(Block { number, at, header, bytes: bytes.to_vec() })
    }

    /// The next block that is no end mark.
    pub fn next(&mut self) -> Result<Option<Block>> {
        loop {
            if self.next == Next::Frame {
                self.skip_padding()?;
            }
            match (self.peek(1)?.is_empty(), self.next) {
                (true, Next::FirstFrame) => return Err(Error::NotCompressed { found: "empty" }),
                (true, Next::Frame) => return Ok(None),
                _ => {}
            }
            let block = self.peek_block()?;
            let header = &block.header;
            let expected = match self.next {
                Next::Offset(offset) => offset,

                Next::FirstFrame | Next::Frame => 0,
            };
            if header.offset != expected {
                return Err(Fault::Damaged("it does not follow on from the block before").in_block(self.number));
            }
            self.skip(block.bytes.len());
            self.next = if header.last { Next::Frame } else { Next::Offset(header.offset + header.size as u64) };
            if !header.is_end_mark() {
                self.number += 1;
                return Ok(Some(block));
            }
        }
    }
}

/// What a file that starts with `bytes` seems to be.
fn identify(bytes: &[u8]) -> &'static str {
    match Signature::of(bytes) {
        Some(signature) => signature.description(),
        None if bytes.starts_with(b"xsyD") => "an xmlsyl dictionary",
        None if encoding::starts_as_xml(bytes) => "plain XML",
        None => "in some other format",
    }
}
