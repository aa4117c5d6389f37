//! Values that are foretold. Its stream is the runs of those that are, and the others go to the inner codec.

use rustc_hash::FxHashMap;

use crate::base::error::Decoded;
use crate::base::window::same;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns, Key};
use crate::mode::xmill::value::streams::{Stream, read_runs};
use crate::xml::Span;

/// What foretells a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predictor {
    Previous,
    /// The latest value of this other container.
    Copy(u32),
    /// The value that came when that container's latest value was last the same.
    Follows(u32),
}

impl Predictor {
    /// Which values of `column` it foretells.
    pub fn foretold<'a>(self, column: &Column<'a>, columns: &Columns<'a>) -> Vec<bool> {
        let (mut previous, mut followers): (&[u8], FxHashMap<Key<'_>, &[u8]>) = (&[], FxHashMap::default());
        let values = column.values.iter().copied();
        match self {
            Predictor::Previous => values.map(|value| same(std::mem::replace(&mut previous, value), value)).collect(),
            Predictor::Copy(source) => {
                values.zip(column.beside(&columns[source as usize])).map(|(ours, theirs)| same(ours, theirs)).collect()
            }
            Predictor::Follows(source) => {
                let mut last_key = None;
                let mut foretells = |value: &'a [u8], key: &'a [u8]| {
                    // Keys come in runs, within which the table holds the previous value.
                    if last_key.replace(Key(key)) == Some(Key(key)) && same(previous, value) {
                        return true;
                    }
                    let expected = followers.insert(Key(key), value).unwrap_or(previous);
                    previous = value;
                    same(expected, value)
                };
                values.zip(column.beside(&columns[source as usize])).map(|(value, key)| foretells(value, key)).collect()
            }
        }
    }
}

pub struct Predicted(pub Predictor, pub Codec);

impl Kernel for Predicted {
    fn tag(&self) -> usize {
        match self.0 {
            Predictor::Previous => codec_tag::PREVIOUS,
            Predictor::Copy(_) => codec_tag::COPY,
            Predictor::Follows(_) => codec_tag::FOLLOWS,
        }
    }

    fn numbers(&self, own: u32) -> Vec<usize> {
        self.own_sources().into_iter().map(|source| (own - source) as usize).collect()
    }

    fn inner(&self) -> &[Codec] {
        std::slice::from_ref(&self.1)
    }

    fn own_sources(&self) -> Vec<u32> {
        match self.0 {
            Predictor::Previous => Vec::new(),
            Predictor::Copy(source) | Predictor::Follows(source) => vec![source],
        }
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, operands: &Operands) -> String {
        operands.after(["repeat", "copy", "follows"][self.tag() - codec_tag::PREVIOUS])
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let foretold = self.0.foretold(column, columns);
        out.push(Stream::runs(&foretold));
        self.1.encode(&column.without(&foretold), columns, out);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let foretold = read_runs(decoder.stream(), places.len())?;
        let mut others = decoder.decode_unless(&self.1, places, &foretold)?;
        let theirs = self.own_sources().first().map_or_else(Vec::new, |&source| decoder.beside(source, places));
        if let Predictor::Follows(_) = self.0 {
            // Keys are hashed whole, so their lengths are work too.
            decoder.heap.spend(theirs.iter().map(|key| key.len() / 64).sum())?;
        }
        let (mut previous, mut followers) = (Span::default(), FxHashMap::default());
        let value = |(row, &foretold): (usize, &bool)| {
            let other = (!foretold).then(|| others.next().unwrap_or_default());
            previous = match self.0 {
                Predictor::Previous => other.unwrap_or(previous),
                Predictor::Copy(_) => other.unwrap_or(theirs[row]),
                // Keys come in runs, within which the table holds the previous value.
                Predictor::Follows(_) if foretold && row > 0 && theirs[row] == theirs[row - 1] => previous,
                Predictor::Follows(_) => {
                    let follower = followers.entry(Key(theirs[row].of(&decoder.heap.bytes))).or_insert(previous);
                    *follower = other.unwrap_or(*follower);
                    *follower
                }
            };
            previous
        };
        Ok(foretold.iter().enumerate().map(value).collect())
    }
}
