//! Runs marked text through the layout model and one of the modelling coders.
//!
//! ```text
//! coded = length:number gaps[length] folded-text-and-STOP
//! ```

use super::huff::bits::{BitReader, BitWriter};
use super::layout::{self, Folder};
use super::meter::{Meter, STRETCH};
use super::range::{RangeDecoder, RangeEncoder};
use super::syllabic::{NewSymbolizer, Symbolize};
use super::{Scratch, Toolkit, huff, lzwl, mix, syllabic};
use crate::base::error::{Decoded, Fault, require};
use crate::dictionary::Knowledge;
use crate::format::ids::BuiltIn;
use crate::format::marked::{self, STOP};
use crate::format::wire::{Reader, put_string};

#[derive(Clone, Copy)]
pub enum Modelled {
    Lzwl,
    Huff,
    Mix { shortcut: bool },
}

enum Inner<'a> {
    Lzwl(Box<(lzwl::Model<'a>, RangeEncoder)>, Box<dyn Symbolize + 'a>),
    Huff(Box<(huff::Model<'a>, BitWriter)>, Box<dyn Symbolize + 'a>),
    Mix(Box<mix::Model<'a>>, RangeEncoder),
}

impl<'a> Inner<'a> {
    fn new(
        coder: Modelled,
        symbolizer: NewSymbolizer,
        knowledge: &Knowledge<'a>,
        tables: &mut lzwl::Tables,
        size: usize,
        is_text: bool,
    ) -> Self {
        let symbolizer = || symbolizer(knowledge, size, is_text);
        match coder {
            Modelled::Mix { shortcut } => {
                Inner::Mix(Box::new(mix::Model::new(knowledge, size, shortcut)), RangeEncoder::new())
            }
            Modelled::Huff => Inner::Huff(Box::new((huff::Model::new(knowledge), BitWriter::default())), symbolizer()),
            Modelled::Lzwl => {
                let (mut model, mut symbolizer) =
                    (lzwl::Model::new(knowledge, size, std::mem::take(tables)), symbolizer());
                if model.tables.is_warm {
                    symbolizer.resume(model.tables.units.take());
                }
                Inner::Lzwl(Box::new((model, RangeEncoder::new())), symbolizer)
            }
        }
    }

    /// Codes the front of `text`, and gives how many bytes that was.
    fn put(&mut self, text: &[u8], last: bool, meter: &mut Meter) -> usize {
        let taken = match self {
            Inner::Lzwl(encoder, symbolizer) => syllabic::encode(&mut **encoder, &mut **symbolizer, text, last),
            Inner::Huff(encoder, symbolizer) => syllabic::encode(&mut **encoder, &mut **symbolizer, text, last),
            Inner::Mix(model, channel) => {
                for stretch in text.chunks(STRETCH) {
                    mix::put(model, channel, stretch);
                    meter.advance(stretch.len());
                }
                return text.len();
            }
        };
        meter.advance(taken);
        taken
    }

    fn finish(self, tables: &mut lzwl::Tables) -> Vec<u8> {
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
    coder: Modelled,
    knowledge: &Knowledge<'_>,
    scratch: &mut Scratch,
    coded: &[u8],
    size: usize,
    limit: usize,
) -> Decoded<Vec<u8>> {
    let tables = &mut scratch.tables;
    match coder {
        Modelled::Mix { shortcut } => {
            mix::decode(mix::Model::new(knowledge, size, shortcut), coded, limit, &mut scratch.meter)
        }
        Modelled::Huff => syllabic::decode(&mut (huff::Model::new(knowledge), BitReader::new(coded)), size, limit),
        Modelled::Lzwl => {
            let mut decoder = (lzwl::Model::new(knowledge, size, std::mem::take(tables)), RangeDecoder::new(coded));
            let text = syllabic::decode(&mut decoder, size, limit);
            *tables = decoder.0.into_tables();
            text
        }
    }
}

/// Codes marked text as it is written. The coder's state carries from one call of `advance` to the next.
pub struct TextEncoder<'a, 'b> {
    /// All the text so far. Append to it.
    pub marked: Vec<u8>,
    folder: Folder,
    coded: usize,
    inner: Inner<'a>,
    toolkit: &'b mut Toolkit<'a>,
}

impl<'a, 'b> TextEncoder<'a, 'b> {
    /// `size` sets the size of the tables. The decoder must be given the same.
    pub fn new(coder: Modelled, symbolizer: NewSymbolizer, toolkit: &'b mut Toolkit<'a>, size: usize) -> Self {
        let inner = Inner::new(coder, symbolizer, &toolkit.knowledge, &mut toolkit.scratch.tables, size, true);
        let mut folder = Folder::default();
        folder.folded.reserve(size);
        TextEncoder { marked: Vec::with_capacity(size + size / 8), folder, coded: 0, inner, toolkit }
    }

    /// Codes what has been appended, but for an end that might go on.
    pub fn advance(&mut self) {
        self.folder.fold(&self.marked);
        self.coded += self.inner.put(&self.folder.folded[self.coded..], false, &mut self.toolkit.scratch.meter);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.marked.push(STOP);
        self.folder.fold(&self.marked);
        self.inner.put(&self.folder.folded[self.coded..], true, &mut self.toolkit.scratch.meter);
        self.folder.folded.pop();
        let Toolkit { knowledge, scratch } = self.toolkit;
        let mut channel = RangeEncoder::new();
        scratch.gaps.start(knowledge);
        let walked = layout::walk(&mut channel, &mut scratch.gaps, &self.folder.folded, &self.marked, usize::MAX);
        debug_assert!(walked.is_ok(), "modes write only sound marked text");
        let mut coded = Vec::new();
        put_string(&mut coded, &channel.finish());
        coded.extend(self.inner.finish(&mut scratch.tables));
        coded
    }
}

pub fn decode_text(
    coder: Modelled,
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
pub fn encode_binary(coder: Modelled, symbolizer: NewSymbolizer, toolkit: &mut Toolkit<'_>, bytes: &[u8]) -> Vec<u8> {
    let tables = &mut toolkit.scratch.tables;
    let mut inner = Inner::new(coder, symbolizer, &unseeded(), tables, bytes.len(), false);
    let mut text = Vec::with_capacity(bytes.len() + 1);
    marked::escape(&mut text, bytes);
    text.push(STOP);
    inner.put(&text, true, &mut toolkit.scratch.meter);
    inner.finish(tables)
}

pub fn decode_binary(coder: Modelled, toolkit: &mut Toolkit<'_>, coded: &[u8], size: usize) -> Decoded<Vec<u8>> {
    let text = decode_inner(coder, &unseeded(), toolkit.scratch, coded, size, 2 * size)?;
    let mut bytes = Vec::with_capacity(size);
    marked::unescape(&mut bytes, &text)?;
    require(bytes.len() <= size, Fault::TOO_LONG)?;
    Ok(bytes)
}
