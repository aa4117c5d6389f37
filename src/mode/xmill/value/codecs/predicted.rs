//! Values that are foretold. Its stream is the runs of those that are, and the others go to the inner codec.

use std::hint::select_unpredictable;

use crate::base::error::Decoded;
use crate::base::window::same;
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::pool::IdMap;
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
    pub fn tag(self) -> usize {
        match self {
            Predictor::Previous => codec_tag::PREVIOUS,
            Predictor::Copy(_) => codec_tag::COPY,
            Predictor::Follows(_) => codec_tag::FOLLOWS,
        }
    }

    /// Which values of `column` it foretells.
    pub fn foretold<'a>(self, column: &Column<'a>, columns: &Columns<'a>) -> Vec<bool> {
        let (ids, mut previous) = (column.ids.iter().copied(), 0);
        match self {
            Predictor::Previous => ids.map(|id| std::mem::replace(&mut previous, id) == id).collect(),
            Predictor::Copy(source) => match &columns[source as usize] {
                source if source.shares_pool(column) => {
                    ids.zip(column.ids_beside(source)).map(|(ours, theirs)| ours == theirs).collect()
                }
                source => column.values().zip(column.beside(source)).map(|(ours, theirs)| same(ours, theirs)).collect(),
            },
            Predictor::Follows(source) => {
                let source = &columns[source as usize];
                // For each key, its last follower plus one.
                let mut followers = IdMap::new(source.pool.bound(), column.len());
                let foretells = |(id, key): (u32, u32)| {
                    let follower = std::mem::replace(followers.entry(key), id + 1);
                    let before = std::mem::replace(&mut previous, id);
                    select_unpredictable(follower == 0, before, follower.wrapping_sub(1)) == id
                };
                ids.zip(column.ids_beside(source)).map(foretells).collect()
            }
        }
    }
}

pub struct Predicted(pub Predictor, pub Codec);

impl Kernel for Predicted {
    fn tag(&self) -> usize {
        self.0.tag()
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
        // Flags come at random, so the next other value is always loaded, and then taken or not.
        others.push(Span::default());
        let (mut taken, mut previous) = (0, Span::default());
        let mut value = |is_foretold: bool, expected: Option<Span>| {
            previous = select_unpredictable(is_foretold, expected.unwrap_or(previous), others[taken]);
            taken += usize::from(!is_foretold);
            previous
        };
        Ok(match self.0 {
            Predictor::Previous => foretold.iter().map(|&flag| value(flag, None)).collect(),
            Predictor::Copy(_) => foretold.iter().zip(theirs).map(|(&flag, copy)| value(flag, Some(copy))).collect(),
            Predictor::Follows(_) => {
                // Keys are hashed whole, so their lengths are work too.
                decoder.heap.spend(theirs.iter().map(|key| key.len() / 64).sum())?;
                let mut followers = Vec::new();
                let follow = |(&flag, key): (&bool, u32)| {
                    let follower = value(flag, followers.get(key as usize).copied());
                    match followers.get_mut(key as usize) {
                        Some(known) => *known = follower,
                        None => followers.push(follower),
                    }
                    follower
                };
                foretold.iter().zip(decoder.heap.numbered(&theirs)).map(follow).collect()
            }
        })
    }
}
