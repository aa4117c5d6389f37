//! Coders turn a container into bytes and back. They know nothing of XML files or frames.

pub mod folded;
mod general;
mod huff;
mod job;
pub mod layout;
pub mod lexicon;
mod light;
pub mod logistic;
pub mod lzwl;
pub mod mix;
pub mod range;
mod seeded;
mod shortcut;
pub mod simd;
pub mod sort;
pub mod spares;
pub mod syllabic;
mod table;
mod text_encoder;
pub mod tokens;
mod toolkit;

use std::io;

pub use general::{SHORT_FOR_ZSTD, unzstd, zstd, zstd_window};
pub use job::Tuning;
pub use light::primed::skeletons_for;
pub use light::taught;
pub use seeded::Seeded;
pub use table::{CoderId, Family};
pub use text_encoder::{TextEncoder, encode_text};
pub use toolkit::{Scratch, Toolkit};

use crate::base::error::{Decoded, Fault};
use crate::work::progress::STRETCH;
use job::Job;

/// While a seeded coder decodes a byte of text, it holds up to so many in all.
const SEEDED_COPIES: usize = 5;

/// What a container holds. The general coders treat all alike.
#[derive(Clone, Copy)]
pub enum Content<'a> {
    /// Marked text.
    Text,
    /// Streams of numbers, of these lengths in bytes.
    Numbers {
        lengths: &'a [usize],
    },
    Binary,
}

#[derive(Clone, Copy)]
pub struct Recipe {
    pub coder: CoderId,
    pub tuning: Tuning,
}

/// Codes `bytes`. `size` sets the size of the tables; for all but text it is the length of `bytes`.
pub fn encode(
    recipe: Recipe,
    toolkit: &mut Toolkit<'_>,
    content: Content<'_>,
    bytes: &[u8],
    size: usize,
) -> io::Result<Vec<u8>> {
    let meter = &toolkit.scratch.meter;
    meter.advance(0)?;
    let coded = match (recipe.coder.family(), content) {
        (Family::Bytes(coder), _) => (coder.encode)(Job { bytes, size, scratch: toolkit.scratch }, recipe.tuning)?,
        (Family::Seeded(Seeded::Mix { .. }), Content::Numbers { lengths }) => {
            mix::numbers::encode(bytes, lengths, recipe.tuning.quick_numbers, meter)?
        }
        (Family::Seeded(model), Content::Numbers { .. } | Content::Binary) => {
            seeded::encode_binary(model, recipe.tuning.symbolizer, toolkit, bytes)
        }
        (Family::Folded, Content::Text) => folded::encode(bytes.into(), recipe.tuning, toolkit)?,
        (Family::Folded, _) => (sort::SORT.encode)(Job { bytes, size, scratch: toolkit.scratch }, recipe.tuning)?,
        (Family::Seeded(model), Content::Text) => {
            encode_text(model, recipe.tuning.symbolizer, toolkit, size, |encoder| {
                for stretch in bytes.chunks(STRETCH) {
                    encoder.marked.extend_from_slice(stretch);
                    encoder.advance();
                }
            })
        }
    };
    toolkit.scratch.meter.check()?;
    Ok(coded)
}

/// Undoes `encode` with the same `size`, giving `limit` bytes at most.
pub fn decode(
    coder: CoderId,
    toolkit: &mut Toolkit<'_>,
    content: Content<'_>,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    toolkit.scratch.meter.advance(0)?;
    let is_numbers = matches!((coder.family(), content), (Family::Seeded(Seeded::Mix { .. }), Content::Numbers { .. }));
    // LZWL's lists grow with what it learns, and each lesson takes some coded bytes.
    let tables = if is_numbers { size.saturating_mul(12) } else { coder.memory(size).max(8 * coded.len()) };
    let copies = match coder.family() {
        Family::Seeded(_) if !is_numbers => SEEDED_COPIES,
        Family::Folded => 2,
        _ => 1,
    };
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
    coder: CoderId,
    toolkit: &mut Toolkit<'_>,
    content: Content<'_>,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    let meter = &toolkit.scratch.meter;
    match (coder.family(), content) {
        (Family::Bytes(coder), _) => (coder.decode)(Job { bytes: coded, size, scratch: toolkit.scratch }, limit),
        (Family::Seeded(Seeded::Mix { .. }), Content::Numbers { lengths }) => {
            mix::numbers::decode(coded, lengths, meter)
        }
        (Family::Seeded(model), Content::Numbers { .. } | Content::Binary) => {
            seeded::decode_binary(model, toolkit, coded, size)
        }
        (Family::Seeded(model), Content::Text) => seeded::decode_text(model, toolkit, coded, size, limit),
        (Family::Folded, Content::Text) => folded::decode(coded, toolkit, limit),
        (Family::Folded, _) => sort::decode(Job { bytes: coded, size, scratch: toolkit.scratch }, limit),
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
