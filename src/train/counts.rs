//! Trains the counts of `mix`. Context by context, it fits a correction to what the others leave wrong, and keeps the
//! corrections that save the most.

use super::corpus::{Document, keep_best};
use crate::coder::logistic::squash;
use crate::coder::mix::bucket_key;
use crate::coder::mix::code::ByteCode;
use crate::coder::mix::contexts::{Contexts, NAME_CONTEXTS, Region, TRAINED};
use crate::coder::mix::trained::{self, Counts, LINE, MOST_STEPS, SET, STEP};
use crate::dictionary::Knowledge;
use crate::dictionary::layer::{Draft, Section};
use crate::format::marked::{ATTRIBUTE, END, OPEN};
use crate::work::progress::Going;

/// The second sweep refits each context with the others in place, at the price that the first has shown.
const SWEEPS: usize = 2;
/// The nats that a correction must save in the first sweep.
const LEAST_GAIN: f32 = 1.5;
/// A guess at this level has been right for a dozen bytes. The match model will code what follows, so it weighs little.
const REPEATING: usize = 7;
const LIGHT_WEIGHT: f32 = 0.15;
/// How strongly a correction is pulled towards zero.
const SHRINK: f32 = 0.5;
/// The share of its gain that a correction is credited with if one, two or more documents show it.
const SPREAD: [f32; 3] = [0.25, 0.7, 1.0];

pub fn byte_code(draft: &mut Draft, documents: &[&Document]) {
    let mut counts = [0u64; 256];
    documents.iter().flat_map(|document| &document.folded).for_each(|&byte| counts[usize::from(byte)] += 1);
    let most = counts.into_iter().fold(1, u64::max);
    draft.set(
        Section::ByteCode,
        counts.into_iter().flat_map(|count| ((count * 65_535 / most) as u16).to_le_bytes()).collect(),
    );
}

#[derive(Clone, Copy)]
struct Correction {
    context: u32,
    branch: u8,
    steps: i8,
    gain: f32,
}

/// One byte of a document.
#[derive(Clone, Copy)]
struct Position {
    first_logit: u32,
    /// The document's number, wrapped.
    document: u16,
    byte: u8,
    /// Whether it counts for little.
    light: bool,
    names_only: bool,
}

/// One decision in the context being fitted.
struct Decision {
    logit_place: u32,
    logit: i16,
    document: u16,
    bit: bool,
    weight: f32,
}

struct Fitter {
    paths: Vec<Vec<(usize, bool)>>,
    positions: Vec<Position>,
    /// What the corrections so far sum to, for each decision of each position.
    logits: Vec<i16>,
    /// For each trained context, its hash at each position.
    hashes: [Vec<u32>; TRAINED],
}

/// Writes corrections on top of those in `knowledge`, in at most `budget` bytes.
pub fn train(
    draft: &mut Draft,
    knowledge: &Knowledge<'_>,
    documents: &[&Document],
    budget: usize,
    progress: &mut dyn FnMut(f32) -> Going,
) -> Going {
    let code = ByteCode::new(knowledge);
    // The branch that starts each branch's bucket. Parents come before their children.
    let mut buckets = [0; 512];
    for (index, branch) in code.branches.iter().enumerate() {
        buckets[index] = if branch.slot == 0 { index } else { buckets[index] };
        branch.children.iter().for_each(|&child| buckets[usize::from(child)] = buckets[index]);
    }
    let address = |context: u32, branch: usize| (bucket_key(context, buckets[branch]), code.branches[branch].slot);
    let base = Counts::new(knowledge, 0);
    let mut fitter = Fitter::new(&code, documents, &mut || progress(0.0), |contexts, branch| {
        let corrections = contexts
            .iter()
            .map(|&context| address(context, branch))
            .map(|(key, slot)| i32::from(base.correction(key, slot)) * STEP);
        corrections.sum()
    })?;

    let (slots, mut least_gain) = (budget / 2, LEAST_GAIN);
    let mut fitted: [Vec<Correction>; TRAINED] = Default::default();
    for sweep in 0..SWEEPS {
        for (context, corrections) in fitted.iter_mut().enumerate() {
            *corrections = fitter.fit(context, corrections, least_gain);
            progress((sweep * TRAINED + context + 1) as f32 / (SWEEPS * TRAINED) as f32)?;
        }
        let mut gains: Vec<f32> = fitted.iter().flatten().map(|correction| correction.gain).collect();
        keep_best(&mut gains, slots + slots / 8, |&gain| gain);
        least_gain = gains.into_iter().reduce(f32::min).unwrap_or(LEAST_GAIN);
    }

    let mut all = fitted.concat();
    all.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    let lines = (budget / LINE).min((all.len() * 4).div_ceil(LINE));
    let mut sets = vec![[0u16; SET / 2]; lines * (LINE / SET)];
    for correction in all {
        let (key, slot) = address(correction.context, correction.branch.into());
        let (set, check) = trained::place(key, slot, lines);
        if let Some(entry) = sets.get_mut(set).into_iter().flatten().find(|entry| **entry == 0) {
            *entry = trained::entry(check, correction.steps.into());
        }
    }
    draft.set(Section::MixCounts, sets.into_iter().flatten().flat_map(u16::to_le_bytes).collect());
    Ok(())
}

impl Fitter {
    fn new(
        code: &ByteCode,
        documents: &[&Document],
        beat: &mut dyn FnMut() -> Going,
        base: impl Fn(&[u32], usize) -> i32,
    ) -> Going<Self> {
        let paths = (0..=255).map(|byte| code.path(byte).collect()).collect();
        let size = documents.iter().map(|document| document.folded.len()).sum();
        let hashes = std::array::from_fn(|_| Vec::with_capacity(size));
        let mut fitter = Fitter { paths, positions: Vec::with_capacity(size), logits: Vec::new(), hashes };
        for (index, document) in documents.iter().enumerate() {
            beat()?;
            let mut contexts = Contexts::new(document.folded.len());
            for &byte in &document.folded {
                if document.names_only && (contexts.place == Region::Text || byte == END) {
                    contexts.push(byte);
                    continue;
                }
                let guess = contexts.guesses[0];
                let repeating = guess.byte == byte && (REPEATING..12).contains(&guess.level);
                // A DTD says which names may come, and not how often.
                let light = repeating || document.names_only && matches!(contexts.last_byte(), OPEN | ATTRIBUTE);
                let first_logit = fitter.logits.len() as u32;
                fitter.positions.push(Position {
                    first_logit,
                    document: index as u16,
                    byte,
                    light,
                    names_only: document.names_only,
                });
                let path = fitter.paths[usize::from(byte)].iter();
                fitter.logits.extend(path.map(|&(branch, _)| base(&contexts.hashes[..TRAINED], branch) as i16));
                fitter.hashes.iter_mut().zip(contexts.hashes).for_each(|(hashes, hash)| hashes.push(hash));
                contexts.push(byte);
            }
        }
        Ok(fitter)
    }

    /// Replaces the `old` corrections of one context, which are sorted as the result is.
    fn fit(&mut self, context: usize, old: &[Correction], least_gain: f32) -> Vec<Correction> {
        let mut order: Vec<u64> =
            self.hashes[context].iter().zip(0..).map(|(&hash, at)| u64::from(hash) << 32 | at).collect();
        order.sort_unstable();
        let (mut old, mut fitted) = (old.iter().peekable(), Vec::new());
        let mut decisions: Vec<Vec<Decision>> = (0..256).map(|_| Vec::new()).collect();
        let of_names = NAME_CONTEXTS.contains(&context);
        let (mut branches, mut positions) = (Vec::new(), Vec::new());
        for group in order.chunk_by(|a, b| a >> 32 == b >> 32).filter(|group| group.len() > 1) {
            let context = (group[0] >> 32) as u32;
            positions.clear();
            positions.extend(group.iter().map(|&entry| self.positions[entry as u32 as usize]));
            for position in positions.iter().filter(|position| of_names || !position.names_only) {
                let weight = if position.light { LIGHT_WEIGHT } else { 1.0 };
                for (&(branch, bit), logit_place) in
                    self.paths[usize::from(position.byte)].iter().zip(position.first_logit..)
                {
                    branches.extend(decisions[branch].is_empty().then_some(branch));
                    let logit = self.logits[logit_place as usize];
                    decisions[branch].push(Decision { logit_place, logit, document: position.document, bit, weight });
                }
            }
            branches.sort_unstable();
            for branch in branches.drain(..) {
                let was = old.next_if(|old| (old.context, usize::from(old.branch)) == (context, branch));
                let was = was.map_or(0, |old| i32::from(old.steps) * STEP);
                let best = best_correction(&decisions[branch], was, least_gain);
                fitted.extend(best.map(|(steps, gain)| Correction {
                    context,
                    branch: branch as u8,
                    steps: steps as i8,
                    gain,
                }));
                let change = (best.map_or(0, |(steps, _)| steps * STEP) - was) as i16;
                for decision in decisions[branch].drain(..).filter(|_| change != 0) {
                    self.logits[decision.logit_place as usize] = decision.logit.saturating_add(change);
                }
            }
        }
        fitted
    }
}

/// The steps that best fit `decisions` once the correction that `was` is taken out, and the nats that they save.
fn best_correction(decisions: &[Decision], was: i32, least_gain: f32) -> Option<(i32, f32)> {
    let slope_and_curve = |nats: f32| {
        let shift = (nats * 256.0) as i32 - was;
        decisions.iter().fold((-f64::from(SHRINK * nats), f64::from(SHRINK)), |(slope, curve), decision| {
            let chance = squash(i32::from(decision.logit) + shift) as f32 / 65536.0;
            let miss = f32::from(u8::from(decision.bit)) - chance;
            (slope + f64::from(decision.weight * miss), curve + f64::from(decision.weight * chance * (1.0 - chance)))
        })
    };
    let (first_slope, curve) = slope_and_curve(0.0);
    let spread = SPREAD[decisions.chunk_by(|a, b| a.document == b.document).take(SPREAD.len()).count() - 1];
    if spread * ((first_slope * first_slope / curve) as f32) < least_gain {
        return None;
    }
    let (mut nats, mut step) = (0.0, (first_slope / curve) as f32);
    for _ in 0..6 {
        nats += step.clamp(-2.0, 2.0);
        if step.abs() < 0.3 {
            break;
        }
        let (slope, curve) = slope_and_curve(nats);
        step = (slope / curve) as f32;
    }
    let steps = ((nats * 256.0 / STEP as f32).round() as i32).clamp(-MOST_STEPS, MOST_STEPS);
    let gain = spread * first_slope as f32 * nats / 2.0;
    (steps != 0 && gain >= least_gain).then_some((steps, gain))
}
