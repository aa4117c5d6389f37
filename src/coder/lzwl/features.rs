//! The features of LZWL's yes-or-no decisions: where each one's weights lie, and how fast they learn.

use std::hint::select_unpredictable as select;

use super::history::History;
use super::phrases::Node;
use crate::coder::lexicon::{END, UNLISTED};
use crate::coder::logistic::{log2, magnitude};

pub const WEIGHTS: usize = 1 << 14;
const STANDING: usize = 0;
const REPEAT: usize = STANDING + 1024;
const SHARE: usize = REPEAT + 128;
const NOVELTY: usize = SHARE + 32;
const HASHED: usize = NOVELTY + 1024;
/// The usual child is guessed once it has come twice, unless the phrase has ended so many times as often.
const WORTH_A_GUESS: u8 = 2;

/// Learning rates, in 1024ths: the fewer decisions share a weight, the faster it must learn.
const SHARED: i32 = 24;
const SPARSE: i32 = 64;
const OWN: i32 = 128;

/// Rounds a count to one of eight levels.
static LEVEL: [u8; 256] = {
    let (mut table, mut count) = ([0; 256], 0);
    while count < 256 {
        table[count] = match count {
            0..=3 => count as u8,
            4..=5 => 4,
            6..=10 => 5,
            11..=24 => 6,
            _ => 7,
        };
        count += 1;
    }
    table
};

#[inline(always)]
fn hashed(kind: u32, first: u32, second: u32) -> usize {
    let hash = first.wrapping_mul(0x2F0B_4C47).wrapping_add(second).wrapping_add(kind << 20).wrapping_mul(0x9E37_79B1);
    HASHED + crate::format::hash::reduce(hash, WEIGHTS - HASHED - 8)
}

/// What is known about the next symbol.
pub struct Evidence {
    pub node: Node,
    /// What followed the phrase's last occurrence, or UNLISTED, and for how long that occurrence has been repeating.
    pub repeat: u16,
    pub repeated: u32,
}

/// The logit of `weight` against `others`.
#[inline(always)]
pub fn share(weight: u32, others: u32) -> i32 {
    ((log2(weight << 4) - log2(others << 4)) * 177) >> 8
}

impl Evidence {
    /// How the phrase went on the last time, or else how it usually does, or else UNLISTED.
    #[inline(always)]
    pub fn guess(&self) -> u16 {
        let Node { usual, count, misses, .. } = self.node;
        let is_likely = (count > 1) & (count * WORTH_A_GUESS > misses);
        select(self.repeat == UNLISTED, select(is_likely, usual, UNLISTED), self.repeat)
    }

    /// For "is it `guess`?".
    #[inline(always)]
    pub fn features(&self, history: &History, guess: u16) -> [(usize, i32); 3] {
        let level = |count: u32| usize::from(LEVEL[count.min(255) as usize]);
        let Node { usual, count, misses, latest, .. } = self.node;
        let kind =
            usize::from(guess == END) << 2 | usize::from(guess == self.repeat) << 1 | usize::from(guess == usual);
        let standing = level(count.into()) << 4 | level(misses.into()) << 1 | usize::from(latest == 0);
        let ending = (u32::from(history.element), 1 << 16 | level(history.run) as u32);
        let (owner, detail) = select(guess == END, ending, (history.last, guess.into()));
        [
            (STANDING + (standing << 3 | kind), SHARED),
            (REPEAT + (level(self.repeated) << 4 | usize::from(count > 0) << 3 | kind), SHARED),
            (hashed(1, owner, detail), OWN),
        ]
    }
}

/// For "is it END?", when nothing suggests so.
#[inline(always)]
pub fn end(history: &History, share: i32) -> [(usize, i32); 3] {
    [
        (SHARE + ((share >> 7) + 22).clamp(0, 31) as usize, SHARED),
        (hashed(3, history.element.into(), magnitude(history.run.min(64).pow(2), 12) as u32), OWN),
        (hashed(4, history.element.into(), history.last), OWN),
    ]
}

/// For the three decisions that give a symbol's class. Each place starts a row, with a weight for each node of their tree.
#[inline(always)]
pub fn class(history: &History) -> [(usize, i32); 3] {
    let before = u32::from(history.element) << 4 | (history.class as u32) << 1 | history.run.min(1);
    [
        (NOVELTY + ((history.class as usize) << 3), SHARED),
        (hashed(5, history.last, 0), OWN),
        (hashed(6, before, 0), SPARSE),
    ]
}

/// For "does it come from this `source`?": the symbols used so far, or a layer of the dictionary.
#[inline(always)]
pub fn source(source: usize, class: usize, used: u32, recent: u32) -> [(usize, i32); 2] {
    let first = NOVELTY + 64 + source * 256;
    [
        (first + (class << 4 | magnitude(used / 4, 15)), SHARED),
        (first + 128 + (class << 4 | recent as usize & 15), SHARED),
    ]
}
