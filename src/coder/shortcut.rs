//! The cheap path through a long match: one yes-or-no decision for a byte, from four small weights.

use super::logistic::{magnitude, squash};
use super::range::Channel;
use crate::base::pages;

const PRIOR: i32 = 800;
/// In 256ths.
const RATES: [i32; 4] = [24, 200, 200, 60];

pub struct Shortcut {
    least: u32,
    /// In 65536ths of a nat.
    weights: Vec<i32>,
}

impl Shortcut {
    /// For about `size` bytes, and matches of at `least` this length.
    pub fn new(size: usize, least: u32) -> Self {
        Shortcut { least: least.max(1), weights: pages::zeros(size.clamp(1 << 10, 1 << 17)) }
    }

    pub fn never() -> Self {
        Shortcut { least: u32::MAX, weights: Vec::new() }
    }

    #[inline(always)]
    pub fn applies(&self, length: u32) -> bool {
        length >= self.least
    }

    /// Codes whether `byte` is as `expected`. `record` is the match's length and its earlier misses, a bit each.
    #[inline(always)]
    pub fn code(&mut self, channel: &mut impl Channel, expected: u8, record: [u32; 2], recent: u64, byte: u8) -> bool {
        let coming = recent << 8 | u64::from(expected);
        let keys = [
            (magnitude(record[0], 10) as u64) << 8 | u64::from(record[1].count_ones()),
            coming & 0xFFFF,
            coming & 0xFFFF_FFFF,
            coming << 8 >> 8,
        ];
        let (mut places, mut sum) = ([0; 4], 0i32);
        for (index, key) in keys.into_iter().enumerate() {
            let hash = (key << 2 | index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
            places[index] = crate::format::hash::reduce(hash as u32, self.weights.len());
            sum = sum.wrapping_add(self.weights[places[index]]);
        }
        let chance = squash(PRIOR + (sum >> 8));
        let mut learn = |error: i32| {
            for (place, rate) in places.into_iter().zip(RATES) {
                self.weights[place] = self.weights[place].wrapping_add((error * rate + 128) >> 8);
            }
        };
        // A branch, so that the next byte's weights need not wait for the channel.
        if channel.bit(chance, byte == expected) {
            learn((1 << 16) - chance as i32);
            return true;
        }
        seldom();
        learn(-(chance as i32));
        false
    }
}

#[cold]
fn seldom() {}
