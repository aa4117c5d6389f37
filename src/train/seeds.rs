//! Trains what seeds LZWL and HuffSyllable: syllables, their followers, and longer phrases.

use rustc_hash::FxHashMap;

use super::corpus::{Document, SpreadCounts, keep_best};
use crate::coder::lexicon::Lexicon;
use crate::coder::lzwl::followers::{Followers, MOST_FOLLOWERS, MOST_WEIGHT, SIGHTING};
use crate::coder::lzwl::history::{History, Traits};
use crate::coder::lzwl::phrases::{self, MOST_COUNT, Node, STORED_NODE};
use crate::coder::lzwl::seeds::{CONTEXT_RECORD, Seeds};
use crate::coder::syllabic::Symbolize;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::{Draft, Section};
use crate::dictionary::syllables::{self, MOST_SEEDED, Syllables};
use crate::format::hash::join;
use crate::language::Language;
use crate::language::syllable::Splitter;
use crate::language::symbolizer::Symbolizer;

/// Taken off every count, since what was seen once is less likely than it looks.
const DISCOUNT: f32 = 0.75;
/// What stands for any symbol that is not seeded.
const UNSEEDED: u16 = u16::MAX;
/// Flattens the counts of syllables.
const FIRST_USE_POWER: f32 = 0.65;
/// A pair seen once is worth next to nothing.
const WORTH_DISCOUNT: f32 = 0.9;
/// With the next, how much a list from training weighs against sightings in the text.
const FOLLOWER_STRENGTH: f32 = 0.75;
const FOLLOWER_FADING: f32 = 0.55;
/// A seeded phrase counts as this times the root of its sightings, and as at most the next.
const PHRASE_STRENGTH: f32 = 0.7;
const MOST_PHRASE_COUNT: f32 = 12.0;

/// Writes the syllables that `knowledge` lacks, in about `budget` bytes.
pub fn syllables(draft: &mut Draft, knowledge: &Knowledge<'_>, documents: &[&Document], budget: usize) {
    let (known, mut splitter, mut counts) =
        (Lexicon::new(knowledge), Splitter::new(Language::of(knowledge.built_in)), SpreadCounts::new());
    for (index, document) in documents.iter().enumerate() {
        splitter.split(&document.folded, |syllable| counts.add(syllable, index));
    }
    let mut counts = counts.into_sorted();
    counts.retain(|&(syllable, count)| count >= 2.0 && known.seeded(syllable).is_none());
    let mean_length = counts.iter().map(|(syllable, _)| syllable.len()).sum::<usize>().div_ceil(counts.len().max(1));
    let most = (budget / (mean_length + syllables::OVERHEAD)).min(MOST_SEEDED - known.len());
    keep_best(&mut counts, most, |&(_, count)| count);
    // A syllable is coded by this count only at its first use in a text, where frequency tells less.
    let first_uses =
        |count: f32| ((count - DISCOUNT).powf(FIRST_USE_POWER) as u32).clamp(1, (1 << 24) / MOST_SEEDED as u32 - 1);
    Syllables::write(draft, counts.into_iter().map(|(syllable, count)| (syllable, first_uses(count))).collect());
}

/// One symbol of a document, with its two contexts.
#[derive(Clone, Copy)]
pub struct Step {
    before: u32,
    last: u32,
    symbol: u16,
}

fn is_seeded(context: u32) -> bool {
    context >> 1 != u32::from(UNSEEDED)
}

pub fn steps(knowledge: &Knowledge<'_>, document: &Document) -> Vec<Step> {
    let (mut lexicon, mut symbolizer) =
        (Lexicon::new(knowledge), Symbolizer::new(knowledge, document.folded.len(), true));
    let seeded = |symbol: u16, first_learnt: usize| if usize::from(symbol) < first_learnt { symbol } else { UNSEEDED };
    let (mut history, mut steps, mut scratch, mut text) =
        (History::default(), Vec::new(), Vec::new(), &document.folded[..]);
    while let Some(symbols) = symbolizer.read(&mut text, true) {
        let mut novel = symbols.novel.into_iter();
        for symbol in symbols.ids {
            let spelled = (usize::from(symbol) >= lexicon.len()).then(|| novel.next()).flatten();
            let kept = seeded(symbol, lexicon.firsts[2]);
            steps.push(Step { before: history.before, last: history.last, symbol: kept });
            history.advance(Traits::of(kept, spelled.unwrap_or_else(|| lexicon.text(symbol)), &lexicon, &mut scratch));
            spelled.map(|syllable| lexicon.learn(syllable));
        }
    }
    steps
}

/// A context's list, as each symbol's place and share.
fn listed(knowledge: &Knowledge<'_>, context: u32) -> FxHashMap<u16, (u16, f32)> {
    let mut followers = Followers::default();
    let list = followers.seed(Seeds::new(knowledge).of(context), u16::MAX);
    let pairs = followers.symbols.as_flattened().iter().zip(followers.weights.as_flattened()).zip(0..list.len);
    pairs
        .map(|((&symbol, &weight), place)| (symbol, (place, f32::from(weight) / (list.total + list.escape) as f32)))
        .collect()
}

/// Writes the followers of each context on top of those in `knowledge`. `trust` scales their weights.
pub fn followers(draft: &mut Draft, knowledge: &Knowledge<'_>, steps: &[Vec<Step>], budget: usize, trust: f32) {
    let mut counts = SpreadCounts::new();
    for (document, steps) in steps.iter().enumerate() {
        steps
            .iter()
            .filter(|step| is_seeded(step.last))
            .for_each(|step| counts.add((step.last, step.symbol), document));
    }
    let mut pairs = counts.into_sorted();
    let (mut by_context, mut by_symbol, mut all) = (vec![0.0; 1 << 17], vec![0.0; 1 << 16], 0.0);
    for &((context, symbol), count) in &pairs {
        by_context[context as usize] += count;
        by_symbol[usize::from(symbol)] += count;
        all += count;
    }
    pairs.retain(|&((_, symbol), _)| symbol != UNSEEDED);
    let worth = |&((context, symbol), count): &((u32, u16), f32)| {
        let lift: f32 = count * all / by_context[context as usize] / by_symbol[usize::from(symbol)];
        (count - WORTH_DISCOUNT) * (lift.ln() + 2.0).max(0.5)
    };
    let size =
        |pairs: &[((u32, u16), f32)]| pairs.len() * 4 + pairs.chunk_by(|a, b| a.0.0 == b.0.0).count() * CONTEXT_RECORD;
    while size(&pairs) > budget {
        let most = pairs.len() * budget / size(&pairs);
        keep_best(&mut pairs, most, worth);
    }

    let (mut records, mut entries) = (Vec::new(), Vec::new());
    for group in pairs.chunk_by_mut(|a, b| a.0.0 == b.0.0) {
        let context = group[0].0.0;
        let (known, total) = (listed(knowledge, context), by_context[context as usize]);
        group.sort_by(|a, b| known.contains_key(&b.0.1).cmp(&known.contains_key(&a.0.1)).then(b.1.total_cmp(&a.1)));
        let group = &group[..group.len().min(MOST_FOLLOWERS / 2)];
        // The more was seen, the less each sighting in other documents counts against one in the document at hand.
        let scale = trust * f32::from(SIGHTING) * FOLLOWER_STRENGTH * total.powf(-FOLLOWER_FADING);
        let weight = |count: f32| ((count * scale).round() as u16).clamp(1, MOST_WEIGHT);
        let raised = group.iter().filter(|((_, symbol), _)| known.contains_key(symbol)).count() as u16;
        let escape = weight(total - group.iter().map(|(_, count)| count - DISCOUNT).sum::<f32>());
        records.extend([context, entries.len() as u32 / 2, u32::from(escape) << 16 | u32::from(raised)]);
        for &((_, symbol), count) in group {
            entries.extend([known.get(&symbol).map_or(symbol, |&(place, _)| place), weight(count - DISCOUNT)]);
        }
    }
    draft.set(Section::Contexts, records.into_iter().flat_map(u32::to_le_bytes).collect());
    draft.set(Section::Followers, entries.into_iter().flat_map(u16::to_le_bytes).collect());
}

struct Candidate {
    phrase: u32,
    node: Node,
    worth: f32,
}

/// Writes the phrases of two syllables whose children say most beyond what their last syllable does.
pub fn phrases(draft: &mut Draft, knowledge: &Knowledge<'_>, steps: &[Vec<Step>], budget: usize) {
    let slots = budget / STORED_NODE;
    let mut lists: FxHashMap<u32, FxHashMap<u16, (u16, f32)>> = FxHashMap::default();
    let (mut counts, mut chosen) = (SpreadCounts::new(), Vec::new());
    for (document, steps) in steps.iter().enumerate() {
        for step in steps.iter().filter(|step| is_seeded(step.before) && is_seeded(step.last)) {
            counts.add((step.before, step.last, step.symbol), document);
        }
    }
    for group in counts.into_sorted().chunk_by(|a, b| (a.0.0, a.0.1) == (b.0.0, b.0.1)) {
        let ((before, last, _), total) = (group[0].0, group.iter().map(|(_, count)| count).sum::<f32>());
        if total < 2.0 {
            continue;
        }
        let list = lists.entry(last).or_insert_with(|| listed(knowledge, last));
        let children = group.iter().filter_map(|&((.., symbol), count)| {
            let lift = (count - DISCOUNT) / (total + 0.5) / list.get(&symbol)?.1;
            (count > 1.5 && lift > 1.0).then(|| ((count - 1.0) * (lift.ln() - 1.0 + 1.0 / lift), symbol, count))
        });
        chosen.extend(candidate(join(before, last), total, children));
    }
    keep_best(&mut chosen, slots + slots / 4, |candidate| candidate.worth);
    chosen.sort_by(|a, b| b.worth.total_cmp(&a.worth));
    let mut table = vec![[[0; STORED_NODE]; 2]; chosen.len().min(slots / 2)];
    let pair_count = table.len();
    for Candidate { phrase, node, .. } in chosen {
        let mut pair = table.get_mut(phrases::seeded_pair(phrase, pair_count)).into_iter().flatten();
        if let Some(slot) = pair.find(|slot| slot[0] == 0) {
            *slot = node.stored();
        }
    }
    draft.set(Section::Phrases, table.as_flattened().as_flattened().to_vec());
}

/// The node for a phrase seen `total` times, from its children's worth, symbol and count.
fn candidate(phrase: u32, total: f32, children: impl Iterator<Item = (f32, u16, f32)>) -> Option<Candidate> {
    let (worth, usual, count) = children.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let scale = (PHRASE_STRENGTH * total.sqrt()).min(total).min(MOST_PHRASE_COUNT) / total;
    let scaled = |count: f32| ((count * scale).round() as u8).min(MOST_COUNT);
    let mut node = Node::new(phrase);
    (node.usual, node.count, node.misses) = (usual, scaled(count).max(2), scaled(total - count));
    Some(Candidate { phrase, node, worth })
}
