//! What the coders of syllables share: text goes in as symbols, and comes out again up to the STOP mark.

use std::any::Any;

use super::simd::Kernels;
use crate::base::error::{Decoded, Fault, require};
use crate::base::window::append_short;
use crate::dictionary::Knowledge;
use crate::format::marked::STOP;

/// A run of symbols to code. A symbol that the lexicon lacks has the id that `Lexicon::learn` will give it.
pub struct Symbols<'t> {
    pub ids: Vec<u16>,
    /// The text of each such symbol, in order.
    pub novel: Vec<&'t [u8]>,
}

/// What a symbolizer keeps from one text to the next.
pub type UnitCache = Option<Box<dyn Any + Send + Sync>>;

/// Cuts text into symbols. Where it cuts is the encoder's choice: a decoder joins what it is given.
pub trait Symbolize {
    /// Reads some symbols from the front of `text`. Unless it is the `last`, text that could go on is left there.
    fn read<'t>(&mut self, text: &mut &'t [u8], last: bool) -> Option<Symbols<'t>>;
    /// Works with the units of earlier texts, which had the same knowledge.
    fn resume(&mut self, units: UnitCache);
    fn into_units(self: Box<Self>) -> UnitCache;
}

/// Makes a symbolizer for about so many bytes, which are text or not.
pub type NewSymbolizer = for<'a> fn(&Knowledge<'a>, usize, bool) -> Box<dyn Symbolize + 'a>;

pub trait SymbolEncoder {
    /// Codes `symbols`. `novel` holds the text of each one that is not yet in the lexicon.
    fn put(&mut self, symbols: &[u16], novel: &[&[u8]]);
}

pub trait SymbolDecoder {
    /// Gives nothing once the input has run out.
    fn next_syllable(&mut self) -> Option<&[u8]>;
}

/// Codes the front of `text`, all of it if it is the `last`, and gives the number of bytes coded.
pub fn encode(encoder: &mut impl SymbolEncoder, symbolizer: &mut dyn Symbolize, text: &[u8], last: bool) -> usize {
    let mut rest = text;
    while let Some(symbols) = symbolizer.read(&mut rest, last) {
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
                syllable => append_short(&mut text, syllable),
            }
            require(text.len() <= limit, Fault::TOO_LONG)?;
        },
    )
}
