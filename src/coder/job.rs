//! What every coder is handed.

use std::io;

use super::syllabic::NewSymbolizer;
use super::tokens::vocabulary::{Purpose, Tokens};
use super::toolkit::Scratch;
use crate::base::error::Decoded;

/// The settings that a decoder need not know.
#[derive(Clone, Copy)]
pub struct Tuning {
    pub zstd_level: i32,
    /// The length from which `light` trusts a match. Its stream states it.
    pub shortcut: u32,
    /// Whether `mix` gives numbers to its quick model.
    pub quick_numbers: bool,
    pub symbolizer: NewSymbolizer,
    pub tokenizer: fn(&[u8], Purpose, &Scratch) -> Tokens,
}

/// Bytes to code or to decode. `size` sets the size of the tables.
pub struct Job<'a> {
    pub bytes: &'a [u8],
    pub size: usize,
    pub scratch: &'a Scratch,
}

/// A coder of plain bytes, which needs no dictionary.
pub struct ByteCoder {
    /// The bytes of its tables, for a size.
    pub memory: fn(usize) -> usize,
    pub encode: fn(Job<'_>, Tuning) -> io::Result<Vec<u8>>,
    /// Gives at most so many bytes.
    pub decode: fn(Job<'_>, usize) -> Decoded<Vec<u8>>,
}

pub fn usual_memory(size: usize) -> usize {
    size.saturating_mul(8).min(32 << 20)
}
