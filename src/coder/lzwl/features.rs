//! The features of LZWL's yes-or-no decisions: where each one's weights lie, and how fast they learn.

use super::history::History;
use super::phrases::Node;
use crate::coder::lexicon::{END, UNLISTED};
use crate::coder::logistic::{log2, magnitude};
use crate::hash::join;

pub const WEIGHTS: usize = 1 << 14;
const STANDING: usize = 0;
const REPEAT: usize = STANDING + 1024;
const SHARE: usize = REPEAT + 256;
const ESCAPE: usize = SHARE + 256;
const NOVELTY: usize = ESCAPE + 512;
const HASHED: usize = NOVELTY + 1024;
/// A child is guessed unless the phrase has ended so many times as often as it came.
const WORTH_A_GUESS: u8 = 3;

/// Learning rates, in 1024ths: the fewer decisions share a weight, the faster it must learn.
const SHARED: i32 = 24;
const SPARSE: i32 = 64;
const OWN: i32 = 128;

/// Rounds a node's count to one of eight levels, and its rivals' likewise.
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
    HASHED + crate::hash::reduce(hash, WEIGHTS - HASHED - 8)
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

#[inline(always)]
fn share_level(share: i32) -> usize {
    ((share >> 7) + 22).clamp(0, 31) as usize
}

impl Evidence {
    /// The phrase's first child if it is worth a guess, or else UNLISTED.
    #[inline(always)]
    pub fn likely_child(&self) -> u16 {
        let Node { children, counts, misses, .. } = self.node;
        std::hint::select_unpredictable(counts[0] * WORTH_A_GUESS > misses, children[0], UNLISTED)
    }

    /// For "is it `guess`?", after so many guesses have `failed`.
    #[inline(always)]
    pub fn guess(&self, history: &History, guess: u16, failed: usize) -> [(usize, i32); 3] {
        let count = self.node.count_of(guess);
        let standing =
            usize::from(LEVEL[usize::from(count)] << 3 | LEVEL[usize::from(self.node.total().wrapping_sub(count))]);
        let (repeats, unseen) = (usize::from(guess == self.repeat), usize::from(self.node.latest == 0));
        let ending = (u32::from(history.element), 1 << 16 | u32::from(LEVEL[(history.run as usize).min(255)]));
        let (owner, detail) = std::hint::select_unpredictable(guess == END, ending, (history.last, guess.into()));
        [
            (STANDING + (standing << 4 | unseen << 3 | usize::from(guess == END) << 2 | repeats << 1 | failed), SHARED),
            (
                REPEAT
                    + (usize::from(LEVEL[(self.repeated as usize).min(255)]) << 4
                        | usize::from(count > 0) << 3
                        | usize::from(guess == END) << 2
                        | repeats << 1
                        | failed),
                SHARED,
            ),
            (hashed(1, owner, detail), OWN),
        ]
    }
}

/// For "is it missing from the list?".
#[inline(always)]
pub fn escape(history: &History, share: i32, listed: u16, recent: u32, failed: usize) -> [(usize, i32); 3] {
    [
        (ESCAPE + ((share_level(share) << 3) | (magnitude(u32::from(listed) / 2, 15) / 2)), SHARED),
        (ESCAPE + 256 + ((recent as usize & 7) << 5 | (history.class as usize) << 2 | failed.min(3)), SHARED),
        (hashed(7, history.last, 0), SPARSE),
    ]
}

/// For "is it END?", when nothing suggests so.
#[inline(always)]
pub fn end(history: &History, share: i32) -> [(usize, i32); 3] {
    [
        (SHARE + share_level(share), SHARED),
        (hashed(3, history.element.into(), magnitude(history.run.min(64).pow(2), 12) as u32), OWN),
        (hashed(4, history.element.into(), history.last), OWN),
    ]
}

/// For one `node` of the three decisions that give a symbol's class.
#[inline(always)]
pub fn class(history: &History, node: usize) -> [(usize, i32); 3] {
    let before = join(history.element.into(), history.class as u32);
    [
        (NOVELTY + ((history.class as usize) << 3 | node), SHARED),
        (hashed(5, history.last, 0) + node, OWN),
        (hashed(6, before, history.run.min(1)) + node, SPARSE),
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
