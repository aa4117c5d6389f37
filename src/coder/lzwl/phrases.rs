//! The phrase tree. A node is a phrase of two syllables, found by its hash; its children extend it by one.
//!
//! In a dictionary, `Phrases` is a hash table of `check:u16 child:u16[2] counts:u16`, in pairs of slots. The counts are
//! five bits for each child, and then six for the misses.

use std::hint::select_unpredictable as select;

use crate::coder::simd::prefetch;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::hash;

pub const CHILDREN: usize = 2;
pub const STORED_NODE: usize = 8;
const MOST_COUNT: u8 = 63;
/// A larger tree saves next to nothing, and no longer fits the cache.
const BYTES_PER_NODE: usize = 14;
const MOST_NODE_BITS: i32 = 18;

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Node {
    check: u16,
    /// The more frequent first.
    pub children: [u16; CHILDREN],
    /// Zero where there is no child.
    pub counts: [u8; CHILDREN],
    /// How often the phrase has lately ended here.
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
        let counts = u16::from(self.counts[0].min(31))
            | u16::from(self.counts[1].min(31)) << 5
            | u16::from(self.misses.min(MOST_COUNT)) << 10;
        bytemuck::cast([self.check, self.children[0], self.children[1], counts].map(u16::to_le_bytes))
    }

    /// A child that is not below `seeded` is damage, and is left out.
    #[inline(always)]
    fn from_stored(bytes: [u8; STORED_NODE], seeded: u16) -> Self {
        let [check, first, second, counts] = bytemuck::cast::<_, [[u8; 2]; 4]>(bytes).map(u16::from_le_bytes);
        let count = |child: u16, shift: u32| if child < seeded { (counts >> shift) as u8 & 31 } else { 0 };
        Node {
            check,
            children: [first, second],
            counts: [count(first, 0), count(second, 5)],
            misses: (counts >> 10) as u8,
            follower: 0,
            latest: 0,
        }
    }

    #[inline(always)]
    pub fn count_of(&self, symbol: u16) -> u8 {
        (0..CHILDREN).fold(0, |count, child| count | (self.counts[child] * u8::from(self.children[child] == symbol)))
    }

    #[inline(always)]
    pub fn total(&self) -> u8 {
        self.counts[0] + self.counts[1] + self.misses
    }

    /// The place after the phrase's last occurrence and `symbol`, or zero if something else followed there.
    #[inline(always)]
    pub fn latest_after(&self, symbol: u16) -> usize {
        (self.latest as usize + 1) * usize::from((self.follower == symbol) & (self.latest > 0))
    }

    /// Counts `symbol` as what followed. If it was no child, it is one now: LZW's step.
    #[inline(always)]
    pub fn extend(&mut self, symbol: u16, place: u32) {
        let ([first, second], [first_count, second_count]) = (self.children, self.counts);
        let (is_first, is_second) = ((first == symbol) & (first_count > 0), (second == symbol) & (second_count > 0));
        let count = 1 + select(is_first, first_count, select(is_second, second_count, 0));
        let (other, other_count) = (select(is_first, second, first), select(is_first, second_count, first_count));
        let leads = count >= other_count;
        self.children = [select(leads, symbol, other), select(leads, other, symbol)];
        self.counts = [count.max(other_count), count.min(other_count)];
        self.misses += select(is_first | is_second, 0, second_count.min(4));
        if (count | self.misses) > MOST_COUNT {
            (self.counts, self.misses) = (self.counts.map(|count| count.div_ceil(2)), self.misses / 2);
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
        let mut stored = u64::from(check);
        for table in self.seeded {
            if let Some(&[first, second]) = table.get(seeded_pair(phrase, table.len())) {
                for candidate in [second, first].map(u64::from_le_bytes) {
                    stored = select(candidate as u16 == check, candidate, stored);
                }
            }
        }
        (Node::from_stored(stored.to_le_bytes(), self.seeded_symbols), slot)
    }
}
