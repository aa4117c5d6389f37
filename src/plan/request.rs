//! What the user asked of the encoder.

use std::sync::Arc;

use super::choices::{Language, Mode};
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
    pub expressions: Arc<Expressions>,
    pub language: Option<Language>,
    pub block_size: Option<usize>,
    pub drop_whitespace: bool,
    pub strict: bool,
    pub verify: bool,
}

impl Request {
    pub fn set_level(&mut self, level: u8) {
        (self.mode, self.coder) = match level {
            ..=4 => (Mode::Xmill, Some(CoderId::Zstd)),
            5 | 6 => (Mode::Auto, None),
            _ => (Mode::Auto, Some(CoderId::Mix)),
        };
    }

    pub fn block_bytes(&self) -> usize {
        self.block_size.unwrap_or(if self.coder == Some(CoderId::Mix) { MIX_BLOCK } else { USUAL_BLOCK })
    }

    /// The memory that compressing one block may take.
    pub fn block_memory(&self) -> u64 {
        let tables = if self.coder == Some(CoderId::Mix) { CoderId::Mix.memory(self.block_bytes()) } else { 0 };
        ENCODER_COPIES * self.block_bytes() as u64 + tables as u64
    }
}
