//! Measures how much texts repeat themselves and each other, from anchors: places that are picked by what they hold.

use rustc_hash::FxHashSet;

/// From this percent of repeated passages on, prose may be better off with a coder that follows long matches.
const REPETITIVE: usize = 20;
const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
/// A text has about so many anchors at most.
const MOST_ANCHORS: usize = 4096;

/// The bits that thin the anchors of so many bytes out.
pub fn sparseness(size: usize) -> u32 {
    (size / MOST_ANCHORS).max(16).ilog2().min(8)
}

/// Calls `take` with a hash of the `N` bytes at one place in 2^`sparseness`.
#[inline(always)]
pub fn anchors<const N: usize>(text: &[u8], sparseness: u32, mut take: impl FnMut(u64)) {
    let word = |bytes: &[u8]| bytes.first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
    for window in text.windows(N) {
        let first = word(window).wrapping_add(1).wrapping_mul(ODD);
        if first.leading_zeros() >= sparseness {
            take(window[8..].chunks(8).fold(first, |hash, more| (hash.rotate_left(23) ^ word(more)).wrapping_mul(ODD)));
        }
    }
}

/// Whether much of `texts`, which are `size` bytes together, lies in long passages that have come before.
pub fn is_repetitive<'a>(texts: impl Iterator<Item = &'a [u8]>, size: usize) -> bool {
    let (mut known, mut count) = (FxHashSet::default(), 0);
    for text in texts {
        anchors::<32>(text, sparseness(size), |anchor| {
            known.insert(anchor);
            count += 1;
        });
    }
    100 * (count - known.len()) / count.max(size >> sparseness(size) >> 2).max(16) >= REPETITIVE
}
