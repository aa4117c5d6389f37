//! What the coders of syllables share: text goes in as symbols, and comes out again up to the STOP mark.

use super::simd::Kernels;
use super::symbolizer::Symbolizer;
use crate::error::{Decoded, Fault, require};
use crate::marked::STOP;

pub trait SymbolEncoder {
    /// Codes `symbols`. `novel` holds the text of each one that is not yet in the lexicon.
    fn put(&mut self, symbols: &[u16], novel: &[&[u8]]);
}

pub trait SymbolDecoder {
    /// Gives nothing once the input has run out.
    fn next_syllable(&mut self) -> Option<&[u8]>;
}

/// Codes the front of `text`, all of it if it is the `last`, and gives the number of bytes coded.
pub fn encode(encoder: &mut impl SymbolEncoder, symbolizer: &mut Symbolizer<'_>, text: &[u8], last: bool) -> usize {
    let mut rest = text;
    while let Some(symbols) = Kernels::detect().run(
        #[inline(always)]
        || symbolizer.read(&mut rest, last),
    ) {
        encoder.put(&symbols.ids, &symbols.novel);
    }
    text.len() - rest.len()
}

pub fn decode(decoder: &mut impl SymbolDecoder, size: usize, limit: usize) -> Decoded<Vec<u8>> {
    let mut text = Vec::with_capacity(size);
    Kernels::detect().run(
        #[inline(always)]
        || loop {
            match decoder.next_syllable().ok_or(Fault::ENDS_EARLY)? {
                [STOP] => return Ok(text),
                syllable => text.extend_from_slice(syllable),
            }
            require(text.len() <= limit, Fault::TOO_LONG)?;
        },
    )
}
