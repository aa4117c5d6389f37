//! Makes one layer from documents: shares out the bytes, and runs the steps in order.

use super::corpus::Document;
use super::{counts, seeds, weights};
use crate::choices::Language;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::{Draft, HEADER_SIZE, Section};

/// The sections of weights, the most useful first, with their sizes rounded up. A small dictionary does without.
const WEIGHTS: [(Section, usize); 4] = [
    (Section::LayoutWeights, 18 << 10),
    (Section::PhraseWeights, 32 << 10),
    (Section::MixWeights, 48 << 10),
    (Section::SpellingWeights, 32 << 10),
];
/// The layout is learnt from this many bytes.
const LAYOUT_BYTES: usize = 6 << 20;

#[derive(Clone, Copy)]
pub struct Plan {
    pub language: Language,
    /// Whether the layer is a built-in one, and so builds on nothing.
    pub built_in: bool,
    pub max_size: usize,
}

impl Plan {
    pub fn base(&self) -> Language {
        if self.built_in { Language::None } else { self.language }
    }

    /// What the coders know with `draft` in its place.
    pub fn knowledge<'a>(&self, draft: &'a Draft) -> Knowledge<'a> {
        let mut knowledge = Knowledge { language: self.language, ..Knowledge::built_in(self.base()) };
        knowledge.layers[usize::from(!self.built_in)] = draft.layer();
        knowledge
    }

    /// The sections of weights that fit into half of the size.
    fn weights(&self) -> impl Iterator<Item = (Section, usize)> {
        let mut left = self.max_size / 2;
        WEIGHTS.into_iter().take_while(move |&(_, size)| left.checked_sub(size).map(|rest| left = rest).is_some())
    }

    /// Counts `documents`. `byte_code` are those that the counts of any other layer of this plan come from.
    pub fn count(&self, documents: &[&Document], byte_code: &[&Document], progress: &mut dyn FnMut(f32)) -> Draft {
        let mut draft = Draft::default();
        if self.base() == Language::None {
            counts::byte_code(&mut draft, byte_code);
        }
        let room = self.max_size - self.weights().map(|(_, size)| size).sum::<usize>() - HEADER_SIZE - 1024;
        let known = draft.clone();
        seeds::syllables(&mut draft, &self.knowledge(&known), documents, room / 100 * crate::tune!("bsyl", 11) as usize);
        let known = draft.clone();
        let steps: Vec<_> = documents.iter().map(|document| seeds::steps(&self.knowledge(&known), document)).collect();
        // A user's samples are far more like the documents to come than the built-in sources are.
        let trust = if self.built_in { 1.0 } else { crate::tune!("trust", 30) as f32 / 10.0 };
        seeds::followers(&mut draft, &self.knowledge(&known), &steps, room / 100 * crate::tune!("bfol", 27) as usize, trust);
        let known = draft.clone();
        seeds::phrases(&mut draft, &self.knowledge(&known), &steps, room / 100 * crate::tune!("bphr", 8) as usize);
        drop(steps);
        let left = (room + HEADER_SIZE + 1024).saturating_sub(draft.size());
        if crate::tune!("nomix", 0) == 0 {
            let cache = std::env::var("CACHE").ok().filter(|_| documents.len() != byte_code.len()).map(|c| format!("{c}.{}", self.language.id()));
            if let Some(Ok(bytes)) = cache.as_ref().map(std::fs::read) { draft.set(Section::MixCounts, bytes); return draft; }
        counts::train(&mut draft, &self.knowledge(&known), documents, left, progress);
            if let Some(c) = cache { std::fs::write(c, draft.layer().bytes(Section::MixCounts)).unwrap(); }
        }
        draft
    }

    /// Adds the weights: some learnt from the `counted` documents, some from `unseen` ones.
    pub fn weigh(&self, draft: &mut Draft, counted: &[&Document], unseen: &[&Document]) {
        let mut size = 0;
        let few = counted.iter().copied().filter(|document| document.marked.len() < LAYOUT_BYTES / 32);
        let few: Vec<&Document> = few.take_while(|document| { size += document.marked.len(); size < LAYOUT_BYTES }).chain(unseen.iter().copied()).collect();
        for (section, _) in self.weights() {
            match section {
                Section::LayoutWeights => weights::layout(draft, self, &few),
                Section::PhraseWeights => weights::phrases(draft, self, unseen),
                Section::MixWeights if crate::tune!("nomix", 0) == 1 => {}
                Section::MixWeights => weights::mixers(draft, self, unseen),
                _ => weights::spelling(draft, self, counted),
            }
        }
    }

    pub fn copy_weights(&self, from: &Draft, to: &mut Draft) {
        self.weights().for_each(|(section, _)| to.set(section, from.layer().bytes(section).to_vec()));
    }
}
