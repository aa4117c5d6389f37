//! Reads a file by its index, and gives a stand-in for each block that is passed over.

use std::collections::VecDeque;

use super::block::Block;
use super::header::Header;
use super::index::{Index, MISPLACED, ReadSeek};
use super::reader::BlockReader;
use crate::base::error::Result;
use crate::work::memory::Lease;

/// The blocks to pass over, in order.
pub struct Passed {
    /// The number of each, and its stand-in.
    pub blocks: VecDeque<(u64, Vec<u8>)>,
    pub lease: Lease,
}

pub struct Skipping {
    pub file: Box<dyn ReadSeek + Send + Sync>,
    pub index: Index,
    pub passed: Passed,
}

impl Skipping {
    /// The next block, and whether it only stands in for one.
    pub fn next(&mut self, reader: &mut BlockReader) -> Result<Option<(Block, bool)>> {
        while let Some(address) = self.index.address(reader.number) {
            let blocks = &mut self.passed.blocks;
            let is_passed = blocks.front().is_some_and(|(number, _)| *number == address.number);
            let Some((number, stand_in)) = is_passed.then(|| blocks.pop_front()).flatten() else {
                reader.jump(&mut self.file, address)?;
                let block = reader.next(&mut self.file)?.ok_or(MISPLACED.in_block(address.number))?;
                return self.index.check(&block).map(|()| Some((block, false)));
            };
            reader.number += 1;
            if !stand_in.is_empty() {
                let header = Header::stored(address.offset, stand_in.len());
                let bytes = header.wrap(&stand_in, &[]).into();
                return Ok(Some((Block { number, at: address.at, header, bytes, link: None }, true)));
            }
        }
        Ok(None)
    }
}
