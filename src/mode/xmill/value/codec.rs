//! What every value codec is. Each has one file in `codecs`, with a `Kernel`.

use std::sync::Arc;

use super::column::{Column, Columns, latest, select};
use super::streams::{Heap, Stream, several};
use crate::base::error::{Decoded, Fault, require};
use crate::format::ids::{Version, codec_tag};
use crate::format::limits::MOST_LISTED_CODECS;
use crate::format::wire::{Reader, put_size, put_string};
use crate::xml::Span;

pub const UNKNOWN: Fault = Fault::Damaged("a value codec is unknown");

/// A file states a codec as its tag, its numbers, its strings and its inner codecs. Its streams come before theirs.
pub trait Kernel: Send + Sync {
    fn tag(&self) -> usize;
    /// A source is written as its distance back from `own`, this container's number.
    fn numbers(&self, _own: u32) -> Vec<usize> {
        Vec::new()
    }
    fn strings(&self) -> Vec<&[u8]> {
        Vec::new()
    }
    fn inner(&self) -> &[Codec] {
        &[]
    }
    fn own_streams(&self) -> usize;
    /// The containers that it builds on.
    fn own_sources(&self) -> Vec<u32> {
        Vec::new()
    }
    /// Whether it needs to know which of their values stand beside its own.
    fn uses_places(&self) -> bool {
        !self.own_sources().is_empty()
    }
    /// In XMill's notation, with names of our own for inferred codecs.
    fn notation(&self, operands: &Operands) -> String;
    /// Whether it can give `value` back.
    fn accepts(&self, _value: &[u8]) -> bool {
        true
    }
    /// Appends the streams for `column`, all of whose values it accepts.
    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>);
    /// One value for each of `places`.
    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>>;
}

#[derive(Clone)]
pub struct Codec(Arc<dyn Kernel>);

impl<K: Kernel + 'static> From<K> for Codec {
    fn from(kernel: K) -> Self {
        Codec(Arc::new(kernel))
    }
}

impl std::ops::Deref for Codec {
    type Target = dyn Kernel;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl Codec {
    /// Itself and all the codecs inside it.
    pub fn count(&self) -> usize {
        1 + self.inner().iter().map(Codec::count).sum::<usize>()
    }

    /// How many codecs a value may pass through.
    pub fn copies(&self) -> usize {
        1 + self.inner().iter().map(Codec::copies).max().unwrap_or(0)
    }

    pub fn version(&self) -> Version {
        self.inner().iter().map(Codec::version).fold(codec_tag::version(self.tag()), Version::max)
    }

    pub fn stream_count(&self) -> usize {
        self.own_streams() + self.inner().iter().map(Codec::stream_count).sum::<usize>()
    }

    /// The containers that it needs decoded first.
    pub fn sources(&self) -> Vec<u32> {
        self.own_sources().into_iter().chain(self.inner().iter().flat_map(Codec::sources)).collect()
    }

    /// Whether it or a codec inside it `uses_places`. Any other only counts those that it is given.
    pub fn needs_places(&self) -> bool {
        self.uses_places() || self.inner().iter().any(Codec::needs_places)
    }

    /// The containers whose places it needs, beside its own.
    pub fn neighbours(&self) -> Vec<u32> {
        let own = if self.uses_places() { self.own_sources() } else { Vec::new() };
        own.into_iter().chain(self.inner().iter().flat_map(Codec::neighbours)).collect()
    }

    pub fn write(&self, own: u32, out: &mut Vec<u8>) {
        [self.tag()].into_iter().chain(self.numbers(own)).for_each(|number| put_size(out, number));
        self.strings().into_iter().for_each(|string| put_string(out, string));
        self.inner().iter().for_each(|inner| inner.write(own, out));
    }

    /// As `info` shows it. `path` names a container.
    pub fn describe(&self, path: &dyn Fn(u32) -> String) -> String {
        self.notation(&Operands {
            sources: self.own_sources().into_iter().map(path).collect(),
            inner: self.inner().iter().map(|inner| inner.describe(path)).collect(),
        })
    }
}

/// A codec's sources and inner codecs, as they are shown.
pub struct Operands {
    pub sources: Vec<String>,
    pub inner: Vec<String>,
}

impl Operands {
    pub fn after(&self, name: &str) -> String {
        format!("{name}({})", [&self.sources[..], &self.inner].concat().join(" "))
    }
}

pub fn quoted(bytes: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(bytes))
}

/// What follows a codec's tag in a file.
pub struct Arguments<'a, 'b> {
    pub bytes: &'b mut Reader<'a>,
    pub own: u32,
    /// The number that a source has for the reader, if it has any.
    pub renumber: &'b dyn Fn(u32) -> Option<u32>,
    pub read_inner: &'b dyn Fn(&mut Reader<'_>) -> Decoded<Codec>,
}

impl Arguments<'_, '_> {
    /// The container so far `back`.
    pub fn source_at(&self, back: usize) -> Decoded<u32> {
        require((1..=self.own as usize).contains(&back), UNKNOWN)?;
        (self.renumber)(self.own - back as u32).ok_or(UNKNOWN)
    }

    pub fn source(&mut self) -> Decoded<u32> {
        self.optional_source()?.ok_or(UNKNOWN)
    }

    /// A distance of 0 is none.
    pub fn optional_source(&mut self) -> Decoded<Option<u32>> {
        let back = self.bytes.size(usize::MAX)?;
        (back > 0).then(|| self.source_at(back)).transpose()
    }

    pub fn string(&mut self) -> Decoded<Vec<u8>> {
        self.bytes.string().map(<[u8]>::to_vec)
    }

    pub fn codec(&mut self) -> Decoded<Codec> {
        (self.read_inner)(self.bytes)
    }

    /// Their count, and then at least one.
    pub fn codecs(&mut self) -> Decoded<Vec<Codec>> {
        let count = self.bytes.size(self.bytes.0.len().min(MOST_LISTED_CODECS))?;
        require(count > 0, UNKNOWN)?;
        several(count, || self.codec())
    }
}

/// Turns one container's streams into its values.
pub struct Decoder<'a> {
    pub streams: std::vec::IntoIter<&'a [u8]>,
    pub heap: &'a mut Heap,
    /// The values of the containers before this one, and the places of those that are some codec's `neighbours`.
    pub columns: &'a [Vec<Span>],
    pub places: &'a [Vec<u32>],
}

impl<'a> Decoder<'a> {
    pub fn stream(&mut self) -> Reader<'a> {
        Reader(self.streams.next().unwrap_or_default())
    }

    /// One value for each of `places`.
    pub fn decode(&mut self, codec: &Codec, places: &[u32]) -> Decoded<Vec<Span>> {
        self.heap.reserve(places.len())?;
        codec.decode(self, places)
    }

    /// The values at those `places` that are `wanted`.
    pub fn decode_where(
        &mut self,
        codec: &Codec,
        places: &[u32],
        wanted: impl Iterator<Item = bool> + Clone,
    ) -> Decoded<Vec<Span>> {
        match codec.needs_places() {
            true => self.decode(codec, &select(places, wanted)),
            false => self.decode(codec, &places[..wanted.map(u32::from).sum::<u32>() as usize]),
        }
    }

    /// The values at the `places` whose flag is not set.
    pub fn decode_unless(&mut self, codec: &Codec, places: &[u32], flags: &[bool]) -> Decoded<Vec<Span>> {
        self.decode_where(codec, places, flags.iter().map(|flag| !flag))
    }

    pub fn beside(&self, source: u32, places: &[u32]) -> Vec<Span> {
        latest(&self.columns[source as usize], &self.places[source as usize], places)
    }
}
