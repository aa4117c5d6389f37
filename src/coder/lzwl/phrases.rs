//! The phrase tree. A node is a phrase of two syllables, found by its hash. Two children extend it by one: the usual
//! one, and the latest.
//!
//! In a dictionary, `Phrases` is a hash table of `check:u16 usual:u16 count:u8 misses:u8`, in pairs of slots.

use std::hint::select_unpredictable as select;

use crate::coder::simd::prefetch;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::format::hash;

pub const STORED_NODE: usize = 6;
pub const MOST_COUNT: u8 = 63;
/// A larger tree saves next to nothing, and no longer fits the cache.
const BYTES_PER_NODE: usize = 14;
const MOST_NODE_BITS: i32 = 18;

#[derive(Clone, Copy, Default)]
pub struct Node {
    check: u16,
    pub usual: u16,
    /// How often the phrase has lately gone on with `usual`, and how often it has not.
    pub count: u8,
    pub misses: u8,
    /// What followed it last, and where in the text. Zero until it has occurred.
    follower: u16,
    pub latest: u32,
}

impl Node {
    pub fn new(phrase: u32) -> Self {
        Node { check: phrase as u16 | 1, ..Node::default() }
    }

    pub fn stored(&self) -> [u8; STORED_NODE] {
        bytemuck::cast([self.check.to_le_bytes(), self.usual.to_le_bytes(), [self.count, self.misses]])
    }

    /// The place after the phrase's last occurrence and `symbol`, or zero if something else followed there.
    #[inline(always)]
    pub fn latest_after(&self, symbol: u16) -> usize {
        (self.latest as usize + 1) * usize::from((self.follower == symbol) & (self.latest > 0))
    }

    /// Counts `symbol` as what followed. If it was no child, it is one now: LZW's step.
    #[inline(always)]
    pub fn extend(&mut self, symbol: u16, place: u32) {
        let (is_usual, is_latest) = (symbol == self.usual, (symbol == self.follower) & (self.latest > 0));
        let replaces = !is_usual & ((self.count < 2) | is_latest & (self.count <= self.misses));
        let (count, misses) = (self.count + u8::from(is_usual), self.misses + u8::from(!is_usual & (self.count > 0)));
        (self.usual, self.count) =
            (select(replaces, symbol, self.usual), select(replaces, 1 + u8::from(is_latest), count));
        self.misses = misses;
        if (self.count | self.misses) > MOST_COUNT {
            (self.count, self.misses) = (self.count.div_ceil(2), self.misses / 2);
        }
        (self.follower, self.latest) = (symbol, place);
    }
}

/// The pair of slots where a dictionary may hold `phrase`.
pub fn seeded_pair(phrase: u32, pairs: usize) -> usize {
    hash::reduce(phrase, pairs)
}

pub struct Phrases<'a> {
    pub nodes: Vec<Node>,
    seeded: [&'a [[[u8; STORED_NODE]; 2]]; 2],
    seeded_symbols: u16,
}

impl<'a> Phrases<'a> {
    /// A tree for about `size` bytes of text, in the memory of `nodes`.
    pub fn new(mut nodes: Vec<Node>, knowledge: &Knowledge<'a>, seeded_symbols: u16, size: usize) -> Self {
        nodes.clear();
        nodes.resize((size / BYTES_PER_NODE).clamp(512, 1 << MOST_NODE_BITS), Node::default());
        let table = |layer: usize| knowledge.layers[layer].bytes(Section::Phrases).as_chunks().0.as_chunks().0;
        Phrases { nodes, seeded: [table(0), table(1)], seeded_symbols }
    }

    #[inline(always)]
    pub fn prefetch(&self, phrase: u32) {
        prefetch(&self.nodes, hash::reduce(phrase, self.nodes.len()));
        prefetch(self.seeded[0], seeded_pair(phrase, self.seeded[0].len()));
    }

    /// The node of `phrase`, and the slot to put it back in. Another phrase that holds the slot is then forgotten.
    #[inline(always)]
    pub fn find(&self, phrase: u32) -> (Node, usize) {
        let (slot, check) = (hash::reduce(phrase, self.nodes.len()), Node::new(phrase).check);
        if self.nodes[slot].check == check {
            return (self.nodes[slot], slot);
        }
        let mut found = 0;
        for table in self.seeded {
            if let Some(&[first, second]) = table.get(seeded_pair(phrase, table.len())) {
                for [low, high, rest @ ..] in [second, first] {
                    found = select(u16::from_le_bytes([low, high]) == check, u32::from_le_bytes(rest), found);
                }
            }
        }
        // A child that is no seeded symbol is damage, and is left out.
        let [low, high, count, misses] = select((found as u16) < self.seeded_symbols, found, 0).to_le_bytes();
        let (usual, count, misses) = (u16::from_le_bytes([low, high]), count & MOST_COUNT, misses & MOST_COUNT);
        (Node { check, usual, count, misses, follower: 0, latest: 0 }, slot)
    }
}
