//! Makes dictionaries. The built-in ones come from the same code as a user's.

mod corpus;
mod counts;
mod plan;
mod seeds;
mod skeleton;
pub(crate) mod sources;
mod target;
mod weights;

use std::collections::BinaryHeap;
use std::ops::ControlFlow;
use std::path::Path;

use crate::base::error::{Error, Result};
use crate::coder::CoderId;
use crate::coder::{self, Content, Scratch, Toolkit};
use crate::dictionary::Dictionary;
use crate::dictionary::layer::Draft;
use crate::format::hash;
use crate::language::Language;
use crate::language::detect;
use crate::parse::dtd::Dtd;
use crate::plan::charset;
use crate::plan::level;
use crate::work::progress::{Going, going};
use crate::xml::encoding;
use corpus::Document;
use plan::Plan;
use target::Target;

/// A longer sample counts as several.
pub(crate) const LONGEST_SAMPLE: usize = 1 << 20;
/// Of more samples than this, an even draw is kept. Training takes about 80 times as much memory.
const KEPT_BYTES: usize = 6 << 20;
const KEPT_BYTES_BUILT_IN: usize = 16 << 20;
/// What each kept sample is taken to cost beside its bytes.
const SAMPLE_OVERHEAD: usize = 128;
const SMALLEST_SIZE: usize = 4 << 10;
/// With fewer samples than this, they are cut up so that some can be kept out.
const FEWEST_SAMPLES: usize = 10;
/// Of a sample that is kept out, this much is used, and this much of all of them for each purpose.
const KEPT_OUT_EACH: usize = 100 << 10;
const KEPT_OUT_BYTES: usize = 1500 << 10;
/// How many documents a vocabulary counts as.
const VOCABULARY_WEIGHT: usize = 4;

/// Learns a [`Dictionary`] from sample documents, a DTD, or both.
///
/// A dictionary holds the frequent names, words and phrases of its samples, and so can reveal parts of them.
///
/// ```
/// use xmlsyl::{Options, Trainer};
///
/// let order = |id: u32| format!("<purchaseOrder id='{id}'><shipVia>parcel post</shipVia></purchaseOrder>");
/// let mut trainer = Trainer::new();
/// for id in 0..100 {
///     trainer.add_sample(order(id).as_bytes());
/// }
/// let options = Options::new().dictionary(trainer.train()?);
///
/// let packed = options.compress(order(321).as_bytes())?;
/// assert!(packed.len() < xmlsyl::compress(order(321).as_bytes())?.len() / 2);
/// assert_eq!(options.decompress(&packed)?, order(321).as_bytes());
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub struct Trainer {
    language: Option<Language>,
    max_size: usize,
    pub(crate) built_in: bool,
    /// Each with a key that looks random. Those with the lowest keys stay.
    samples: BinaryHeap<(u32, Vec<u8>)>,
    kept_bytes: usize,
    offered: u32,
    vocabularies: Vec<Document>,
}

/// What a dictionary saved on samples that it had not seen.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command prints it"))]
pub(crate) struct Report {
    pub samples: usize,
    pub bytes: usize,
    /// For each coder, its bytes without and with the dictionary.
    pub coded: [(CoderId, [usize; 2]); 2],
}

impl Default for Trainer {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Trainer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Trainer").field("samples", &self.samples.len()).finish_non_exhaustive()
    }
}

impl Trainer {
    /// A trainer that builds on the language of its samples, and makes a dictionary of at most 1 MiB.
    pub fn new() -> Self {
        let (samples, vocabularies) = (BinaryHeap::new(), Vec::new());
        Trainer { language: None, max_size: 1 << 20, built_in: false, samples, kept_bytes: 0, offered: 0, vocabularies }
    }

    /// Builds on this built-in language, or on [`Language::None`].
    #[must_use]
    pub fn language(mut self, language: Language) -> Self {
        self.language = Some(language);
        self
    }

    /// Bounds the dictionary's size in bytes, which must be at least 4 KiB.
    #[must_use]
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.max_size = bytes;
        self
    }

    /// Adds one document. Past 6 MiB of samples an even draw is kept, so memory stays bounded.
    pub fn add_sample(&mut self, sample: &[u8]) {
        for piece in sample.chunks(LONGEST_SAMPLE) {
            self.offered = self.offered.wrapping_add(1);
            self.samples.push((hash::join(self.offered, 0), piece.to_vec()));
            self.kept_bytes += piece.len() + SAMPLE_OVERHEAD;
            while self.kept_bytes > if self.built_in { KEPT_BYTES_BUILT_IN } else { KEPT_BYTES } {
                self.kept_bytes -= self.samples.pop().map_or(0, |(_, dropped)| dropped.len() + SAMPLE_OVERHEAD);
            }
        }
    }

    /// Adds what `input` holds: a document, which may be compressed, or each XML member of an archive.
    ///
    /// # Errors
    /// If it cannot be read. After [`Error::Incomplete`], all the rest has been added.
    pub fn add_input(&mut self, input: impl std::io::Read, options: &crate::api::Options) -> Result<()> {
        sources::read_samples(input, options.origin(), options, &mut |piece| self.add_sample(&piece))
    }

    /// Adds the names, likely children and enumerated values of a DTD. Local modules are followed; nothing is fetched.
    ///
    /// # Errors
    /// If the file cannot be read, declares no element, or expands past the limit.
    pub fn add_dtd(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.add_declarations(Dtd::from_file(path.as_ref())?)
    }

    pub(crate) fn add_declarations(&mut self, dtd: Dtd) -> Result<()> {
        self.vocabularies.push(Document { names_only: true, ..Document::new(&skeleton::skeleton(dtd)?) });
        Ok(())
    }

    /// Adds a document that shows names and their nesting. It is always counted, and never kept out.
    pub(crate) fn add_vocabulary(&mut self, example: &[u8]) {
        self.vocabularies.push(Document::new(example));
    }

    /// Makes the dictionary. The same samples in the same order give the same bytes.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is nothing to learn from, or the size is too small.
    pub fn train(self) -> Result<Dictionary> {
        self.train_with_progress(|_| ControlFlow::Continue(()))
    }

    /// The same. It often calls `listener` with the fraction done, and stops if that breaks.
    ///
    /// # Errors
    /// As [`train`](Self::train), and [`Error::Cancelled`].
    pub fn train_with_progress(self, mut listener: impl FnMut(f32) -> ControlFlow<()>) -> Result<Dictionary> {
        Ok(self.train_and_report(&mut |done| going(listener(done)))?.0)
    }

    pub(crate) fn train_and_report(self, progress: &mut dyn FnMut(f32) -> Going) -> Result<(Dictionary, Report)> {
        if self.max_size < SMALLEST_SIZE {
            return Err(Error::invalid(format!("a dictionary needs at least {SMALLEST_SIZE} bytes")));
        }
        if self.samples.is_empty() && self.vocabularies.is_empty() {
            return Err(Error::invalid("there is nothing to learn from: no DTD, and no sample that is not empty"));
        }
        let samples = enough(self.samples.into_sorted_vec().into_iter().map(|(_, sample)| sample).collect());
        let language = self.language.unwrap_or_else(|| language_of(&samples));
        let plan = Plan {
            target: Target { language: language.built_in(), built_in: self.built_in },
            max_size: self.max_size.min(u32::MAX as usize),
        };

        let documents: Vec<Document> = samples.iter().map(|sample| Document::new(sample)).collect();
        let vocabularies = || self.vocabularies.iter().cycle().take(self.vocabularies.len() * VOCABULARY_WEIGHT);
        let (mut counted, mut kept_out, mut kept_out_bytes) = (Vec::new(), [Vec::new(), Vec::new()], [0, 0]);
        for (index, (sample, document)) in samples.iter().zip(&documents).enumerate() {
            // Two samples in ten set the weights, and one measures the result.
            let purpose = [1, 6, 3].iter().position(|&turn| index % 10 == turn).map(|turn| turn / 2);
            match purpose.filter(|&purpose| kept_out_bytes[purpose] < KEPT_OUT_BYTES) {
                Some(purpose) => {
                    let start = &sample[..sample.len().min(KEPT_OUT_EACH)];
                    kept_out_bytes[purpose] += start.len();
                    kept_out[purpose].push(Document::new(start));
                }
                None => counted.push(document),
            }
        }
        let all: Vec<&Document> = vocabularies().chain(&documents).collect();
        let counted: Vec<&Document> = vocabularies().chain(counted).collect();

        let mut trial = plan.count(&counted, &all, &mut |done| progress(done * 0.4))?;
        plan.weigh(&mut trial, &counted, &kept_out[0].iter().collect::<Vec<_>>(), &mut || progress(0.4))?;
        let coded = [CoderId::Lzwl, CoderId::Mix].map(|coder| {
            (
                coder,
                [&Draft::default(), &trial]
                    .map(|draft| coded_size(coder, &plan, draft, &kept_out[1], &mut || progress(0.45))),
            )
        });
        let report = Report { samples: kept_out[1].len(), bytes: kept_out_bytes[1], coded };
        let mut draft = plan.count(&all, &all, &mut |done| progress(0.5 + done * 0.5))?;
        plan.copy_weights(&trial, &mut draft);
        Ok((Dictionary::from_bytes(&draft.to_file(plan.target.base()))?, report))
    }
}

fn enough(samples: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    if samples.len() >= FEWEST_SAMPLES {
        return samples;
    }
    let piece = (samples.iter().map(Vec::len).sum::<usize>() / (2 * FEWEST_SAMPLES)).max(4096) & !1;
    samples.iter().flat_map(|sample| sample.chunks(piece)).map(<[u8]>::to_vec).collect()
}

fn language_of(samples: &[Vec<u8>]) -> Language {
    let texts = samples.iter().take(200).map(|sample| charset::text_of(sample, encoding::declared(sample)).1);
    detect::closest(&texts.collect::<Vec<_>>().concat())
}

fn coded_size(coder: CoderId, plan: &Plan, draft: &Draft, documents: &[Document], beat: weights::Beat<'_>) -> usize {
    let mut toolkit = Toolkit { knowledge: plan.target.knowledge(draft), scratch: &mut Scratch::default() };
    let code = |document: &Document| {
        coder::encode(level::USUAL.recipe(coder), &mut toolkit, Content::Text, &document.marked, document.marked.len())
    };
    documents.iter().take_while(|_| beat().is_ok()).flat_map(code).map(|coded| coded.len()).sum()
}
