//! Values that a sibling says the kind of, as in `<field name="price">`. Those with the same key are coded together.
//!
//! A key is the latest value of one source, or of two. Keys are numbered as they first come. Each listed key has an inner
//! codec of its own. The last inner codec takes the other values, sorted by key. It has no streams of its own.

use rustc_hash::FxHashMap;

use crate::base::error::Decoded;
use crate::format::ids::codec_tag;
use crate::format::limits::MOST_LISTED_KEYS;
use crate::mode::xmill::value::codec::{Arguments, Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::pool::IdMap;
use crate::mode::xmill::value::streams::{Stream, several};
use crate::xml::Span;

pub struct Keyed {
    pub sources: (u32, Option<u32>),
    pub listed: Vec<u32>,
    pub codecs: Vec<Codec>,
}

/// Numbers the pairs of two lists of keys, as they first come.
fn paired(first: &[u32], second: &[u32]) -> Vec<u32> {
    let (mut known, mut last) = (FxHashMap::default(), None);
    let number = |(&first, &second): (&u32, &u32)| {
        let (pair, next) = (u64::from(first) << 32 | u64::from(second), known.len() as u32);
        let repeated = last.filter(|&(last, _)| last == pair).map(|(_, number)| number);
        last.insert((pair, repeated.unwrap_or_else(|| *known.entry(pair).or_insert(next)))).1
    };
    first.iter().zip(second).map(number).collect()
}

/// The number of each value's key.
pub fn keys<'a>((first, second): (u32, Option<u32>), column: &Column<'a>, columns: &Columns<'a>) -> Vec<u32> {
    let (source, mut count) = (&columns[first as usize], 0);
    let first = column.ids_beside(source);
    if let Some(second) = second {
        return paired(&first, &column.ids_beside(&columns[second as usize]));
    }
    let mut known = IdMap::new(source.pool.bound(), first.len());
    let number = |id: u32| {
        let number = known.entry(id);
        if *number == 0 {
            count += 1;
            *number = count;
        }
        *number - 1
    };
    first.into_iter().map(number).collect()
}

/// The rows of each inner codec.
pub fn rows(keys: &[u32], listed: &[u32]) -> Vec<Vec<u32>> {
    let mut counts = vec![0; keys.iter().max().map_or(0, |&last| last as usize + 1)];
    keys.iter().for_each(|&key| counts[key as usize] += 1);
    // For each key, its codec, and where its next row goes among that one's.
    let (mut homes, mut lengths) = (vec![(listed.len() as u32, 0); counts.len()], vec![0; listed.len() + 1]);
    for (codec, &key) in (0..).zip(listed).filter(|&(_, &key)| (key as usize) < counts.len()) {
        homes[key as usize].0 = codec;
    }
    for ((codec, start), count) in homes.iter_mut().zip(counts) {
        *start = lengths[*codec as usize];
        lengths[*codec as usize] += count;
    }
    let mut rows: Vec<Vec<u32>> = lengths.into_iter().map(|length: u32| vec![0; length as usize]).collect();
    for (row, &key) in (0..).zip(keys) {
        let (codec, next) = &mut homes[key as usize];
        rows[*codec as usize][*next as usize] = row;
        *next += 1;
    }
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
        let [first, second] = [first, second].map(|keys| decoder.heap.numbered(&keys));
        let keys = if self.sources.1.is_some() { paired(&first, &second) } else { first };
        let mut values = vec![Span::default(); places.len()];
        for (codec, rows) in self.codecs.iter().zip(rows(&keys, &self.listed)) {
            let own: Vec<u32> = rows.iter().map(|&row| places[row as usize]).collect();
            for (row, value) in rows.into_iter().zip(decoder.decode(codec, &own)?) {
                values[row as usize] = value;
            }
        }
        Ok(values)
    }
}
