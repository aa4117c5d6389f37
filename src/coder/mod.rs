//! Coders turn a container into bytes and back. They know nothing of XML files or frames.

pub mod allowance;
mod general;
mod huff;
pub mod layout;
pub mod lexicon;
mod light;
pub mod logistic;
pub mod lzwl;
pub mod meter;
pub mod mix;
mod modelled;
pub mod range;
mod shortcut;
pub mod simd;
pub mod syllabic;
mod text_encoder;

use std::io;

pub use modelled::Modelled;
pub use text_encoder::{TextEncoder, encode_text};

use crate::base::crew::Crew;
use crate::base::error::{Decoded, Fault};
use crate::dictionary::Knowledge;
use crate::format::ids::CoderId;
use allowance::Allowance;
use meter::{Meter, STRETCH};

/// While a modelling coder decodes a byte of text, it holds up to so many in all.
const MODELLED_COPIES: usize = 5;

/// Memory that one block's coders hand to the next.
#[derive(Default)]
pub struct Scratch {
    pub tables: lzwl::Tables,
    pub gaps: layout::Gaps,
    pub allowance: Allowance,
    pub meter: Meter,
    pub crew: Crew,
}

impl Scratch {
    /// Makes the scratch of a thread that helps with the same block.
    pub fn helpers(&self) -> impl Fn() -> Scratch + Sync + use<> {
        let (meter, crew) = (self.meter.clone(), self.crew.clone());
        move || Scratch { meter: meter.clone(), crew: crew.clone(), ..Scratch::default() }
    }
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
    /// Streams of numbers, of these lengths in bytes.
    Numbers {
        lengths: &'a [usize],
    },
    Binary,
}

/// A coder, with the settings that its decoder need not know.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub coder: CoderId,
    pub zstd_level: i32,
    /// The length from which `light` trusts a match. Its stream states it.
    pub shortcut: u32,
    /// Whether `mix` gives numbers to its quick model.
    pub quick_numbers: bool,
    pub symbolizer: syllabic::NewSymbolizer,
}

/// Bytes to code or to decode. `size` sets the size of the tables.
pub struct Job<'a> {
    bytes: &'a [u8],
    size: usize,
    meter: &'a Meter,
}

/// A coder of plain bytes, which needs no dictionary.
pub struct ByteCoder {
    memory: fn(usize) -> usize,
    encode: fn(Job<'_>, Recipe) -> io::Result<Vec<u8>>,
    /// Gives at most so many bytes.
    decode: fn(Job<'_>, usize) -> Decoded<Vec<u8>>,
}

pub enum Family {
    /// It models marked text, and starts from a dictionary.
    Modelled(Modelled),
    Bytes(ByteCoder),
}

fn usual_memory(size: usize) -> usize {
    size.saturating_mul(8).min(32 << 20)
}

impl CoderId {
    pub fn family(self) -> Family {
        match self {
            CoderId::Lzwl => Family::Modelled(Modelled::Lzwl),
            CoderId::Mix => Family::Modelled(Modelled::Mix { shortcut: false }),
            CoderId::QuickMix => Family::Modelled(Modelled::Mix { shortcut: true }),
            CoderId::Light => Family::Bytes(light::LIGHT),
            CoderId::Huff => Family::Modelled(Modelled::Huff),
            CoderId::Gzip => Family::Bytes(general::GZIP),
            CoderId::Bzip2 => Family::Bytes(general::BZIP2),
            CoderId::Ppmd => Family::Bytes(general::PPMD),
            CoderId::Zstd => Family::Bytes(general::ZSTD),
        }
    }

    pub fn models(self) -> bool {
        matches!(self.family(), Family::Modelled(_))
    }

    /// The bytes of tables that it takes for a container of `size` bytes.
    pub fn memory(self, size: usize) -> usize {
        match self.family() {
            Family::Modelled(Modelled::Mix { .. }) => mix::table_bytes(size) + 8 * size.min(1 << 22),
            Family::Modelled(Modelled::Lzwl | Modelled::Huff) => usual_memory(size),
            Family::Bytes(coder) => (coder.memory)(size),
        }
    }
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
    Ok(match (recipe.coder.family(), content) {
        (Family::Bytes(coder), _) => (coder.encode)(Job { bytes, size, meter }, recipe)?,
        (Family::Modelled(Modelled::Mix { .. }), Content::Numbers { lengths }) => {
            mix::numbers::encode(bytes, lengths, recipe.quick_numbers, meter)
        }
        (Family::Modelled(model), Content::Numbers { .. } | Content::Binary) => {
            modelled::encode_binary(model, recipe.symbolizer, toolkit, bytes)
        }
        (Family::Modelled(model), Content::Text) => encode_text(model, recipe.symbolizer, toolkit, size, |encoder| {
            for stretch in bytes.chunks(STRETCH) {
                encoder.marked.extend_from_slice(stretch);
                encoder.advance();
            }
        }),
    })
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
    let is_numbers =
        matches!((coder.family(), content), (Family::Modelled(Modelled::Mix { .. }), Content::Numbers { .. }));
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
    coder: CoderId,
    toolkit: &mut Toolkit<'_>,
    content: Content<'_>,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    let meter = &toolkit.scratch.meter;
    match (coder.family(), content) {
        (Family::Bytes(coder), _) => (coder.decode)(Job { bytes: coded, size, meter }, limit),
        (Family::Modelled(Modelled::Mix { .. }), Content::Numbers { lengths }) => {
            mix::numbers::decode(coded, lengths, meter)
        }
        (Family::Modelled(model), Content::Numbers { .. } | Content::Binary) => {
            modelled::decode_binary(model, toolkit, coded, size)
        }
        (Family::Modelled(model), Content::Text) => modelled::decode_text(model, toolkit, coded, size, limit),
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
