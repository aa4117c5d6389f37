//! The one index of a file: where each block lies, through all its frames. Each frame's part is in its end mark.
//!
//! ```text
//! end-mark = (stored-size:number size:number)* end-mark-size:u32
//! ```
//!
//! An entry of size 0 is a *section*: more of the index, in a block of its own. Its payload starts with its kind.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use super::Reading;
use super::block::Block;
use super::fields::{Fields, Vouched};
use super::header::Header;
use super::reader::{Address, BlockReader};
use crate::base::error::{Error, Fault, Result};
use crate::format::wire::{Reader, put_size};
use crate::work::memory::Lease;

/// A longer index is left out, so that the encoder's memory stays bounded. Readers then hop from header to header.
const LARGEST_INDEX: usize = 8 << 20;
/// The end mark's size and its checksum.
const TAIL: u64 = 8;

/// Where one block lies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockRange {
    /// Its bytes in the original.
    pub original: Range<u64>,
    /// Its bytes in the compressed file.
    pub compressed: Range<u64>,
}

#[derive(Default)]
pub struct IndexWriter {
    entries: Vec<u8>,
    pub total: u64,
    vouched: Vouched,
    /// The offset of the first block that a later one rests on.
    first_needed: Option<u64>,
}

impl IndexWriter {
    /// `vouched` counts this block alone.
    pub fn add(&mut self, Block { header, bytes, .. }: &Block, vouched: Vouched) {
        self.vouched.followed += vouched.followed;
        self.vouched.in_first_root += vouched.in_first_root;
        self.first_needed = self.first_needed.into_iter().chain(header.fields.copying.map(|_| header.rests_on())).min();
        self.add_entry(bytes.len(), header.size);
    }

    /// How many blocks start at or before this `offset`.
    fn blocks_up_to(&self, offset: u64) -> u64 {
        let (mut entries, mut start, mut count) = (Reader(&self.entries), 0, 0);
        while start <= offset
            && let Ok(size) = entries.number().and_then(|_| entries.number())
        {
            (start, count) = (start + size, count + u64::from(size > 0));
        }
        count
    }

    fn add_entry(&mut self, stored_size: usize, size: usize) {
        self.total += size as u64;
        if self.entries.len() <= LARGEST_INDEX {
            put_size(&mut self.entries, stored_size);
            put_size(&mut self.entries, size);
        }
    }

    /// A section to follow the blocks so far.
    pub fn section(&mut self, payload: &[u8]) -> Vec<u8> {
        let section = Header { payload_size: payload.len(), ..Header::stored(self.total, 0) }.wrap(payload, &[]);
        self.add_entry(section.len(), 0);
        section
    }

    pub fn end_mark(&self) -> Vec<u8> {
        let entries = if self.entries.len() > LARGEST_INDEX { &[] } else { &self.entries[..] };
        // A reader that starts later would lack what is copied.
        let followed =
            self.vouched.followed.min(self.first_needed.map_or(u64::MAX, |offset| self.blocks_up_to(offset)));
        let fields = Fields { vouched: Some(Vouched { followed, ..self.vouched }), ..Fields::default() };
        let header = Header { last: true, fields, payload_size: entries.len() + 4, ..Header::stored(self.total, 0) };
        let mut start = Vec::new();
        header.write(&mut start);
        let length = (start.len() + entries.len()) as u32 + TAIL as u32;
        header.wrap(&[entries, &length.to_le_bytes()].concat(), &[])
    }
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub first_block: u64,
    /// Where it starts in the original.
    pub start: u64,
    /// Releases up to 1.1 do not say, nor does a frame of one block.
    pub vouched: Option<Vouched>,
}

pub struct Index {
    pub ranges: Vec<BlockRange>,
    pub frames: Vec<Frame>,
    /// Each has the number of the block before it.
    pub sections: Vec<Address>,
    lease: Lease,
}

pub trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

/// The stored size and the size of each entry of an end mark.
fn entries(mark: &Block) -> impl Iterator<Item = Option<(u64, u64)>> {
    let mut bytes = Reader(mark.payload().split_last_chunk::<4>().map_or(&[], |(entries, _)| entries));
    std::iter::from_fn(move || (!bytes.is_empty()).then(|| bytes.number().ok().zip(bytes.number().ok())))
}

/// The end mark that ends at `end`, and where its frame starts, if it lists the frame's blocks.
fn mark_before(input: &mut dyn ReadSeek, end: u64, reading: &Reading) -> Option<(Block, u64)> {
    let (mut reader, mut length) = (BlockReader::frugal(reading), [0; 4]);
    input.seek(SeekFrom::Start(end.checked_sub(TAIL)?)).and_then(|_| input.read_exact(&mut length)).ok()?;
    let length = u32::from_le_bytes(length);
    reader.jump(input, Address { at: end.checked_sub(length.into())?, ..Address::default() }).ok()?;
    let (header, stated) = reader.peek_header(input).ok()?;
    let mark =
        (header.is_index() && header.last && stated == length as usize).then(|| reader.peek_block(input))?.ok()?;
    let (start, unlisted) = entries(&mark).try_fold((mark.at, header.offset), |(at, offset), entry| {
        entry.and_then(|(stored, size)| at.checked_sub(stored).zip(offset.checked_sub(size)))
    })?;
    (unlisted == 0).then_some((mark, start))
}

impl Index {
    /// The bytes of the original.
    pub fn size(&self) -> u64 {
        self.ranges.last().map_or(0, |range| range.original.end)
    }

    fn start_frame(&mut self) -> Result<()> {
        let frame = Frame { first_block: self.ranges.len() as u64, start: self.size(), vouched: None };
        self.lease.push(&mut self.frames, frame)
    }

    fn vouch(&mut self, mark: &Header) {
        self.frames.last_mut().into_iter().for_each(|frame| frame.vouched = mark.fields.vouched);
    }

    fn next_offset(&self) -> u64 {
        self.size() - self.frames.last().map_or(0, |frame| frame.start)
    }

    fn add(&mut self, compressed: Range<u64>, size: u64) -> Result<()> {
        let (start, offset) = (self.size(), self.next_offset());
        if size == 0 && offset > 0 {
            let section = Address { number: self.ranges.len() as u64 - 1, at: compressed.start, offset };
            return self.lease.push(&mut self.sections, section);
        }
        let end = start.checked_add(size).ok_or_else(|| Error::invalid("its index is damaged"))?;
        self.lease.push(&mut self.ranges, BlockRange { original: start..end, compressed })
    }

    /// Goes from header to header, up to `end`. Says whether those are whole frames.
    fn add_by_headers(&mut self, input: &mut dyn ReadSeek, end: u64, reading: &Reading) -> Result<bool> {
        let (mut reader, mut is_between_frames) = (BlockReader::frugal(reading), true);
        input.rewind()?;
        while reader.at < end {
            reading.progress.check()?;
            let (header, length) = reader.peek_header(input)?;
            if is_between_frames {
                self.start_frame()?;
            }
            if header.offset != self.next_offset() {
                return Ok(false);
            }
            match header.is_index() && header.last {
                true => self.vouch(&reader.peek_block(input)?.header),
                false => self.add(reader.at..reader.at + length as u64, header.size as u64)?,
            }
            reader.hop(input, length)?;
            is_between_frames = header.last;
            if is_between_frames && reader.at < end {
                reader.skip_padding(input)?;
            }
        }
        Ok(is_between_frames && reader.at == end)
    }

    /// From the end marks, as far back as they lead, and from the headers before that. There is none unless `input` is
    /// whole frames.
    pub fn find(input: &mut dyn ReadSeek, reading: &Reading) -> Result<Option<Self>> {
        let lease = || reading.budget.lease("its index");
        let (mut marks, mut marks_lease, mut start) = (Vec::new(), lease(), input.seek(SeekFrom::End(0))?);
        while let Some((mark, frame_start)) = mark_before(input, start, reading) {
            marks_lease.grow(mark.bytes.len() as u64)?;
            marks_lease.push(&mut marks, (mark, frame_start))?;
            start = frame_start;
        }
        let mut index = Index { ranges: Vec::new(), frames: Vec::new(), sections: Vec::new(), lease: lease() };
        match index.add_by_headers(input, start, reading) {
            Ok(true) => {}
            Err(error @ (Error::Io(_) | Error::MemoryLimit { .. } | Error::Cancelled)) => return Err(error),
            Ok(false) | Err(_) => return Ok(None),
        }
        for (mark, mut at) in marks.into_iter().rev() {
            index.start_frame()?;
            index.vouch(&mark.header);
            for (stored, size) in entries(&mark).flatten() {
                index.add(at..at + stored, size)?;
                at += stored;
            }
        }
        Ok((!index.ranges.is_empty()).then_some(index))
    }

    /// The same, or what is wrong with `input`.
    pub fn read(input: &mut dyn ReadSeek, reading: &Reading) -> Result<Self> {
        if let Some(index) = Index::find(input, reading)? {
            return Ok(index);
        }
        let mut reader = BlockReader::new(reading);
        input.rewind()?;
        while reader.next(input)?.is_some() {}
        Err(Error::invalid("its index is damaged"))
    }

    pub fn frame_of(&self, block: u64) -> Frame {
        self.frames[self.frames.partition_point(|frame| frame.first_block <= block) - 1]
    }

    /// Where the frame ends in the original that has the byte at `position`.
    pub fn frame_end(&self, position: u64) -> u64 {
        let next = self.frames.partition_point(|frame| frame.start <= position);
        self.frames.get(next).map_or_else(|| self.size(), |frame| frame.start)
    }

    /// The number of the block that has the byte at `position`. Past the end, it is that of no block.
    pub fn block_at(&self, position: u64) -> u64 {
        self.ranges.partition_point(|range| range.original.end <= position) as u64
    }

    pub fn address(&self, number: u64) -> Option<Address> {
        let range = self.ranges.get(usize::try_from(number).ok()?)?;
        Some(Address { number, at: range.compressed.start, offset: range.original.start - self.frame_of(number).start })
    }

    /// Fails unless `block` is what the index says.
    pub fn check(&self, block: &Block) -> Result<()> {
        let is_listed = self.ranges.get(block.number as usize).is_some_and(|BlockRange { original, compressed }| {
            block.header.size as u64 == original.end - original.start
                && *compressed == (block.at..block.at + block.bytes.len() as u64)
        });
        if is_listed { Ok(()) } else { Err(MISPLACED.in_block(block.number)) }
    }
}

pub const MISPLACED: Fault = Fault::Damaged("it is not where the index has it");
