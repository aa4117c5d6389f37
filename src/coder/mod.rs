//! Coders turn a container into bytes and back. They know nothing of XML files or frames.

pub mod allowance;
mod general;
mod huff;
pub mod layout;
pub mod lexicon;
pub mod logistic;
pub mod lzwl;
pub mod meter;
pub mod mix;
mod modelled;
pub mod range;
mod simd;
mod syllabic;
pub mod symbolizer;

use std::io;

pub use modelled::TextEncoder;

use crate::choices::Coder;
use crate::dictionary::Knowledge;
use crate::error::{Decoded, Fault};
use allowance::Allowance;
use meter::Meter;

/// While a modelling coder decodes a byte of text, it holds up to so many in all.
const MODELLED_COPIES: usize = 5;

/// Memory that one block's coders hand to the next.
#[derive(Default)]
pub struct Scratch {
    pub tables: lzwl::Tables,
    pub gaps: layout::Gaps,
    pub allowance: Allowance,
    pub meter: Meter,
}

pub struct Toolkit<'a> {
    pub knowledge: Knowledge<'a>,
    pub scratch: &'a mut Scratch,
}

/// What a container holds. The general coders treat all alike.
#[derive(Clone, Copy)]
pub enum Content<'a> {
    /// Marked text.
    Text,
    /// Streams of numbers, of these lengths in bytes. An encoder that is `hurried` may give up a little size for speed.
    Numbers {
        lengths: &'a [usize],
        hurried: bool,
    },
    Binary,
}

impl Coder {
    /// Whether it is one of ours, which model marked text and start from a dictionary.
    pub(crate) fn models(self) -> bool {
        matches!(self, Coder::Lzwl | Coder::Huff | Coder::Mix)
    }

    /// The bytes of tables that it takes for a container of `size` bytes.
    pub(crate) fn memory(self, size: usize) -> usize {
        match self {
            Coder::Mix => mix::table_bytes(size) + 8 * size.min(1 << 22),
            Coder::Ppmd => general::ppmd_memory(size),
            _ => (size * 8).min(32 << 20),
        }
    }
}

/// Codes `bytes`. `size` sets the size of the tables; for all but text it is the length of `bytes`.
pub fn encode(
    coder: Coder,
    toolkit: &mut Toolkit<'_>,
    content: Content<'_>,
    bytes: &[u8],
    size: usize,
) -> io::Result<Vec<u8>> {
    match (coder, content) {
        (Coder::Gzip, _) => general::gzip(bytes),
        (Coder::Bzip2, _) => general::bzip2(bytes),
        (Coder::Ppmd, _) => general::ppmd(bytes, size, &mut toolkit.scratch.meter),
        (Coder::Zstd, _) => general::zstd(bytes),
        (Coder::Mix, Content::Numbers { lengths, hurried }) => {
            Ok(mix::numbers::encode(bytes, lengths, hurried, &mut toolkit.scratch.meter))
        }
        (_, Content::Numbers { .. } | Content::Binary) => Ok(modelled::encode_binary(coder, toolkit, bytes)),
        (_, Content::Text) => {
            let mut encoder = TextEncoder::new(coder, toolkit, size);
            encoder.marked.extend_from_slice(bytes);
            Ok(encoder.finish())
        }
    }
}

/// Undoes `encode` with the same `size`, giving `limit` bytes at most.
pub fn decode(
    coder: Coder,
    toolkit: &mut Toolkit<'_>,
    content: Content<'_>,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    let is_numbers = coder == Coder::Mix && matches!(content, Content::Numbers { .. });
    // LZWL's lists grow with what it learns, and each lesson takes some coded bytes.
    let tables = if is_numbers { size.saturating_mul(12) } else { coder.memory(size).max(8 * coded.len()) };
    let copies = if coder.models() && !is_numbers { MODELLED_COPIES } else { 1 };
    let spare = toolkit.scratch.allowance.after(tables)?;
    spare.after(size.saturating_mul(copies))?;
    let room = spare.0 / copies;
    match decode_within(coder, toolkit, content, coded, size, limit.min(room)) {
        Ok(bytes) => toolkit.scratch.allowance.spend(bytes.len()).map(|()| bytes),
        Err(fault) if fault == Fault::TOO_LONG && room < limit => Err(Fault::LacksMemory(room * copies)),
        Err(fault) => Err(fault),
    }
}

fn decode_within(
    coder: Coder,
    toolkit: &mut Toolkit<'_>,
    content: Content<'_>,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    match (coder, content) {
        (Coder::Gzip, _) => general::gunzip(coded, limit),
        (Coder::Bzip2, _) => general::bunzip2(coded, limit),
        (Coder::Ppmd, _) => general::unppmd(coded, size, limit),
        (Coder::Zstd, _) => general::unzstd(coded, limit),
        (Coder::Mix, Content::Numbers { lengths, .. }) => {
            mix::numbers::decode(coded, lengths, &mut toolkit.scratch.meter)
        }
        (_, Content::Numbers { .. } | Content::Binary) => modelled::decode_binary(coder, toolkit, coded, size),
        (_, Content::Text) => modelled::decode_text(coder, toolkit, coded, size, limit),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A small golden file cannot fill PPMd's memory, nor show that zstd's window has grown.
    #[test]
    fn table_sizes_are_those_of_version_1() {
        let sizes = [1000, 1 << 20, 4 << 20, 64 << 20];
        assert_eq!(sizes.map(general::ppmd_memory), [1 << 16, 24 << 20, 48 << 20, 48 << 20]);
        assert_eq!(sizes.map(mix::table_bytes), [165_536, (100 << 20) + (64 << 10), 256 << 20, 256 << 20]);
        assert_eq!(general::ZSTD_WINDOW_LOG, 23);
    }
}
