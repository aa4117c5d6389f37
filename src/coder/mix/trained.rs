//! The dictionary's counts for `mix`, read in place.
//!
//! Counts are stored as corrections to a logit: each context holds only what the others get wrong, and most hold nothing.
//! `MixCounts` is a hash table of 64-byte lines, each of eight sets of four u16: a 10-bit check over a 6-bit correction.

use crate::coder::simd::prefetch;
use crate::dictionary::Knowledge;
use crate::dictionary::layer::Section;
use crate::format::hash;

pub const LINE: usize = 64;
pub const SET: usize = 8;
/// The logit of one step of a correction, and the most steps.
pub const STEP: i32 = 48;
pub const MOST_STEPS: i32 = 31;

/// The set, among those of `lines` lines, and the check of a bucket's `slot`.
#[inline(always)]
pub fn place(key: u32, slot: u8, lines: usize) -> (usize, u16) {
    let scrambled = key.wrapping_mul(0x2545_F491).wrapping_add(u32::from(slot).wrapping_mul(0x2041_0000));
    (hash::reduce(key, lines) * (LINE / SET) + (scrambled >> 29) as usize, (scrambled >> 10) as u16 & 0xFFC0)
}

pub fn entry(check: u16, steps: i32) -> u16 {
    check | (steps as u16 & 0x3F)
}

#[derive(Clone, Copy)]
pub struct Counts<'a>(&'a [[u8; SET]]);

impl<'a> Counts<'a> {
    pub fn new(knowledge: &Knowledge<'a>, layer: usize) -> Self {
        Counts(knowledge.layers[layer].bytes(Section::MixCounts).as_chunks::<LINE>().0.as_flattened().as_chunks().0)
    }

    #[inline(always)]
    pub fn prefetch(self, key: u32) {
        prefetch(self.0, place(key, 0, self.0.len() / (LINE / SET)).0);
    }

    /// The steps of the correction for a bucket's `slot`.
    #[inline(always)]
    pub fn correction(self, key: u32, slot: u8) -> i16 {
        self.corrections::<1>(&[key], slot)[0]
    }

    /// Those of the first `N` keys. Each stage is a loop of its own, so that the compiler can use vectors.
    #[inline(always)]
    pub fn corrections<const N: usize>(self, keys: &[u32], slot: u8) -> [i16; N] {
        let (mut sets, mut checks, mut entries, mut steps) = ([0; N], [0; N], [0; N], [0; N]);
        let Some(last) = self.0.len().checked_sub(1) else { return steps };
        for index in 0..N {
            let (set, check) = place(keys[index], slot, self.0.len() / (LINE / SET));
            (sets[index], checks[index]) = (set, u64::from(check));
        }
        for index in 0..N {
            entries[index] = u64::from_le_bytes(self.0[sets[index].min(last)]);
        }
        for index in 0..N {
            steps[index] = first_match(entries[index], checks[index]);
        }
        steps
    }
}

/// The steps of the first of four `entries` that has this `check`, or none.
#[inline(always)]
fn first_match(entries: u64, check: u64) -> i16 {
    const EACH: u64 = u64::MAX / 0xFFFF;
    let two = check | check << 16;
    let differences = (entries ^ (two | two << 32)) >> 6 & (EACH * 0x3FF);
    let matches = !(differences + EACH * 0x3FF) >> 10 & EACH;
    let first = matches & matches.wrapping_neg();
    let picked = entries & ((first << 6) - first);
    let folded = picked | picked >> 32;
    ((folded | folded >> 16) as i16) << 10 >> 10
}
