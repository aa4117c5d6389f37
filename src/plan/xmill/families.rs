//! The families of codecs that the search picks from: when each applies, what it proposes, and how long it takes.
//! Every codec that they propose accepts any value, but for a constant.

use super::search::{Coded, Profile, Rigour, Search, Typed};
use super::types::{self, LONGEST_KEY};
use crate::format::ids::codec_tag as tag;
use crate::mode::xmill::value::codecs::{Affixed, Constant, Number, Text};
use crate::mode::xmill::value::{Codec, Column};
use crate::plan::judge::{BIT, Cost};

/// Fewer values tell nothing of their type, nor of each other.
const FEWEST_VALUES: usize = 8;
/// In a dump, a column of fewer bytes is left as text.
const SLIGHT: usize = 1 << 10;
/// A value that costs fewer bits is no cheaper as a reference, or in parts.
const LEAST_DEAR_BITS: u64 = 6;
const LEAST_DEAR_NUMBER_BITS: u64 = 16;

enum Stage {
    /// It is compared with the other types on a sample, where this percent of its guessed cost counts. The guess for text is
    /// too hopeful about noise and digits, and coders of text are slower.
    Type { percent: usize, propose: for<'a> fn(&Search<'a, '_>, &Profile<'a, '_>) -> Option<Codec> },
    /// The first that applies, and beats the column's type, takes the column. It may hand a part of it to a further search.
    Transform {
        applies: fn(&Search<'_, '_>, &Typed<'_, '_>) -> bool,
        propose: for<'a> fn(&Search<'a, '_>, &Typed<'a, '_>) -> Option<Coded>,
    },
    /// Each tries to beat the best codec so far for a whole container.
    Rival { propose: for<'a> fn(&Search<'a, '_>, &Column<'a>, &Coded) -> Option<Coded> },
}

struct Family {
    /// Its codecs, each with the nanoseconds that it takes for a value.
    codecs: &'static [(usize, u64)],
    stage: Stage,
}

const FAMILIES: [Family; 11] = [
    Family {
        codecs: &[(tag::TEXT, 3), (tag::AFFIXED, 10)],
        stage: Stage::Type {
            percent: 100,
            propose: |_, profile| match profile.packed.is_none() && types::is_frame(&profile.affixes) {
                true => Some(Affixed(profile.affixes.clone(), Text.into()).into()),
                false => Some(Text.into()),
            },
        },
    },
    Family {
        codecs: &[(tag::NUMBER, 14)],
        stage: Stage::Type {
            percent: 70,
            propose: |search, Profile { sample, packed, .. }| {
                types::unit(sample)
                    .filter(|&unit| {
                        packed.is_none() && !(search.judge.level.is_hurried_dump() && types::is_wordy(sample, unit))
                    })
                    .map(|unit| Number(unit, search.base(sample, unit)).into())
            },
        },
    },
    Family {
        codecs: &[(tag::LOWER_HEX, 12), (tag::UPPER_HEX, 12), (tag::UUID, 40), (tag::BASE64, 60)],
        stage: Stage::Type { percent: 57, propose: |_, profile| profile.packed.clone() },
    },
    Family {
        codecs: &[(tag::PREVIOUS, 2), (tag::COPY, 5), (tag::FOLLOWS, 10)],
        stage: Stage::Transform {
            applies: |search, typed| search.predictors > 0 && !is_few(typed.column),
            propose: |search, typed| search.predicted(typed),
        },
    },
    Family {
        codecs: &[(tag::ENUMERATION, 2)],
        stage: Stage::Transform {
            applies: |search, typed| search.enumerates && !is_few(typed.column),
            propose: |search, typed| search.enumerated(typed),
        },
    },
    Family {
        codecs: &[(tag::LOOKUP, 8)],
        stage: Stage::Transform {
            applies: |_, typed| !is_few(typed.column) && typed.cost_of(1).size >= LEAST_DEAR_BITS * BIT,
            propose: |search, typed| search.looked_up(typed),
        },
    },
    Family {
        codecs: &[(tag::BLOB, 500), (tag::EMBEDDED, 30)],
        stage: Stage::Transform { applies: |_, _| true, propose: |search, typed| search.attachments(typed.column) },
    },
    Family {
        codecs: &[(tag::LIST, 80)],
        stage: Stage::Transform {
            applies: |_, typed| is_few(typed.column) || is_dear(typed),
            propose: |search, typed| {
                search.list(typed.column, &typed.codec).map(|list| search.code(list, typed.column))
            },
        },
    },
    Family {
        codecs: &[(tag::BORROWED, 20)],
        stage: Stage::Transform {
            applies: |_, typed| !is_few(typed.column) && is_dear(typed),
            propose: |search, typed| search.borrowed(typed),
        },
    },
    Family {
        codecs: &[(tag::KEYED, 20)],
        stage: Stage::Rival { propose: |search, column, best| search.by_siblings(column, best) },
    },
    Family { codecs: &[], stage: Stage::Rival { propose: |search, column, best| search.by_rich_key(column, best) } },
];

fn is_few(column: &Column<'_>) -> bool {
    column.len() < FEWEST_VALUES
}

fn is_dear(typed: &Typed<'_, '_>) -> bool {
    let bits = if typed.codec.tag() == tag::NUMBER { LEAST_DEAR_NUMBER_BITS } else { LEAST_DEAR_BITS };
    typed.cost_of(1).size >= bits * BIT
}

impl<'a> Search<'a, '_> {
    /// The time for so many `values` in a codec with this `tag`, without the codecs inside it.
    pub fn time(&self, tag: usize, values: usize) -> Cost {
        let listed = FAMILIES.iter().flat_map(|family| family.codecs).find(|&&(own, _)| own == tag);
        Cost { size: 0, nanoseconds: listed.map_or(0, |&(_, each)| each * values as u64) }
    }

    /// The same with the codecs inside it, to which about half of the values go on.
    pub fn whole_time(&self, codec: &Codec, values: usize) -> Cost {
        let inner = codec.inner().iter().map(|inner| self.whole_time(inner, values / 2 / codec.inner().len()));
        inner.fold(self.time(codec.tag(), values), |sum, time| sum + time)
    }

    pub fn constant(&self, column: &Column<'a>) -> Option<Coded> {
        let first = *column.ids.first().filter(|_| !is_few(column))?;
        let is_constant = column.ids.chunks(256).all(|ids| ids.iter().fold(true, |all, &id| all & (id == first)));
        let value = Some(column.pool.get(first)).filter(|value| is_constant && value.len() <= LONGEST_KEY)?;
        Some(Coded { codec: Constant(value.to_vec()).into(), streams: Vec::new() })
    }

    /// Whether a search could gain too few bytes on it to be worth its time.
    fn is_slight(&self, column: &Column<'a>) -> bool {
        self.judge.level.is_dump && !self.judge.level.is_thorough() && column.len() < SLIGHT && column.bytes() < SLIGHT
    }

    pub fn typed<'c>(&self, column: &'c Column<'a>) -> Typed<'a, 'c> {
        let sample = self.sample(column);
        let is_worth_a_type = !(is_few(column) && self.enumerates || self.is_slight(column));
        let winner = is_worth_a_type.then(|| {
            let profile = &types::profile(&sample);
            let candidates = FAMILIES.iter().filter_map(|family| match family.stage {
                Stage::Type { percent, propose } => Some((propose(self, profile)?, percent)),
                _ => None,
            });
            self.contest(candidates, &sample, Rigour::Guess)
        });
        let (codec, cost) = winner.flatten().unwrap_or((Text.into(), Cost::default()));
        Typed { column, sample, codec, cost }
    }

    /// The codec of the column's type, or one that does better.
    pub fn transformed(&self, typed: Typed<'a, '_>) -> Coded {
        let winner = FAMILIES.iter().find_map(|family| match family.stage {
            Stage::Transform { applies, propose } if applies(self, &typed) => propose(self, &typed),
            _ => None,
        });
        winner.unwrap_or_else(|| self.code(typed.codec, typed.column))
    }

    /// The best codec with at most so many `predictors` around it.
    pub fn best(&self, column: &Column<'a>, predictors: usize) -> Coded {
        let search = Search { predictors, enumerates: true, ..*self };
        search.constant(column).unwrap_or_else(|| search.transformed(search.typed(column)))
    }

    /// The best codec for a whole container.
    pub fn best_of_all(&self, column: &Column<'a>) -> Coded {
        FAMILIES.iter().fold(self.best(column, 2), |best, family| match family.stage {
            Stage::Rival { propose } => propose(self, column, &best).unwrap_or(best),
            _ => best,
        })
    }
}
