//! The inner loops in AVX2. This is the library's only unsafe code.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{LANES, Lanes};

/// Proof that the processor has AVX2, and the bit instructions that came with it.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let has_bit_counts =
            is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("lzcnt");
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") && has_bit_counts).then_some(Avx2(()))
    }

    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the callee needs only the features that `self` proves.
        unsafe { run(work) }
    }

    #[inline(always)]
    pub fn seek(self, symbols: &[Lanes<u16>], counts: &[Lanes<u16>], symbol: u16) -> Option<(usize, u32)> {
        // SAFETY: as in `run`.
        unsafe { seek(symbols, counts, symbol) }
    }

    #[inline(always)]
    pub fn sum_before(self, counts: &[Lanes<u16>], place: usize) -> u32 {
        // SAFETY: as in `run`.
        unsafe { sum_before(counts, place) }
    }

    #[inline(always)]
    pub fn locate(self, counts: &[Lanes<u16>], target: u32) -> (usize, u32) {
        // SAFETY: as in `run`.
        unsafe { locate(counts, target) }
    }

    #[inline(always)]
    pub fn dot<const N: usize, const S: usize>(
        self,
        inputs: &[Lanes<i16>; N],
        weights: &[[Lanes<i16>; N]],
        chosen: &[usize; S],
    ) -> [i32; S] {
        // SAFETY: as in `run`.
        unsafe { dot(inputs, weights, chosen) }
    }

    #[inline(always)]
    pub fn train<const N: usize, const S: usize>(
        self,
        inputs: &[Lanes<i16>; N],
        weights: &mut [[Lanes<i16>; N]],
        chosen: &[usize; S],
        errors: &[i16; S],
    ) {
        // SAFETY: as in `run`.
        unsafe { train(inputs, weights, chosen, errors) }
    }
}

#[inline(always)]
pub fn prefetch<T>(values: &[T], place: usize) {
    // SAFETY: every x86-64 processor has SSE, and a prefetch reads nothing, so any address will do.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(values.as_ptr().wrapping_add(place).cast()) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[inline]
#[target_feature(enable = "avx2")]
fn seek(symbols: &[Lanes<u16>], counts: &[Lanes<u16>], symbol: u16) -> Option<(usize, u32)> {
    let (wanted, mut sums) = (_mm256_set1_epi16(symbol as i16), _mm256_setzero_si256());
    for (row, (&held, &lanes)) in symbols.iter().zip(counts).enumerate() {
        let mask = _mm256_movemask_epi8(_mm256_cmpeq_epi16(cast(held), wanted));
        if mask != 0 {
            let lane = mask.trailing_zeros() as usize / 2;
            return Some((row * LANES + lane, total(_mm256_add_epi32(sums, sums_before(lanes, lane))) as u32));
        }
        sums = _mm256_add_epi32(sums, pair_sums(cast(lanes)));
    }
    None
}

#[inline]
#[target_feature(enable = "avx2")]
fn sums_before(lanes: Lanes<u16>, lane: usize) -> __m256i {
    const PLACES: Lanes<i16> = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    pair_sums(_mm256_and_si256(_mm256_cmpgt_epi16(_mm256_set1_epi16(lane as i16), cast(PLACES)), cast(lanes)))
}

#[inline]
#[target_feature(enable = "avx2")]
fn pair_sums(lanes: __m256i) -> __m256i {
    _mm256_madd_epi16(lanes, _mm256_set1_epi16(1))
}

#[inline]
#[target_feature(enable = "avx2")]
fn total(sums: __m256i) -> i32 {
    let four = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
    let two = _mm_add_epi32(four, _mm_shuffle_epi32::<0b1110>(four));
    _mm_cvtsi128_si32(_mm_add_epi32(two, _mm_shuffle_epi32::<1>(two)))
}

#[inline]
#[target_feature(enable = "avx2")]
fn add_rows(mut sums: __m256i, rows: &[Lanes<u16>]) -> __m256i {
    for &lanes in rows {
        sums = _mm256_add_epi32(sums, pair_sums(cast(lanes)));
    }
    sums
}

#[target_feature(enable = "avx2")]
fn sum_before(counts: &[Lanes<u16>], place: usize) -> u32 {
    total(add_rows(sums_before(counts[place / LANES], place % LANES), &counts[..place / LANES])) as u32
}

#[inline]
#[target_feature(enable = "avx2")]
fn locate(counts: &[Lanes<u16>], target: u32) -> (usize, u32) {
    let (mut row, mut before) = (0, 0);
    for rows in counts.as_chunks::<4>().0 {
        let after = before + total(add_rows(_mm256_setzero_si256(), rows)) as u32;
        if after > target {
            break;
        }
        (row, before) = (row + 4, after);
    }
    for (eighth, &eight) in counts[row..].as_flattened().as_chunks::<8>().0.iter().enumerate() {
        let mut sums = _mm256_cvtepu16_epi32(cast(eight));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256::<4>(sums));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256::<8>(sums));
        let low_total = _mm256_shuffle_epi32::<0xFF>(sums);
        sums = _mm256_add_epi32(sums, _mm256_permute2x128_si256::<0x08>(low_total, low_total));
        let past = _mm256_cmpgt_epi32(sums, _mm256_set1_epi32((target - before) as i32));
        let lane = _mm256_movemask_ps(_mm256_castsi256_ps(past)).trailing_zeros() as usize;
        let sums: [u32; 8] = cast(sums);
        if lane < 8 {
            return (row * LANES + eighth * 8 + lane, before + sums[lane] - u32::from(eight[lane]));
        }
        before += sums[7];
    }
    (counts.len() * LANES, before)
}

#[inline]
#[target_feature(enable = "avx2")]
fn dot<const N: usize, const S: usize>(
    inputs: &[Lanes<i16>; N],
    weights: &[[Lanes<i16>; N]],
    chosen: &[usize; S],
) -> [i32; S] {
    let mut products = [0; S];
    for (product, &set) in products.iter_mut().zip(chosen) {
        let mut sums = _mm256_setzero_si256();
        for (&input, &weight) in inputs.iter().zip(&weights[set]) {
            sums = _mm256_add_epi32(sums, _mm256_madd_epi16(cast(input), cast(weight)));
        }
        *product = total(sums);
    }
    products
}

#[inline]
#[target_feature(enable = "avx2")]
fn train<const N: usize, const S: usize>(
    inputs: &[Lanes<i16>; N],
    weights: &mut [[Lanes<i16>; N]],
    chosen: &[usize; S],
    errors: &[i16; S],
) {
    for (&set, &error) in chosen.iter().zip(errors) {
        let error = _mm256_set1_epi16(error);
        for (&input, weight) in inputs.iter().zip(&mut weights[set]) {
            *weight = cast(_mm256_adds_epi16(cast(*weight), _mm256_mulhrs_epi16(cast(input), error)));
        }
    }
}
