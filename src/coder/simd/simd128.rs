//! The inner loops in WebAssembly's SIMD, where the compiler does not find it by itself. The npm package's tests hold them equal
//! to their twins, by the bytes that they read and write.

use std::arch::wasm32::*;

use bytemuck::cast;

use super::Lanes;
pub use super::portable::{locate, run, seek, sum_before};
use super::rows::Rows;

type Row = [v128; 2];

#[derive(Clone, Copy)]
pub struct Simd128;

pub const ROWS: Simd128 = Simd128;

/// The instruction saturates in the one case where its twins wrap.
#[inline(always)]
fn scale(a: v128, b: v128) -> v128 {
    v128_xor(i16x8_q15mulr_sat(a, b), i16x8_eq(i16x8_max(a, b), i16x8_splat(i16::MIN)))
}

#[inline(always)]
fn signed(a: v128, b: v128) -> v128 {
    i16x8_mul(a, i16x8_max(i16x8_min(b, i16x8_splat(1)), i16x8_splat(-1)))
}

macro_rules! instructions {
    ($($name:ident: $instruction:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Row, b: Row) -> Row {
            [$instruction(a[0], b[0]), $instruction(a[1], b[1])]
        }
    )*};
}

impl Rows for Simd128 {
    type Row = Row;

    #[inline(always)]
    fn load(self, lanes: &Lanes<i16>) -> Row {
        cast(*lanes)
    }

    #[inline(always)]
    fn store(self, row: Row) -> Lanes<i16> {
        cast(row)
    }

    #[inline(always)]
    fn splat(self, value: i16) -> Row {
        [i16x8_splat(value); 2]
    }

    instructions! {
        add: i16x8_add_sat;
        subtract: i16x8_sub_sat;
        scale: scale;
        signed: signed;
        min: i16x8_min;
        max: i16x8_max;
        and: v128_and;
        or: v128_or;
    }

    #[inline(always)]
    fn look_up(self, table: &[i8; 16], row: Row) -> Row {
        let [low, high] = self.and(row, self.splat(15));
        let entries = i8x16_swizzle(cast(*table), u8x16_narrow_i16x8(low, high));
        [i16x8_shl(u16x8_extend_low_u8x16(entries), 8), i16x8_shl(u16x8_extend_high_u8x16(entries), 8)]
    }

    #[inline(always)]
    fn count_up_to(self, [low, high]: Row, value: i16) -> usize {
        let value = i16x8_splat(value);
        i8x16_bitmask(i8x16_narrow_i16x8(i16x8_gt(low, value), i16x8_gt(high, value))).count_zeros() as usize
    }
}

#[inline(always)]
pub fn dot<const N: usize, const S: usize>(
    inputs: &[Lanes<i16>; N],
    weights: &[[Lanes<i16>; N]],
    chosen: &[usize; S],
) -> [i32; S] {
    let mut products = [0; S];
    for (product, &set) in products.iter_mut().zip(chosen) {
        let mut sums = i32x4_splat(0);
        for (input, weight) in inputs.iter().zip(&weights[set]) {
            let (input, weight) = (ROWS.load(input), ROWS.load(weight));
            sums = i32x4_add(sums, i32x4_dot_i16x8(input[0], weight[0]));
            sums = i32x4_add(sums, i32x4_dot_i16x8(input[1], weight[1]));
        }
        let pairs = i32x4_add(sums, i32x4_shuffle::<2, 3, 0, 1>(sums, sums));
        *product = i32x4_extract_lane::<0>(pairs).wrapping_add(i32x4_extract_lane::<1>(pairs));
    }
    products
}

#[inline(always)]
pub fn train<const N: usize, const S: usize>(
    inputs: &[Lanes<i16>; N],
    weights: &mut [[Lanes<i16>; N]],
    chosen: &[usize; S],
    errors: &[i16; S],
) {
    for (&set, &error) in chosen.iter().zip(errors) {
        let error = i16x8_splat(error);
        for (input, weight) in inputs.iter().zip(&mut weights[set]) {
            let [low, high] = ROWS.load(input);
            *weight =
                cast(ROWS.add(ROWS.load(weight), [i16x8_q15mulr_sat(low, error), i16x8_q15mulr_sat(high, error)]));
        }
    }
}
