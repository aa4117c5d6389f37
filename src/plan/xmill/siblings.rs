//! Codecs that build on other containers, and whose gain shows only over much of a column: lookups, loans and keys.

use super::recurrence::FEWEST_FORETOLD;
use super::search::{Coded, Rigour, Search, Typed, name};
use super::types::covers;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::Column;
use crate::mode::xmill::value::codecs::borrowed::loan;
use crate::mode::xmill::value::codecs::lookup::Guide;
use crate::mode::xmill::value::codecs::{Borrowed, Keyed, Lookup, Predictor, keyed};
use crate::mode::xmill::value::streams::Stream;
use crate::plan::judge::{BIT, BYTE, Cost};

const FEWEST_VALUES: usize = 64;
/// A column that costs fewer bytes has too little to gain.
const LEAST_COST: usize = 400;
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

/// A lookup, which values it finds, its own streams, and whether a guide might make those smaller.
struct Found {
    lookup: Lookup,
    found: Vec<bool>,
    streams: Vec<Stream>,
    is_dear: bool,
}

impl<'a> Search<'a, '_> {
    /// The best lookup, if one pays.
    pub fn looked_up(&self, typed: &Typed<'a, '_>) -> Option<Coded> {
        let (count, lookups) = (typed.column.len(), Some(self.lookups()).filter(|lookups| !lookups.is_empty())?);
        let tried = |lookup: Lookup| {
            let (found, residuals) = lookup.find(typed.column, self.columns);
            let (hits, statement) = (residuals.len(), Cost::of(16 * BYTE * (1 + u64::from(lookup.guide.is_some()))));
            let streams = vec![Stream::runs(&found), Stream::numbers(residuals)];
            let own = self.of_streams(&streams, Rigour::StandIn);
            let is_dear = own.size > hits as u64 * 2 * BIT;
            let cost = own.times(7, 6) + statement + self.time(codec_tag::LOOKUP, count) + typed.cost_of(count - hits);
            (Some(Found { lookup, found, streams, is_dear }), cost)
        };
        let shown =
            |own: &Option<Found>| name(&own.as_ref().map_or(typed.codec.clone(), |own| own.lookup.clone().into()));
        let plain = [(None, typed.cost_of(count))].into_iter().chain(lookups.into_iter().map(tried));
        let (Some(best), cost) = self.judge.cheapest(plain, shown)? else { return None };
        let joins = self.sources().iter().take(3).filter(|_| best.is_dear).flat_map(|&key| {
            let exact = self.references.lookups(key).iter().filter(|theirs| theirs.skip + theirs.prefix.len() == 0);
            exact.take(2).map(move |theirs| Guide { key, their_key: theirs.source })
        });
        let guided = |guide: Guide| Lookup { guide: Some(guide), ..best.lookup.clone() };
        let guided: Vec<Lookup> = joins.take(self.sources().len().max(3) * 2 / 3).map(guided).collect();
        let Found { lookup, found, streams, .. } =
            self.judge.cheapest([(Some(best), cost)].into_iter().chain(guided.into_iter().map(tried)), shown)?.0?;
        let searched = [self.searched.unwrap_or_default(), &[lookup.source]].concat();
        let others = Search { searched: Some(&searched), ..*self }.best(&typed.column.without(&found), 0);
        Some(others.inside(streams, |inner| Lookup { inner, ..lookup }))
    }

    /// A codec that takes from a sibling what is the same, if that pays.
    pub fn borrowed(&self, Typed { column, sample, codec, .. }: &Typed<'a, '_>) -> Option<Coded> {
        let lent = |&source: &u32| {
            let pairs = sample.values().zip(sample.beside(&self.columns[source as usize])).take(64);
            pairs.filter_map(|(value, theirs)| loan(value, theirs)).map(|loan| loan.len()).sum::<usize>()
        };
        let bytes: usize = sample.values().take(64).map(<[u8]>::len).sum();
        let source = self.sources().iter().copied().max_by_key(lent);
        let source = source.filter(|source| column.len() >= FEWEST_VALUES && lent(source) * 5 > bytes)?;
        let coded = Borrowed::with_rests(source, column, self.columns, &mut Vec::new(), |rests, own| {
            self.alone().best(rests, 1).inside(std::mem::take(own), |inner| Borrowed { source, inner })
        });
        let candidates = [(codec.clone(), 85), (coded.codec.clone(), 100)];
        let (winner, _) = self.contest(candidates, &self.trial(column, 4), self.rigour())?;
        (winner.tag() == codec_tag::BORROWED).then_some(coded)
    }

    pub fn keyed(&self, sources: (u32, Option<u32>), column: &Column<'a>, apart: bool) -> Option<Coded> {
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
        let inner = Search { searched: self.searched.filter(|_| apart), ..self.alone() };
        let (mut codecs, mut streams) = (Vec::new(), Vec::new());
        for coded in keyed::rows(&keys, &listed).iter().map(|rows| inner.best(&column.pick(rows), 1)) {
            codecs.push(coded.codec);
            streams.extend(coded.streams);
        }
        Some(Coded { codec: Keyed { sources, listed, codecs }.into(), streams })
    }

    fn following(&self, source: u32, column: &Column<'a>) -> Option<Coded> {
        let [foretold, repeats] =
            [Predictor::Follows(source), Predictor::Previous].map(|own| own.foretold(column, self.columns));
        let count = |foretold: &[bool]| foretold.iter().filter(|&&hit| hit).count();
        covers(count(&foretold).saturating_sub(count(&repeats)), FEWEST_FORETOLD, column)
            .then(|| self.with_predictor(Predictor::Follows(source), column, &foretold, 1))
    }

    /// A codec that does better than the `usual` one.
    pub fn by_siblings(&self, column: &Column<'a>, usual: &Coded) -> Option<Coded> {
        let near = self.judge.level.keys;
        let is_worth =
            near > 0 && column.len() >= FEWEST_VALUES && usual.bytes() >= 2 * LEAST_COST && !self.sources().is_empty();
        let trial = is_worth.then(|| self.trial(column, 1))?;
        let is_whole = trial.ids == column.ids && trial.shares_pool(column);
        let cost = match is_whole {
            true => self.of_coded(usual, trial.len(), self.rigour()),
            false => self.cost(&usual.codec, &trial, self.rigour()),
        };
        if cost.size < LEAST_COST as u64 * BYTE || cost.size < trial.len() as u64 * 2 * BIT {
            return None;
        }
        // A key is a word or a short code, and no measure.
        let is_key = |&source: &u32| {
            let keys = &self.columns[source as usize];
            keys.values().take(8).all(|key| !key.last().is_some_and(u8::is_ascii_digit) || key.len() <= 4)
                && keys.ids.iter().take(256).any(|&key| key != keys.ids[0])
        };
        let keys: Vec<u32> = self.sources().iter().copied().take(near + 1).filter(is_key).take(near).collect();
        let keyed = keys.iter().map(|&key| (key, None)).chain(keys.get(1).map(|&second| (keys[0], Some(second))));
        let ties = keyed
            .map(|keys| Tie::Keyed(keys, false))
            .chain(self.sources().iter().take(near).map(|&own| Tie::Follows(own)));
        let quiet = self.quietly();
        let make = |tie: Tie, column: &Column<'a>| match tie {
            Tie::Keyed(sources, apart) => quiet.keyed(sources, column, apart),
            Tie::Follows(source) => quiet.following(source, column),
        };
        let tried = |tie: Tie| {
            let coded = make(tie, &trial)?;
            let cost = self.of_coded(&coded, trial.len(), self.rigour());
            Some((Some((tie, coded)), cost))
        };
        let shown = |own: &Option<(Tie, Coded)>| name(own.as_ref().map_or(&usual.codec, |(_, coded)| &coded.codec));
        let usual = |percent: usize| (None, cost.times(percent, 100));
        let best = quiet.judge.cheapest([usual(103)].into_iter().chain(ties.filter_map(tried)), shown)?;
        let apart =
            if let Tie::Keyed(sources, _) = best.0.as_ref()?.0 { tried(Tie::Keyed(sources, true)) } else { None };
        let (tie, coded) = self.judge.cheapest([usual(95), best].into_iter().chain(apart), shown)?.0?;
        if is_whole { Some(coded) } else { make(tie, column) }
    }
}
