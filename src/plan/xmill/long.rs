//! Codecs for long values: lists of numbers, and binary data as text.

use super::estimate;
use super::judge::{Judge, front, zstd_size};
use crate::format::ids::codec_tag;
use crate::format::wire::zigzag;
use crate::mode::xmill::value::Kernel;
use crate::mode::xmill::value::codecs::blob::{ALPHABETS, Blob};
use crate::mode::xmill::value::codecs::list::{List, ListShape};
use crate::mode::xmill::value::numeral::Numeral;
use crate::mode::xmill::value::{Codec, Column};

const SHORTEST_BLOB: usize = 256;
const FEWEST_LIST_BYTES: usize = 1 << 10;
/// Up to so many values, each has a shape of its own.
const MOST_SHAPES: usize = 64;
const STRIDES: [usize; 8] = [1, 2, 3, 4, 5, 6, 8, 16];
const SHAPE_SAMPLE: usize = 8 << 10;
const CLOSE_SAMPLE: usize = 12 << 10;

pub fn blob(column: &Column<'_>) -> Option<Codec> {
    let longest =
        *column.values.iter().take(64).max_by_key(|value| value.len()).filter(|value| value.len() >= SHORTEST_BLOB)?;
    // Text without spaces can pass for base64, but has no digits, or letters of one case.
    let has = |test: fn(&u8) -> bool| longest.iter().take(4 << 10).any(test);
    let is_mixed = |alphabet: usize| {
        has(u8::is_ascii_digit)
            && if alphabet < 2 {
                has(u8::is_ascii_alphabetic)
            } else {
                has(u8::is_ascii_uppercase) && has(u8::is_ascii_lowercase)
            }
    };
    let unwrapped = |alphabet: usize| Some((alphabet, Blob { alphabet, planes: 1 }.unwrapped(longest)?.bytes));
    let (alphabet, bytes) = (0..ALPHABETS.len()).filter(|&alphabet| is_mixed(alphabet)).find_map(unwrapped)?;
    let sample = &bytes[..bytes.len().min(64 << 10)];
    let cost = |&planes: &usize| {
        let sorted: Vec<u8> =
            (0..planes).flat_map(|plane| sample.iter().skip(plane).step_by(planes)).copied().collect();
        zstd_size(&sorted) * if planes == 1 { 95 } else { 100 }
    };
    Some(Blob { alphabet, planes: [1, 2, 4, 8].into_iter().min_by_key(cost)? }.into())
}

fn numerals(mut text: &[u8]) -> impl Iterator<Item = Numeral> {
    std::iter::from_fn(move || Numeral::next(&mut text).map(|(_, numeral)| numeral))
}

fn shape(column: &Column<'_>, judge: &Judge<'_, '_>) -> ListShape {
    let sample = front(column, SHAPE_SAMPLE);
    let values: Vec<Vec<Numeral>> = sample.values.iter().map(|value| numerals(value).collect()).collect();
    let cost = |stride: Option<usize>| {
        let mut last = [Numeral::default(); 16];
        let residuals = values.iter().flat_map(|value| value.iter().enumerate()).map(|(index, &numeral)| {
            let base =
                stride.map_or(0, |stride| std::mem::replace(&mut last[index % stride], numeral).rescaled(numeral.form));
            zigzag(numeral.digits.wrapping_sub(base))
        });
        estimate::numbers(residuals) * (100 + stride.unwrap_or(0) as u64)
    };
    let stride = STRIDES.into_iter().min_by_key(|&stride| cost(Some(stride))).unwrap_or(1);
    let plain = ListShape { stride, differences: cost(Some(stride)) < cost(None), repeats: false };
    // Points may recur far apart, and single numbers may where points do not.
    let trial = front(column, judge.effort.trial_bytes() / 2);
    let singly = ListShape { stride: 1, differences: plain.differences && stride == 1, repeats: true };
    let shapes = [plain, ListShape { repeats: true, ..plain }].into_iter().chain((stride > 1).then_some(singly));
    shapes
        .min_by_key(|&shape| {
            let mut streams = Vec::new();
            List(vec![shape]).encode(&trial, &[], &mut streams);
            judge.streams(&streams, false)
        })
        .unwrap_or(plain)
}

/// A list codec, if it does better than `typed`.
pub fn list(column: &Column<'_>, typed: &Codec, judge: &Judge<'_, '_>) -> Option<Codec> {
    let sample = front(column, 2 << 10);
    let digits = sample.values.iter().flat_map(|value| value.iter()).filter(|byte| byte.is_ascii_digit()).count();
    let count = || sample.values.iter().flat_map(|value| numerals(value)).count();
    if sample.bytes() < FEWEST_LIST_BYTES || digits * 3 < sample.bytes() || 2 * count() < 3 * sample.values.len() {
        return None;
    }
    let plainly: Codec = List(vec![ListShape { stride: 1, differences: false, repeats: false }]).into();
    if typed.tag() == codec_tag::NUMBER && judge.cost(&plainly, &sample, false) > 2 * judge.cost(typed, &sample, false)
    {
        return None;
    }
    let are_few = column.values.len() <= MOST_SHAPES && column.bytes() >= column.values.len() * FEWEST_LIST_BYTES;
    let list: Codec = match are_few {
        true => List((0..column.values.len() as u32).map(|row| shape(&column.pick(&[row]), judge)).collect()),
        false => List(vec![shape(column, judge)]),
    }
    .into();
    let trial = front(column, judge.effort.trial_bytes());
    let [mut new, mut old] = [&list, typed].map(|codec| judge.cost(codec, &trial, false));
    if new.abs_diff(old) * 5 < old && old > 1 << 10 && !judge.effort.is_plain() && !judge.effort.is_thorough() {
        let sample = front(column, CLOSE_SAMPLE);
        [new, old] = [&list, typed].map(|codec| judge.cost(codec, &sample, true));
    }
    (new * 100 < old * 97).then_some(list)
}
