//! Choices for columns with so many different values that a sample of their rows misleads.

use rustc_hash::FxHashMap;

use super::search::{Coded, Rigour, Search, Typed, name};
use crate::coder::logistic::log2;
use crate::mode::xmill::value::Column;
use crate::mode::xmill::value::codecs::{Enumeration, Text};
use crate::plan::judge::BIT;
use crate::plan::sample;

/// A column is large with so many values, if they are short and each costs so many bits.
const FEWEST_VALUES: usize = 32 << 10;
const LONGEST_MEAN: usize = 24;
const LEAST_BITS: u64 = 6;
/// About so many rows tell what a key is worth.
const KEYED_ROWS: usize = 16 << 10;
/// A key is tried if it seems to leave at most this percent of the cost.
const PROMISING: u64 = 75;
/// With more different values than this, their numbers may be harder to foresee than their text.
const MANY_FRESH: usize = 2 << 10;
const TEXT_SAMPLE: usize = 64 << 10;

fn is_large(column: &Column<'_>) -> bool {
    column.len() >= FEWEST_VALUES && column.bytes() <= LONGEST_MEAN * column.len()
}

impl<'a> Search<'a, '_> {
    /// What a value costs once `source` is known, if a new one costs `usual`. It takes all the rows of some keys, since
    /// those of one key lie far apart.
    fn given(&self, source: u32, column: &Column<'a>, usual: u64) -> u64 {
        let sparseness = (column.len() / KEYED_ROWS).max(1).ilog2();
        let (mut keys, mut pairs) = (FxHashMap::<u32, u32>::default(), FxHashMap::<(u32, u32), u32>::default());
        for (&value, key) in column.ids.iter().zip(column.ids_beside(&self.columns[source as usize])) {
            if key.wrapping_mul(0x9E37_79B1).leading_zeros() >= sparseness {
                *keys.entry(key).or_default() += 1;
                *pairs.entry((key, value)).or_default() += 1;
            }
        }
        let cost = |(&(key, _), &count): (&(u32, u32), &u32)| {
            usual + u64::from(count - 1) * (log2(keys[&key].saturating_mul(16)) - log2(count.saturating_mul(16))) as u64
        };
        let rows: u64 = keys.values().map(|&count| u64::from(count)).sum();
        pairs.iter().map(cost).sum::<u64>().checked_div(rows).unwrap_or(usual)
    }

    /// A codec with a key of many values, as a lemma is for a word, if it does better than the `usual` one.
    pub fn by_rich_key(&self, column: &Column<'a>, usual: &Coded) -> Option<Coded> {
        let (count, keys) = (column.len(), self.judge.level.keys);
        let is_wordy = || column.values().take(64).any(|value| value.iter().any(|&byte| byte > b'Z'));
        if keys == 0 || usual.bytes() < count || !is_large(column) || !is_wordy() || self.sources().is_empty() {
            return None;
        }
        let cost = self.of_coded(usual, count, Rigour::StandIn);
        let each = Some(cost.size / count as u64).filter(|&each| each >= LEAST_BITS * BIT)?;
        let near = self.sources().iter().take(keys);
        let (left, source) = near.map(|&source| (self.given(source, column, each), source)).min()?;
        let keyed = (left * 100 <= each * PROMISING).then(|| self.quietly().keyed((source, None), column, false))??;
        let own = (&name(&keyed.codec)[..], self.of_coded(&keyed, count, Rigour::StandIn));
        self.judge.beats(own, (&name(&usual.codec), cost.times(95, 100))).then_some(keyed)
    }

    /// Whether a large column of text, with so many `fresh` values, is better left as text than enumerated.
    pub fn is_better_as_text(&self, typed: &Typed<'a, '_>, fresh: usize) -> bool {
        if fresh < MANY_FRESH || self.judge.level.is_plain() || !is_large(typed.column) {
            return false;
        }
        let sample = sample::of_column(typed.column, usize::MAX, TEXT_SAMPLE);
        let [text, numbered] =
            [Text.into(), Enumeration(Text.into()).into()].map(|codec| self.cost(&codec, &sample, Rigour::Exact));
        self.judge.beats(("t", text), ("e", numbered))
    }
}
