//! Finds a column's codec by trying the likely ones on a sample. Every codec that it picks accepts any value.

use super::estimate;
use super::search::{Rigour, Search, name};
use super::types::{LONGEST_KEY, affixes, alphabet, covers, unit};
use crate::base::window::same;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codecs::affixed::between;
use crate::mode::xmill::value::codecs::number::{Base, MOST_STRIDE, Recent, Unit};
use crate::mode::xmill::value::codecs::{Affixed, Constant, Enumeration, Lookup, Number, Predicted, Predictor, Text};
use crate::mode::xmill::value::streams::Stream;
use crate::mode::xmill::value::{Codec, Column};
use crate::plan::judge::{BIT, Cost};
use crate::plan::sample;

const FEWEST_VALUES: usize = 8;
/// Long values are prose, or too few to be worth a search.
const SAMPLE_BYTES: usize = 32 << 10;
/// Text is enumerated if under this percent of its values are new.
const MOST_FRESH_TEXT: usize = 35;

/// A column, a sample of it, and the cheapest codec for the type of its values.
pub struct Typed<'a, 'c> {
    pub column: &'c Column<'a>,
    pub sample: Column<'a>,
    pub codec: Codec,
    /// On the sample.
    pub cost: Cost,
}

impl Typed<'_, '_> {
    /// What so many values would cost.
    pub fn cost_of(&self, values: usize) -> Cost {
        self.cost.times(values, self.sample.values.len())
    }
}

impl<'a> Search<'a, '_> {
    /// The codec for `column`, and its streams.
    pub fn encode(&self, column: &Column<'a>) -> (Codec, Vec<Stream>) {
        let (mut codec, mut streams) = (self.best(column, 2), Vec::new());
        codec.encode(column, self.columns, &mut streams);
        if let Some(better) = self.by_siblings(column, &codec, &streams) {
            (codec, streams) = (better, Vec::new());
            codec.encode(column, self.columns, &mut streams);
        }
        if let Some(better) = self.by_rich_key(column, &codec, &streams) {
            (codec, streams) = better;
        }
        (self.renumber(codec, &mut streams), streams)
    }

    /// The best codec with at most so many `predictors` around it.
    pub fn best(&self, column: &Column<'a>, predictors: usize) -> Codec {
        if column.values.len() < FEWEST_VALUES {
            return self.attachments(column).or_else(|| self.list(column, &Text.into())).unwrap_or(Text.into());
        }
        if column.values.iter().all(|value| same(value, column.values[0])) && column.values[0].len() <= LONGEST_KEY {
            return Constant(column.values[0].to_vec()).into();
        }
        let typed = self.typed(column);
        if let Some(predictor) = (predictors > 0).then(|| self.predictor(&typed)).flatten() {
            let others = column.without(&predictor.foretold(column, self.columns));
            return Predicted(predictor, self.best(&others, predictors - 1)).into();
        }
        self.enumerated(&typed).unwrap_or_else(|| self.over_all(typed))
    }

    /// Values that recur far apart do not show in a sample, so the whole column is looked at.
    fn enumerated(&self, typed: &Typed<'a, '_>) -> Option<Codec> {
        let (Typed { column, sample, .. }, is_text) = (typed, typed.codec.tag() == codec_tag::TEXT);
        let may_recur = is_text || !covers(sample.enumerate().1.values.len(), 90, sample);
        let (ids, fresh) = may_recur.then(|| column.enumerate())?;
        let are_few = !covers(fresh.values.len(), if is_text { MOST_FRESH_TEXT } else { 70 }, column);
        let is_worth = are_few && !(is_text && self.is_better_as_text(typed, fresh.values.len()));
        let inner = is_worth.then(|| self.typed(&fresh))?;
        let cost = || Cost::of(estimate::numbers(ids.into_iter())) + inner.cost_of(fresh.values.len());
        let wins = || self.judge.beats(("e", cost()), (&name(&typed.codec), typed.cost_of(column.values.len())));
        (is_text || wins()).then(|| Enumeration(self.over_all(inner)).into())
    }

    /// The typed codec, or one that does better on the whole column.
    fn over_all(&self, typed: Typed<'a, '_>) -> Codec {
        if let Some((lookup, found)) = self.lookup(&typed) {
            let lookups: Vec<Lookup> =
                self.lookups.iter().filter(|other| other.source != lookup.source).cloned().collect();
            let inner = Search { lookups: &lookups, ..*self }.best(&typed.column.without(&found), 0);
            return Lookup { inner, ..lookup }.into();
        }
        let is_dear = typed.cost_of(1).size >= if typed.codec.tag() == codec_tag::NUMBER { 16 } else { 6 } * BIT;
        let dearer = || self.list(typed.column, &typed.codec).or_else(|| self.borrowed(&typed));
        self.attachments(typed.column).or_else(|| is_dear.then(dearer)?).unwrap_or(typed.codec)
    }

    fn predictor(&self, Typed { sample, codec, cost, .. }: &Typed<'a, '_>) -> Option<Predictor> {
        let by_source = self.sources.iter().flat_map(|&source| [Predictor::Copy(source), Predictor::Follows(source)]);
        let mut likely: Vec<(Predictor, Vec<bool>, usize)> = Vec::new();
        for predictor in [Predictor::Previous].into_iter().chain(by_source) {
            let foretold = predictor.foretold(sample, self.columns);
            let hits = foretold.iter().filter(|&&hit| hit).count();
            // A source must beat plain repetition clearly, since it must be decoded too.
            if hits >= likely.first().map_or(0, |&(_, _, repeats)| repeats + (foretold.len() - repeats) / 5) {
                likely.push((predictor, foretold, hits));
            }
        }
        likely.retain(|&(_, _, hits)| covers(hits, 25, sample));
        likely.sort_by_key(|&(_, _, hits)| std::cmp::Reverse(hits));
        // Flags that are nearly all set are also much quicker to code than the values.
        let allowance = if covers(likely.first()?.2, 85, sample) { 110 } else { 95 };
        let plain = |values: &Column<'a>| {
            let costs =
                [codec, &Enumeration(codec.clone()).into()].map(|codec| self.cost(codec, values, Rigour::Guess));
            costs.into_iter().min_by_key(|&cost| self.judge.price(cost)).unwrap_or(*cost)
        };
        let tried = likely.iter().take(2).map(|(predictor, foretold, _)| {
            (
                Some(*predictor),
                self.of_streams(&[Stream::runs(foretold)], Rigour::Guess) + plain(&sample.without(foretold)),
            )
        });
        let shown = |predictor: &Option<Predictor>| {
            name(&predictor.map_or(codec.clone(), |own| Predicted(own, codec.clone()).into()))
        };
        self.judge.cheapest([(None, plain(sample).times(allowance, 100))].into_iter().chain(tried), shown)?.0
    }

    fn typed<'c>(&self, column: &'c Column<'a>) -> Typed<'a, 'c> {
        let sample = sample::of_column(column, self.judge.level.values, SAMPLE_BYTES);
        let affixes = affixes(&sample);
        let middles = || sample.iter().filter_map(|(value, place)| Some((between(value, &affixes)?, place))).collect();
        let (affixed, length) = (|codec: Codec| Affixed(affixes.clone(), codec).into(), affixes.concat().len());
        let packed = alphabet(&sample).or_else(|| (length > 0).then(|| alphabet(&middles()))?.map(affixed));
        let has_frame = length > 4 && affixes.iter().flatten().any(u8::is_ascii_whitespace);
        // The guess for text is too hopeful about noise and digits, and coders of text are slower.
        let candidates = [
            Some((if has_frame && packed.is_none() { affixed(Text.into()) } else { Text.into() }, 100)),
            unit(&sample).filter(|_| packed.is_none()).map(|unit| (Number(unit, self.base(&sample, unit)).into(), 70)),
            packed.map(|packed| (packed, 57)),
        ];
        let winner = self.contest(candidates.into_iter().flatten(), &sample, Rigour::Guess);
        let (codec, cost) = winner.unwrap_or((Text.into(), Cost::default()));
        Typed { column, sample, codec, cost }
    }

    fn base(&self, sample: &Column<'a>, unit: Unit) -> Base {
        let (numbers, numeric): (Vec<i64>, Vec<_>) =
            sample.iter().filter_map(|pair| Some((unit.parse(pair.0)?.number, pair))).unzip();
        let numeric: Column<'a> = numeric.into_iter().collect();
        let tried = |base: Base| {
            let siblings = if let Base::Sibling(source) = base {
                numeric.beside(&self.columns[source as usize])
            } else {
                Vec::new()
            };
            let mut recent = Recent::default();
            let residuals =
                numbers.iter().enumerate().map(|(row, &number)| recent.residual(number, base, unit, || siblings[row]));
            // The simpler bases win a close call.
            let is_simple = matches!(base, Base::Natural | Base::Zero | Base::Earlier(1));
            (base, Cost::of(estimate::numbers(residuals) * if is_simple { 12 } else { 13 } / 12))
        };
        let plain = if numbers.iter().all(|&number| number >= 0) { Base::Natural } else { Base::Zero };
        let others =
            (1..=MOST_STRIDE as u8).map(Base::Earlier).chain(self.sources.iter().map(|&source| Base::Sibling(source)));
        self.judge
            .quietly()
            .cheapest([plain].into_iter().chain(others).map(tried), |_| String::new())
            .map_or(plain, |(base, _)| base)
    }
}
