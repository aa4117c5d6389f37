//! Trains the weights that the coders start from, by coding documents that the counts have not seen.

use rustc_hash::FxHashSet;

use super::corpus::Document;
use super::target::Target;
use crate::coder::Seeded;
use crate::coder::logistic::Odds;
use crate::coder::lzwl::spelling;
use crate::coder::range::RangeEncoder;
use crate::coder::{Scratch, Toolkit, encode_text, layout, mix};
use crate::dictionary::layer::{Draft, Section};
use crate::format::class::Class;
use crate::language::Language;
use crate::language::syllable::Splitter;
use crate::language::symbolizer;
use crate::work::progress::Going;

/// Asks whether to go on.
pub type Beat<'a> = &'a mut dyn FnMut() -> Going;

/// How much of a document's lessons each pass keeps, in 16ths. Keeping little averages over the documents.
const PASSES: [i32; 3] = [16, 6, 2];

/// Moves a section's 16-bit values towards `learnt`.
fn blend(draft: &mut Draft, section: Section, learnt: &[u8], sixteenths: i32) {
    let old = draft.layer().table::<2>(section);
    let values = learnt.as_chunks().0.iter().enumerate().map(|(place, &bytes)| {
        let (old, new) = (old.at(place) as u16, u16::from_le_bytes(bytes));
        old.wrapping_add(((i32::from(new.wrapping_sub(old) as i16) * sixteenths + 8) >> 4) as u16)
    });
    draft.set(section, values.flat_map(u16::to_le_bytes).collect());
}

fn rounds<'a>(documents: &'a [&'a Document]) -> impl Iterator<Item = (&'a Document, i32)> {
    PASSES.into_iter().flat_map(move |kept| documents.iter().map(move |&document| (document, kept)))
}

pub fn phrases(draft: &mut Draft, target: &Target, documents: &[&Document], beat: Beat<'_>) -> Going {
    let mut scratch = Scratch::default();
    for (document, kept) in rounds(documents) {
        beat()?;
        let mut toolkit = Toolkit { knowledge: target.knowledge(draft), scratch: &mut scratch };
        encode_text(Seeded::Lzwl, symbolizer::boxed, &mut toolkit, document.marked.len(), |encoder| {
            encoder.marked.extend_from_slice(&document.marked);
        });
        blend(draft, Section::PhraseWeights, &scratch.tables.odds.stored(), kept);
    }
    Ok(())
}

/// Learns to spell from each distinct syllable once: most are rare, like those that a dictionary lacks.
pub fn spelling(draft: &mut Draft, target: &Target, documents: &[&Document], beat: Beat<'_>) -> Going {
    let knowledge = target.knowledge(draft);
    let (mut splitter, mut syllables) = (Splitter::new(Language::of(knowledge.built_in)), FxHashSet::default());
    for document in documents {
        beat()?;
        splitter.split(&document.folded, |syllable| _ = syllables.insert(syllable));
    }
    let mut syllables: Vec<&[u8]> = syllables.into_iter().collect();
    syllables.sort_unstable_by_key(|&syllable| (crate::format::hash::of_bytes(syllable), syllable));
    let mut odds = Odds::default();
    for (batch, syllables) in syllables.chunks(1000).enumerate() {
        beat()?;
        odds.start(&target.knowledge(draft), Section::SpellingWeights);
        for &syllable in syllables {
            spelling::code(&mut RangeEncoder::new(), &mut odds, Class::of(syllable) as usize, &mut syllable.to_vec());
        }
        blend(draft, Section::SpellingWeights, &odds.stored(), if batch < 16 { PASSES[0] } else { PASSES[1] });
    }
    Ok(())
}

pub fn layout(draft: &mut Draft, target: &Target, documents: &[&Document], beat: Beat<'_>) -> Going {
    let mut gaps = layout::Gaps::default();
    for (document, kept) in rounds(documents) {
        beat()?;
        gaps.start(&target.knowledge(draft));
        let folded = &document.folded[..document.folded.len() - 1];
        if layout::walk(&mut RangeEncoder::new(), &mut gaps, folded, &document.marked, usize::MAX).is_ok() {
            let (weights, habits) = gaps.stored();
            blend(draft, Section::LayoutWeights, &weights, kept);
            draft.set(Section::LayoutWeights, [draft.layer().bytes(Section::LayoutWeights), &habits].concat());
        }
    }
    Ok(())
}

pub fn mixers(draft: &mut Draft, target: &Target, documents: &[&Document], beat: Beat<'_>) -> Going {
    for (document, kept) in rounds(documents) {
        beat()?;
        let knowledge = target.knowledge(draft);
        let mut model = mix::Model::new(&knowledge, document.marked.len(), false);
        mix::put(&mut model, &mut RangeEncoder::new(), &document.folded);
        let learnt: Vec<u8> =
            model.learnt().iter().flat_map(|part| part.iter()).flat_map(|value| value.to_le_bytes()).collect();
        drop(model);
        blend(draft, Section::MixWeights, &learnt, kept);
    }
    Ok(())
}
