//! The inner loops in plain Rust. They define the results.

use super::rows::Portable;
use super::{LANES, Lanes};

pub const ROWS: Portable = Portable;

pub fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

pub fn seek(symbols: &[Lanes<u16>], counts: &[Lanes<u16>], symbol: u16) -> Option<(usize, u32)> {
    let row = symbols.iter().position(|lanes| lanes.contains(&symbol))?;
    let place = row * LANES + symbols[row].iter().position(|&held| held == symbol)?;
    Some((place, sum_before(counts, place)))
}

pub fn sum_before(counts: &[Lanes<u16>], place: usize) -> u32 {
    counts.as_flattened()[..place].iter().map(|&count| u32::from(count)).sum()
}

pub fn locate(counts: &[Lanes<u16>], target: u32) -> (usize, u32) {
    let (mut place, mut before) = (0, 0);
    for &count in counts.as_flattened() {
        if before + u32::from(count) > target {
            break;
        }
        (place, before) = (place + 1, before + u32::from(count));
    }
    (place, before)
}

pub fn dot<const N: usize, const S: usize>(
    inputs: &[Lanes<i16>; N],
    weights: &[[Lanes<i16>; N]],
    chosen: &[usize; S],
) -> [i32; S] {
    chosen.map(|set| {
        let pairs = inputs.as_flattened().iter().zip(weights[set].as_flattened());
        pairs.fold(0, |sum: i32, (&input, &weight)| sum.wrapping_add(i32::from(input) * i32::from(weight)))
    })
}

pub fn train<const N: usize, const S: usize>(
    inputs: &[Lanes<i16>; N],
    weights: &mut [[Lanes<i16>; N]],
    chosen: &[usize; S],
    errors: &[i16; S],
) {
    for (&set, &error) in chosen.iter().zip(errors) {
        for (&input, weight) in inputs.as_flattened().iter().zip(weights[set].as_flattened_mut()) {
            *weight = weight.saturating_add(((i32::from(input) * i32::from(error) + (1 << 14)) >> 15) as i16);
        }
    }
}
