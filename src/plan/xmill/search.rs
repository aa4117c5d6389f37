//! What the search for one container's codec knows, and what it takes a codec to cost.

use super::estimate;
use crate::coder::{self, CoderId, Content, Scratch, Toolkit};
use crate::dictionary::Knowledge;
use crate::format::ids::BuiltIn;
use crate::mode::xmill::value::codecs::Lookup;
use crate::mode::xmill::value::streams::{Stream, StreamKind};
use crate::mode::xmill::value::{Codec, Column, Columns};
use crate::plan::judge::{BIT, BYTE, Cost, Judge};
use crate::plan::level::USUAL;
use crate::plan::sample;
use crate::work::progress::Meter;

/// The percent of quick zstd's size that a model takes for text.
const MODEL_DISCOUNT: u64 = 74;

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
    /// For each container, the lookups that may find its values.
    pub references: &'b [Vec<Lookup>],
    /// The containers whose values come just before this one's, and the lookups that are left to try.
    pub sources: &'b [u32],
    pub lookups: &'b [Lookup],
    /// False for what is left of values whose attachments have been cut out.
    pub cuts_runs: bool,
}

impl<'a> Search<'a, '_> {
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
        let scratch = &mut Scratch { meter: self.meter.of_trial(), ..Scratch::default() };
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
        Cost::of(
            size + match rigour {
                _ if is_plain => zstd(&text),
                Rigour::Exact => self.coded(CoderId::Light, Content::Text, &text),
                _ => zstd(&text) * MODEL_DISCOUNT / 100,
            },
        )
    }

    pub fn cost(&self, codec: &Codec, column: &Column<'_>, rigour: Rigour) -> Cost {
        let (mut streams, mut statement) = (Vec::new(), Vec::new());
        codec.encode(column, self.columns, &mut streams);
        codec.write(self.columns.len() as u32, &mut statement);
        self.of_streams(&streams, rigour)
            + Cost::of(if rigour == Rigour::Guess { 6 } else { 4 } * BIT * statement.len() as u64)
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
