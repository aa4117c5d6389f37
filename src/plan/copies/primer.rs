//! Picks the pages of a base that a coder should read before a patch's fresh bytes: those around the longest edits.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::frame::copied::base::PAGE;

/// Reading the primer takes time at both ends. It is so many times as long as the fresh bytes, within these bounds.
const TIMES_FRESH: usize = 8;
const LENGTHS: [usize; 2] = [48 << 10, 192 << 10];
/// More fresh bytes teach a coder enough themselves.
const MOST_FRESH: usize = 2 << 20;
/// A shorter edit, such as a new number, gains nothing from what was there.
const SHORTEST_EDIT: usize = 12;

/// Some fresh bytes, and the bytes of the base that they take the place of.
pub struct Edit {
    pub fresh: usize,
    pub replaced: Range<u64>,
}

/// Runs of pages, in order, for a pool of `fresh` bytes. There are none if priming would not pay.
pub fn pages(edits: &[Edit], fresh: usize, base_size: u64) -> Vec<Range<u64>> {
    if fresh > MOST_FRESH || fresh < SHORTEST_EDIT * edits.len() {
        return Vec::new();
    }
    let (mut worth, most) = (BTreeMap::<u64, u64>::new(), (TIMES_FRESH * fresh).clamp(LENGTHS[0], LENGTHS[1]) / PAGE);
    for Edit { fresh: own, replaced } in edits {
        let margin = (most * PAGE * own / fresh.max(1) / 2) as u64;
        let pages = replaced.start.saturating_sub(margin) / PAGE as u64
            ..(replaced.end + margin + 1).min(base_size).div_ceil(PAGE as u64);
        let share = (own * PAGE) as u64 / pages.end.saturating_sub(pages.start).max(1);
        pages.for_each(|page| *worth.entry(page).or_default() += share);
    }
    let mut pages = Vec::from_iter(worth.keys().copied());
    pages.sort_by_key(|page| std::cmp::Reverse(worth[page]));
    pages.truncate(most);
    pages.sort_unstable();
    pages.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len() as u64).collect()
}
