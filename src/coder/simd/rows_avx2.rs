//! The arithmetic of `rows`, and the compares of `bytes`, in AVX2.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Lanes;
use super::avx2::Avx2;
use super::bytes::{Bytes, Wide};
use super::rows::Rows;

macro_rules! instructions {
    ($($name:ident: $instruction:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: __m256i, b: __m256i) -> __m256i {
            // SAFETY: the instruction needs only AVX2, which `self` proves.
            unsafe { $instruction(a, b) }
        }
    )*};
}

impl Rows for Avx2 {
    type Row = __m256i;

    #[inline(always)]
    fn load(self, lanes: &Lanes<i16>) -> __m256i {
        cast(*lanes)
    }

    #[inline(always)]
    fn store(self, row: __m256i) -> Lanes<i16> {
        cast(row)
    }

    #[inline(always)]
    fn splat(self, value: i16) -> __m256i {
        cast([value; 16])
    }

    instructions! {
        add: _mm256_adds_epi16;
        subtract: _mm256_subs_epi16;
        scale: _mm256_mulhrs_epi16;
        signed: _mm256_sign_epi16;
        min: _mm256_min_epi16;
        max: _mm256_max_epi16;
        and: _mm256_and_si256;
        or: _mm256_or_si256;
    }

    #[inline(always)]
    fn look_up(self, table: &[i8; 16], row: __m256i) -> __m256i {
        // The index goes to each lane's high byte. A set top bit zeroes the low byte.
        let places = self.and(row, self.splat(15));
        // SAFETY: as above.
        unsafe {
            _mm256_shuffle_epi8(cast([*table; 2]), _mm256_or_si256(_mm256_slli_epi16(places, 8), self.splat(0x80)))
        }
    }

    #[inline(always)]
    fn count_up_to(self, row: __m256i, value: i16) -> usize {
        // SAFETY: as above.
        let above = unsafe { _mm256_movemask_epi8(_mm256_cmpgt_epi16(row, self.splat(value))) };
        above.count_zeros() as usize / 2
    }
}

impl Bytes for Avx2 {
    #[inline(always)]
    fn matching(self, a: &Wide, b: &Wide) -> u32 {
        // SAFETY: the instructions need only AVX2, which `self` proves.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(cast(*a), cast(*b))) as u32 }
    }

    #[inline(always)]
    fn holding(self, bytes: &Wide, byte: u8) -> u32 {
        // SAFETY: as above.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(cast(*bytes), _mm256_set1_epi8(byte as i8))) as u32 }
    }
}
