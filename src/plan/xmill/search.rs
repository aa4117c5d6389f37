//! What the search for one container's codec knows, and what it takes a codec to cost.

use super::estimate;
use super::references::References;
use crate::coder::spares::Spares;
use crate::coder::{self, CoderId, Content, Scratch, Toolkit};
use crate::dictionary::Knowledge;
use crate::format::ids::BuiltIn;
use crate::mode::xmill::value::codecs::Lookup;
use crate::mode::xmill::value::streams::{Stream, StreamKind};
use crate::mode::xmill::value::{Codec, Column, Columns};
use crate::plan::coders::Candidate;
use crate::plan::judge::{BIT, BYTE, Cost, Judge};
use crate::plan::level::USUAL;
use crate::plan::sample;
use crate::work::progress::Meter;

/// The percent of quick zstd's size that a model takes for text.
const MODEL_DISCOUNT: u64 = 74;

/// Long values are prose, or too few to be worth a search.
const SAMPLE_BYTES: usize = 32 << 10;

/// A codec, and the streams that it makes of a column.
pub struct Coded {
    pub codec: Codec,
    pub streams: Vec<Stream>,
}

impl Coded {
    /// The `codec` that is made around this one, and puts its `own` streams first.
    pub fn inside<K: Into<Codec>>(self, mut own: Vec<Stream>, codec: impl FnOnce(Codec) -> K) -> Coded {
        own.extend(self.streams);
        Coded { codec: codec(self.codec).into(), streams: own }
    }

    pub fn bytes(&self) -> usize {
        self.streams.iter().map(|stream| stream.bytes.len()).sum()
    }
}

/// A sample, and what its values have in common.
pub struct Profile<'a, 'c> {
    pub sample: &'c Column<'a>,
    pub affixes: [Vec<u8>; 2],
    /// The codec that would turn them into bytes.
    pub packed: Option<Codec>,
}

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
        self.cost.times(values, self.sample.len())
    }
}

/// How a stream's cost is found.
#[derive(Clone, Copy, PartialEq)]
pub enum Rigour {
    /// From counts, which is quick enough for many small samples.
    Guess,
    /// By quick zstd, which finds long repeats.
    StandIn,
    /// By the coders themselves.
    Exact,
}

#[derive(Clone, Copy)]
pub struct Search<'a, 'b> {
    pub judge: Judge<'b>,
    pub meter: &'b Meter,
    pub columns: &'b Columns<'a>,
    pub spares: &'b Spares,
    pub references: &'b References<'a, 'b>,
    /// The container at hand, and whether its codec may build on its neighbours.
    pub own: u32,
    pub has_sources: bool,
    /// The containers in which its values have been looked up already. With none, they are looked up nowhere.
    pub searched: Option<&'b [u32]>,
    /// How many more predictors may lie around the codec, and whether an enumeration may.
    pub predictors: usize,
    pub enumerates: bool,
    /// False for what is left of values whose attachments have been cut out.
    pub cuts_runs: bool,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(
        judge: Judge<'b>,
        scratch: (&'b Meter, &'b Spares),
        references: &'b References<'a, 'b>,
        own: u32,
    ) -> Self {
        Search {
            judge,
            meter: scratch.0,
            spares: scratch.1,
            columns: references.columns,
            references,
            own,
            has_sources: true,
            searched: Some(&[]),
            predictors: 0,
            enumerates: true,
            cuts_runs: true,
        }
    }

    /// One that keeps no record.
    pub fn quietly(&self) -> Self {
        Search { judge: self.judge.quietly(), ..*self }
    }

    /// One whose codecs build on no other container.
    pub fn alone(&self) -> Self {
        Search { has_sources: false, searched: None, ..*self }
    }

    /// The containers whose values come just before this one's.
    pub fn sources(&self) -> &'b [u32] {
        if self.has_sources { self.references.neighbours(self.own) } else { &[] }
    }

    /// Those that are left to try.
    pub fn lookups(&self) -> Vec<Lookup> {
        let Some(searched) = self.searched else { return Vec::new() };
        self.references.lookups(self.own).iter().filter(|lookup| !searched.contains(&lookup.source)).cloned().collect()
    }

    pub fn code(&self, codec: Codec, column: &Column<'_>) -> Coded {
        let mut streams = Vec::new();
        codec.encode(column, self.columns, &mut streams);
        Coded { codec, streams }
    }

    /// The values that a column's type is told from.
    pub fn sample(&self, column: &Column<'a>) -> Column<'a> {
        sample::of_column(column, self.judge.level.values, SAMPLE_BYTES)
    }

    /// A `part` of the bytes that the level compares codecs on.
    pub fn trial(&self, column: &Column<'a>, part: usize) -> Column<'a> {
        sample::of_column(column, usize::MAX, self.judge.level.column / part)
    }

    /// The level's rigour, where a guess will not do.
    pub fn rigour(&self) -> Rigour {
        if self.judge.level.is_thorough() { Rigour::Exact } else { Rigour::StandIn }
    }

    pub fn coded(&self, coder: CoderId, content: Content<'_>, bytes: &[u8]) -> u64 {
        if bytes.len() < 32 {
            return bytes.len() as u64 * BYTE;
        }
        let scratch = &mut Scratch { meter: self.meter.of_trial(), spares: self.spares.clone(), ..Scratch::default() };
        let mut recipe = USUAL.recipe(coder);
        recipe.tuning.zstd_level = 2;
        let toolkit = &mut Toolkit { knowledge: Knowledge::built_in(BuiltIn::None), scratch };
        coder::encode(recipe, toolkit, content, bytes, bytes.len()).map_or(bytes.len(), |coded| coded.len()) as u64
            * BYTE
    }

    pub fn of_streams(&self, streams: &[Stream], rigour: Rigour) -> Cost {
        let (is_plain, zstd) =
            (self.judge.level.is_plain(), |bytes: &[u8]| self.coded(CoderId::Zstd, Content::Binary, bytes));
        let (mut text, mut size) = (Vec::new(), 0);
        for stream in streams.iter().filter(|stream| !stream.bytes.is_empty()) {
            let bytes = &stream.bytes;
            size += if rigour == Rigour::Guess { 12 * BIT } else { 3 * BYTE };
            size += match (stream.kind, rigour) {
                (StreamKind::Text, Rigour::Guess) => estimate::text(bytes),
                (StreamKind::Text, _) => {
                    text.extend_from_slice(bytes);
                    0
                }
                (StreamKind::Binary, Rigour::Guess) => bytes.len() as u64 * BYTE,
                (StreamKind::Binary, _) => zstd(bytes),
                (StreamKind::Numbers, Rigour::StandIn | Rigour::Exact) if is_plain => zstd(bytes),
                (StreamKind::Numbers, Rigour::Exact) => {
                    self.coded(CoderId::Mix, Content::Numbers { lengths: &[bytes.len()] }, bytes)
                }
                (StreamKind::Numbers, _) => estimate::numbers(stream.each_number()),
            };
        }
        size += match rigour {
            _ if is_plain => zstd(&text),
            Rigour::Exact => self.coded(CoderId::Light, Content::Text, &text),
            _ => zstd(&text) * MODEL_DISCOUNT / 100,
        };
        let plain = streams.iter().map(|stream| stream.bytes.len()).sum();
        let usual = Candidate::of(if is_plain { CoderId::Zstd } else { CoderId::Light });
        Cost { size, ..usual.cost(plain, (size / BYTE) as usize) }
    }

    /// What so many `values` cost, once they are `coded`.
    pub fn of_coded(&self, Coded { codec, streams }: &Coded, values: usize, rigour: Rigour) -> Cost {
        let mut statement = Vec::new();
        codec.write(self.columns.len() as u32, &mut statement);
        self.of_streams(streams, rigour)
            + self.whole_time(codec, values)
            + Cost::of(if rigour == Rigour::Guess { 6 } else { 4 } * BIT * statement.len() as u64)
    }

    pub fn cost(&self, codec: &Codec, column: &Column<'_>, rigour: Rigour) -> Cost {
        self.of_coded(&self.code(codec.clone(), column), column.len(), rigour)
    }

    /// The cheapest on `sample`, and its cost. Each candidate comes with the percent of its cost that counts.
    pub fn contest(
        &self,
        candidates: impl IntoIterator<Item = (Codec, usize)>,
        sample: &Column<'_>,
        rigour: Rigour,
    ) -> Option<(Codec, Cost)> {
        let tried = |(codec, percent): (Codec, usize)| {
            let cost = self.cost(&codec, sample, rigour);
            ((codec, cost), cost.times(percent, 100))
        };
        self.judge.cheapest(candidates.into_iter().map(tried), |(codec, _)| name(codec)).map(|(winner, _)| winner)
    }
}

pub fn name(codec: &Codec) -> String {
    codec.describe(&|source| format!("#{source}"))
}
