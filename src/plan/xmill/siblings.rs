//! Codecs that build on other containers, and whose gain shows only over much of a column: lookups, loans and keys.

use super::infer::Typed;
use super::search::{Rigour, Search, name};
use super::types::covers;
use crate::mode::xmill::value::codecs::borrowed::loan;
use crate::mode::xmill::value::codecs::lookup::Guide;
use crate::mode::xmill::value::codecs::{Borrowed, Keyed, Lookup, Predicted, Predictor, keyed};
use crate::mode::xmill::value::streams::Stream;
use crate::mode::xmill::value::{Codec, Column};
use crate::plan::judge::{BIT, BYTE, Cost};

const FEWEST_VALUES: usize = 64;
/// A column that costs fewer bytes has too little to gain.
const LEAST_COST: usize = 400;
/// A value that costs fewer bits is no cheaper as a reference.
const LEAST_LOOKUP_BITS: u64 = 6;
/// A key has a codec of its own if it has so many values.
const FEWEST_OF_A_KEY: usize = 32;
const MOST_LISTED: usize = 48;

/// How a column may depend on its siblings.
#[derive(Clone, Copy)]
enum Tie {
    /// With whether the frequent keys get codecs of their own.
    Keyed((u32, Option<u32>), bool),
    Follows(u32),
}

impl<'a> Search<'a, '_> {
    /// The best lookup, if one pays, and which values it finds.
    pub fn lookup(&self, typed: &Typed<'a, '_>) -> Option<(Lookup, Vec<bool>)> {
        if typed.cost_of(1).size < LEAST_LOOKUP_BITS * BIT || self.lookups.is_empty() {
            return None;
        }
        let count = typed.column.values.len();
        let tried = |lookup: Lookup| {
            let (found, residuals) = lookup.find(typed.column, self.columns);
            let (hits, statement) = (residuals.len(), Cost::of(16 * BYTE * (1 + u64::from(lookup.guide.is_some()))));
            let own = self.of_streams(&[Stream::runs(&found), Stream::numbers(residuals)], Rigour::StandIn);
            let is_dear = own.size > hits as u64 * 2 * BIT;
            (Some((lookup, found, is_dear)), own.times(7, 6) + statement + typed.cost_of(count - hits))
        };
        let shown =
            |own: &Option<(Lookup, _, _)>| name(&own.as_ref().map_or(typed.codec.clone(), |own| own.0.clone().into()));
        let plain = [(None, typed.cost_of(count))].into_iter().chain(self.lookups.iter().cloned().map(tried));
        let (Some(best), cost) = self.judge.cheapest(plain, shown)? else { return None };
        let joins = self.sources.iter().take(3).filter(|_| best.2).flat_map(|&key| {
            let exact = self.references[key as usize].iter().filter(|theirs| theirs.skip + theirs.prefix.len() == 0);
            exact.take(2).map(move |theirs| Guide { key, their_key: theirs.source })
        });
        let guided = |guide: Guide| Lookup { guide: Some(guide), ..best.0.clone() };
        let guided: Vec<Lookup> = joins.take(self.sources.len().max(3) * 2 / 3).map(guided).collect();
        let (lookup, found, _) =
            self.judge.cheapest([(Some(best), cost)].into_iter().chain(guided.into_iter().map(tried)), shown)?.0?;
        Some((lookup, found))
    }

    /// A codec that takes from a sibling what is the same, if that pays.
    pub fn borrowed(&self, Typed { column, sample, codec, .. }: &Typed<'a, '_>) -> Option<Codec> {
        let lent = |&source: &u32| {
            let pairs = sample.values.iter().zip(sample.beside(&self.columns[source as usize])).take(64);
            pairs.filter_map(|(value, theirs)| loan(value, theirs)).map(|loan| loan.len()).sum::<usize>()
        };
        let bytes: usize = sample.values.iter().take(64).map(|value| value.len()).sum();
        let source = self.sources.iter().copied().max_by_key(lent);
        let source = source.filter(|source| column.values.len() >= FEWEST_VALUES && lent(source) * 5 > bytes)?;
        let inner = Borrowed::with_rests(source, column, self.columns, &mut Vec::new(), |rests, _| {
            Search { sources: &[], lookups: &[], ..*self }.best(rests, 1)
        });
        let candidates = [(codec.clone(), 85), (Borrowed { source, inner }.into(), 100)];
        self.contest(candidates, &self.trial(column, 4), self.rigour()).map(|(winner, _)| winner)
    }

    pub fn keyed(&self, sources: (u32, Option<u32>), column: &Column<'a>, apart: bool) -> Option<Codec> {
        let keys = keyed::keys(sources, column, self.columns);
        let mut counts = vec![0; *keys.iter().max()? as usize + 1];
        keys.iter().for_each(|&key| counts[key as usize] += 1);
        if counts.len() < 2 || counts.len() * 3 > keys.len() {
            return None;
        }
        let mut listed: Vec<u32> =
            (0..counts.len() as u32).filter(|&key| apart && counts[key as usize] >= FEWEST_OF_A_KEY).collect();
        listed.sort_by_key(|&key| std::cmp::Reverse(counts[key as usize]));
        listed.truncate(MOST_LISTED);
        let inner = Search { sources: &[], lookups: if apart { self.lookups } else { &[] }, ..*self };
        let codecs = keyed::rows(&keys, &listed).iter().map(|rows| inner.best(&column.pick(rows), 1)).collect();
        Some(Keyed { sources, listed, codecs }.into())
    }

    fn following(&self, source: u32, column: &Column<'a>) -> Option<Codec> {
        let [foretold, repeats] =
            [Predictor::Follows(source), Predictor::Previous].map(|own| own.foretold(column, self.columns));
        let count = |foretold: &[bool]| foretold.iter().filter(|&&hit| hit).count();
        covers(count(&foretold).saturating_sub(count(&repeats)), 25, column)
            .then(|| Predicted(Predictor::Follows(source), self.best(&column.without(&foretold), 1)).into())
    }

    /// A codec that does better than `usual`, which gave these `streams`.
    pub fn by_siblings(&self, column: &Column<'a>, usual: &Codec, streams: &[Stream]) -> Option<Codec> {
        let (near, size) = (self.judge.level.keys, streams.iter().map(|stream| stream.bytes.len()).sum::<usize>());
        let is_worth =
            near > 0 && column.values.len() >= FEWEST_VALUES && size >= 2 * LEAST_COST && !self.sources.is_empty();
        let trial = is_worth.then(|| self.trial(column, 1))?;
        let cost = self.cost(usual, &trial, self.rigour());
        if cost.size < LEAST_COST as u64 * BYTE || cost.size < trial.values.len() as u64 * 2 * BIT {
            return None;
        }
        // A key is a word or a short code, and no measure.
        let is_key = |&source: &u32| {
            let keys = &self.columns[source as usize].values;
            keys.iter().take(8).all(|key| !key.last().is_some_and(u8::is_ascii_digit) || key.len() <= 4)
                && keys.iter().take(256).any(|key| key != &keys[0])
        };
        let keys: Vec<u32> = self.sources.iter().copied().take(near + 1).filter(is_key).take(near).collect();
        let keyed = keys.iter().map(|&key| (key, None)).chain(keys.get(1).map(|&second| (keys[0], Some(second))));
        let ties = keyed
            .map(|keys| Tie::Keyed(keys, false))
            .chain(self.sources.iter().take(near).map(|&own| Tie::Follows(own)));
        let quiet = Search { judge: self.judge.quietly(), ..*self };
        let make = |tie: Tie, column: &Column<'a>| match tie {
            Tie::Keyed(sources, apart) => quiet.keyed(sources, column, apart),
            Tie::Follows(source) => quiet.following(source, column),
        };
        let tried = |tie: Tie| {
            make(tie, &trial).map(|codec| ((Some(tie), codec.clone()), self.cost(&codec, &trial, self.rigour())))
        };
        let (shown, usual) =
            (|(_, codec): &(_, Codec)| name(codec), |percent: usize| ((None, usual.clone()), cost.times(percent, 100)));
        let best = quiet.judge.cheapest([usual(103)].into_iter().chain(ties.filter_map(tried)), shown)?;
        let apart = if let Tie::Keyed(sources, _) = best.0.0? { tried(Tie::Keyed(sources, true)) } else { None };
        let ((tie, codec), _) = self.judge.cheapest([usual(95), best].into_iter().chain(apart), shown)?;
        if trial.values.len() == column.values.len() && trial.bytes() == column.bytes() {
            tie.map(|_| codec)
        } else {
            make(tie?, column)
        }
    }
}
