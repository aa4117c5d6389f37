//! Turns a column into streams. `decode` mirrors it arm by arm.

use rustc_hash::FxHashMap;

use super::accept::{split_at, split_sequence};
use super::decimal::plain_integer;
use super::number::{self, Base};
use super::streams::{Kind, Stream};
use super::{Codec, Predictor};
use crate::wire::zigzag;

/// Values, each with its place among all the values of the block.
#[derive(Clone, Default)]
pub struct Column<'a> {
    pub values: Vec<&'a [u8]>,
    pub places: Vec<u32>,
}

/// A block's containers.
pub type Columns<'a> = [Column<'a>];

impl<'a> FromIterator<(&'a [u8], u32)> for Column<'a> {
    fn from_iter<I: IntoIterator<Item = (&'a [u8], u32)>>(pairs: I) -> Self {
        let (values, places) = pairs.into_iter().unzip();
        Column { values, places }
    }
}

/// For each of `places`, the last of `values` whose place comes before it.
pub fn latest<T: Copy + Default>(values: &[T], their_places: &[u32], places: &[u32]) -> Vec<T> {
    let mut next = 0;
    let at = |&place: &u32| {
        next += their_places[next..].iter().take(4).take_while(|&&theirs| theirs < place).count();
        if their_places.get(next).is_some_and(|&theirs| theirs < place) {
            next += their_places[next..].partition_point(|&theirs| theirs < place);
        }
        values.get(next.wrapping_sub(1)).copied().unwrap_or_default()
    };
    places.iter().map(at).collect()
}

impl<'a> Column<'a> {
    pub fn iter(&self) -> impl Iterator<Item = (&'a [u8], u32)> {
        self.values.iter().copied().zip(self.places.iter().copied())
    }

    /// The values whose flag is not set.
    pub fn without(&self, flags: &[bool]) -> Column<'a> {
        self.iter().zip(flags).filter_map(|(pair, &flag)| (!flag).then_some(pair)).collect()
    }

    pub fn beside(&self, sibling: &Column<'a>) -> Vec<&'a [u8]> {
        latest(&sibling.values, &sibling.places, &self.places)
    }

    /// Which values `predictor` foretells.
    pub fn foretold(&self, predictor: Predictor, columns: &Columns<'a>) -> Vec<bool> {
        let (mut previous, mut followers): (&[u8], FxHashMap<&[u8], &[u8]>) = Default::default();
        let values = self.values.iter().copied();
        match predictor {
            Predictor::Previous => values.map(|value| std::mem::replace(&mut previous, value) == value).collect(),
            Predictor::Copy(source) => {
                values.zip(self.beside(&columns[source as usize])).map(|(ours, theirs)| ours == theirs).collect()
            }
            Predictor::Follows(source) => {
                let mut foretells = |value: &'a [u8], key: &'a [u8]| {
                    let expected = followers.insert(key, value).unwrap_or(previous);
                    previous = value;
                    expected == value
                };
                values.zip(self.beside(&columns[source as usize])).map(|(value, key)| foretells(value, key)).collect()
            }
        }
    }

    /// Each value's number from 1, or 0 where it is new; and the new ones.
    pub fn enumerate(&self) -> (Vec<u64>, Column<'a>) {
        let (mut known, mut fresh) = (FxHashMap::default(), Column::default());
        let number = |(value, place): (&'a [u8], u32)| {
            let next = known.len() as u64 + 1;
            let id = *known.entry(value).or_insert(next);
            if id == next {
                fresh.values.push(value);
                fresh.places.push(place);
            }
            id % next
        };
        (self.iter().map(number).collect(), fresh)
    }
}

pub fn between<'a>(value: &'a [u8], [prefix, suffix]: &[Vec<u8>; 2]) -> Option<&'a [u8]> {
    value.strip_prefix(&prefix[..])?.strip_suffix(&suffix[..])
}

impl Codec {
    /// Appends the streams for `column`, all of whose values it accepts.
    pub fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let values = || column.values.iter().copied();
        let integers = || values().filter_map(plain_integer);
        match self {
            Codec::Text => out.push(Stream::text(values())),
            Codec::Unsigned | Codec::Byte => out.push(Stream::numbers(integers().map(|number| number as u64))),
            Codec::Signed => out.push(Stream::numbers(integers().map(zigzag))),
            Codec::Delta => {
                let mut last = 0;
                out.push(Stream::numbers(
                    integers().map(|number| zigzag(number.wrapping_sub(std::mem::replace(&mut last, number)))),
                ));
            }
            Codec::RunLength => {
                let runs = || column.values.chunk_by(|a, b| a == b);
                out.extend([
                    Stream::numbers(runs().map(|run| run.len() as u64)),
                    Stream::text(runs().map(|run| run[0])),
                ]);
            }
            Codec::Enumeration(inner) => {
                let (ids, fresh) = column.enumerate();
                out.push(Stream::numbers(ids));
                inner.encode(&fresh, columns, out);
            }
            Codec::Constant(_) | Codec::Missing(_) => {}
            Codec::Sequence(codecs) => {
                let rows: Vec<Vec<&[u8]>> = values().filter_map(|value| split_sequence(codecs, value)).collect();
                for (index, codec) in codecs.iter().enumerate() {
                    codec.encode(&rows.iter().map(|parts| (parts[index], 0)).collect(), columns, out);
                }
            }
            Codec::Either(codecs) => {
                let choices: Vec<usize> =
                    values().filter_map(|value| codecs.iter().position(|codec| codec.accepts(value))).collect();
                out.push(Stream::numbers(choices.iter().map(|&choice| choice as u64)));
                for (index, codec) in codecs.iter().enumerate() {
                    codec.encode(
                        &column.without(&choices.iter().map(|&choice| choice != index).collect::<Vec<_>>()),
                        columns,
                        out,
                    );
                }
            }
            Codec::Repeated(delimiter, item) => {
                out.push(Stream::numbers(values().map(|value| split_at(delimiter, value).count() as u64)));
                item.encode(
                    &values().flat_map(|value| split_at(delimiter, value)).map(|part| (part, 0)).collect(),
                    columns,
                    out,
                );
            }
            Codec::Custom(codec) => {
                let results: Vec<Vec<u8>> = values().map(|value| codec.encode(value).unwrap_or_default()).collect();
                out.push(Stream::numbers(results.iter().map(|result| result.len() as u64)));
                out.push(Stream { kind: Kind::Binary, bytes: results.concat() });
            }
            &Codec::Number(unit, base) => {
                let siblings = match base {
                    Base::Sibling(source) => column.beside(&columns[source as usize]),
                    _ => Vec::new(),
                };
                number::encode(&column.values, unit, base, |place| siblings[place], out);
            }
            Codec::Packed(alphabet) => {
                let (mut bytes, mut exceptions) = (Vec::new(), Vec::new());
                out.push(Stream::numbers(values().map(|value| {
                    let start = bytes.len();
                    if alphabet.pack(value, &mut bytes) {
                        return (bytes.len() - start + 1) as u64;
                    }
                    bytes.truncate(start);
                    exceptions.push(value);
                    0
                })));
                out.extend([Stream { kind: Kind::Binary, bytes }, Stream::text(exceptions)]);
            }
            Codec::Affixed(affixes, inner) => {
                let fitting: Vec<bool> = values().map(|value| between(value, affixes).is_some()).collect();
                out.extend([Stream::runs(&fitting), Stream::text(column.without(&fitting).values)]);
                inner.encode(
                    &column.iter().filter_map(|(value, place)| Some((between(value, affixes)?, place))).collect(),
                    columns,
                    out,
                );
            }
            Codec::Predicted(predictor, inner) => {
                let foretold = column.foretold(*predictor, columns);
                out.push(Stream::runs(&foretold));
                inner.encode(&column.without(&foretold), columns, out);
            }
        }
    }
}
