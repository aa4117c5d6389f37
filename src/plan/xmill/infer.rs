//! Finds a column's codec by trying the likely ones on a sample. Every codec that it picks accepts any value.

use super::estimate;
use super::judge::Judge;
use super::types::{LONGEST_KEY, affixes, alphabet, covers, unit};
use super::{long, references, rework};
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codecs::affixed::between;
use crate::mode::xmill::value::codecs::lookup::Lookup;
use crate::mode::xmill::value::codecs::number::{Base, MOST_STRIDE, Recent, Unit};
use crate::mode::xmill::value::codecs::{Affixed, Constant, Enumeration, Number, Predicted, Predictor, Text};
use crate::mode::xmill::value::streams::Stream;
use crate::mode::xmill::value::{Codec, Column, Columns};
use crate::plan::level::Effort;

const FEWEST_VALUES: usize = 8;
/// Long values are prose, or too few to be worth a search.
const SAMPLE_BYTES: usize = 32 << 10;
const WINDOWS: usize = 4;
/// The containers tried as a column's source: those whose values come just before its own.
const NEIGHBOURS: usize = 6;
/// Text is enumerated if under this percent of its values are new.
const MOST_FRESH_TEXT: usize = 35;
/// The percent of the plain cost that a predictor may take, if it is nearly always right or if not.
const SURE_ALLOWANCE: u64 = 110;
const UNSURE_ALLOWANCE: u64 = 95;
/// The percent of a number codec's cost that counts against text's.
const NUMBER_DISCOUNT: u64 = 70;

/// What is known of a whole block.
pub struct Survey<'a, 'b> {
    pub judge: Judge<'a, 'b>,
    order: &'b [u32],
    pub references: Vec<Vec<Lookup>>,
    /// Whether each container's values are short enough to be keys.
    are_short: Vec<bool>,
}

impl<'a, 'b> Survey<'a, 'b> {
    pub fn new(columns: &'b Columns<'a>, order: &'b [u32], effort: Effort) -> Self {
        let are_short =
            columns.iter().map(|column| column.values.iter().all(|value| value.len() <= 4 * LONGEST_KEY)).collect();
        Survey {
            judge: Judge { columns, effort },
            order,
            references: references::find(columns, order.len()),
            are_short,
        }
    }

    /// The codec for container `own`, unless one was `asked` for, and its streams.
    pub fn encode(&self, own: usize, asked: Option<&Codec>) -> (Codec, Vec<Stream>) {
        let (columns, mut streams) = (self.judge.columns, Vec::new());
        if let Some(codec) = asked {
            codec.encode(&columns[own], columns, &mut streams);
            return (codec.clone(), streams);
        }
        let mut sources = neighbours(own, columns, self.order);
        sources.retain(|&source| self.are_short[source as usize]);
        sources.truncate(if self.judge.effort.level == 1 { NEIGHBOURS / 2 } else { NEIGHBOURS });
        let inference = Inference { survey: self, sources, lookups: &self.references[own] };
        let mut codec = inference.best(&columns[own], 2);
        codec.encode(&columns[own], columns, &mut streams);
        if let Some(refined) = inference.refined(&columns[own], &codec, &streams) {
            (codec, streams) = (refined, Vec::new());
            codec.encode(&columns[own], columns, &mut streams);
        }
        (rework::apply(codec, &mut streams, &self.judge), streams)
    }
}

/// `order` holds the container of each of the block's values.
fn neighbours(own: usize, columns: &Columns<'_>, order: &[u32]) -> Vec<u32> {
    let places = &columns[own].places;
    let mut found = Vec::new();
    for distance in 1..=2 * NEIGHBOURS {
        for &place in places.iter().step_by(places.len() / 3 + 1) {
            let before = order.get((place as usize).wrapping_sub(distance)).filter(|&&source| (source as usize) < own);
            found.extend(before.filter(|source| !found.contains(*source)));
        }
    }
    found
}

/// The search for one container's codec.
pub struct Inference<'a, 'b> {
    pub survey: &'b Survey<'a, 'b>,
    pub sources: Vec<u32>,
    pub lookups: &'b [Lookup],
}

impl<'a> Inference<'a, '_> {
    fn sample(&self, column: &Column<'a>) -> Column<'a> {
        let (count, window) = (column.values.len(), self.survey.judge.effort.sample_size() / WINDOWS);
        let rows = (0..WINDOWS).flat_map(|part| (part * count / WINDOWS..(part + 1) * count / WINDOWS).take(window));
        let mut bytes = 0;
        rows.map(|row| (&column.values[row][..column.values[row].len().min(SAMPLE_BYTES)], column.places[row]))
            .take_while(|(value, _)| {
                bytes += value.len();
                bytes - value.len() < SAMPLE_BYTES
            })
            .collect()
    }

    fn cost(&self, codec: &Codec, column: &Column<'a>) -> u64 {
        let (mut streams, mut plan) = (Vec::new(), Vec::new());
        codec.encode(column, self.survey.judge.columns, &mut streams);
        codec.write(self.survey.judge.columns.len() as u32, &mut plan);
        estimate::streams(&streams) + 6 * estimate::BIT * plan.len() as u64
    }

    /// The best codec with at most so many `predictors` around it.
    pub fn best(&self, column: &Column<'a>, predictors: usize) -> Codec {
        if column.values.len() < FEWEST_VALUES {
            return long::blob(column)
                .or_else(|| long::list(column, &Text.into(), &self.survey.judge))
                .unwrap_or(Text.into());
        }
        if column.values.iter().all(|value| crate::base::window::same(value, column.values[0]))
            && column.values[0].len() <= LONGEST_KEY
        {
            return Constant(column.values[0].to_vec()).into();
        }
        let sample = self.sample(column);
        let (typed, typed_cost) = self.typed(&sample);
        if let Some(predictor) = (predictors > 0).then(|| self.predictor(&sample, &typed, typed_cost)).flatten() {
            let others = column.without(&predictor.foretold(column, self.survey.judge.columns));
            return Predicted(predictor, self.best(&others, predictors - 1)).into();
        }
        // Values that recur far apart do not show in a sample, so the whole column is looked at.
        let per_value = typed_cost / sample.values.len() as u64;
        let is_text = typed.tag() == codec_tag::TEXT;
        if is_text || sample.enumerate().1.values.len() * 10 < sample.values.len() * 9 {
            let (ids, fresh) = column.enumerate();
            if !covers(fresh.values.len(), if is_text { MOST_FRESH_TEXT } else { 70 }, column) {
                let fresh_sample = self.sample(&fresh);
                let (inner, inner_cost) = self.typed(&fresh_sample);
                let cost = estimate::numbers(ids.into_iter())
                    + inner_cost * fresh.values.len() as u64 / fresh_sample.values.len() as u64;
                if is_text || cost < per_value * column.values.len() as u64 {
                    return Enumeration(self.whole(&fresh, &fresh_sample, inner, inner_cost)).into();
                }
            }
        }
        self.whole(column, &sample, typed, typed_cost)
    }

    /// `typed`, which costs `cost` on `sample`, or a codec that does better on the whole column.
    fn whole(&self, column: &Column<'a>, sample: &Column<'a>, typed: Codec, cost: u64) -> Codec {
        if let Some((lookup, found)) = self.lookup(column, self.lookups, cost / sample.values.len() as u64) {
            let others: Vec<Lookup> =
                self.lookups.iter().filter(|other| other.source != lookup.source).cloned().collect();
            let inner = Inference { survey: self.survey, sources: self.sources.clone(), lookups: &others }
                .best(&column.without(&found), 0);
            return Lookup { inner, ..lookup }.into();
        }
        if let Some(blob) = long::blob(column) {
            return blob;
        }
        let is_cheap =
            cost < if typed.tag() == codec_tag::NUMBER { 16 } else { 6 } * estimate::BIT * sample.values.len() as u64;
        let better =
            || long::list(column, &typed, &self.survey.judge).or_else(|| self.borrowed(column, sample, &typed));
        (!is_cheap).then(better).flatten().unwrap_or(typed)
    }

    fn predictor(&self, sample: &Column<'a>, typed: &Codec, typed_cost: u64) -> Option<Predictor> {
        let plain =
            |column: &Column<'a>| self.cost(typed, column).min(self.cost(&Enumeration(typed.clone()).into(), column));
        let by_source = self.sources.iter().flat_map(|&source| [Predictor::Copy(source), Predictor::Follows(source)]);
        let mut tried: Vec<(Predictor, Vec<bool>, usize)> = Vec::new();
        for predictor in [Predictor::Previous].into_iter().chain(by_source) {
            let foretold = predictor.foretold(sample, self.survey.judge.columns);
            let hits = foretold.iter().filter(|&&hit| hit).count();
            // A source must beat plain repetition clearly, since it must be decoded too.
            let least = tried.first().map_or(0, |&(_, _, repeats)| repeats + (foretold.len() - repeats) / 5);
            if hits >= least {
                tried.push((predictor, foretold, hits));
            }
        }
        tried.retain(|&(_, _, hits)| covers(hits, 25, sample));
        tried.sort_by_key(|&(_, _, hits)| std::cmp::Reverse(hits));
        let cost = |foretold: &[bool]| estimate::streams(&[Stream::runs(foretold)]) + plain(&sample.without(foretold));
        let (cost, predictor) = tried
            .iter()
            .take(2)
            .map(|(predictor, foretold, _)| (cost(foretold), *predictor))
            .min_by_key(|&(cost, _)| cost)?;
        // Flags that are nearly all set are also much quicker to code than the values.
        let allowance = if covers(tried[0].2, 85, sample) { SURE_ALLOWANCE } else { UNSURE_ALLOWANCE };
        (cost * 100 < typed_cost.min(plain(sample)) * allowance).then_some(predictor)
    }

    /// The cheapest codec for the type of the sample's values, and its cost.
    fn typed(&self, sample: &Column<'a>) -> (Codec, u64) {
        let mut candidates = vec![Text.into()];
        let affixes = affixes(sample);
        let middles: Column<'a> =
            sample.iter().filter_map(|(value, place)| Some((between(value, &affixes)?, place))).collect();
        let affixed = |codec: Codec| Affixed(affixes.clone(), codec).into();
        let has_affixes = affixes.iter().any(|affix| !affix.is_empty());
        if let Some(packed) = alphabet(sample).or_else(|| alphabet(&middles).filter(|_| has_affixes).map(affixed)) {
            // The guess for text is too hopeful about noise.
            let cost = self.cost(&packed, sample);
            if cost * 4 < self.cost(&Text.into(), sample) * 7 {
                return (packed, cost);
            }
        }
        if affixes.iter().flatten().any(|byte| byte.is_ascii_whitespace()) && affixes[0].len() + affixes[1].len() > 4 {
            candidates = vec![affixed(Text.into())];
        }
        candidates.extend(unit(sample).map(|unit| Number(unit, self.base(sample, unit)).into()));
        let costs = candidates.into_iter().map(|codec| {
            let cost = self.cost(&codec, sample);
            // Coders of text are slower, and the guess for them is too hopeful about digits.
            (if codec.tag() == codec_tag::NUMBER { cost * NUMBER_DISCOUNT / 100 } else { cost }, codec, cost)
        });
        costs.min_by_key(|&(rank, ..)| rank).map_or((Text.into(), 0), |(_, codec, cost)| (codec, cost))
    }

    fn base(&self, sample: &Column<'a>, unit: Unit) -> Base {
        let (numbers, numeric): (Vec<i64>, Vec<_>) =
            sample.iter().filter_map(|pair| Some((unit.parse(pair.0)?.number, pair))).unzip();
        let numeric: Column<'a> = numeric.into_iter().collect();
        let cost = |base: Base| {
            let siblings = if let Base::Sibling(source) = base {
                numeric.beside(&self.survey.judge.columns[source as usize])
            } else {
                Vec::new()
            };
            let mut recent = Recent::default();
            let cost = estimate::numbers(
                numbers.iter().enumerate().map(|(row, &number)| recent.residual(number, base, unit, || siblings[row])),
            );
            // The simpler bases win a close call.
            if matches!(base, Base::Natural | Base::Zero | Base::Earlier(1)) { cost } else { cost + cost / 12 }
        };
        let plain = if numbers.iter().all(|&number| number >= 0) { Base::Natural } else { Base::Zero };
        let others =
            (1..=MOST_STRIDE as u8).map(Base::Earlier).chain(self.sources.iter().map(|&source| Base::Sibling(source)));
        [plain].into_iter().chain(others).min_by_key(|&base| cost(base)).unwrap_or(plain)
    }
}
