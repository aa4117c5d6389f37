//! LZWL: LZW over an alphabet of syllables, seeded from a dictionary.
//!
//! The coder walks a tree of phrases along the text. Where the tree has no child for the next syllable, the phrase ends
//! and gains that child, as in LZW. A phrase is not sent as a number: each step of its path goes to a range coder. The
//! first syllable of the next phrase is predicted from the one before it, and an unknown syllable is spelled once. The
//! tree holds phrases of up to three syllables; a longer one goes on along its last occurrence.

mod features;
pub mod followers;
pub mod history;
mod model;
pub mod phrases;
pub mod seeds;
pub mod spelling;
mod tables;
mod tally;

pub use model::Model;
pub use tables::Tables;

use super::lexicon::UNLISTED;
use super::range::{Channel, RangeDecoder, RangeEncoder};
use super::simd::Kernels;
use super::syllabic::{SymbolDecoder, SymbolEncoder};

impl SymbolEncoder for (Model<'_>, RangeEncoder) {
    fn put(&mut self, symbols: &[u16], mut novel: &[&[u8]]) {
        let (model, channel) = self;
        let mut before = 0;
        Kernels::detect().run(
            #[inline(always)]
            || {
                for (index, &symbol) in symbols.iter().enumerate() {
                    if let Some(coming) = symbols[index..].first_chunk() {
                        model.foresee(coming, &mut before);
                    }
                    if usize::from(symbol) >= model.lexicon.len() {
                        model.spelled.clear();
                        model.spelled.extend_from_slice(novel.split_off_first().copied().unwrap_or_default());
                    }
                    model.code(channel, symbol);
                }
            },
        );
    }
}

impl SymbolDecoder for (Model<'_>, RangeDecoder<'_>) {
    #[inline(always)]
    fn next_syllable(&mut self) -> Option<&[u8]> {
        let (model, channel) = self;
        match model.code(channel, 0) {
            _ if channel.overrun() => None,
            UNLISTED => Some(&model.spelled),
            symbol => Some(model.lexicon.text(symbol)),
        }
    }
}
