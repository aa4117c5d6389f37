//! Codecs for values that come again: predictors, and enumerations.

use super::estimate;
use super::search::{Coded, Rigour, Search, Typed, name};
use super::types::covers;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::Column;
use crate::mode::xmill::value::codecs::{Enumeration, Predicted, Predictor};
use crate::mode::xmill::value::streams::Stream;
use crate::plan::judge::Cost;

/// Values are enumerated if under this percent of them are new: for text, and for other types.
const MOST_FRESH_TEXT: usize = 35;
const MOST_FRESH: usize = 70;
/// With this percent of new values in a sample, those of another type than text are taken to be all new.
const ALL_FRESH: usize = 90;
/// A predictor is tried if it foretells this percent of the values.
pub const FEWEST_FORETOLD: usize = 25;
/// From this percent on, its flags are nearly all set, and so much quicker to code than the values. It may then cost the
/// first percent of what they do, and otherwise the second.
const NEARLY_ALL_FORETOLD: usize = 85;
const ALLOWANCES: [usize; 2] = [110, 95];

impl<'a> Search<'a, '_> {
    /// Values that recur far apart do not show in a sample, so the whole column is looked at.
    pub fn enumerated(&self, typed: &Typed<'a, '_>) -> Option<Coded> {
        let (Typed { column, sample, .. }, is_text) = (typed, typed.codec.tag() == codec_tag::TEXT);
        let may_recur = is_text || !covers(sample.enumerate().1.len(), ALL_FRESH, sample);
        let (ids, fresh) = may_recur.then(|| column.enumerate())?;
        let are_few = !covers(fresh.len(), if is_text { MOST_FRESH_TEXT } else { MOST_FRESH }, column);
        let is_worth = are_few && !(is_text && self.is_better_as_text(typed, fresh.len()));
        let search = Search { predictors: 0, enumerates: false, ..*self };
        let inner = is_worth.then(|| search.typed(&fresh))?;
        let own = || {
            Cost::of(estimate::numbers(ids.iter().map(|&id| id.into()))) + self.time(codec_tag::ENUMERATION, ids.len())
        };
        let usual = (&name(&typed.codec)[..], typed.cost_of(column.len()));
        let wins = is_text || self.judge.beats(("e", own() + inner.cost_of(fresh.len())), usual);
        wins.then(|| search.transformed(inner).inside(vec![Stream::small_numbers(&ids)], Enumeration))
    }

    /// The `column` with this `predictor`, which has `foretold` some values, and up to so many `more` inside it.
    pub fn with_predictor(&self, predictor: Predictor, column: &Column<'a>, foretold: &[bool], more: usize) -> Coded {
        self.best(&column.without(foretold), more)
            .inside(vec![Stream::runs(foretold)], |inner| Predicted(predictor, inner))
    }

    pub fn predicted(&self, typed: &Typed<'a, '_>) -> Option<Coded> {
        let predictor = self.predictor(typed)?;
        let foretold = predictor.foretold(typed.column, self.columns);
        Some(self.with_predictor(predictor, typed.column, &foretold, self.predictors - 1))
    }

    fn predictor(&self, Typed { sample, codec, cost, .. }: &Typed<'a, '_>) -> Option<Predictor> {
        let by_source = self.sources().iter().flat_map(|&source| [Predictor::Copy(source), Predictor::Follows(source)]);
        let mut likely: Vec<(Predictor, Vec<bool>, usize)> = Vec::new();
        for predictor in [Predictor::Previous].into_iter().chain(by_source) {
            let foretold = predictor.foretold(sample, self.columns);
            let hits = foretold.iter().filter(|&&hit| hit).count();
            // A source must beat plain repetition clearly, since it must be decoded too.
            if hits >= likely.first().map_or(0, |&(_, _, repeats)| repeats + (foretold.len() - repeats) / 5) {
                likely.push((predictor, foretold, hits));
            }
        }
        likely.retain(|&(_, _, hits)| covers(hits, FEWEST_FORETOLD, sample));
        likely.sort_by_key(|&(_, _, hits)| std::cmp::Reverse(hits));
        let allowance = ALLOWANCES[usize::from(!covers(likely.first()?.2, NEARLY_ALL_FORETOLD, sample))];
        let plain = |values: &Column<'a>| {
            let costs =
                [codec, &Enumeration(codec.clone()).into()].map(|codec| self.cost(codec, values, Rigour::Guess));
            costs.into_iter().min_by_key(|&cost| self.judge.price(cost)).unwrap_or(*cost)
        };
        let tried = likely.iter().take(2).map(|(predictor, foretold, _)| {
            (
                Some(*predictor),
                self.of_streams(&[Stream::runs(foretold)], Rigour::Guess)
                    + self.time(predictor.tag(), sample.len())
                    + plain(&sample.without(foretold)),
            )
        });
        let shown = |predictor: &Option<Predictor>| {
            name(&predictor.map_or(codec.clone(), |own| Predicted(own, codec.clone()).into()))
        };
        self.judge.cheapest([(None, plain(sample).times(allowance, 100))].into_iter().chain(tried), shown)?.0
    }
}
