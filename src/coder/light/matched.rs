//! The one earlier stretch of text that is followed. It is held through a few misses.

use super::contexts::{Contexts, mixed};
use crate::base::pages;
use crate::coder::logistic::magnitude;
use crate::coder::simd::prefetch;
use crate::format::hash::reduce;

const KEY: u32 = 6;
const SHORTEST: u32 = 5;
/// From this length on, no better match is sought.
const SETTLED: u32 = 16;
const LONGEST_CHECKED: usize = 32;
/// Among the last sixteen symbols.
const MOST_MISSES: u32 = 10;
/// A match that has just missed once is given up only for one that is so much longer.
const LOYALTY: u32 = 4;
const MOST_SLOTS: usize = 1 << 20;

pub const LEVELS: usize = 8;

pub fn memory(size: usize) -> usize {
    size.clamp(256, MOST_SLOTS) * size_of::<u32>()
}

#[derive(Default)]
pub struct Matched {
    /// Where each key last ended.
    ends: Vec<u32>,
    /// The slot for the text before its last symbol. It has had time to load.
    slot: usize,
    /// The place of the expected symbol, or 0.
    pub next: usize,
    pub length: u32,
    /// A bit for each of the last symbols: whether it was missed.
    pub misses: u32,
}

impl Matched {
    pub fn new(size: usize) -> Self {
        Matched { ends: pages::zeros(memory(size) / size_of::<u32>()), slot: 0, next: 0, length: 0, misses: 0 }
    }

    #[inline(always)]
    pub fn expected(&self, text: &[u8]) -> u8 {
        text[self.next]
    }

    /// How well it has gone. 0 is no match, and the last level is left for an expectation that is known to be wrong.
    #[inline(always)]
    pub fn level(&self) -> usize {
        match (self.length, (self.misses as u16).count_ones()) {
            _ if self.next == 0 => 0,
            (0, _) => 1,
            (..8, 3..) => 2,
            (..8, 1..) => 3,
            (length, _) => 3 + magnitude(length / 4, 3).max(1),
        }
    }

    pub fn is_settled(&self) -> bool {
        self.length >= SETTLED
    }

    /// Notes where the key before the last symbol ended, in a text with this `end`, and seeks no match.
    #[inline(always)]
    pub fn note(&mut self, end: usize, contexts: &Contexts) {
        self.ends[self.slot] = end as u32 - 1;
        self.slot = self.slot_of(contexts);
    }

    #[inline(always)]
    fn slot_of(&self, contexts: &Contexts) -> usize {
        reduce((mixed(contexts.order(KEY)) >> 32) as u32, self.ends.len())
    }

    /// Takes in the last symbol of `text`, which `contexts` have read.
    #[inline(always)]
    pub fn read(&mut self, text: &[u8], contexts: &Contexts) {
        let (symbol, end) = (contexts.recent as u8, text.len());
        if self.next > 0 {
            let hit = text[self.next] == symbol;
            self.length = if hit { self.length + 1 } else { 0 };
            self.misses = self.misses << 1 | u32::from(!hit);
            self.next = if (self.misses as u16).count_ones() > MOST_MISSES { 0 } else { self.next + 1 };
        }
        let candidate = std::mem::replace(&mut self.ends[self.slot], end as u32 - 1) as usize + 1;
        if self.length < SETTLED && candidate != self.next && candidate < end && text[candidate - 1] == symbol {
            let pairs = text[..candidate].iter().rev().zip(text.iter().rev()).take(LONGEST_CHECKED);
            let length = pairs.take_while(|(then, now)| then == now).count() as u32;
            let is_sound = self.next > 0 && (self.misses as u8).count_ones() <= 1;
            if length >= (self.length + 1).max(SHORTEST) + u32::from(is_sound) * LOYALTY {
                (self.next, self.length, self.misses) = (candidate, length, 0);
            }
        }
        self.slot = self.slot_of(contexts);
        prefetch(&self.ends, self.slot);
    }
}
