//! Values that an earlier container holds anywhere in the block, such as references to ids.
//!
//! Its streams: the runs of values found; for each, its row less the expected one, in zigzag. The others go to the inner
//! codec. The expected row is the one after the last. With a guide, it is the first at or after the first place where
//! `their_key` has the latest value of `key`, as in a join.

use rustc_hash::FxHashMap;

use crate::base::error::{Decoded, Fault};
use crate::base::window::{same, without_prefix};
use crate::format::ids::codec_tag;
use crate::format::wire::{unzigzag, zigzag};
use crate::mode::xmill::value::codec::{Arguments, Codec, Decoder, Kernel, Operands};
use crate::mode::xmill::value::column::{Column, Columns, Key};
use crate::mode::xmill::value::pool::IdMap;
use crate::mode::xmill::value::streams::{Stream, read_runs};
use crate::xml::Span;

#[derive(Clone, Copy)]
pub struct Guide {
    pub key: u32,
    pub their_key: u32,
}

/// A value is `prefix`, and then a value of `source` without its first `skip` bytes.
#[derive(Clone)]
pub struct Lookup {
    pub source: u32,
    pub prefix: Vec<u8>,
    pub skip: usize,
    pub guide: Option<Guide>,
    pub inner: Codec,
}

/// The first place of each value.
pub fn firsts<'a>(pairs: impl ExactSizeIterator<Item = (&'a [u8], u32)>) -> FxHashMap<Key<'a>, u32> {
    let mut firsts = FxHashMap::with_capacity_and_hasher(pairs.len().min(1 << 16), Default::default());
    for (value, place) in pairs {
        firsts.entry(Key(value)).or_insert(place);
    }
    firsts
}

/// For each of `keys`, the row among the `source` places that it points to.
fn guided<'a>(
    keys: impl Iterator<Item = &'a [u8]>,
    theirs: &FxHashMap<Key<'a>, u32>,
    source: &[u32],
) -> Vec<Option<u32>> {
    keys.map(|key| theirs.get(&Key(key)).map(|place| source.partition_point(|own| own < place) as u32)).collect()
}

impl Lookup {
    pub fn read(arguments: &mut Arguments<'_, '_>) -> Decoded<Self> {
        let (source, skip) = (arguments.source()?, arguments.bytes.size(255)?);
        let guide = match arguments.optional_source()? {
            Some(key) => Some(Guide { key, their_key: arguments.source()? }),
            None => None,
        };
        Ok(Lookup { source, skip, guide, prefix: arguments.string()?, inner: arguments.codec()? })
    }

    /// Which values are found, and their residuals.
    pub fn find<'a>(&self, column: &Column<'a>, columns: &Columns<'a>) -> (Vec<bool>, Vec<u64>) {
        let source = &columns[self.source as usize];
        let guided = self.guide.map_or_else(Vec::new, |Guide { key, their_key }| {
            let keys = column.beside(&columns[key as usize]);
            guided(keys.into_iter(), &firsts(columns[their_key as usize].iter()), &source.places)
        });
        if self.skip == 0 && self.prefix.is_empty() && source.shares_pool(column) {
            // For each id, its first row plus one.
            let mut rows = IdMap::new(source.pool.bound(), source.len().max(1));
            (1..source.len() as u32 + 1).zip(&source.ids).rev().for_each(|(row, &id)| *rows.entry(id) = row);
            let fits = |own: usize, row: u32| source.ids.get(row as usize) == Some(&column.ids[own]);
            return residuals(column.len(), &guided, fits, |own| rows.get(column.ids[own]).checked_sub(1));
        }
        let (first_row, bare) =
            (source.finder(self.skip), |own: usize| without_prefix(column.value(own), &self.prefix));
        let fits = |own: usize, row: u32| {
            let theirs = source.ids.get(row as usize).map(|&id| source.pool.get(id));
            theirs.zip(bare(own)).is_some_and(|(theirs, ours)| same(&theirs[self.skip.min(theirs.len())..], ours))
        };
        residuals(column.len(), &guided, fits, |own| first_row(bare(own)?).filter(|&row| fits(own, row)))
    }
}

/// Which of `count` values are found, and how far from the row that was expected. A value `fits` a row that holds it.
fn residuals(
    count: usize,
    guided: &[Option<u32>],
    fits: impl Fn(usize, u32) -> bool,
    first_row: impl Fn(usize) -> Option<u32>,
) -> (Vec<bool>, Vec<u64>) {
    let (mut residuals, mut next) = (Vec::new(), 0);
    let find = |own: usize| {
        let expected: u32 = guided.get(own).copied().flatten().unwrap_or(next);
        let near = [expected, expected.wrapping_sub(1)].into_iter().find(|&row| fits(own, row));
        let row = near.or_else(|| first_row(own))?;
        residuals.push(zigzag(i64::from(row) - i64::from(expected)));
        next = row + 1;
        Some(())
    };
    ((0..count).map(find).map(|found| found.is_some()).collect(), residuals)
}

impl Kernel for Lookup {
    fn tag(&self) -> usize {
        codec_tag::LOOKUP
    }

    fn numbers(&self, own: u32) -> Vec<usize> {
        let guide = self
            .guide
            .map_or(vec![0], |guide| [guide.key, guide.their_key].map(|source| (own - source) as usize).into());
        [vec![(own - self.source) as usize, self.skip], guide].concat()
    }

    fn strings(&self) -> Vec<&[u8]> {
        vec![&self.prefix]
    }

    fn inner(&self) -> &[Codec] {
        std::slice::from_ref(&self.inner)
    }

    fn own_streams(&self) -> usize {
        2
    }

    fn own_sources(&self) -> Vec<u32> {
        [self.source].into_iter().chain(self.guide.into_iter().flat_map(|guide| [guide.key, guide.their_key])).collect()
    }

    fn uses_places(&self) -> bool {
        self.guide.is_some()
    }

    fn notation(&self, operands: &Operands) -> String {
        operands.after("lookup")
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let (found, residuals) = self.find(column, columns);
        out.extend([Stream::runs(&found), Stream::numbers(residuals)]);
        self.inner.encode(&column.without(&found), columns, out);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let (found, mut residuals) = (read_runs(decoder.stream(), places.len())?, decoder.stream());
        let mut others = decoder.decode_unless(&self.inner, places, &found)?.into_iter();
        let (source, mut rows) = (&decoder.columns[self.source as usize], Vec::new());
        if let Some(Guide { key, their_key }) = self.guide {
            let (keys, theirs) = (decoder.beside(key, places), &decoder.columns[their_key as usize]);
            decoder.heap.hash(&keys)?;
            decoder.heap.hash(theirs)?;
            let bytes = &decoder.heap.bytes;
            let theirs = theirs.iter().map(|key| key.of(bytes)).zip(decoder.places[their_key as usize].iter().copied());
            rows = guided(keys.iter().map(|key| key.of(bytes)), &firsts(theirs), &decoder.places[self.source as usize]);
        }
        let (prefix, mut next) = (decoder.heap.add_bytes(&self.prefix)?, 0);
        let value = |(own, found): (usize, bool)| {
            if !found {
                return Ok(others.next().unwrap_or_default());
            }
            let expected = rows.get(own).copied().flatten().unwrap_or(next);
            let row =
                usize::try_from(unzigzag(residuals.any_number()?).wrapping_add(expected.into())).unwrap_or(usize::MAX);
            let Span { start, end } = *source.get(row).ok_or(Fault::Damaged("a lookup names no value"))?;
            let tail = Span { start: end.min(start + self.skip as u32), end };
            next = row as u32 + 1;
            if prefix.len() == 0 { Ok(tail) } else { decoder.heap.join([prefix, tail].into_iter()) }
        };
        found.into_iter().enumerate().map(value).collect()
    }
}
