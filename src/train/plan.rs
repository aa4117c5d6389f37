//! Makes one layer from documents: shares out the bytes, and runs the steps in order.

use super::corpus::Document;
use super::target::Target;
use super::{counts, seeds, weights};
use crate::dictionary::layer::{Draft, HEADER_SIZE, Section};
use crate::format::ids::BuiltIn;
use crate::work::progress::Going;

/// Percent of a dictionary's room. What is left goes to `mix`.
const SYLLABLE_SHARE: usize = 11;
const FOLLOWER_SHARE: usize = 27;
const PHRASE_SHARE: usize = 8;

/// The sections of weights, the most useful first, with their sizes rounded up. A small dictionary does without.
const WEIGHTS: [(Section, usize); 4] = [
    (Section::LayoutWeights, 18 << 10),
    (Section::PhraseWeights, 32 << 10),
    (Section::MixWeights, 48 << 10),
    (Section::SpellingWeights, 32 << 10),
];
/// A user's samples are far more like the documents to come than the built-in sources are. A DTD says only what may come.
const SAMPLE_TRUST: f32 = 8.0;
const DTD_TRUST: f32 = 0.25;
/// The layout is learnt from this many bytes.
const LAYOUT_BYTES: usize = 6 << 20;

#[derive(Clone, Copy)]
pub struct Plan {
    pub target: Target,
    pub max_size: usize,
}

impl Plan {
    /// The sections of weights that fit into half of the size.
    fn weights(&self) -> impl Iterator<Item = (Section, usize)> {
        let mut left = self.max_size / 2;
        WEIGHTS.into_iter().take_while(move |&(_, size)| left.checked_sub(size).map(|rest| left = rest).is_some())
    }

    /// Counts `documents`. `byte_code` are those that the counts of any other layer of this plan come from.
    pub fn count(
        &self,
        documents: &[&Document],
        byte_code: &[&Document],
        progress: &mut dyn FnMut(f32) -> Going,
    ) -> Going<Draft> {
        let mut draft = Draft::default();
        if self.target.base() == BuiltIn::None {
            counts::byte_code(&mut draft, byte_code);
        }
        let room = self.max_size - self.weights().map(|(_, size)| size).sum::<usize>() - HEADER_SIZE - 1024;
        let known = draft.clone();
        seeds::syllables(&mut draft, &self.target.knowledge(&known), documents, room / 100 * SYLLABLE_SHARE);
        let known = draft.clone();
        let steps: Vec<_> = documents
            .iter()
            .map(|document| progress(0.0).map(|()| seeds::steps(&self.target.knowledge(&known), document)))
            .collect::<Going<_>>()?;
        let trust = match self.target.built_in {
            true => 1.0,
            false if documents.iter().all(|document| document.names_only) => DTD_TRUST,
            false => SAMPLE_TRUST,
        };
        seeds::followers(&mut draft, &self.target.knowledge(&known), &steps, room / 100 * FOLLOWER_SHARE, trust);
        let known = draft.clone();
        progress(0.0)?;
        seeds::phrases(&mut draft, &self.target.knowledge(&known), &steps, room / 100 * PHRASE_SHARE);
        drop(steps);
        let left = (room + HEADER_SIZE + 1024).saturating_sub(draft.size());
        counts::train(&mut draft, &self.target.knowledge(&known), documents, left, progress)?;
        Ok(draft)
    }

    /// Adds the weights: some learnt from the `counted` documents, some from `unseen` ones.
    pub fn weigh(
        &self,
        draft: &mut Draft,
        counted: &[&Document],
        unseen: &[&Document],
        beat: weights::Beat<'_>,
    ) -> Going {
        let (mut size, counted): (usize, Vec<&Document>) =
            (0, counted.iter().copied().filter(|document| !document.names_only).collect());
        let few = counted.iter().copied().filter(|document| document.marked.len() < LAYOUT_BYTES / 32);
        let few: Vec<&Document> = few
            .take_while(|document| {
                size += document.marked.len();
                size < LAYOUT_BYTES
            })
            .chain(unseen.iter().copied())
            .collect();
        for (section, _) in self.weights() {
            match section {
                Section::LayoutWeights => weights::layout(draft, &self.target, &few, beat),
                Section::PhraseWeights => weights::phrases(draft, &self.target, unseen, beat),
                Section::MixWeights => weights::mixers(draft, &self.target, unseen, beat),
                _ => weights::spelling(draft, &self.target, &counted, beat),
            }?;
        }
        Ok(())
    }

    pub fn copy_weights(&self, from: &Draft, to: &mut Draft) {
        self.weights().for_each(|(section, _)| to.set(section, from.layer().bytes(section).to_vec()));
    }
}
