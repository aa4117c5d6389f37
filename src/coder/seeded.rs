//! Runs marked text through the layout model and one of the coders that start from a dictionary.
//!
//! ```text
//! coded = length:number gaps[length] folded-text-and-STOP
//! ```

use super::huff::bits::{BitReader, BitWriter};
use super::layout;
use super::range::{RangeDecoder, RangeEncoder};
use super::syllabic::{NewSymbolizer, Symbolize};
use super::toolkit::{Scratch, Toolkit};
use super::{huff, lzwl, mix, syllabic};
use crate::base::error::{Decoded, Fault, require};
use crate::dictionary::Knowledge;
use crate::format::ids::BuiltIn;
use crate::format::marked::{self, STOP};
use crate::format::wire::Reader;
use crate::work::progress::{Meter, STRETCH};

#[derive(Clone, Copy)]
pub enum Seeded {
    Lzwl,
    Huff,
    Mix { shortcut: bool },
}

pub(super) enum Inner<'a> {
    Lzwl(Box<(lzwl::Model<'a>, RangeEncoder)>, Box<dyn Symbolize + 'a>),
    Huff(Box<(huff::Model<'a>, BitWriter)>, Box<dyn Symbolize + 'a>),
    Mix(Box<mix::Model<'a>>, RangeEncoder),
}

impl<'a> Inner<'a> {
    pub fn new(
        coder: Seeded,
        symbolizer: NewSymbolizer,
        knowledge: &Knowledge<'a>,
        tables: &mut lzwl::Tables,
        size: usize,
        is_text: bool,
    ) -> Self {
        let symbolizer = || symbolizer(knowledge, size, is_text);
        match coder {
            Seeded::Mix { shortcut } => {
                Inner::Mix(Box::new(mix::Model::new(knowledge, size, shortcut)), RangeEncoder::new())
            }
            Seeded::Huff => Inner::Huff(Box::new((huff::Model::new(knowledge), BitWriter::default())), symbolizer()),
            Seeded::Lzwl => {
                let (mut model, mut symbolizer) =
                    (lzwl::Model::new(knowledge, size, std::mem::take(tables)), symbolizer());
                if model.tables.is_warm {
                    symbolizer.resume(model.tables.units.take());
                }
                Inner::Lzwl(Box::new((model, RangeEncoder::new())), symbolizer)
            }
        }
    }

    /// Codes the front of `text`, and gives how many bytes that was. Once the work is cancelled, it passes over all.
    pub fn put(&mut self, text: &[u8], last: bool, meter: &Meter) -> usize {
        if meter.check().is_err() {
            return text.len();
        }
        let taken = match self {
            Inner::Lzwl(encoder, symbolizer) => syllabic::encode(&mut **encoder, &mut **symbolizer, text, last),
            Inner::Huff(encoder, symbolizer) => syllabic::encode(&mut **encoder, &mut **symbolizer, text, last),
            Inner::Mix(model, channel) => {
                let _ = text.chunks(STRETCH).try_for_each(|stretch| {
                    mix::put(model, channel, stretch);
                    meter.advance(stretch.len())
                });
                return text.len();
            }
        };
        let _ = meter.advance(taken);
        taken
    }

    pub fn finish(self, tables: &mut lzwl::Tables) -> Vec<u8> {
        match self {
            Inner::Lzwl(encoder, symbolizer) => {
                *tables = encoder.0.into_tables();
                if tables.is_warm {
                    tables.units = symbolizer.into_units();
                }
                encoder.1.finish()
            }
            Inner::Huff(encoder, _) => encoder.1.bytes,
            Inner::Mix(_, channel) => channel.finish(),
        }
    }
}

fn decode_inner(
    coder: Seeded,
    knowledge: &Knowledge<'_>,
    scratch: &mut Scratch,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    let tables = &mut scratch.tables;
    match coder {
        Seeded::Mix { shortcut } => {
            mix::decode(mix::Model::new(knowledge, size, shortcut), coded, limit, &scratch.meter)
        }
        Seeded::Huff => syllabic::decode(&mut (huff::Model::new(knowledge), BitReader::new(coded)), size, limit),
        Seeded::Lzwl => {
            let mut decoder = (lzwl::Model::new(knowledge, size, std::mem::take(tables)), RangeDecoder::new(coded));
            let text = syllabic::decode(&mut decoder, size, limit);
            *tables = decoder.0.into_tables();
            text
        }
    }
}

pub fn decode_text(
    coder: Seeded,
    toolkit: &mut Toolkit<'_>,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    let Toolkit { knowledge, scratch } = toolkit;
    let mut coded = Reader(coded);
    let mut channel = RangeDecoder::new(coded.string()?);
    let folded = decode_inner(coder, knowledge, scratch, coded.0, size, limit)?;
    scratch.gaps.start(knowledge);
    layout::walk(&mut channel, &mut scratch.gaps, &folded, &[], limit)
}

/// It has no identity, since what was cached for text does not hold for bytes.
fn unseeded() -> Knowledge<'static> {
    Knowledge { identity: None, ..Knowledge::built_in(BuiltIn::None) }
}

/// Codes bytes that are no text: unseeded, with each byte a syllable, and with no layout.
pub fn encode_binary(coder: Seeded, symbolizer: NewSymbolizer, toolkit: &mut Toolkit<'_>, bytes: &[u8]) -> Vec<u8> {
    let tables = &mut toolkit.scratch.tables;
    let mut inner = Inner::new(coder, symbolizer, &unseeded(), tables, bytes.len(), false);
    let mut text = Vec::with_capacity(bytes.len() + 1);
    marked::escape(&mut text, bytes);
    text.push(STOP);
    inner.put(&text, true, &toolkit.scratch.meter);
    inner.finish(tables)
}

pub fn decode_binary(coder: Seeded, toolkit: &mut Toolkit<'_>, coded: &[u8], size: usize) -> Decoded<Vec<u8>> {
    let text = decode_inner(coder, &unseeded(), toolkit.scratch, coded, size, 2 * size)?;
    let mut bytes = Vec::with_capacity(size);
    marked::unescape(&mut bytes, &text)?;
    require(bytes.len() <= size, Fault::TOO_LONG)?;
    Ok(bytes)
}
