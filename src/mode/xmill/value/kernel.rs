//! The value codecs of version 2. Each is one file with a `Kernel`, and one arm in `read`.

use std::sync::Arc;

use super::streams::Stream;
use super::{Codec, Column, Columns, Decoder, blob, borrowed, keyed, list, lookup, reworked};
use crate::base::error::{Decoded, Fault};
use crate::format::ids::codec_tag as tag;
use crate::format::wire::Reader;
use crate::xml::Span;

pub const UNKNOWN: Fault = Fault::Damaged("a value codec is unknown");

pub trait Kernel: Send + Sync {
    /// Its tag and its arguments. A source is written as its distance back from `own`, this container's number.
    fn numbers(&self, own: u32) -> Vec<usize>;
    /// The arguments that follow those.
    fn strings(&self) -> Vec<&[u8]> {
        Vec::new()
    }
    fn inner(&self) -> &[Codec] {
        &[]
    }
    /// The streams before those of the inner codecs.
    fn own_streams(&self) -> usize;
    fn sources(&self) -> Vec<u32> {
        Vec::new()
    }
    fn name(&self) -> &'static str;
    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>);
    /// One value for each of `places`.
    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>>;
}

impl<K: Kernel + 'static> From<K> for Codec {
    fn from(kernel: K) -> Self {
        Codec::Kernel(Arc::new(kernel))
    }
}

/// What follows a codec's tag in a file.
pub struct Arguments<'a, 'b> {
    pub bytes: &'b mut Reader<'a>,
    pub own: u32,
    pub inner: &'b dyn Fn(&mut Reader<'_>) -> Decoded<Box<Codec>>,
}

impl Arguments<'_, '_> {
    pub fn source(&mut self) -> Decoded<u32> {
        self.optional_source()?.ok_or(UNKNOWN)
    }

    /// A distance of 0 is none.
    pub fn optional_source(&mut self) -> Decoded<Option<u32>> {
        let back = self.bytes.size(self.own as usize)? as u32;
        Ok((back > 0).then(|| self.own - back))
    }

    pub fn codec(&mut self) -> Decoded<Codec> {
        (self.inner)(self.bytes).map(|codec| *codec)
    }
}

pub fn read(tag: usize, arguments: &mut Arguments<'_, '_>) -> Decoded<Codec> {
    Ok(match tag {
        tag::LOOKUP => lookup::Lookup::read(arguments)?.into(),
        tag::LIST => list::List::read(arguments)?.into(),
        tag::REWORKED => reworked::Reworked::read(arguments)?.into(),
        tag::BLOB => blob::Blob::read(arguments)?.into(),
        tag::KEYED => keyed::Keyed::read(arguments)?.into(),
        tag::BORROWED => borrowed::Borrowed::read(arguments)?.into(),
        _ => return Err(UNKNOWN),
    })
}
