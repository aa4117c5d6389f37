//! The phrase tree. A node is a phrase of two or more syllables, found by its hash; its children extend it by one.
//!
//! In a dictionary, `Phrases` is a hash table of `check:u16 child:u16[3] count:u8[3] misses:u8`, in pairs of slots.

use crate::coder::simd::prefetch;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::hash;

pub const CHILDREN: usize = 3;
pub const STORED_NODE: usize = 12;
pub const MOST_COUNT: u8 = 63;

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Node {
    check: u16,
    /// Places in the follower list of the phrase's last syllable, the most frequent first.
    pub children: [u16; CHILDREN],
    /// Zero where there is no child.
    pub counts: [u8; CHILDREN],
    /// How often the phrase has lately ended here.
    pub misses: u8,
    /// Where in the text the phrase last ended. Zero until it has occurred.
    pub latest: u32,
}

impl Node {
    pub fn new(phrase: u32) -> Self {
        Node { check: phrase as u16 | 1, ..Node::default() }
    }

    pub fn stored(&self) -> [u8; STORED_NODE] {
        let [[a, b], [c, d], [e, f], [g, h]] =
            [self.check, self.children[0], self.children[1], self.children[2]].map(u16::to_le_bytes);
        [a, b, c, d, e, f, g, h, self.counts[0], self.counts[1], self.counts[2], self.misses]
    }

    fn from_stored(bytes: &[u8; STORED_NODE]) -> Self {
        let half = |index: usize| u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]);
        let [.., a, b, c, misses] = bytes.map(|count| count & MOST_COUNT);
        Node { check: half(0), children: [half(1), half(2), half(3)], counts: [a, b, c], misses, latest: 0 }
    }

    #[inline(always)]
    pub fn count_of(&self, place: u16) -> u8 {
        (0..CHILDREN).fold(0, |count, child| count | if self.children[child] == place { self.counts[child] } else { 0 })
    }

    #[inline(always)]
    pub fn total(&self) -> u8 {
        self.counts[0] + self.counts[1] + self.counts[2] + self.misses
    }

    /// Counts `place` as what followed, and says whether it was a child already. If not, it is one now: LZW's step.
    #[inline(always)]
    pub fn extend(&mut self, place: u16) -> bool {
        let found = (0..CHILDREN).position(|child| self.counts[child] > 0 && self.children[child] == place);
        let mut child = found.unwrap_or_else(|| self.counts[..CHILDREN - 1].iter().filter(|&&count| count > 0).count());
        if found.is_none() {
            self.misses += self.counts[child].min(4).min(MOST_COUNT - self.misses);
            (self.children[child], self.counts[child]) = (place, 0);
        }
        if self.counts[child] == MOST_COUNT {
            self.counts = self.counts.map(|count| count.div_ceil(2));
            self.misses /= 2;
        }
        self.counts[child] += 1;
        while child > 0 && self.counts[child] >= self.counts[child - 1] {
            self.counts.swap(child, child - 1);
            self.children.swap(child, child - 1);
            child -= 1;
        }
        found.is_some()
    }
}

/// The pair of slots where a dictionary may hold `phrase`.
pub fn seeded_pair(phrase: u32, pairs: usize) -> usize {
    hash::reduce(phrase, pairs)
}

pub struct Phrases<'a> {
    pub nodes: Vec<Node>,
    seeded: [&'a [[[u8; STORED_NODE]; 2]]; 2],
}

impl<'a> Phrases<'a> {
    /// A tree for about `size` bytes of text, in the memory of `nodes`.
    pub fn new(mut nodes: Vec<Node>, knowledge: &Knowledge<'a>, size: usize) -> Self {
        nodes.clear();
        nodes.resize((size / crate::tune!("nodes", 4) as usize).clamp(512, 1 << 19), Node::default());
        let table = |layer: usize| knowledge.layers[layer].bytes(Section::Phrases).as_chunks().0.as_chunks().0;
        Phrases { nodes, seeded: [table(1), table(0)] }
    }

    #[inline(always)]
    pub fn prefetch(&self, phrase: u32) {
        prefetch(&self.nodes[hash::reduce(phrase, self.nodes.len())]);
        if let Some(pair) = self.seeded[1].get(seeded_pair(phrase, self.seeded[1].len())) {
            prefetch(pair);
        }
    }

    /// The slot of `phrase`. Another phrase that holds the slot is forgotten.
    #[inline(always)]
    pub fn enter(&mut self, phrase: u32) -> usize {
        let slot = hash::reduce(phrase, self.nodes.len());
        let fresh = Node::new(phrase);
        if self.nodes[slot].check != fresh.check {
            let pairs = self.seeded.iter().filter_map(|table| table.get(seeded_pair(phrase, table.len())));
            let stored = pairs.flatten().find(|stored| stored[..2] == fresh.check.to_le_bytes());
            self.nodes[slot] = stored.map_or(fresh, Node::from_stored);
        }
        slot
    }
}
