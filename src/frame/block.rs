//! A block as it was read, and its way back to bytes or events.

use std::sync::Arc;

use super::Reading;
use super::copied::history::History;
use super::copied::stores::Bytes;
use super::copied::{Copies, Link, OUT_OF_REACH};
use super::header::Header;
use super::unzipped;
use crate::base::error::{Decoded, Error, Fault, Result, require};
use crate::coder::{Scratch, Toolkit};
use crate::dictionary::Knowledge;
use crate::format::crc::crc32;
use crate::mode::Layout;
use crate::mode::{self, Setting, xmill};
use crate::work::crew::{Crew, LEAST_THREADED};
use crate::work::memory::Allowance;
use crate::work::progress::Meter;

#[derive(Clone)]
pub struct Block {
    /// Counted from 0 through all frames. An end mark has the number of the block after it.
    pub number: u64,
    /// Where it lies in the input.
    pub at: u64,
    pub header: Header,
    /// All of it: header, payload and checksums.
    pub bytes: Arc<[u8]>,
    /// What a `History` has given it.
    pub link: Option<Arc<Link>>,
}

/// Checks the stored `bytes` of a block. A short block can be checked only once it is decoded.
pub fn check_stored(header: &Header, bytes: &[u8], block: u64) -> Result<()> {
    let (found, expected) = stored_checksums(bytes);
    if found == expected || header.is_short() { Ok(()) } else { Err(Error::Checksum { block, found, expected }) }
}

fn word(bytes: &[u8]) -> u32 {
    bytes.first_chunk().map_or(0, |&word| u32::from_le_bytes(word))
}

fn stored_checksums(bytes: &[u8]) -> (u32, u32) {
    let (covered, trailer) = bytes.split_at(bytes.len() - 4);
    (crc32(covered), word(trailer))
}

/// The memory for a block that takes these `copies` of its bytes if it is long. A short one takes more, since most tables
/// stop growing.
pub fn memory(header: &Header, payload: &[u8], copies: u64) -> u64 {
    const SHORT: usize = 4 << 20;
    let (size, short) = (header.size as u64, header.size.min(SHORT));
    let (short_copies, tables) = match header.layout {
        Layout::Stored | Layout::Copied => return 2 * size,
        Layout::Syl(coder) | Layout::Text(coder) => (8, coder.memory(short)),
        Layout::Xmill => (10, xmill::likely_coder(payload).memory(short / 4)),
        Layout::Unzipped => {
            let parts = unzipped::split(payload).map(|(parts, _)| parts).unwrap_or_default();
            let most = parts.iter().map(|(header, payload)| memory(header, payload, copies)).max().unwrap_or(0);
            return most + 2 * size + parts.iter().map(|(header, _)| header.size as u64).sum::<u64>();
        }
    };
    (short_copies * short as u64 + tables as u64).max(copies * size)
}

impl Block {
    pub fn payload(&self) -> &[u8] {
        let end = self.bytes.len() - self.header.trailer_size();
        &self.bytes[end - self.header.payload_size..end]
    }

    /// The blocks that an unzipped one is made of, with no checksums, and its record.
    pub fn parts(&self) -> Result<(Vec<Block>, &[u8])> {
        let (parts, record) = unzipped::split(self.payload()).map_err(|fault| fault.in_block(self.number))?;
        Ok((parts.into_iter().map(|part| self.part(part)).collect(), record))
    }

    /// One of its parts as a block, with no checksums.
    pub fn part(&self, (header, payload): unzipped::Part<'_>) -> Block {
        let bytes = payload.iter().copied().chain(std::iter::repeat_n(0, header.trailer_size())).collect();
        Block { bytes, header, link: None, ..*self }
    }

    /// The memory that decoding it is likely to take, in bytes.
    pub fn memory(&self) -> u64 {
        match self.link.as_deref() {
            Some(Link::Copies(copies)) => copies.memory(),
            _ => memory(&self.header, self.payload(), 4),
        }
    }

    /// Gives the memory that it may take, unless that is sure to be too little.
    fn check_memory(&self, reading: &Reading) -> Result<u64> {
        let (needed, room) = (memory(&self.header, self.payload(), 2), reading.room());
        if needed > room { Err(reading.budget.refuse_block(self.number, needed)) } else { Ok(room) }
    }

    /// The memory to set aside for it among other blocks. Text that was transcoded may be longer than its bytes.
    pub fn share(&self) -> u64 {
        self.memory() + 2 * self.bytes.len() as u64 + 6 * (self.header.limits().text - self.header.size) as u64
    }

    /// Its helpers, if it is the only block at work.
    pub fn crew(&self, reading: &Reading) -> Crew {
        let has_parts = match self.header.layout {
            Layout::Stored => false,
            Layout::Syl(coder) | Layout::Text(coder) => coder.sorts(),
            Layout::Xmill | Layout::Unzipped | Layout::Copied => true,
        };
        match has_parts && self.header.size >= LEAST_THREADED {
            true => Crew::of(reading.threads.for_jobs(self.memory(), None) - 1),
            false => Crew::default(),
        }
    }

    /// Calls `work` with all that a mode needs to decode the payload.
    pub fn open<T>(
        &self,
        reading: &Reading,
        scratch: &mut Scratch,
        work: impl FnOnce(&Setting<'_>, &mut Toolkit<'_>) -> Decoded<T>,
    ) -> Result<T> {
        let (block, limit) = (self.number, self.check_memory(reading)?);
        let knowledge = match self.header.dictionary {
            None => Knowledge::built_in(self.header.built_in),
            Some(needed) => reading.dictionaries.find(needed)?.knowledge(),
        };
        let setting = Setting { open: &self.header.open, limits: self.header.limits(), codecs: &reading.codecs };
        // The reader holds the stored bytes too.
        let stored = if self.header.layout == Layout::Stored { 0 } else { 2 * self.bytes.len() as u64 };
        scratch.allowance = Allowance(usize::try_from(limit.saturating_sub(stored)).unwrap_or(usize::MAX));
        scratch.meter = Meter::new(&reading.progress, self.bytes.len(), self.header.size);
        let result = work(&setting, &mut Toolkit { knowledge, scratch });
        scratch.allowance = Allowance::default();
        scratch.meter.finish()?;
        result.map_err(|fault| match fault {
            Fault::LacksMemory(more) => reading.budget.refuse_block(block, limit.saturating_add(more as u64)),
            other => other.in_block(block),
        })
    }

    fn rezip(&self, reading: &Reading, scratch: &mut Scratch) -> Result<Vec<u8>> {
        let (limit, (parts, record)) = (self.check_memory(reading)?, self.parts()?);
        let (mut plain, mut held) = (Vec::new(), 2 * self.bytes.len() as u64);
        for part in &parts {
            let decoded = part.unchecked(&reading.with_share(limit.saturating_sub(held)), scratch);
            plain.push(decoded.map_err(|error| match error {
                Error::MemoryLimit { what, block, needed, limit } => {
                    Error::MemoryLimit { what, block, needed: needed.saturating_add(held), limit }
                }
                other => other,
            })?);
            held += part.header.size as u64;
        }
        unzipped::rebuild(record, &plain, self.header.size).map_err(|fault| fault.in_block(self.number))
    }

    /// It must copy nothing.
    pub fn unchecked(&self, reading: &Reading, scratch: &mut Scratch) -> Result<Vec<u8>> {
        let header = &self.header;
        let original = match header.layout {
            Layout::Unzipped => self.rezip(reading, scratch)?,
            _ => self.open(reading, scratch, |setting, toolkit| {
                let text = mode::decode(header.layout, self.payload(), setting, toolkit)?;
                require(text.len() <= setting.limits.text, Fault::TOO_LONG)?;
                header.transcoding.undo(text)
            })?,
        };
        match original.len() == header.size {
            true => Ok(original),
            false => Err(Fault::Damaged("it does not decode to its stated size").in_block(self.number)),
        }
    }

    /// The CRC-32 that its original bytes should have.
    pub fn original_checksum(&self) -> u32 {
        let stated = word(&self.bytes[self.bytes.len() - self.header.trailer_size()..]);
        match self.header.layout {
            Layout::Stored => crc32(self.payload()),
            _ if self.header.is_short() => (stated ^ stored_checksums(&self.bytes).0).rotate_right(16),
            _ => stated,
        }
    }

    fn checked(&self, original: Vec<u8>) -> Result<Vec<u8>> {
        if self.header.layout == Layout::Stored {
            return Ok(original);
        }
        let (found, expected) = (crc32(&original), self.original_checksum());
        if found == expected { Ok(original) } else { Err(Error::Checksum { block: self.number, found, expected }) }
    }

    /// The original bytes of a block that copies nothing, checked.
    pub fn decode_alone(&self, reading: &Reading, scratch: &mut Scratch) -> Result<Vec<u8>> {
        self.checked(self.unchecked(reading, scratch)?)
    }

    /// Counts all of it as done, which no coder has.
    fn count(&self, reading: &Reading) -> Result<()> {
        Ok(Meter::new(&reading.progress, self.bytes.len(), 0).finish()?)
    }

    /// What can be had of a block that copies. It is checked unless it has gaps.
    pub fn build(&self, copies: &Copies, reading: &Reading, scratch: &mut Scratch) -> Result<Vec<u8>> {
        self.check_memory(reading)?;
        let bytes = copies.build(reading, scratch)?;
        self.count(reading)?;
        if copies.has_gaps { Ok(bytes) } else { self.checked(bytes) }
    }

    /// Its original bytes, checked.
    pub fn decode(&self, reading: &Reading, scratch: &mut Scratch) -> Result<Bytes> {
        match self.link.as_deref() {
            Some(Link::Store(store, cache)) => match cache.find(store) {
                Some(bytes) => self.count(reading).map(|()| bytes),
                None => cache.bytes_of(store, reading, scratch),
            },
            Some(Link::Copies(copies)) if !copies.has_gaps => self.build(copies, reading, scratch).map(Arc::new),
            Some(_) => Err(OUT_OF_REACH.in_block(self.number)),
            None if self.header.layout == Layout::Copied => {
                let mut linked = self.clone();
                History::new(reading).link(&mut linked, reading)?;
                linked.decode(reading, scratch)
            }
            None => self.decode_alone(reading, scratch).map(Arc::new),
        }
    }
}
