//! What the user asked of the encoder.

use std::sync::Arc;

use super::choices::Mode;
use super::judge::Record;
use super::level::{BEST, LEVELS, Level, QUICKEST_SEEDED, SHORT_BLOCK, TINY, USUAL};
use super::xmill::expression::Expressions;
use crate::coder::CoderId;
use crate::frame::statistics::column::ColumnPath;
use crate::language::Language;

/// Compressing a block takes about so many times its size, and so much more for tables, beside `mix`'s.
const ENCODER_COPIES: u64 = 5;
const ENCODER_TABLES: u64 = 56 << 20;
/// With the blocks that it copies from, it takes so many times its size. With less memory, copies must be asked for.
const COPIER_COPIES: u64 = 16;
const LEAST_FOR_COPIES: u64 = 256 << 20;

#[derive(Clone, Default)]
pub struct Request {
    pub mode: Mode,
    pub coder: Option<CoderId>,
    pub level: Option<u8>,
    pub expressions: Arc<Expressions>,
    /// The paths that get a filter.
    pub indexed: Vec<ColumnPath>,
    pub language: Option<Language>,
    pub block_size: Option<usize>,
    pub long: Option<bool>,
    /// Whether it has a base to copy from.
    pub is_patch: bool,
    pub memory: Option<u64>,
    pub drop_whitespace: bool,
    pub strict: bool,
    pub verify: bool,
    pub record: Option<Arc<Record>>,
}

impl Request {
    pub fn level(&self) -> Level {
        let as_in_the_papers = (self.level.is_none() && self.mode != Mode::Auto).then_some(CoderId::Lzwl);
        let unasked = if self.coder == Some(CoderId::Mix) { BEST } else { USUAL };
        let level = self.level.map_or(unasked, |level| LEVELS[usize::from(level) - 1]);
        self.coder.or(as_in_the_papers).map_or(level, |coder| level.asking(coder))
    }

    /// For a block of `size` bytes. No coder of the quick levels can use a dictionary, and a small block gains most from one.
    pub fn level_with_dictionary(&self, size: usize) -> Level {
        if size <= TINY && self.coder.is_none() && self.level().is_plain() { QUICKEST_SEEDED } else { self.level() }
    }

    /// Whether zip and gzip are seen through.
    pub fn unzips(&self) -> bool {
        self.level != Some(1) && !self.drop_whitespace
    }

    fn asks_for_copies(&self) -> bool {
        self.is_patch || self.long == Some(true)
    }

    /// Whether blocks may copy from earlier bytes. The papers' methods have no copies.
    pub fn copies(&self) -> bool {
        let by_default = self.level != Some(1)
            && self.block_size.is_none()
            && self.mode == Mode::Auto
            && self.expressions.rules.is_empty()
            && self.indexed.is_empty()
            && self.memory.is_none_or(|memory| memory >= LEAST_FOR_COPIES);
        !self.drop_whitespace && (self.is_patch || self.long.unwrap_or(by_default))
    }

    pub fn block_bytes(&self) -> usize {
        let copies = if self.asks_for_copies() { COPIER_COPIES } else { ENCODER_COPIES };
        let affordable = |memory: u64| usize::try_from(memory / copies).ok().map(|bytes| bytes.max(SHORT_BLOCK));
        self.block_size
            .unwrap_or_else(|| self.level().block.min(self.memory.and_then(affordable).unwrap_or(usize::MAX)))
    }

    /// The memory that compressing one block may take.
    pub fn block_memory(&self) -> u64 {
        let tables = if self.level().mixes_all() { CoderId::Mix.memory(self.block_bytes()) } else { 0 };
        ENCODER_COPIES * self.block_bytes() as u64 + ENCODER_TABLES + tables as u64
    }
}
