//! Values that a sibling says the kind of, as in `<field name="price">`. Those with the same key are coded together.
//!
//! A key is the latest value of one source, or of two. Keys are numbered as they first come. Each listed key has an inner
//! codec of its own. The last inner codec takes the other values, sorted by key. It has no streams of its own.

use rustc_hash::FxHashMap;

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::format::limits::MOST_LISTED_KEYS;
use crate::mode::xmill::value::codec::{Arguments, Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns, Key};
use crate::mode::xmill::value::streams::{Stream, several};
use crate::xml::Span;

pub struct Keyed {
    pub sources: (u32, Option<u32>),
    pub listed: Vec<u32>,
    pub codecs: Vec<Codec>,
}

fn numbered<'a>(first: impl Iterator<Item = &'a [u8]>, mut second: impl Iterator<Item = &'a [u8]>) -> Vec<u32> {
    let (mut known, mut last) = (FxHashMap::default(), None);
    let number = |first: &'a [u8]| {
        let (key, next) = ((Key(first), second.next().map(Key)), known.len() as u32);
        let number = last
            .filter(|&(last, _)| last == key)
            .map_or_else(|| *known.entry(key).or_insert(next), |(_, number)| number);
        last = Some((key, number));
        number
    };
    first.map(number).collect()
}

/// The number of each value's key.
pub fn keys<'a>((first, second): (u32, Option<u32>), column: &Column<'a>, columns: &Columns<'a>) -> Vec<u32> {
    let beside = |source: u32| column.beside(&columns[source as usize]).into_iter();
    numbered(beside(first), second.into_iter().flat_map(beside))
}

/// The rows of each inner codec.
pub fn rows(keys: &[u32], listed: &[u32]) -> Vec<Vec<u32>> {
    let codecs: FxHashMap<u32, usize> = listed.iter().copied().zip(0..).collect();
    let mut rows = vec![Vec::new(); listed.len() + 1];
    for (row, key) in (0..).zip(keys) {
        rows[codecs.get(key).copied().unwrap_or(listed.len())].push(row);
    }
    rows[listed.len()].sort_by_key(|&row| keys[row as usize]);
    rows
}

impl Keyed {
    pub fn read(arguments: &mut Arguments<'_, '_>) -> Decoded<Self> {
        let (sources, count) =
            ((arguments.source()?, arguments.optional_source()?), arguments.bytes.size(MOST_LISTED_KEYS)?);
        let listed = several(count, || Ok(arguments.bytes.size(u32::MAX as usize)? as u32))?;
        Ok(Keyed { sources, listed, codecs: several(count + 1, || arguments.codec())? })
    }
}

impl Kernel for Keyed {
    fn tag(&self) -> usize {
        codec_tag::KEYED
    }

    fn numbers(&self, own: u32) -> Vec<usize> {
        let backs = [own - self.sources.0, self.sources.1.map_or(0, |second| own - second), self.listed.len() as u32];
        backs.iter().chain(&self.listed).map(|&number| number as usize).collect()
    }

    fn inner(&self) -> &[Codec] {
        &self.codecs
    }

    fn own_streams(&self) -> usize {
        0
    }

    fn own_sources(&self) -> Vec<u32> {
        [self.sources.0].into_iter().chain(self.sources.1).collect()
    }

    fn notation(&self, operands: &Operands) -> String {
        // A codec for each of many keys would fill the screen.
        if self.codecs.len() > 3 {
            format!("keyed({} …)", operands.sources.join(" "))
        } else {
            operands.after("keyed")
        }
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        for (codec, rows) in self.codecs.iter().zip(rows(&keys(self.sources, column, columns), &self.listed)) {
            codec.encode(&column.pick(&rows), columns, out);
        }
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let first = decoder.beside(self.sources.0, places);
        let second = self.sources.1.map_or_else(Vec::new, |second| decoder.beside(second, places));
        decoder.heap.hash(&first)?;
        decoder.heap.hash(&second)?;
        let [first, second] = [first, second].map(|keys| keys.into_iter().map(|key| key.of(&decoder.heap.bytes)));
        let (keys, mut values) = (numbered(first, second), vec![Span::default(); places.len()]);
        for (codec, rows) in self.codecs.iter().zip(rows(&keys, &self.listed)) {
            let own: Vec<u32> = rows.iter().map(|&row| places[row as usize]).collect();
            for (row, value) in rows.into_iter().zip(decoder.decode(codec, &own)?) {
                values[row as usize] = value;
            }
        }
        Ok(values)
    }
}
