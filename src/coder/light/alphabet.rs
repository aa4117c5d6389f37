//! The symbols of one stream: its bytes, and in place of the bytes that it lacks, the first two of its commonest
//! characters. So a letter of Russian or Arabic takes one step, and counts as one in a context.
//!
//! It is coded as each symbol's weight, in bits, and then the pairs, each with the symbol that stands for it.

use std::borrow::Cow;

use crate::coder::logistic::magnitude;
use crate::coder::range::Channel;

const LEADS: std::ops::Range<u8> = 0xC2..0xF0;
/// A rarer pair does not repay its place in the list.
const FEWEST_PAIRS: u32 = 24;
const HEAVIEST: u32 = 15;

pub struct Alphabet {
    /// The bits of each symbol's share of 2^15, or 0 if there is none.
    pub weights: [u8; 256],
    pairs: Vec<(u8, [u8; 2])>,
}

fn pair_place([lead, next]: [u8; 2]) -> Option<usize> {
    (LEADS.contains(&lead) && next & 0xC0 == 0x80).then(|| usize::from(lead & 0x3F) << 6 | usize::from(next & 0x3F))
}

fn counts(bytes: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    for &byte in bytes {
        counts[usize::from(byte)] += 1;
    }
    counts
}

/// Gives the commonest pairs of `bytes` the symbols that have no count.
fn common_pairs(bytes: &[u8], counts: &[u64; 256]) -> Vec<(u8, [u8; 2])> {
    let mut seen = vec![0u32; 1 << 12];
    for place in bytes.windows(2).filter_map(|pair| pair_place([pair[0], pair[1]])) {
        seen[place] += 1;
    }
    let mut common: Vec<usize> = (0..seen.len()).filter(|&place| seen[place] >= FEWEST_PAIRS).collect();
    common.sort_by_key(|&place| std::cmp::Reverse(seen[place]));
    // Letters lie together in the tree, so the high bytes are taken first.
    let mut spare: Vec<u8> = (0x80..0xF7).rev().chain(0..0x20).filter(|&byte| counts[usize::from(byte)] == 0).collect();
    common.truncate(spare.len());
    spare.truncate(common.len());
    common.sort_unstable();
    spare.sort_unstable();
    spare
        .into_iter()
        .zip(common)
        .map(|(symbol, place)| (symbol, [0xC0 | (place >> 6) as u8, 0x80 | place as u8 & 0x3F]))
        .collect()
}

impl Alphabet {
    pub fn empty() -> Self {
        Alphabet { weights: [0; 256], pairs: Vec::new() }
    }

    /// The alphabet for `bytes`, and their symbols. Binary data is better off without pairs.
    pub fn of(bytes: &[u8]) -> (Self, Cow<'_, [u8]>) {
        let mut found = counts(bytes);
        let has_leads = LEADS.map(|lead| found[usize::from(lead)]).sum::<u64>() >= FEWEST_PAIRS.into();
        let pairs = if has_leads { common_pairs(bytes, &found) } else { Vec::new() };
        let mut symbols = Cow::Borrowed(bytes);
        if !pairs.is_empty() {
            symbols = Cow::Owned(paired(bytes, &pairs));
            found = counts(&symbols);
        }
        let share = |count: u64| ((count << HEAVIEST) / symbols.len().max(1) as u64) as u32;
        let weights = found.map(|count| magnitude(share(count), HEAVIEST).max(usize::from(count > 0)) as u8);
        (Alphabet { weights, pairs }, symbols)
    }

    /// Writes it, or reads it into an empty one.
    pub fn code<C: Channel>(&mut self, channel: &mut C) {
        let mut chances = [[0x8000u16; 256]; 4];
        let mut walk = |channel: &mut C, context: usize, bits: u32, value: u8| {
            let mut node = 1;
            for shift in (0..bits).rev() {
                let chance = &mut chances[context][node];
                let bit = channel.bit(u32::from(*chance), value >> shift & 1 == 1);
                *chance = if bit { *chance + (!*chance >> 3) } else { *chance - (*chance >> 3) };
                node = node << 1 | usize::from(bit);
            }
            (node - (1 << bits)) as u8
        };
        let mut last = 0;
        for weight in &mut self.weights {
            *weight = walk(channel, usize::from(last > 0), 4, *weight);
            last = *weight;
        }
        let count = channel.raw_bits(0, 8, self.pairs.len() as u64);
        self.pairs.resize(count as usize, (0, [0; 2]));
        let mut before = [0u8; 3];
        for (symbol, [lead, next]) in &mut self.pairs {
            for (part, (value, before)) in [symbol, lead, next].into_iter().zip(&mut before).enumerate() {
                *value = before.wrapping_add(walk(channel, 2 + part % 2, 8, value.wrapping_sub(*before)));
                *before = *value;
            }
        }
    }

    /// Whether `symbol` is part of a word.
    pub fn is_letter(&self, symbol: u8) -> bool {
        match self.pairs.iter().find(|&&(own, _)| own == symbol) {
            Some(&(_, [lead, _])) => lead != 0xC2 && lead != 0xE2,
            None => symbol.is_ascii_alphabetic() || (0x80..0xF7).contains(&symbol),
        }
    }

    pub fn symbols_of(&self, bytes: &[u8]) -> Vec<u8> {
        if bytes.is_empty() { Vec::new() } else { paired(bytes, &self.pairs) }
    }

    pub fn bytes_of(&self, symbols: Vec<u8>) -> Vec<u8> {
        if self.pairs.is_empty() {
            return symbols;
        }
        let (mut pairs, mut bytes) = ([None; 256], Vec::with_capacity(2 * symbols.len()));
        for &(symbol, pair) in &self.pairs {
            pairs[usize::from(symbol)] = Some(pair);
        }
        for symbol in symbols {
            match pairs[usize::from(symbol)] {
                Some(pair) => bytes.extend_from_slice(&pair),
                None => bytes.push(symbol),
            }
        }
        bytes
    }
}

fn paired(mut bytes: &[u8], pairs: &[(u8, [u8; 2])]) -> Vec<u8> {
    let (mut by_place, mut symbols) = (vec![None; 1 << 12], Vec::with_capacity(bytes.len()));
    for &(symbol, pair) in pairs {
        by_place[pair_place(pair).unwrap_or(0)] = Some(symbol);
    }
    while let Some(&byte) = bytes.first() {
        let symbol = bytes.first_chunk().and_then(|&pair| by_place[pair_place(pair)?]);
        symbols.push(symbol.unwrap_or(byte));
        bytes = &bytes[1 + usize::from(symbol.is_some())..];
    }
    symbols
}
