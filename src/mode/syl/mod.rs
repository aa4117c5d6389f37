//! XMLSyl: names become byte codes, and all else goes to one data-and-structure container.
//!
//! A modelling coder gets the containers woven together. A general one gets `names data`.

pub mod codes;
pub mod names;
pub mod structure;
mod weave;

use std::io;

use crate::base::error::Decoded;
use crate::coder::CoderId;
use crate::coder::{self, Content, Family, Recipe, TextEncoder, Toolkit};
use crate::format::wire::Reader;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use crate::xml::writer::Sink;
use codes::Item;
use names::Names;
use structure::{BUFFER_SIZE, Expander};
use weave::Weaver;

/// The marked text that a modelling coder gets for a document.
pub fn woven(lexed: &Lexed<'_>) -> Vec<u8> {
    let (mut weaver, mut marked) = (Weaver::default(), Vec::with_capacity(lexed.text.len() + 1));
    structure::encode(lexed, BUFFER_SIZE, |buffer, names| weaver.weave(buffer, names, &mut marked));
    weaver.finish(&mut marked);
    marked
}

/// The name containers, and the data-and-structure container whole.
pub fn containers<'a>(lexed: &Lexed<'a>) -> (Names<'a>, Vec<u8>) {
    let mut data = Vec::new();
    (structure::encode(lexed, BUFFER_SIZE, |buffer, _| data.extend_from_slice(buffer)), data)
}

pub fn encode(lexed: &Lexed<'_>, recipe: Recipe, toolkit: &mut Toolkit<'_>, size: usize) -> io::Result<Vec<u8>> {
    if let Family::Seeded(model) = recipe.coder.family() {
        return Ok(coder::encode_text(model, recipe.tuning.symbolizer, toolkit, size, |encoder| {
            write_woven(lexed, encoder, BUFFER_SIZE);
        }));
    }
    if let Family::Folded = recipe.coder.family() {
        return coder::folded::encode(woven(lexed).into(), recipe.tuning, toolkit);
    }
    let ((names, data), mut bytes) = (containers(lexed), Vec::new());
    names.write(&mut bytes);
    bytes.extend(data);
    coder::encode(recipe, toolkit, Content::Text, &bytes, size)
}

fn write_woven(lexed: &Lexed<'_>, encoder: &mut TextEncoder<'_>, buffer_size: usize) {
    let mut weaver = Weaver::default();
    structure::encode(lexed, buffer_size, |buffer, names| {
        weaver.weave(buffer, names, &mut encoder.marked);
        encoder.advance();
    });
    weaver.finish(&mut encoder.marked);
}

/// Sends the document in `bytes`, which `coder` has decoded, to `sink`.
pub fn expand(bytes: &[u8], coder: CoderId, open: &Open, sink: &mut impl Sink, limit: usize) -> Decoded<()> {
    let mut expander = Expander::new(sink, open, limit);
    if coder.is_seeded() {
        weave::unweave(bytes, |item, names| expander.take(item, names))?;
    } else {
        let mut data = Reader(bytes);
        let names = Names::read(&mut data)?;
        while !data.is_empty() {
            expander.take(Item::read(&mut data)?, &names)?;
        }
    }
    expander.close_tag(false);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coder::Scratch;
    use crate::dictionary::Knowledge;
    use crate::format::ids::BuiltIn;

    #[test]
    fn a_buffer_swap_cuts_no_syllable_and_loses_no_state() {
        let text = include_bytes!("../../../data/article-cs.xml");
        let lexed = Lexed::new(text, &mut Open::default(), true);
        let coded = |buffer_size| {
            let mut toolkit =
                Toolkit { knowledge: Knowledge::built_in(BuiltIn::Czech), scratch: &mut Scratch::default() };
            coder::encode_text(
                coder::Seeded::Lzwl,
                crate::language::symbolizer::boxed,
                &mut toolkit,
                text.len(),
                |encoder| {
                    write_woven(&lexed, encoder, buffer_size);
                },
            )
        };
        for buffer_size in [1, 2, 3, 7, 64, 319, 320, 321, 1000] {
            assert_eq!(coded(buffer_size), coded(BUFFER_SIZE), "{buffer_size}");
        }
    }

    #[test]
    fn names_past_170_and_80_get_longer_codes() {
        let written = |item: Item| {
            let mut out = Vec::new();
            item.write(&mut out);
            assert_eq!(Item::read(&mut Reader(&out)), Ok(item));
            out
        };
        assert_eq!(written(Item::Element(169)), [0xA9]);
        assert_eq!(written(Item::Element(170)), [0xFF, 4, 0]);
        assert_eq!(written(Item::Attribute(0, b"")), [0xAA, 0xFC]);
        assert_eq!(written(Item::Attribute(79, b"")), [0xF9, 0xFC]);
        assert_eq!(written(Item::Attribute(80 + 128, b"")), [0xFF, 5, 0x80, 1, 0xFC]);
    }
}
