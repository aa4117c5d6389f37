//! Predicts the next symbol from an earlier place where the text ran the same way.

use crate::base::pages;
use crate::coder::simd::prefetch;
use crate::format::hash;

const LONGEST_CHECKED: usize = 48;
/// After this many misses in a row, a match is given up.
const MOST_MISSES: u32 = 8;

pub struct Match {
    /// Where each hash last ended.
    ends: Vec<u32>,
    least: usize,
    /// The place of the predicted symbol, or zero.
    next: usize,
    pub length: u32,
    pub misses: u32,
}

impl Match {
    /// For about `size` symbols, and matches of at `least` so many.
    pub fn new(size: usize, least: usize) -> Self {
        Match { ends: pages::zeros(size.clamp(256, 1 << 22)), least, next: 0, length: 0, misses: 0 }
    }

    #[inline(always)]
    pub fn expected<T: Copy>(&self, text: &[T]) -> Option<T> {
        (self.next > 0).then(|| text[self.next])
    }

    /// Starts loading what `update` needs for `key`.
    #[inline(always)]
    pub fn prefetch(&self, key: u32) {
        prefetch(&self.ends, hash::reduce(key, self.ends.len()));
    }

    /// Takes in the last symbol of `text`. `key` hashes the last `least` symbols.
    #[inline(always)]
    pub fn update<T: Copy + PartialEq>(&mut self, text: &[T], key: u32) {
        if self.next > 0 {
            let hit = text[self.next] == text[text.len() - 1];
            self.length = if hit { self.length + 1 } else { 0 };
            self.misses = if hit { self.misses * u32::from(self.length < 16) } else { self.misses + 1 };
            self.next = if self.misses > MOST_MISSES { 0 } else { self.next + 1 };
        }
        let slot = hash::reduce(key, self.ends.len());
        let candidate = std::mem::replace(&mut self.ends[slot], text.len() as u32) as usize;
        if candidate != self.next && (self.length as usize) < LONGEST_CHECKED {
            let pairs = text[..candidate].iter().rev().zip(text.iter().rev()).take(LONGEST_CHECKED);
            let length = pairs.take_while(|(then, now)| then == now).count();
            if length >= self.least && length >= self.length as usize {
                (self.next, self.length, self.misses) = (candidate, length as u32, 0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    /// A small golden file has too few collisions to show that the table has grown.
    #[test]
    fn the_largest_table_is_that_of_version_1() {
        assert_eq!(super::Match::new(64 << 20, 4).ends.len(), 1 << 22);
    }
}
