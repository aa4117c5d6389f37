//! Gathers blocks that copy into a run, with the fresh bytes of all in one pool.

use std::sync::Arc;

use encoding_rs::Encoding;

use super::past::Past;
use super::primer::Edit;
use super::run::{CopyingBlock, Run};
use crate::base::error::Result;
use crate::format::limits::most_pieces;
use crate::frame::copied::map::{Map, Place};
use crate::frame::copied::steps::{self, Step};
use crate::frame::copied::stores::Bytes;
use crate::frame::copied::timeline::{Content, Draft, Entry};
use crate::frame::fields::{Copying, Fields};
use crate::frame::header::Header;
use crate::frame::listing::Listing;
use crate::mode::Layout;
use crate::plan::cut::MOST_TAGS;

/// A run is written only when it ends, so it ends after so many blocks, or so many bytes of steps and listings.
const LONGEST_RUN: usize = 1024;
const MOST_RUN_BYTES: usize = 8 << 20;

/// A block on its way in.
pub struct Arrival {
    pub bytes: Bytes,
    pub offset: u64,
    pub declared: Option<&'static Encoding>,
    pub alone: bool,
    pub flushed: bool,
    /// Whether it has zipped members, which would be seen through only if it copies nothing.
    pub is_zipped: bool,
}

#[derive(Default)]
pub struct Gathering {
    run: Run,
    run_bytes: usize,
    pool_tags: usize,
    /// The CRC-32 of the frame's first block.
    pub first_checksum: u32,
    block_bytes: usize,
}

impl Gathering {
    /// A pool has at most as many bytes as a block.
    pub fn new(block_bytes: usize) -> Self {
        Gathering { block_bytes, ..Self::default() }
    }

    pub fn has_blocks(&self) -> bool {
        !self.run.blocks.is_empty()
    }

    /// Whether the run must end before a block with these `steps`.
    pub fn is_full(&self, past: &Past, block: &Arrival, steps: &[Step]) -> bool {
        let (mut at, mut size, mut tags) = (0, past.pool.len(), self.pool_tags);
        for step in steps {
            tags += memchr::memchr_iter(b'<', &block.bytes[at..at + step.fresh]).count();
            (at, size) = (at + step.fresh + step.length, size + step.fresh);
        }
        size > self.block_bytes
            || tags > MOST_TAGS
            || self.run.blocks.len() >= LONGEST_RUN
            || self.run_bytes > MOST_RUN_BYTES
            || self.run.declared != block.declared
    }

    /// Maps the block, and moves its fresh bytes to the pool. A copy of too many small pieces becomes fresh again.
    fn map(&mut self, past: &mut Past, block: &Arrival, steps: Vec<Step>) -> (Draft, Vec<Step>) {
        let (base_size, serial) = (past.base_size(), past.next_serial());
        let mut draft = Draft { map: Map::default(), offset: block.offset, base_size, rests_on: block.offset };
        let (mut kept, mut fresh, mut trail) = (Vec::new(), 0, block.offset);
        let mut add_fresh = |map: &mut Map, pool: &mut Vec<u8>, length: usize| {
            let bytes = &block.bytes[map.size()..][..length];
            map.push(length, Place::in_store(serial, pool.len()));
            pool.extend_from_slice(bytes);
            self.pool_tags += memchr::memchr_iter(b'<', bytes).count();
            length
        };
        for step in steps {
            fresh += add_fresh(&mut draft.map, &mut past.pool, step.fresh);
            let at = draft.map.size();
            if fresh > 0 && trail <= base_size && base_size > 0 {
                let is_replaced = (trail..base_size.min(trail + 4 * fresh as u64 + 256)).contains(&step.source);
                self.run.edits.push(Edit { fresh, replaced: trail..if is_replaced { step.source } else { trail } });
            }
            match past.timeline.copy(&mut draft, step.source, step.length, most_pieces(at + step.length) - 1) {
                Ok(()) if step.length > 0 => {
                    kept.push(Step { fresh: std::mem::take(&mut fresh), ..step });
                    trail = step.source + step.length as u64;
                }
                _ => {
                    draft.map.truncate(at);
                    fresh += add_fresh(&mut draft.map, &mut past.pool, step.length);
                }
            }
        }
        kept.extend((fresh > 0).then_some(Step { fresh, ..Step::default() }));
        draft.map.shrink_to_fit();
        (draft, kept)
    }

    /// Adds a block. Gives how many of its bytes are copied.
    pub fn add(
        &mut self,
        past: &mut Past,
        block: &Arrival,
        steps: Vec<Step>,
        listing: Option<Listing>,
    ) -> Result<usize> {
        let (offset, size, pool_start) = (block.offset, block.bytes.len(), past.pool.len());
        let (Draft { map, rests_on, base_size, .. }, steps) = self.map(past, block, steps);
        let rests_on = rests_on.min(self.run.blocks.first().map_or(offset, |first| first.header.offset));
        let coded = steps::encode(&steps, base_size, offset, size).map_err(|fault| fault.in_block(0))?;
        let fields = Fields {
            copying: (offset > 0).then_some(Copying { reach: offset - rests_on, first_checksum: self.first_checksum }),
            base: past.base.as_ref().map(|index| index.base.id),
            roster: (listing.is_some() && offset == 0).then(Vec::new),
            ..Fields::default()
        };
        let header = Header {
            layout: Layout::Copied,
            irregular: true,
            last: block.alone,
            flushed: block.flushed,
            fields,
            ..Header::stored(offset, size)
        };
        let listed = listing
            .iter()
            .flat_map(|listing| &listing.entries)
            .map(|entry| size_of_val(entry) + entry.member.name.len());
        self.run_bytes +=
            coded.len() + steps.len() * size_of::<Edit>() * usize::from(base_size > 0) + listed.sum::<usize>();
        past.timeline.push(Entry { bytes: header.bytes(), rests_on, content: Content::Map(Arc::new(map)) });
        let checksum = if offset == 0 { self.first_checksum } else { crc32fast::hash(&block.bytes) };
        self.run.declared = block.declared;
        self.run.blocks.push(CopyingBlock { header, checksum, pool_start, steps: coded, listing });
        Ok(size - (past.pool.len() - pool_start))
    }

    /// Ends the run, if it has any blocks. Its pool becomes a store.
    pub fn end(&mut self, past: &mut Past) -> Option<Run> {
        let (first, last) = self.run.blocks.first().zip(self.run.blocks.last())?;
        let pool = Arc::new(std::mem::take(&mut past.pool));
        past.add(Arc::clone(&pool), first.steps.len(), Some(last.header.offset));
        (self.run_bytes, self.pool_tags) = (0, 0);
        let base = past.base.as_ref().map(|index| Arc::clone(&index.base));
        Some(Run { pool, base, ..std::mem::take(&mut self.run) })
    }
}
