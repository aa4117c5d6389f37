//! What a value codec writes and reads: streams, and a column of values.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::column::{Column, Key};
use crate::base::error::{Decoded, Fault, require};
use crate::base::window::{self, SLACK, append};
use crate::format::hash::reduce;
use crate::format::marked::{self, END};
use crate::format::wire::{Reader, put_any_number};
use crate::work::memory::Allowance;
use crate::xml::Span;

/// A table of keys starts with room for so many, since growing hashes them all again.
const LIKELY_KEYS: usize = 14 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StreamKind {
    /// Marked text, with END after each value.
    Text,
    Numbers,
    Binary,
}

impl StreamKind {
    pub const ALL: [StreamKind; 3] = [StreamKind::Text, StreamKind::Numbers, StreamKind::Binary];
}

pub struct Stream {
    pub kind: StreamKind,
    pub bytes: Vec<u8>,
}

impl Stream {
    pub fn text<'a>(values: impl IntoIterator<Item = &'a [u8], IntoIter: Clone>) -> Self {
        let (values, mut bytes, mut count) = (values.into_iter(), Vec::new(), 0);
        for value in values.clone() {
            bytes.extend_from_slice(value);
            bytes.push(END);
            count += 1;
        }
        // Bytes that need an escape are rare, so they are sought afterwards, all at once.
        if marked::count_marks(&bytes) != count {
            bytes.clear();
            for value in values {
                marked::escape(&mut bytes, value);
                bytes.push(END);
            }
        }
        Stream { kind: StreamKind::Text, bytes }
    }

    /// As `text`, with no call for a short value.
    pub fn of_values(column: &Column<'_>) -> Self {
        let (text, mut bytes) = (column.pool.text(), Vec::with_capacity(column.bytes() + column.len() + SLACK));
        for value in column.ids.iter().map(|&id| column.pool.span(id)) {
            append(&mut bytes, &text[value.start as usize..], value.len());
            bytes.push(END);
        }
        match marked::count_marks(&bytes) == column.len() {
            true => Stream { kind: StreamKind::Text, bytes },
            false => Stream::text(column.values()),
        }
    }

    pub fn numbers(numbers: impl IntoIterator<Item = u64>) -> Self {
        let numbers = numbers.into_iter();
        let mut bytes = Vec::with_capacity(numbers.size_hint().0 + 4);
        numbers.for_each(|number| put_any_number(&mut bytes, number));
        Stream { kind: StreamKind::Numbers, bytes }
    }

    /// As `numbers`, for those that often all fit in a byte.
    pub fn small_numbers(numbers: &[u32]) -> Self {
        match numbers.iter().fold(0, |all, number| all | number) {
            ..0x80 => Stream::of_numbers(numbers.iter().map(|&number| number as u8).collect()),
            _ => Stream::numbers(numbers.iter().map(|&number| number.into())),
        }
    }

    pub fn of_numbers(bytes: Vec<u8>) -> Self {
        Stream { kind: StreamKind::Numbers, bytes }
    }

    pub fn each_number(&self) -> impl Iterator<Item = u64> {
        let mut reader = Reader(&self.bytes);
        std::iter::from_fn(move || reader.number().ok())
    }

    /// The lengths of the runs of `flags`, which take turns, starting with false. The last is left out.
    pub fn runs(flags: &[bool]) -> Self {
        let (mut lengths, mut start, mut last) = (Vec::new(), 0, 0);
        for (chunk, first) in flags.chunks(64).zip((0..).step_by(64)) {
            let bits = bits_of(chunk);
            let mut changes = (bits ^ (bits << 1 | last)) & (u64::MAX >> (64 - chunk.len()));
            while changes != 0 {
                let end = first + changes.trailing_zeros();
                lengths.push(end - std::mem::replace(&mut start, end));
                changes &= changes - 1;
            }
            last = bits >> 63;
        }
        Stream::small_numbers(&lengths)
    }
}

/// At most 64 `flags`, the first in the lowest bit.
#[inline(always)]
fn bits_of(flags: &[bool]) -> u64 {
    let mut bytes = [0; 64];
    bytes[..flags.len()].copy_from_slice(bytemuck::cast_slice(flags));
    let eight = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    bytes.as_chunks().0.iter().rev().fold(0, |bits, bytes| bits << 8 | eight(bytes))
}

/// Undoes `Stream::runs`.
pub fn read_runs(mut runs: Reader<'_>, count: usize) -> Decoded<Vec<bool>> {
    let (mut flags, mut start, mut flag) = (vec![false; count + SLACK], 0, false);
    while !runs.is_empty() {
        let length = runs.size(count - start)?;
        match length {
            ..=SLACK => flags[start..][..SLACK].fill(flag),
            _ => flags[start..][..length].fill(flag),
        }
        (start, flag) = (start + length, !flag);
    }
    flags.truncate(count);
    flags[start..].fill(flag);
    Ok(flags)
}

/// The next `count` numbers of `stream`, of which none may be above `limit`.
pub fn read_small_numbers(stream: &mut Reader<'_>, count: usize, limit: u32) -> Decoded<Vec<u32>> {
    let mut numbers = Vec::with_capacity(count);
    while numbers.len() < count {
        let wanted = (count - numbers.len()).min(64);
        match stream.0.get(..wanted).filter(|bytes| bytes.is_ascii()) {
            Some(_) => numbers.extend(stream.take(wanted)?.iter().map(|&byte| u32::from(byte))),
            None => {
                let mut some = [0; 64];
                for number in &mut some[..wanted] {
                    *number = stream.any_number()?.min(u32::MAX.into()) as u32;
                }
                numbers.extend_from_slice(&some[..wanted]);
            }
        }
    }
    require(numbers.iter().fold(0, |most, &number| number.max(most)) <= limit, Fault::OUT_OF_RANGE)?;
    Ok(numbers)
}

/// The bytes of a block's decoded values. A column is a list of spans of them, so a repeated value takes no room.
pub struct Heap {
    pub bytes: Vec<u8>,
    /// How many more bytes and values a sound block could hold.
    pub room: usize,
    /// The memory that is left for the bytes and the values.
    pub allowance: Allowance,
}

impl Heap {
    /// Makes one value of what `write` appends.
    #[inline(always)]
    pub fn add(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Decoded<()>) -> Decoded<Span> {
        let start = self.bytes.len();
        write(&mut self.bytes)?;
        self.spend(self.bytes.len() - start)?;
        Ok(Span::new(start, self.bytes.len()))
    }

    #[inline(always)]
    pub fn spend(&mut self, amount: usize) -> Decoded<()> {
        require(amount <= self.room, Fault::TOO_LONG)?;
        self.room -= amount;
        self.allowance.after(self.bytes.len()).map(drop)
    }

    /// The length that the bytes may grow to before `spend` would fail.
    pub fn longest(&self) -> usize {
        self.bytes.len().saturating_add(self.room).min(self.allowance.0)
    }

    /// Makes way for a codec to give `count` values. Beside the span that stays, a codec holds a few words for each.
    pub fn reserve(&mut self, count: usize) -> Decoded<()> {
        self.allowance.spend(count.saturating_mul(size_of::<Span>()))?;
        self.allowance.after(self.bytes.len().saturating_add(count.saturating_mul(32)))?;
        self.spend(count)
    }

    /// Pays for putting `keys` in a table. They are hashed whole, so their lengths are work too.
    pub fn hash(&mut self, keys: &[Span]) -> Decoded<()> {
        self.allowance.after(self.bytes.len().saturating_add(keys.len().saturating_mul(64)))?;
        self.spend(keys.iter().fold(keys.len() / 8, |work: usize, key| work.saturating_add(key.len() / 64)))
    }

    /// Makes one value of these parts.
    pub fn join(&mut self, parts: impl Iterator<Item = Span>) -> Decoded<Span> {
        let start = self.bytes.len();
        for part in parts {
            self.spend(part.len())?;
            match self.bytes[part.start as usize..].first_chunk::<SLACK>().copied().filter(|_| part.len() <= SLACK) {
                Some(chunk) => append(&mut self.bytes, &chunk, part.len()),
                None => self.bytes.extend_from_within(part.start as usize..part.end as usize),
            }
        }
        Ok(Span::new(start, self.bytes.len()))
    }

    /// A number for each of `keys`, which is the same for equal ones. They count from 0 as they first come.
    pub fn numbered(&self, keys: &[Span]) -> Vec<u32> {
        // Equal keys are most often the very same span, and then are not hashed again.
        let mut recent = vec![(Span { start: 1, end: 0 }, 0); (keys.len() / 2).clamp(1, 1 << 15)];
        let mut known = FxHashMap::with_capacity_and_hasher(recent.len().min(LIKELY_KEYS), FxBuildHasher);
        let number = |&key: &Span| {
            let slot = reduce(key.end.wrapping_mul(0x9E37_79B1), recent.len());
            if recent[slot].0 != key {
                let next = known.len() as u32;
                recent[slot] = (key, *known.entry(Key(key.of(&self.bytes))).or_insert(next));
            }
            recent[slot].1
        };
        keys.iter().map(number).collect()
    }

    pub fn add_bytes(&mut self, value: &[u8]) -> Decoded<Span> {
        self.add(|bytes| {
            bytes.extend_from_slice(value);
            Ok(())
        })
    }

    /// The next `count` values of a text stream, which is copied whole unless it has an escape.
    pub fn add_texts(&mut self, mut stream: Reader<'_>, count: usize) -> Decoded<Vec<Span>> {
        let (text, base) = (stream.0, self.bytes.len());
        if text.len() > self.room / 4 || memchr::memchr(marked::ESCAPE, text).is_some() {
            return several(count, || self.add_text(&mut stream));
        }
        self.bytes.extend_from_slice(text);
        let (mut values, mut start) = (Vec::with_capacity(count), base);
        window::find_each(text, END, |end| {
            if values.len() < count {
                values.push(Span::new(std::mem::replace(&mut start, base + end + 1), base + end));
            }
        });
        require(values.len() == count, Fault::ENDS_EARLY)?;
        self.spend(start - base - count).map(|()| values)
    }

    /// The next value of a text stream.
    #[inline]
    pub fn add_text(&mut self, stream: &mut Reader<'_>) -> Decoded<Span> {
        self.add(|bytes| marked::unescape(bytes, stream.until(END)?))
    }
}

/// `count` results of `next`.
#[inline(always)]
pub fn several<T>(count: usize, mut next: impl FnMut() -> Decoded<T>) -> Decoded<Vec<T>> {
    let mut results = Vec::with_capacity(count);
    for _ in 0..count {
        results.push(next()?);
    }
    Ok(results)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::hash::join;

    #[test]
    fn small_numbers_come_back_whatever_their_lengths() {
        for (count, bits) in [(63, 14), (1000, 7), (1000, 8), (1001, 14), (1000, 15), (1000, 32)] {
            let numbers = Vec::from_iter((0..count).map(|at| join(at, 3) >> (32 - bits) >> (join(at, 5) >> 29)));
            let bytes = [Stream::small_numbers(&numbers).bytes, vec![9; 70]].concat();
            let mut stream = Reader(&bytes);
            assert_eq!(read_small_numbers(&mut stream, numbers.len(), u32::MAX), Ok(numbers));
            assert_eq!(stream.0, [9; 70]);
        }
    }
}
