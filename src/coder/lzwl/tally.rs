//! The symbols of one class that a text has used, with how often each began a new pair.

use crate::coder::range::Channel;
use crate::coder::simd::{Kernels, LANES, Lanes};

/// Rows summed together, so that a long list is skipped through.
const GROUP_ROWS: usize = 8;
const GROUP: usize = GROUP_ROWS * LANES;
const MOST_TOTAL: u32 = 1 << 20;
const SIGHTING: u16 = 4;

#[derive(Default)]
pub struct Tally {
    symbols: Vec<u16>,
    counts: Vec<Lanes<u16>>,
    groups: Vec<u32>,
    pub total: u32,
}

impl Tally {
    pub fn clear(&mut self) {
        self.symbols.clear();
        self.counts.clear();
        self.groups.clear();
        self.total = 0;
    }

    /// Adds a symbol and gives its place.
    pub fn add(&mut self, symbol: u16, count: u16) -> u16 {
        let place = self.symbols.len();
        if place.is_multiple_of(GROUP) {
            self.counts.extend([[0; LANES]; GROUP_ROWS]);
            self.groups.push(0);
        }
        self.symbols.push(symbol);
        self.raise(place, count);
        place as u16
    }

    fn raise(&mut self, place: usize, more: u16) {
        let count = &mut self.counts.as_flattened_mut()[place];
        *count += more;
        self.groups[place / GROUP] += u32::from(more);
        self.total += u32::from(more);
        if *count > 1 << 14 || self.total > MOST_TOTAL {
            for (group, counts) in self.groups.iter_mut().zip(self.counts.as_flattened_mut().chunks_mut(GROUP)) {
                counts.iter_mut().for_each(|count| *count = count.div_ceil(2));
                *group = counts.iter().map(|&count| u32::from(count)).sum();
            }
            self.total = self.groups.iter().sum();
        }
    }

    /// Codes the symbol at `place`, and counts it.
    pub fn code<C: Channel>(&mut self, channel: &mut C, kernels: Kernels, mut place: usize) -> u16 {
        let target = channel.divide(self.total);
        let mut before = 0;
        if C::DECODES {
            let mut group = 0;
            while before + self.groups[group] <= target {
                before += self.groups[group];
                group += 1;
            }
            let (inner, more) = kernels.locate(&self.counts[group * GROUP_ROWS..], target - before);
            (place, before) = (group * GROUP + inner, before + more);
        } else {
            let group = place / GROUP;
            before = self.groups[..group].iter().sum::<u32>()
                + kernels.sum_before(&self.counts[group * GROUP_ROWS..], place % GROUP);
        }
        channel.choose(before, self.counts.as_flattened()[place].into());
        self.raise(place, SIGHTING);
        self.symbols[place]
    }
}
