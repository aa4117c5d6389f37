//! The tree whose leaves are the tokens. Like tokens are neighbours, so what one teaches a node serves the others.

use crate::coder::logistic::magnitude;
use crate::coder::simd::{LANES, Lanes};
use crate::coder::tokens::vocabulary::{STARTS_WORD, Vocabulary};

pub const SIZES: usize = 24;
/// From this depth on, leaves are parted by their number, so that a path has at most 16 steps.
const DEEPEST_BY_WEIGHT: u32 = 10;

/// What the tree says of a node.
#[derive(Clone, Copy)]
pub struct Fork {
    /// Each is a node, or a symbol if its bit in `leaves` is set.
    pub children: Lanes<u16>,
    pub leaves: u16,
    /// The share of the children before each, out of 2^15.
    pub shares: Lanes<i16>,
    /// The bits of its weight.
    pub size: u8,
}

pub struct Tree {
    /// The root is first.
    pub forks: Vec<Fork>,
    /// For each symbol, its children from the root on, four bits each from the lowest.
    pub paths: Vec<u64>,
    /// For each symbol, the bits of its count.
    pub count_bits: Vec<u8>,
}

struct Leaves {
    symbols: Vec<u16>,
    /// The weight before each, and then that of all.
    sums: Vec<u64>,
}

impl Leaves {
    /// Parts `start..end` into at most `LANES` ranges, by halving the heaviest again and again. Gives their bounds.
    fn part(start: usize, end: usize, sums: &dyn Fn(usize) -> u64) -> Vec<usize> {
        let mut bounds = vec![start, end];
        while bounds.len() <= LANES {
            let ranges = bounds.windows(2).enumerate().filter(|(_, range)| range[1] - range[0] > 1);
            let Some((place, &[start, end])) = ranges.max_by_key(|(_, range)| sums(range[1]) - sums(range[0])) else {
                break;
            };
            let (half, mut low, mut high) = ((sums(start) + sums(end)) / 2, start, end);
            while high - low > 1 {
                *if sums((low + high) / 2) < half { &mut low } else { &mut high } = (low + high) / 2;
            }
            let is_low = high == end || low > start && half - sums(low) < sums(high) - half;
            bounds.insert(place + 1, if is_low { low } else { high });
        }
        bounds
    }
}

impl Tree {
    /// `order` holds each symbol's token.
    pub fn new(vocabulary: &Vocabulary, notes: &[[u8; 3]], order: &[u16]) -> Self {
        let key = |&symbol: &u16| {
            let id = usize::from(order[usize::from(symbol)]);
            let (text, flags) = vocabulary.get(id);
            let ending = (0..6)
                .fold(0, |ending, back| ending << 8 | text.iter().rev().nth(back).map_or(0, |&byte| u64::from(byte)));
            u64::from(notes[id][2]) << 56 | u64::from(flags & !STARTS_WORD) << 48 | ending
        };
        let count_bits: Vec<u8> = order.iter().map(|&id| notes[usize::from(id)][0]).collect();
        let mut leaves = Leaves { symbols: (0..order.len() as u16).collect(), sums: vec![0] };
        leaves.symbols.sort_by_cached_key(key);
        for (place, &symbol) in leaves.symbols.iter().enumerate() {
            leaves.sums.push(leaves.sums[place] + ((3u64 << count_bits[usize::from(symbol)]) / 4).max(1));
        }
        let mut tree = Tree { forks: Vec::new(), paths: vec![0; order.len()], count_bits };
        if !order.is_empty() {
            tree.grow(&leaves, 0..order.len(), 0, 0);
        }
        tree
    }

    /// Adds the node over a `range` of the leaves, and gives its number.
    fn grow(&mut self, leaves: &Leaves, range: std::ops::Range<usize>, depth: u32, path: u64) -> u16 {
        let sums = |place: usize| if depth < DEEPEST_BY_WEIGHT { leaves.sums[place] } else { place as u64 };
        let (own, weight) = (self.forks.len(), |end: usize| leaves.sums[end] - leaves.sums[range.start]);
        let size = magnitude(weight(range.end).min(1 << 30) as u32, SIZES as u32 - 1) as u8;
        self.forks.push(Fork { children: [0; LANES], leaves: u16::MAX, shares: [i16::MAX; LANES], size });
        for (child, bounds) in Leaves::part(range.start, range.end, &sums).windows(2).enumerate() {
            let (path, symbol) = (path | (child as u64) << (4 * depth), leaves.symbols[bounds[0]]);
            self.forks[own].shares[child] = (weight(bounds[0]) * i16::MAX as u64 / weight(range.end)) as i16;
            self.forks[own].children[child] = if bounds[1] - bounds[0] == 1 {
                self.paths[usize::from(symbol)] = path;
                symbol
            } else {
                self.forks[own].leaves &= !(1 << child);
                self.grow(leaves, bounds[0]..bounds[1], depth + 1, path)
            };
        }
        own as u16
    }
}
