//! Tries the codecs whose gain shows only over much of a column: lookups, keys, and values that follow from a sibling.

use super::estimate::BIT;
use super::infer::Inference;
use super::judge::front;
use super::types::covers;
use crate::mode::xmill::value::codecs::borrowed::{Borrowed, loan};
use crate::mode::xmill::value::codecs::keyed::{self, Keyed};
use crate::mode::xmill::value::codecs::lookup::{Guide, Lookup};
use crate::mode::xmill::value::codecs::{Predicted, Predictor};
use crate::mode::xmill::value::streams::Stream;
use crate::mode::xmill::value::{Codec, Column};

const FEWEST_VALUES: usize = 64;
/// A column that costs fewer bytes has too little to gain.
const LEAST_COST: usize = 400;
/// A value that costs fewer bits is no cheaper as a reference.
const LEAST_LOOKUP_BITS: u64 = 6;
/// A key has a codec of its own if it has so many values.
const FEWEST_OF_A_KEY: usize = 32;
const MOST_LISTED: usize = 48;

impl<'a> Inference<'a, '_> {
    /// The best of `lookups`, if one pays against `per_value`, and which values it finds.
    pub fn lookup(&self, column: &Column<'a>, lookups: &[Lookup], per_value: u64) -> Option<(Lookup, Vec<bool>)> {
        if per_value < LEAST_LOOKUP_BITS * BIT {
            return None;
        }
        let (judge, references) = (self.survey.judge, &self.survey.references);
        let joins = self.sources.iter().take(3).flat_map(|&key| {
            let exact = references[key as usize].iter().filter(|theirs| theirs.skip + theirs.prefix.len() == 0);
            exact.take(2).map(move |theirs| Guide { key, their_key: theirs.source })
        });
        let guides: Vec<Guide> = joins.take(if judge.effort.level == 1 { 2 } else { 4 }).collect();
        let gain = |lookup: Lookup| {
            let (found, residuals) = lookup.find(column, judge.columns);
            let (saved, count) = (residuals.len() as u64 * per_value / (8 * BIT), residuals.len());
            let cost = judge.streams(&[Stream::runs(&found), Stream::numbers(residuals)], false) as u64;
            (saved.saturating_sub(cost + cost / 6 + 16), lookup, found, cost as usize * 4 > count)
        };
        let best = lookups.iter().cloned().map(gain).max_by_key(|(gain, ..)| *gain)?;
        let guided = |&guide: &Guide| gain(Lookup { guide: Some(guide), ..best.1.clone() });
        let guided = guides.iter().filter(|_| best.3 && best.0 > 0).map(guided).max_by_key(|(gain, ..)| *gain);
        let (gain, lookup, found, _) = guided.filter(|guided| guided.0 > best.0 + 16).unwrap_or(best);
        (gain > 0).then_some((lookup, found))
    }

    /// A codec that takes from a sibling what is the same, if that pays against `typed`.
    pub fn borrowed(&self, column: &Column<'a>, sample: &Column<'a>, typed: &Codec) -> Option<Codec> {
        let judge = self.survey.judge;
        let lent = |&source: &u32| {
            let pairs = sample.values.iter().zip(sample.beside(&judge.columns[source as usize])).take(64);
            pairs.filter_map(|(value, theirs)| loan(value, theirs)).map(|loan| loan.len()).sum::<usize>()
        };
        let bytes: usize = sample.values.iter().take(64).map(|value| value.len()).sum();
        let source = self
            .sources
            .iter()
            .copied()
            .max_by_key(lent)
            .filter(|source| column.values.len() >= FEWEST_VALUES && lent(source) * 5 > bytes)?;
        let inner = Borrowed::with_rests(source, column, judge.columns, &mut Vec::new(), |rests, _| {
            Inference { survey: self.survey, sources: Vec::new(), lookups: &[] }.best(rests, 1)
        });
        let (borrowed, trial) = (Borrowed { source, inner }.into(), front(column, judge.effort.trial_bytes() / 4));
        (judge.cost(&borrowed, &trial, false) * 100 < judge.cost(typed, &trial, false) * 85).then_some(borrowed)
    }

    /// The frequent keys get codecs of their own if they are kept `apart`.
    fn keyed(&self, sources: (u32, Option<u32>), column: &Column<'a>, apart: bool) -> Option<Codec> {
        let keys = keyed::keys(sources, column, self.survey.judge.columns);
        let mut counts = vec![0; *keys.iter().max()? as usize + 1];
        for &key in &keys {
            counts[key as usize] += 1;
        }
        if counts.len() < 2 || counts.len() * 3 > keys.len() {
            return None;
        }
        let mut listed: Vec<u32> =
            (0..counts.len() as u32).filter(|&key| apart && counts[key as usize] >= FEWEST_OF_A_KEY).collect();
        listed.sort_by_key(|&key| std::cmp::Reverse(counts[key as usize]));
        listed.truncate(MOST_LISTED);
        let inner = Inference { sources: Vec::new(), lookups: if apart { self.lookups } else { &[] }, ..*self };
        let codecs = keyed::rows(&keys, &listed).iter().map(|rows| inner.best(&column.pick(rows), 1)).collect();
        Some(Keyed { sources, listed, codecs }.into())
    }

    fn following(&self, source: u32, column: &Column<'a>) -> Option<Codec> {
        let (predictor, columns) = (Predictor::Follows(source), self.survey.judge.columns);
        let count = |foretold: &[bool]| foretold.iter().filter(|&&hit| hit).count();
        let (foretold, repeats) =
            (predictor.foretold(column, columns), count(&Predictor::Previous.foretold(column, columns)));
        covers(count(&foretold).saturating_sub(repeats), 25, column)
            .then(|| Predicted(predictor, self.best(&column.without(&foretold), 1)).into())
    }

    /// A codec that does better than `usual`, which gave these `streams`.
    pub fn refined(&self, column: &Column<'a>, usual: &Codec, streams: &[Stream]) -> Option<Codec> {
        let (judge, size) = (self.survey.judge, streams.iter().map(|stream| stream.bytes.len()).sum::<usize>());
        if judge.effort.level == 1
            || column.values.len() < FEWEST_VALUES
            || size < 2 * LEAST_COST
            || self.sources.is_empty()
        {
            return None;
        }
        let trial = front(column, judge.effort.trial_bytes());
        let cost = judge.cost(usual, &trial, false);
        if cost < LEAST_COST || cost * 4 < trial.values.len() {
            return None;
        }
        // A key is a word or a short code, and no measure.
        let is_key = |&source: &u32| {
            let keys = &judge.columns[source as usize].values;
            keys.iter().take(8).all(|key| !key.last().is_some_and(u8::is_ascii_digit) || key.len() <= 4)
                && keys.iter().take(256).any(|key| key != &keys[0])
        };
        let near = if judge.effort.is_thorough() { 4 } else { 2 };
        let keys: Vec<u32> = self.sources.iter().copied().take(near + 1).filter(is_key).take(near).collect();
        let pair = keys.get(1).map(|&second| (keys[0], Some(second)));
        let make = |way: Way, column: &Column<'a>| match way {
            Way::Keyed(sources, apart) => self.keyed(sources, column, apart),
            Way::Follows(source) => self.following(source, column),
        };
        let keyed = keys.iter().map(|&key| (key, None)).chain(pair).map(|sources| Way::Keyed(sources, false));
        let ways = keyed.chain(self.sources.iter().take(near).map(|&source| Way::Follows(source)));
        let tried = |way: Way| make(way, &trial).map(|codec| (judge.cost(&codec, &trial, false), way, codec));
        let best = ways.filter_map(tried).min_by_key(|&(cost, ..)| cost).filter(|&(new, ..)| new * 100 < cost * 103)?;
        let apart = if let Way::Keyed(sources, _) = best.1 { tried(Way::Keyed(sources, true)) } else { None };
        let (new, way, codec) = apart.filter(|apart| apart.0 < best.0).unwrap_or(best);
        match trial.bytes() == column.bytes() && trial.values.len() == column.values.len() {
            _ if new * 100 >= cost * 95 => None,
            true => Some(codec),
            false => make(way, column),
        }
    }
}

#[derive(Clone, Copy)]
enum Way {
    Keyed((u32, Option<u32>), bool),
    Follows(u32),
}
