//! Codecs for long values: lists of numbers, and binary data as text.

use super::estimate;
use super::search::{Coded, Rigour, Search};
use crate::coder::{CoderId, Content};
use crate::format::ids::codec_tag;
use crate::format::wire::zigzag;
use crate::mode::xmill::value::codecs::blob::ALPHABETS;
use crate::mode::xmill::value::codecs::list::ListShape;
use crate::mode::xmill::value::codecs::{Blob, Embedded, Enumeration, List, embedded};
use crate::mode::xmill::value::numeral::Numeral;
use crate::mode::xmill::value::{Codec, Column};
use crate::plan::judge::BYTE;
use crate::plan::sample::{self, FEW_VALUES};

const SHORTEST_BLOB: usize = 256;
const FEWEST_EMBEDDED_BYTES: usize = 2 << 10;
const FEWEST_LIST_BYTES: usize = 1 << 10;
const STRIDES: [usize; 8] = [1, 2, 3, 4, 5, 6, 8, 16];
const SHAPE_SAMPLE: usize = 8 << 10;
const CLOSE_SAMPLE: usize = 12 << 10;

fn numerals(mut text: &[u8]) -> impl Iterator<Item = Numeral> {
    std::iter::from_fn(move || Numeral::next(&mut text).map(|(_, numeral)| numeral))
}

impl<'a> Search<'a, '_> {
    /// A codec that decodes base64 or hex, whether that is whole values or lies inside them.
    pub fn attachments(&self, column: &Column<'a>) -> Option<Coded> {
        if column.ids.iter().all(|&id| column.pool.span(id).len() < SHORTEST_BLOB) {
            return None;
        }
        let blob = self.blob(column);
        let missed = |value: &[u8]| match embedded::runs(value).map(|run| run.len()).sum() {
            1.. if blob.is_some_and(|blob| blob.unwrapped(value).is_some()) => 0,
            bytes => bytes,
        };
        if !self.cuts_runs || column.values().map(missed).sum::<usize>() < FEWEST_EMBEDDED_BYTES {
            return blob.map(|blob| self.code(blob.into(), column));
        }
        Embedded::with_parts(column, &mut Vec::new(), |[rests, runs], own| {
            let inner = Search { cuts_runs: false, ..self.alone() };
            let blob = inner.blob(&runs)?;
            let recur = 10 * runs.enumerate().1.bytes() < 9 * runs.bytes();
            let runs = inner.code(if recur { Enumeration(blob.into()).into() } else { blob.into() }, &runs);
            let mut coded = inner.best(&rests, 1).inside(std::mem::take(own), |rests| Embedded([rests, runs.codec]));
            coded.streams.extend(runs.streams);
            Some(coded)
        })
    }

    fn blob(&self, column: &Column<'a>) -> Option<Blob> {
        let longest =
            column.values().take(64).max_by_key(|value| value.len()).filter(|value| value.len() >= SHORTEST_BLOB)?;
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
            self.coded(CoderId::Zstd, Content::Binary, &sorted) * if planes == 1 { 95 } else { 100 }
        };
        Some(Blob { alphabet, planes: [1, 2, 4, 8].into_iter().min_by_key(cost)? })
    }

    fn shape(&self, column: &Column<'a>) -> ListShape {
        let sample = sample::of_column(column, usize::MAX, SHAPE_SAMPLE);
        let values: Vec<Vec<Numeral>> = sample.values().map(|value| numerals(value).collect()).collect();
        let cost = |stride: Option<usize>| {
            let mut last = [Numeral::default(); 16];
            let residuals = values.iter().flat_map(|value| value.iter().enumerate()).map(|(index, &numeral)| {
                let base = stride
                    .map_or(0, |stride| std::mem::replace(&mut last[index % stride], numeral).rescaled(numeral.form));
                zigzag(numeral.digits.wrapping_sub(base))
            });
            estimate::numbers(residuals) * (100 + stride.unwrap_or(0) as u64)
        };
        let stride = STRIDES.into_iter().min_by_key(|&stride| cost(Some(stride))).unwrap_or(1);
        let plain = ListShape { stride, differences: cost(Some(stride)) < cost(None), repeats: false };
        // Points may recur far apart, and single numbers may where points do not.
        let singly = ListShape { stride: 1, differences: plain.differences && stride == 1, repeats: true };
        let shapes = [plain, ListShape { repeats: true, ..plain }].into_iter().chain((stride > 1).then_some(singly));
        let trial = self.trial(column, 2);
        let tried = shapes.map(|shape| (shape, self.cost(&List(vec![shape]).into(), &trial, Rigour::StandIn)));
        self.judge.quietly().cheapest(tried, |_| String::new()).map_or(plain, |(shape, _)| shape)
    }

    /// A list codec, if it does better than `typed`.
    pub fn list(&self, column: &Column<'a>, typed: &Codec) -> Option<Codec> {
        let sample = sample::of_column(column, usize::MAX, 2 << 10);
        let digits = sample.values().flatten().filter(|byte| byte.is_ascii_digit()).count();
        let count = || sample.values().flat_map(numerals).count();
        if sample.bytes() < FEWEST_LIST_BYTES || digits * 3 < sample.bytes() || 2 * count() < 3 * sample.len() {
            return None;
        }
        let size = |codec: &Codec, sample: &Column<'a>| self.cost(codec, sample, self.rigour()).size;
        let plainly = List(vec![ListShape { stride: 1, differences: false, repeats: false }]).into();
        if typed.tag() == codec_tag::NUMBER && size(&plainly, &sample) > 2 * size(typed, &sample) {
            return None;
        }
        let count = column.len();
        let list: Codec = match count <= FEW_VALUES && column.bytes() >= count * FEWEST_LIST_BYTES {
            true => List((0..count as u32).map(|row| self.shape(&column.pick(&[row]))).collect()),
            false => List(vec![self.shape(column)]),
        }
        .into();
        let trial = self.trial(column, 1);
        let [mut new, mut old] = [&list, typed].map(|codec| self.cost(codec, &trial, self.rigour()));
        let may_mislead = self.rigour() == Rigour::StandIn && !self.judge.level.is_plain();
        if may_mislead && new.size.abs_diff(old.size) * 5 < old.size && old.size > BYTE << 10 {
            let sample = sample::of_column(column, usize::MAX, CLOSE_SAMPLE);
            [new, old] = [&list, typed].map(|codec| self.cost(codec, &sample, Rigour::Exact));
        }
        self.judge.beats(("list", new), ("no list", old.times(97, 100))).then_some(list)
    }
}
