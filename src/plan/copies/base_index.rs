//! A patch's base, as the matcher reads it.

use std::sync::Arc;

use super::anchors::{self, Anchor, Table, USUAL_SPARSENESS};
use crate::base::error::{Error, Result};
use crate::frame::copied::base::{Base, CHUNK, Kept};
use crate::work::progress::Progress;

/// The chunks that are kept of a base in a file.
const KEPT_CHUNKS: usize = 256;
const DENSEST: u32 = 6;

pub struct BaseIndex {
    pub base: Arc<Base>,
    table: Table,
    /// That of its anchors. Past the usual one, they are thinned out by their hashes.
    pub sparseness: u32,
    chunks: Vec<(Option<u64>, Vec<u8>)>,
    /// Why a chunk could not be read.
    pub failure: Option<Error>,
}

impl BaseIndex {
    /// With at most 2^`most_bits` anchors, however large the base is.
    pub fn new(base: Arc<Base>, most_bits: u32, progress: &Progress) -> Result<Self> {
        let size_bits = base.id.size.max(1 << 16).next_power_of_two().ilog2();
        let sparseness =
            (size_bits.saturating_sub(18).clamp(DENSEST, USUAL_SPARSENESS)).max(size_bits.saturating_sub(most_bits));
        let table = Table::new((size_bits - sparseness + 1).min(most_bits));
        let (mut index, mut chunk) =
            (BaseIndex { base, table, sparseness, chunks: Vec::new(), failure: None }, Vec::new());
        for number in 0..index.base.id.size.div_ceil(CHUNK as u64) {
            progress.check()?;
            index.base.read_chunk(number, &mut chunk)?;
            let mut anchors = anchors::find(&chunk, sparseness.min(USUAL_SPARSENESS));
            anchors.retain(|anchor| index.may_have(anchor));
            index.table.add(&anchors, number * CHUNK as u64);
        }
        Ok(index)
    }

    pub fn may_have(&self, anchor: &Anchor) -> bool {
        anchor.hash.trailing_zeros() >= self.sparseness.saturating_sub(USUAL_SPARSENESS)
    }

    pub fn find(&self, anchor: &Anchor) -> Option<u64> {
        self.may_have(anchor).then(|| self.table.find(anchor.hash, self.base.id.size))?
    }

    /// Some bytes, and the place in them of the byte `at`.
    pub fn around(&mut self, at: u64) -> Option<(&[u8], usize)> {
        if let Kept::InMemory(bytes) = &self.base.kept {
            return Some((bytes, at as usize));
        }
        self.chunks.resize(KEPT_CHUNKS, Default::default());
        let number = at / CHUNK as u64;
        let (held, chunk) = &mut self.chunks[(number % KEPT_CHUNKS as u64) as usize];
        if *held != Some(number) {
            *held = None;
            self.base.read_chunk(number, chunk).map_err(|error| self.failure = Some(error)).ok()?;
            *held = Some(number);
        }
        Some((chunk, (at % CHUNK as u64) as usize))
    }
}
