//! Codes a byte of text by mixing what every context predicts. The same code encodes and decodes.
//!
//! In a dictionary, `MixWeights` holds u16 values in the order of `Model::learnt`.

use super::code::{ByteCode, LEAF};
use super::contexts::{ALL_CONTEXTS, CONTEXTS, Contexts, GUESSES, Guess, TRAINED};
use super::mixer::{MOST_INPUT, Mixer, UNIT};
use super::names::Names;
use super::states::STATES;
use super::table::{self, BUCKET, Table};
use super::trained::{Counts, STEP};
use super::words::kind_of;
use crate::coder::logistic::{squash, stretch};
use crate::coder::range::Channel;
use crate::coder::shortcut::Shortcut;
use crate::coder::simd::LANES;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;

const ROWS: usize = (2 * CONTEXTS + TRAINED + GUESSES + 3).div_ceil(LANES);
/// How many sets of weights each first-layer mixer chooses from.
const SETS: [usize; 5] = [128, 64, 64, 64, 64];
/// The learning contexts that are the last 1, 2, 3, 4 and 6 bytes, and the last two words, as bits.
const BYTE_ORDERS: usize = 0b1101_0111;
const MIXERS: usize = SETS.len();
/// The first layer learns at this rate at first, and at the next in the end, closing in by a shift a byte.
const TRAINED_RATE: i32 = 80;
const LAST_RATE: i32 = 16;
const RATE_SHIFT: i32 = 16;
const SECOND_RATE: i32 = 20;
const CHANCE_SHIFT: u32 = 8;
/// With a shortcut, a match of this length is trusted.
const TRUSTED_MATCH: u32 = 32;

/// The key of a context's bucket that starts at `branch`.
#[inline(always)]
pub fn bucket_key(context: u32, branch: usize) -> u32 {
    context.wrapping_add((branch as u32).wrapping_mul(0x9E37_79B1))
}

pub struct Model<'a> {
    pub contexts: Contexts,
    code: ByteCode,
    table: Table,
    names: Names,
    shortcut: Shortcut,
    counts: [Counts<'a>; 2],
    /// The chance of a one after each bit history, for each context.
    chances: Box<[[u16; 256]; CONTEXTS]>,
    /// The chance that a guess is right, by its level and the depth of the decision.
    trust: [[[u16; 4]; Guess::LEVELS]; GUESSES],
    first: Mixer<ROWS, MIXERS>,
    second: Mixer<1, 1>,
    /// The first layer's learning rate, in 65536ths. It falls towards a floor.
    pub rate: i32,
}

#[inline(always)]
fn adapt(chance: &mut u16, bit: bool, shift: u32) {
    *chance = std::hint::select_unpredictable(bit, *chance + (!*chance >> shift), *chance - (*chance >> shift));
}

/// Starts loading the buckets that start at `branch`.
#[inline(always)]
fn foresee(contexts: &Contexts, branch: usize, table: &[[u8; BUCKET]], counts: Counts<'_>) {
    if branch == 0 && contexts.name_so_far().is_some() {
        return;
    }
    let keys = contexts.hashes.map(|context| bucket_key(context, branch));
    keys[ALL_CONTEXTS - CONTEXTS..].iter().for_each(|&key| table::prefetch_line(table, key));
    keys[..TRAINED].iter().for_each(|&key| counts.prefetch(key));
}

impl<'a> Model<'a> {
    /// A model for about `size` bytes.
    pub fn new(knowledge: &Knowledge<'a>, size: usize, shortcut: bool) -> Self {
        let estimates = STATES
            .counts
            .map(|[zeros, ones]| (65535 * (3 * u32::from(ones) + 1) / (3 * u32::from(zeros + ones) + 2)) as u16);
        let trained = knowledge.topmost::<2>(Section::MixWeights);
        let mut model = Model {
            contexts: Contexts::new(size),
            code: ByteCode::new(knowledge),
            table: Table::new(size),
            names: Names::new(),
            shortcut: if shortcut { Shortcut::new(size, TRUSTED_MATCH) } else { Shortcut::never() },
            counts: [0, 1].map(|layer| Counts::new(knowledge, layer)),
            chances: Box::new([estimates; CONTEXTS]),
            trust: [[[0xC000; 4]; Guess::LEVELS]; GUESSES],
            first: Mixer::new(SETS.iter().sum(), UNIT / 20),
            second: Mixer::new(8, UNIT / MIXERS as i32),
            rate: (if trained.len() == 0 { 200 } else { TRAINED_RATE }) << 16,
        };
        let mut stored = trained.0;
        for values in model.learnt() {
            let part = stored.split_off(..values.len()).unwrap_or_default();
            values.iter_mut().zip(part).for_each(|(value, &bytes)| *value = u16::from_le_bytes(bytes));
        }
        model
    }

    /// All that carries over from training.
    pub fn learnt(&mut self) -> [&mut [u16]; 4] {
        [
            self.chances.as_flattened_mut(),
            self.trust.as_flattened_mut().as_flattened_mut(),
            bytemuck::cast_slice_mut(&mut self.first.weights),
            bytemuck::cast_slice_mut(&mut self.second.weights),
        ]
    }

    /// Codes `byte`, which a decoder ignores, and gives it.
    #[inline(always)]
    pub fn code<C: Channel>(&mut self, channel: &mut C, byte: u8) -> u8 {
        let (length, recent) = self.contexts.long_match();
        if self.shortcut.applies(length) {
            // The last value at the same path is a second opinion.
            let [long, _, aligned] = self.contexts.guesses;
            if self.shortcut.code(channel, long.byte, [length, u32::from(aligned.byte == long.byte) * 7], recent, byte)
            {
                self.contexts.push(long.byte);
                return long.byte;
            }
            self.contexts.doubt_long_match();
        }
        let name = self.contexts.name_so_far();
        let byte = match name.and_then(|name| self.names.code(channel, name, byte)) {
            Some(byte) => {
                self.contexts.read(byte);
                foresee(&self.contexts, 0, self.table.buckets(), self.counts[0]);
                byte
            }
            None => self.code_mixed(channel, byte),
        };
        if let Some(name) = name {
            self.names.learn(name, byte);
        }
        self.contexts.follow_matches();
        byte
    }

    /// The contexts have `read` the byte when this ends.
    #[inline(always)]
    fn code_mixed<C: Channel>(&mut self, channel: &mut C, byte: u8) -> u8 {
        let table = self.table.buckets();
        let rank = self.code.ranks[usize::from(byte)];
        let mut guesses = self.contexts.guesses.map(|guess| (self.code.ranks[usize::from(guess.byte)], guess.level));
        let (place, last_kind) = (self.contexts.place as usize, kind_of(self.contexts.last_byte()));
        let word_length = self.contexts.word_length().min(3);
        let (mut keys, mut buckets) = ([0; ALL_CONTEXTS], [0; CONTEXTS]);
        let (mut node, mut depth) = (0, 0);
        self.rate -= (self.rate - (LAST_RATE << 16)) >> RATE_SHIFT;
        while node < usize::from(LEAF) {
            let branch = self.code.branches[node];
            if branch.slot == 0 {
                keys = self.contexts.hashes.map(|context| bucket_key(context, node));
                table::find(table, &keys[ALL_CONTEXTS - CONTEXTS..], &mut buckets);
            }
            let (history_inputs, other_inputs) = self.first.inputs.as_flattened_mut().split_at_mut(2 * CONTEXTS);
            let (logits, leans) = history_inputs.split_at_mut(CONTEXTS);
            let slot = usize::from(branch.slot) % BUCKET;
            let (mut states, mut chances, mut seen) = ([0; CONTEXTS], [0; CONTEXTS], 0);
            for context in 0..CONTEXTS {
                states[context] = table[buckets[context]][slot];
                chances[context] = self.chances[context][usize::from(states[context])];
                logits[context] = stretch(chances[context]) as i16;
            }
            for context in 0..CONTEXTS {
                let mask = -i16::from(states[context] != 0);
                logits[context] &= mask;
                leans[context] = ((chances[context] >> 6) as i16 - 512) & mask;
                seen |= usize::from(states[context] != 0) << context;
            }

            let (corrections, other_inputs) = other_inputs.split_at_mut(TRAINED);
            let mut steps = self.counts[0].corrections::<TRAINED>(&keys, branch.slot);
            for (steps, more) in steps.iter_mut().zip(self.counts[1].corrections::<TRAINED>(&keys, branch.slot)) {
                *steps += more;
            }
            corrections.iter_mut().zip(steps).for_each(|(input, steps): (_, i16)| *input = steps * (STEP as i16 / 2));
            let prior = (i32::from(steps.iter().sum::<i16>()) * STEP).clamp(-MOST_INPUT, MOST_INPUT);
            let known = steps[3..].iter().filter(|&&steps| steps != 0).count();

            let stage = depth.min(3);
            let sides = guesses.map(|(rank, _)| rank >= branch.split);
            for guess in 0..GUESSES {
                let level = guesses[guess].1;
                let trust = self.trust[guess][level][stage];
                let sign = i16::from(level > 0) * (2 * i16::from(sides[guess]) - 1);
                other_inputs[guess] = sign * stretch(trust) as i16;
            }
            other_inputs[GUESSES..][..3].copy_from_slice(&[prior as i16, (squash(prior) >> 6) as i16 - 512, 128]);

            let has = |context: usize| seen >> context & 1;
            let order = (seen & BYTE_ORDERS).count_ones() as usize;
            let mut chosen = [
                node.min(127),
                guesses[0].1.max(guesses[1].1.min(11)) << 1 | usize::from(sides[0] == sides[1]),
                order << 3 | known,
                last_kind << 3 | place << 1 | usize::from(depth == 0),
                word_length << 4 | has(3) << 3 | has(5) << 2 | has(11) << 1 | has(12),
            ];
            let mut first_set = 0;
            for (choice, sets) in chosen.iter_mut().zip(SETS) {
                *choice += first_set;
                first_set += sets;
            }
            for (input, logit) in self.second.inputs[0].iter_mut().zip(self.first.mix(chosen)) {
                *input = logit as i16;
            }
            let [logit] = self.second.mix([order]);
            let bit = channel.bit(squash(logit), rank >= branch.split);

            // The next buckets load while this decision is learnt.
            node = branch.children[usize::from(bit)].into();
            if node >= usize::from(LEAF) {
                self.contexts.read(node as u8);
                foresee(&self.contexts, 0, table, self.counts[0]);
            } else if self.code.branches[node].slot == 0 {
                foresee(&self.contexts, node, table, self.counts[0]);
            }

            self.second.learn(bit, SECOND_RATE);
            self.first.learn(bit, self.rate >> 16);
            chances.iter_mut().for_each(|chance| adapt(chance, bit, CHANCE_SHIFT));
            for context in 0..CONTEXTS {
                let state = usize::from(states[context]);
                table[buckets[context]][slot] = STATES.next[state][usize::from(bit)];
                self.chances[context][state] = chances[context];
            }
            for guess in 0..GUESSES {
                let level = &mut guesses[guess].1;
                adapt(&mut self.trust[guess][*level][stage], sides[guess] == bit, 7);
                *level *= usize::from(sides[guess] == bit);
            }
            depth += 1;
        }
        node as u8
    }
}
