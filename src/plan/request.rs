//! What the user asked of the encoder.

use std::sync::Arc;

use super::choices::{Language, Mode};
use super::level::{BEST_LEVEL, Effort, LAST_ZSTD_LEVEL, USUAL_LEVEL};
use super::xmill::expression::Expressions;
use crate::format::ids::CoderId;

const USUAL_BLOCK: usize = 4 << 20;
/// `mix` goes on learning for longer than the others.
const MIX_BLOCK: usize = 8 << 20;
/// Compressing a block takes up to so many times its size, beside `mix`'s tables.
const ENCODER_COPIES: u64 = 24;

#[derive(Clone, Default)]
pub struct Request {
    pub mode: Mode,
    pub coder: Option<CoderId>,
    pub level: Option<u8>,
    pub expressions: Arc<Expressions>,
    pub language: Option<Language>,
    pub block_size: Option<usize>,
    pub drop_whitespace: bool,
    pub strict: bool,
    pub verify: bool,
}

impl Request {
    pub fn effort(&self) -> Effort {
        let of_level = match self.level {
            Some(..=LAST_ZSTD_LEVEL) => Some(CoderId::Zstd),
            Some(BEST_LEVEL) => Some(CoderId::Mix),
            None if self.mode != Mode::Auto => Some(CoderId::Lzwl),
            _ => None,
        };
        let of_coder = if self.coder == Some(CoderId::Mix) { BEST_LEVEL } else { USUAL_LEVEL };
        Effort { level: self.level.unwrap_or(of_coder), coder: self.coder.or(of_level) }
    }

    fn mixes(&self) -> bool {
        self.effort().coder == Some(CoderId::Mix)
    }

    pub fn block_bytes(&self) -> usize {
        self.block_size.unwrap_or(if self.mixes() { MIX_BLOCK } else { USUAL_BLOCK })
    }

    /// The memory that compressing one block may take.
    pub fn block_memory(&self) -> u64 {
        let tables = if self.mixes() { CoderId::Mix.memory(self.block_bytes()) } else { 0 };
        ENCODER_COPIES * self.block_bytes() as u64 + tables as u64
    }
}
