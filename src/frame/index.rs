//! The index of a frame's blocks, which is the payload of its end mark.
//!
//! ```text
//! index = (stored-size:number size:number)* end-mark-size:u32
//! ```

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use super::fields::{Fields, Vouched};
use super::header::Header;
use super::reader::BlockReader;
use crate::base::error::Result;
use crate::format::wire::{Reader, put_size};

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
}

impl IndexWriter {
    /// `vouched` counts this block alone.
    pub fn add(&mut self, stored_size: usize, size: usize, vouched: Vouched) {
        self.vouched.followed += vouched.followed;
        self.vouched.in_first_root += vouched.in_first_root;
        self.total += size as u64;
        if self.entries.len() <= LARGEST_INDEX {
            put_size(&mut self.entries, stored_size);
            put_size(&mut self.entries, size);
        }
    }

    pub fn end_mark(&self) -> Vec<u8> {
        let entries = if self.entries.len() > LARGEST_INDEX { &[] } else { &self.entries[..] };
        let fields = Fields { vouched: Some(self.vouched), ..Fields::default() };
        let header = Header { last: true, fields, payload_size: entries.len() + 4, ..Header::stored(self.total, 0) };
        let mut start = Vec::new();
        header.write(&mut start);
        let length = (start.len() + entries.len()) as u32 + TAIL as u32;
        header.wrap(&[entries, &length.to_le_bytes()].concat(), &[])
    }
}

/// Where the blocks of a file lie.
pub struct Index {
    pub ranges: Vec<BlockRange>,
    /// Where each frame starts in the original.
    frame_starts: Vec<u64>,
    /// Releases up to 1.1 do not say.
    pub vouched: Option<Vouched>,
}

impl Index {
    /// From the file's index where it is one frame with one, or else by reading through it.
    pub fn read(input: &mut (impl Read + Seek), memory: u64) -> Result<Self> {
        if let Some(index) = Index::stored(input, memory) {
            return Ok(index);
        }
        input.rewind()?;
        let (mut reader, mut offset) = (BlockReader::within(input, memory), 0);
        let mut index = Index { ranges: Vec::new(), frame_starts: Vec::new(), vouched: None };
        while let Some(block) = reader.next()? {
            let end = offset + block.header.size as u64;
            if block.header.offset == 0 {
                index.frame_starts.push(offset);
            }
            index.ranges.push(BlockRange {
                original: std::mem::replace(&mut offset, end)..end,
                compressed: block.at..reader.at,
            });
        }
        Ok(index)
    }

    /// The index at the end of the file, if the file is one frame with one.
    pub fn stored(input: &mut (impl Read + Seek), memory: u64) -> Option<Self> {
        indexed(input, memory).map(|(ranges, vouched)| Index { ranges, frame_starts: vec![0], vouched })
    }

    pub fn of_one_block(size: usize, stored_size: usize) -> Self {
        let range = BlockRange { original: 0..size as u64, compressed: 0..stored_size as u64 };
        Index { ranges: vec![range], frame_starts: vec![0], vouched: None }
    }

    /// The offset that the header of block `number` must state.
    pub fn offset_in_frame(&self, number: usize) -> u64 {
        let start = self.ranges[number].original.start;
        start - self.frame_starts[self.frame_starts.partition_point(|&frame| frame <= start) - 1]
    }
}

fn indexed(input: &mut (impl Read + Seek), memory: u64) -> Option<(Vec<BlockRange>, Option<Vouched>)> {
    let (end, mut length) = (input.seek(SeekFrom::End(-(TAIL as i64))).ok()? + TAIL, [0; 4]);
    input.read_exact(&mut length).ok()?;
    let start = input.seek(SeekFrom::Start(end.checked_sub(u32::from_le_bytes(length).into())?)).ok()?;
    let mark = BlockReader::within(input, memory).peek_block().ok().filter(|block| block.header.is_end_mark())?;
    let (mut entries, mut ranges) = (Reader(mark.payload().split_last_chunk::<4>()?.0), Vec::new());
    let (mut at, mut offset) = (0u64, 0u64);
    while !entries.is_empty() {
        let (next_at, next_offset) =
            (at.checked_add(entries.number().ok()?)?, offset.checked_add(entries.number().ok()?)?);
        ranges.push(BlockRange { original: offset..next_offset, compressed: at..next_at });
        (at, offset) = (next_at, next_offset);
    }
    ((at, offset) == (start, mark.header.offset) && start + mark.bytes.len() as u64 == end)
        .then_some((ranges, mark.header.fields.vouched))
}
