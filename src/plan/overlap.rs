//! Measures how much texts repeat themselves and each other, from anchors: places that are picked by what they hold.

use rustc_hash::FxHashSet;

use crate::base::window::{self, WINDOW, Window};

const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
/// A text has about so many anchors at most.
const MOST_ANCHORS: usize = 4096;
/// From this sparseness on, a cruder sum picks the anchors, for a window of places at once.
const QUICK_FROM: u32 = 7;

/// The bits that thin the anchors of so many bytes out.
pub fn sparseness(size: usize) -> u32 {
    (size / MOST_ANCHORS).max(16).ilog2().min(8)
}

/// Calls `take` with a hash of the `N` bytes at one place in 2^`sparseness`.
#[inline(always)]
pub fn anchors<const N: usize>(text: &[u8], sparseness: u32, mut take: impl FnMut(u64)) {
    let word = |bytes: &[u8]| bytes.first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
    let start = |window: &[u8]| word(window).wrapping_add(1).wrapping_mul(ODD);
    let hash = |window: &[u8]| {
        window[8..].chunks(8).fold(start(window), |hash, more| (hash.rotate_left(23) ^ word(more)).wrapping_mul(ODD))
    };
    if sparseness < QUICK_FROM {
        return text.windows(N).filter(|window| start(window).leading_zeros() >= sparseness).map(hash).for_each(take);
    }
    let mask = ((1u32 << sparseness) - 1) as u8;
    for stretch in text.windows(WINDOW - 1 + N).step_by(WINDOW) {
        let mut sums = [0u8; WINDOW];
        for offset in [0, 1, 2, 4, 7] {
            for (sum, byte) in sums.iter_mut().zip(&stretch[offset..offset + WINDOW]) {
                *sum = sum.wrapping_add(*sum).wrapping_add(*sum).wrapping_add(*byte) ^ 0x5B;
            }
        }
        let mut places = Window::of(&sums.map(|sum| sum & mask)).map_or(0, |sums| sums.holding(1));
        while let Some(place) = window::first(places) {
            take(hash(&stretch[place..place + N]));
            places &= places - 1;
        }
    }
}

/// The percent of `texts`, which are `size` bytes together, that lies in passages of `N` bytes that have come before.
pub fn repeated<'a, const N: usize>(texts: impl Iterator<Item = &'a [u8]>, size: usize) -> usize {
    let (mut known, mut count) = (FxHashSet::default(), 0);
    for text in texts {
        anchors::<N>(text, sparseness(size), |anchor| {
            known.insert(anchor);
            count += 1;
        });
    }
    100 * (count - known.len()) / count.max(size >> sparseness(size) >> 2).max(16)
}

/// The same for one text, and passages of the usual length.
pub fn repeated_in(text: &[u8]) -> usize {
    repeated::<32>([text].into_iter(), text.len())
}
