//! What a value codec writes and reads: streams, and a column of values.

use crate::base::error::{Decoded, Fault, require};
use crate::base::window::{SLACK, append};
use crate::format::marked::{self, END};
use crate::format::wire::{Reader, put_number};
use crate::work::memory::Allowance;
use crate::xml::Span;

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
    pub fn text<'a>(values: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut bytes = Vec::new();
        for value in values {
            marked::escape(&mut bytes, value);
            bytes.push(END);
        }
        Stream { kind: StreamKind::Text, bytes }
    }

    pub fn numbers(numbers: impl IntoIterator<Item = u64>) -> Self {
        let mut bytes = Vec::new();
        numbers.into_iter().for_each(|number| put_number(&mut bytes, number));
        Stream { kind: StreamKind::Numbers, bytes }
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
        let runs = flags.chunk_by(|a, b| a == b).map(|run| run.len() as u64);
        let runs: Vec<u64> = (flags.first() == Some(&true)).then_some(0).into_iter().chain(runs).collect();
        Stream::numbers(runs.split_last().map_or(&[][..], |(_, rest)| rest).iter().copied())
    }
}

/// Undoes `Stream::runs`.
pub fn read_runs(mut runs: Reader<'_>, count: usize) -> Decoded<Vec<bool>> {
    let (mut flags, mut flag) = (Vec::with_capacity(count), false);
    while !runs.is_empty() {
        flags.resize(flags.len() + runs.size(count - flags.len())?, flag);
        flag = !flag;
    }
    flags.resize(count, flag);
    Ok(flags)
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

    pub fn add_bytes(&mut self, value: &[u8]) -> Decoded<Span> {
        self.add(|bytes| {
            bytes.extend_from_slice(value);
            Ok(())
        })
    }

    /// The next `count` values of a text stream, which is copied whole unless it has an escape.
    pub fn add_texts(&mut self, mut stream: Reader<'_>, count: usize) -> Decoded<Vec<Span>> {
        let (text, base, mut start) = (stream.0, self.bytes.len(), 0);
        if text.len() > self.room / 4 || memchr::memchr(marked::ESCAPE, text).is_some() {
            return several(count, || self.add_text(&mut stream));
        }
        self.bytes.extend_from_slice(text);
        let values = several(count, || {
            let end = start + stream.until(END)?.len();
            Ok(Span::new(base + std::mem::replace(&mut start, end + 1), base + end))
        })?;
        self.spend(start - count).map(|()| values)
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
